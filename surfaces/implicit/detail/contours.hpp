#pragma once
// Contour curves of a tube, their foot points, and the choice of viewpoints. [Bizzarri 2014, 2.3, 3.3 and 3.4]

#include <canal/surfaces/implicit/detail/sweep.hpp>

namespace canal::detail::implicit {

/// One branch of the curve on which the normal is orthogonal to the viewpoint, with the parameter of the
/// pencil.
struct Contour {
  Vector viewpoint;
  Track track;
  /// The derivative of f along the viewpoint.
  Field slope;

  /// Where a coordinate turns back.
  std::vector<double> critical_places() const;
};

/// Throws InputError if a branch does not run along the whole tube, or if two come too close.
std::vector<Contour> trace_contours(const Sweep& sweep, const std::vector<Vector>& viewpoints);

/// A coordinate axis if its contour runs along the tube, or else the best other direction.
/// Throws InputError if there is none.
Vector choose_viewpoint(const Sweep& sweep);
/// The same for three, whose branches keep apart. They are linearly independent if that is asked for.
std::vector<Vector> choose_three_viewpoints(const Sweep& sweep, bool independent);

/// Where the normal lines at p and at q meet the plane that bisects them. [ibid., (3.21)]
/// On a canal surface both are the centre of the sphere exactly if p and q lie on one circle.
std::array<Vector, 2> normal_centres(const Field& field, const Vector& p, const Vector& q);
/// The place on the contour, near `start`, of the foot point that goes with p: where those two are nearest.
double foot_place(const Field& field, const Vector& p, const Contour& contour, double start);

/// The Hausdorff distance between the families of spheres that two viewpoints give. [ibid., Remark 3.6]
std::optional<double> canal_defect(const Sweep& sweep);

}  // namespace canal::detail::implicit
