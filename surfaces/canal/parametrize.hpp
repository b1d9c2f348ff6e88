#pragma once

#include <canal/surfaces/canal/canal_surface.hpp>

namespace canal {

enum class Method {
  /// Evenly spaced lines that follow the rotation-minimizing frame. Neighbouring patches share their end row.
  even,
  /// The lowest degree that the transport gives, 2 less than `even`. Its lines may bunch.
  minimal,
  /// The stereographic method with its degree reduction: 3k - 4 for polynomials of degree k, and 5k - 6 for
  /// rational functions. A span to which that does not apply, such as a planar pipe, is treated as by
  /// `minimal`.
  peternell_pottmann,
  /// A rational contour, turned about the tangents; see RationalContour. Most spans above degree 3 have none.
  contour,
};

/// The names of the methods on the command line and in result files, in the order of Method.
const std::vector<std::string>& method_names();

struct ParametrizeOptions {
  Method method = Method::even;
  /// For `even`: how far the lines may stray from the rotation-minimizing frame, in degrees, from 0.1 to 45.
  double max_twist = 10;
  Budget budget{};
  /// For `contour`: the direction of view. If it is empty, one is found.
  std::optional<Point> direction{};
};

/// The envelope of the tube's spheres as an exact rational surface.
///
/// Throws an InputError that gives the place if the envelope is not real, or if the spine has a cusp, a
/// corner or a gap, or if `contour` has no rational contour; BudgetError if the budget ends first. It does not
/// look for self-intersections.
CanalSurface parametrize(const Tube& tube, const ParametrizeOptions& options = {});

}  // namespace canal
