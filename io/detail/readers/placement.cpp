#include <canal/io/detail/readers/placement.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <numbers>

namespace canal::detail {
namespace {

Placement turning_x_to(double x, double y) {
  const Point u = unit_near({x, y, 0});
  return {u, {-u.y, u.x, 0}};
}

}  // namespace

double to_radians(const Rational& degrees) {
  return to_double(degrees / 180 - 2 * Rational(floor(degrees / 360))) * std::numbers::pi;
}

Placement Placement::rotation(const Rational& degrees) {
  return turning_x_to(std::cos(to_radians(degrees)), std::sin(to_radians(degrees)));
}

Placement Placement::frame(const Vec3<double>& normal, const Vec3<double>& towards) {
  if (!(length(cross(normal, towards)) > 0)) throw InputError("its axis has no direction");
  // The mirror that takes the z axis to n, or to -n, takes the x axis to a unit vector across n.
  const Point n = unit_near(normal), mirror = n + Point{0, 0, n.z < 0 ? -1 : 1};
  const Point u = Point{1, 0, 0} - 2 * mirror.x / dot(mirror, mirror) * mirror, v = cross(n, u);
  return Placement{u, v, n} * turning_x_to(dot(towards, approximate(u)), dot(towards, approximate(v)));
}

NurbsCurve Placement::operator()(NurbsCurve curve) const {
  const Placement none;
  if (x == none.x && y == none.y && z == none.z && origin == none.origin) return curve;
  for (Point& point : curve.points) point = (*this)(point);
  return curve;
}

}  // namespace canal::detail
