#pragma once
// The contour of a canal surface for a direction v is where its normal is orthogonal to v. It is rational if
// |v|^2 (|m'|^2 - r'^2) - (m' . v)^2 is the square of a rational function. [Bizzarri 2014, (4.27)]

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/surfaces/curves/tube.hpp>

namespace canal {

namespace detail::contour {
struct DirectionData;
}

/// An exact direction. Enclosing it is cheap even where writing it down is not. Copies share their data.
class Direction {
 public:
  /// Throws InputError if v is zero.
  Direction(const Point& v);
  /// Reads three numbers, as "1, 1, sqrt(2)".
  static Direction parse(std::string_view text);

  /// A vector of this direction: the one it was made from. If the direction was found, the vector has coprime
  /// integers or else 1 as its largest coordinate, and the first call builds its number field.
  const Point& vector() const;
  Vec3<Ball> unit(long precision = 64) const;

 private:
  friend struct detail::contour::DirectionData;
  Direction() = default;
  std::shared_ptr<const detail::contour::DirectionData> data_;
};

/// The directions for which a contour is rational: the union of four sets, none of which need occur. A line's
/// own direction has no contour.
struct ContourDirections {
  /// Single directions. Each stands for its opposite too, which has the same contour.
  std::vector<Direction> axes{};
  /// Great circles, by the normals of their planes. Those of their directions count whose contour is real.
  std::vector<Point> circles{};
  /// Irreducible quadratic forms in x, y, z. Those of their zeros count whose contour is real.
  std::vector<MultiPolynomial> cones{};
  /// Does every direction with a real contour count, as on a cylinder or a cone?
  bool all = false;
  /// If there is no direction: why not.
  std::string obstacle{};

  bool empty() const { return axes.empty() && circles.empty() && cones.empty() && !all; }
};

/// Exactly the directions whose contour is rational on every span of the tube. [ibid., 4.3 and Remark 4.32]
///
/// A quadratic (m, r) has two great circles and a spatial cubic up to four axes. Above that the time doubles
/// with each degree of the hodograph. Throws InputError if a span has a cusp or its envelope is not real.
ContourDirections contour_directions(const Tube& tube, const Budget& budget = {});

}  // namespace canal
