#pragma once

#include <canal/surfaces/patchwork/patchwork.hpp>
#include <canal/surfaces/ringed/ringed_surface.hpp>

#include <variant>

namespace canal {

/// The points where two expressions of degree 1 in x, y and z are both positive.
using Wedge = std::array<MultiPolynomial, 2>;

/// A surface that leaves first = 0 in the first plane and joins second = 0 in the second, with contact of order
/// `continuity`: (1 - weight) first L2^(n + 1) + weight second L1^(n + 1). [Bizzarri 2014, (3.1)]
///
/// The two equations should have the same sign inside their tubes. Throws InputError unless 0 < weight < 1 and
/// 0 <= continuity <= 16.
MultiPolynomial implicit_blend(const MultiPolynomial& first, const MultiPolynomial& second,
                               const Wedge& between, const Rational& weight = Rational(1) / 2,
                               int continuity = 1);

enum class ApproximationMethod {
  automatic,    ///< the first of exact, three_contours, ringed and sections that suits and meets the tolerance
  thesis,       ///< the same among three_contours, one_contour and ringed
  exact,        ///< recovers the spine and the radius of a canal surface
  one_contour,  ///< [Bizzarri 2014, Algorithm 2]
  three_contours,  ///< [ibid., Algorithm 3]
  ringed,          ///< [ibid., Algorithm 5]
  sections,        ///< a spline through plane sections, which need not be circles
};

/// The names of the methods on the command line and in result files, in the order of ApproximationMethod.
const std::vector<std::string>& approximation_method_names();

struct ApproximationOptions {
  ApproximationMethod method = ApproximationMethod::automatic;
  /// The distance to refine to. Without one, the methods of the thesis do not refine, and the others take the
  /// power of ten below 1/1000 of the tube's radius.
  std::optional<double> tolerance{};
  /// The least number of pieces along each tube of a fit.
  int pieces = 1;
  /// One for one_contour, or three for three_contours and ringed. They are chosen if there are none. Of the two
  /// branches of a contour, v stands for the one where the outward normal is about (direction of travel) x v.
  std::vector<Vec3<double>> viewpoints{};
  Budget budget{};
};

/// A rational surface for an implicit one, and how near it is.
struct Approximation {
  /// What one tube was made from.
  struct Source {
    /// If it was recovered exactly. The spine of a sphere is a constant.
    std::optional<SphereFamily> spheres{};
    /// The part of them that was taken, unless that is all.
    std::optional<Interval> interval{};
    std::vector<Vec3<double>> viewpoints{};
    /// For each end of a piece, its foot points on the contours: the vertices of their graphs.
    std::vector<std::vector<Vec3<double>>> vertices{};
  };

  /// One surface for each tube, or one patchwork for them all. Pieces join G1, exactly.
  std::variant<std::vector<CanalSurface>, std::vector<RingedSurface>, Patchwork> surfaces{};
  std::vector<Source> sources{};
  /// The given polynomial without repeated factors, and without the planes themselves.
  MultiPolynomial equation{};
  Wedge between{};
  /// The one that was used: neither automatic nor thesis.
  ApproximationMethod method = ApproximationMethod::exact;
  /// Along all tubes. A piece may be rounded to several patches.
  std::size_t pieces = 0;

  /// The largest distance of a point of the NURBS patches from the set equation = 0.
  double distance = 0;
  /// Is that a proved upper bound? Otherwise it is an estimate from samples.
  bool distance_is_bound = false;
  /// An estimate of the mean of f^2/|grad f|^2 over the pieces. [Bizzarri 2014, (2.43)]
  double integral = 0;
  /// The one that was given or assumed.
  std::optional<double> tolerance{};
  /// An estimate of how far the spheres of two contours are apart, which is 0 on a canal surface. Empty if two
  /// contours were not found. [ibid., Remark 3.6]
  std::optional<double> canal_defect{};
  /// An estimate of how far the end circles are from lying in the planes.
  double end_gap = 0;
  /// What was left out, and the like.
  std::vector<std::string> notes{};

  bool meets_tolerance() const { return !tolerance || distance <= *tolerance; }
};

/// A piecewise rational surface for the tubes of f(x, y, z) = 0 in a wedge. If the tolerance cannot be met, the
/// result is the best that was found.
///
///     const auto [x, y, z] = MultiPolynomial::variables<3>();
///     approximate(y * y + z * z - pow(x, 4) - 1, {x + 1, 1 - x}, {.tolerance = 1e-6}).distance;
///
/// Throws an InputError that names the cause if there is no tube, or none that the method can follow.
Approximation approximate(const MultiPolynomial& f, const Wedge& between,
                          const ApproximationOptions& options = {});

}  // namespace canal
