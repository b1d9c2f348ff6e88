#include <canal/io/read.hpp>

#include <canal/io/problem.hpp>

namespace canal {

Drawing read(const std::filesystem::path& path, const ReadOptions& options) {
  Problem problem = read_problem(path);
  if (options.radius) problem.tube = Tube(problem.spine, *options.radius);
  return {{{path.stem(), problem.spine, problem.tube}}};
}

}  // namespace canal
