#pragma once
// The boundary of a tube as bands that follow one another, each closed round the tube.

#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/nurbs/nurbs_surface.hpp>

#include <memory>
#include <optional>

namespace canal::detail {

using Vector = Vec3<double>;

/// A closed chain of rational quadratic arcs. The last point repeats the first.
struct Row {
  std::vector<Vector> points;
  std::vector<double> weights;

  std::size_t arcs() const { return points.size() / 2; }
  const Vector& vertex(std::size_t arc) const { return points[2 * (arc % arcs())]; }
  bool is_point() const;
};

/// Four quarters of ellipses about `centre`, through side, inner, -side and -outer.
Row quarters(const Vector& centre, const Vector& side, const Vector& inner, const Vector& outer, double weight);
/// The circle about the unit vector `axis` that starts at centre + side.
Row circle_row(const Vector& centre, const Vector& axis, const Vector& side);

/// Rows run clockwise about `axis`, which is the way that the tube goes. It is zero if the radius is.
struct Circle {
  Vector centre, axis;
  double radius = 0;

  /// The point in the direction of the unit vector `zero`, turned on by `angle`.
  Vector at(const Vector& zero, double angle) const {
    return centre + radius * (std::cos(angle) * zero + std::sin(angle) * cross(zero, axis));
  }
};

/// The circle that a row runs round.
Circle circle_of(const Row& row);
/// Some unit vector at right angles to v.
Vector perpendicular(const Vector& v);

/// One Bezier segment in s by a closed row in u, with the cross product of the two derivatives outward.
struct Band {
  enum class Kind {
    circles,  ///< every row is a circle
    flat,     ///< a disc or an annulus
    leg,      ///< a cylinder of four equal arcs, whose ends may be cut at a slant
    wedge,    ///< the piece of a sphere between two legs; the two arcs on the inside of the turn stand still
  };
  NurbsSurface net;
  Kind kind = Kind::circles;
  double error_bound = 0;  ///< of the part of a canal surface that it stands for; zero for caps and joints

  Row row(std::size_t i) const;
  Row first() const { return row(0); }
  Row last() const { return row(net.degree[0]); }
  /// The curve at s.
  Row at(double s) const;
  /// Is the column one point?
  bool stands_still(std::size_t column) const;
};

/// The band with these rows of control points.
Band band_of(const std::vector<Row>& rows, Band::Kind kind);
/// The same bands run through backwards, which turns them inside out.
std::vector<Band> reversed(std::vector<Band> bands);

/// A connected surface. Neighbouring bands meet in the same curve; if their vertices differ, it is a circle.
struct Shell {
  std::vector<Band> bands;
  bool cyclic = false;  ///< the last band, which is then no wedge, meets the first
};

/// A sphere with a hole for each arm that leaves it.
struct Hub {
  struct Hole {
    Circle circle;  ///< its axis points to the part of the sphere that is left out
    bool at_start;  ///< is it the first circle of its arm, rather than the last?
  };
  Vector centre;
  double radius = 0;
  std::vector<Hole> holes{};

  /// The radius of a hole as an angle at the centre.
  double angle_of(const Circle& hole) const {
    return std::atan2(hole.radius, dot(hole.centre - centre, hole.axis));
  }
};

struct Quilt;

struct Boundary {
  /// The outer shell, and that of a cavity if there is one. Each has its normals away from what it encloses.
  std::vector<Shell> shells;
  bool closed = true;
  std::optional<double> wall{};
  std::optional<Circle> ball{};  ///< its equator, if it is a ball that stands for a stretch of a tube
  /// If there is one, the shells are its arms, and all form one surface.
  std::optional<Hub> hub{};
  /// Patches that are not closed round a tube. There are then no shells.
  std::shared_ptr<const Quilt> quilt{};
};

}  // namespace canal::detail
