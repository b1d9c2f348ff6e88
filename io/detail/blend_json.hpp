#pragma once
// What the problem file and the command line of blends share, and their results.

#include <canal/io/blend_problem.hpp>
#include <canal/io/detail/product.hpp>

namespace canal::detail {

enum class WhichEnd { nearest, start, end };
inline const std::vector<std::string> which_end_names{"nearest", "start", "end"};

/// An end, or the tubes of which one is to give it.
struct EndSource {
  std::optional<BlendEnd> end{};
  std::vector<Path> paths{};
  WhichEnd which = WhichEnd::nearest;
};

/// The paths of an input file, or the tubes of a result file. Their notes and unit go to the problem.
/// Throws InputError unless each has a radius.
std::vector<Path> read_tubes(const std::filesystem::path& path, const ReadOptions& options,
                             BlendProblem& problem);
/// The same, and also the rings of a result file.
std::vector<BlendObstacle> read_obstacles(const std::filesystem::path& path, const ReadOptions& options,
                                          BlendProblem& problem);
/// Is it JSON, but neither a tube nor a result nor a list of curves?
bool is_blend_problem(const std::filesystem::path& path);

/// Takes the free ends that are nearest to each other, and adds their tubes to the problem.
void add_pair(const EndSource& from, const EndSource& to, BlendProblem& problem);

/// The same for the ends of a junction.
void set_ways(const std::vector<EndSource>& sources, BlendProblem& problem);

/// As in a problem file.
void write_end(JsonWriter& json, const BlendEnd& end);

struct CheckedBlend {
  Blend blend;
  std::optional<Verdict<SelfIntersection>> check{};
};

/// It refers to both arguments. Throws InputError if the surfaces are of two kinds.
Product product_of(const std::vector<CheckedBlend>& blends, const BlendProblem& problem, Cap caps,
                   const MoreFields& more = {});

}  // namespace canal::detail
