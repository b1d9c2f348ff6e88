#include <canal/surfaces/canal/parametrize.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/transported.hpp>
#include <canal/surfaces/constructions/detail/reduced.hpp>
#include <canal/surfaces/contour/detail/turning.hpp>

namespace canal {

const std::vector<std::string>& method_names() {
  static const std::vector<std::string> names{"even", "minimal", "peternell-pottmann", "contour"};
  return names;
}

CanalSurface parametrize(const Tube& tube, const ParametrizeOptions& options) {
  if (!(options.max_twist >= 0.1 && options.max_twist <= 45)) {
    throw InputError("the twist of the parameter lines must be limited to between 0.1 and 45 degrees");
  }
  if (options.method == Method::contour)
    return detail::contour::chosen_contour(tube, options).surface(options.budget);
  if (options.direction) throw InputError("only the method contour takes a direction");
  if (options.method == Method::peternell_pottmann)
    return {tube, detail::reduced_normals(tube, options), options.budget};
  return {tube, detail::transported_normals(tube, options), options.budget};
}

}  // namespace canal
