#include <canal/surfaces/laguerre/ph_curve.hpp>

#include <canal/surfaces/certify/spheres.hpp>
#include <canal/surfaces/laguerre/detail/forms.hpp>
#include <canal/surfaces/laguerre/detail/linear.hpp>
#include <canal/surfaces/laguerre/detail/plane.hpp>

namespace canal {

using namespace detail::laguerre;

namespace {

using Lines = OrientedPlane<Polynomial>;

Lines differentiated(const Lines& e) {
  return e.map([](const Polynomial& p) { return derivative(p); });
}

Curve over(const Vec3<Polynomial>& numerator, const Polynomial& weight) {
  return numerator.map([&](const Polynomial& p) { return RationalFunction(p, weight); });
}

/// Between the plane z = 0 and the plane y = 0, where the maps of space are those of the plane.
template <class T>
OrientedPlane<T> with_y_and_z_swapped(const OrientedPlane<T>& e) {
  return {e.constant, {e.normal.x, e.normal.z, e.normal.y}, e.length};
}

int sign_after_zero(const Polynomial& p) {
  long i = 0;
  while (p[i] == 0) ++i;
  return sign(p[i]);
}

/// |x'| as a rational function that is positive just after t = 0.
RationalFunction rational_speed(const Curve& x) {
  const Curve tangent = derivative(x);
  if (tangent == Curve{}) throw InputError("the curve is a single point");
  const auto root = square_root(MultiRationalFunction::in_variable(dot(tangent, tangent), 0));
  if (!root) throw InputError("the parametrization is not PH: its speed is not rational");
  const RationalFunction speed = to_rational_function(*root, 0);
  return sign_after_zero(speed.numerator() * speed.denominator()) * speed;
}

/// A rational function whose derivative is f = n/d, if there is one. It is p/q with q = gcd(d, d').
std::optional<RationalFunction> rational_integral(const RationalFunction& f, const Budget& budget) {
  const Polynomial &n = f.numerator(), &d = f.denominator(), q = gcd(d, derivative(d));
  std::vector<Polynomial> columns;
  for (long i = 0; i <= q.degree() + std::max(0L, n.degree() - d.degree() + 1); ++i) {
    // Leaving out the power that q leads with fixes the constant of integration.
    if (i == q.degree()) continue;
    const Polynomial p = pow(Polynomial::variable(), i);
    columns.push_back((derivative(p) * q - p * derivative(q)) * d);
  }
  columns.push_back(-n * q * q);
  std::vector<Algebraic> factors = linear_relation(columns, budget);
  if (factors.empty()) return std::nullopt;
  factors.pop_back();
  factors.insert(factors.begin() + q.degree(), 0);
  return RationalFunction(Polynomial::from_coefficients(factors), q);
}

/// The vector product of v and its first derivatives.
std::vector<Polynomial> osculating(const std::vector<Polynomial>& v) {
  std::vector<std::vector<Polynomial>> rows(v.size() - 1, v);
  for (std::size_t k = 1; k < rows.size(); ++k) {
    for (std::size_t i = 0; i < v.size(); ++i) rows[k][i] = derivative(rows[k - 1][i]);
  }
  return vector_product(rows);
}

}  // namespace

PhCurve::PhCurve(const Lines& lines) {
  if (lines.normal.z != 0) throw InputError("the normals of a plane curve must lie in z = 0");
  if (area(lines.normal, derivative(lines.normal)) == 0) {
    throw InputError("the lines are all parallel, so they envelop no curve");
  }
  lines_ = reduced(lines);
  if (dot(lines_.normal, lines_.normal) != lines_.length * lines_.length) {
    throw InputError("the lines' normal does not have the given length");
  }
}

PhCurve::PhCurve(const OrientedPlane<RationalFunction>& lines) : PhCurve(cleared(lines)) {}

PhCurve PhCurve::from_isotropic(const Curve& y) {
  require_plane(y, "a curve of the isotropic plane");
  return PhCurve(with_y_and_z_swapped(canal::from_isotropic(Curve{y.x, 0, y.y})));
}

PhCurve PhCurve::from_dual(const Polynomial& a, const Polynomial& b, const Polynomial& f, const Polynomial& g) {
  const Lines circle = line_of(a, b);
  return PhCurve(Lines{g, f * circle.normal, f * circle.length});
}

PhCurve PhCurve::from_mirror(const Curve& mirror) {
  require_plane(mirror, "the mirror");
  const Curve t = derivative(mirror);
  if (area(t, derivative(t)) == 0) throw InputError("the mirror is straight, and so is its anticaustic");
  return PhCurve(with_y_and_z_swapped(anticaustic(area(mirror, t), Curve{-t.y, 0, t.x})));
}

PhCurve PhCurve::from_points(const Curve& x) {
  require_plane(x, "the curve");
  const Curve t = derivative(x);
  return PhCurve(OrientedPlane<RationalFunction>{area(x, t), {-t.y, t.x, 0}, rational_speed(x)});
}

long PhCurve::dual_degree() const { return std::max(lines_.constant.degree(), lines_.length.degree()); }

Curve PhCurve::points() const {
  const auto [point, weight] = common_point(lines_, differentiated(lines_), Lines{0, {0, 0, 1}});
  return over(point, weight);
}

Curve PhCurve::normal() const { return over(lines_.normal, lines_.length); }

Curve PhCurve::isotropic() const {
  const Curve y =
      to_isotropic(with_y_and_z_swapped(lines_).map([](const Polynomial& p) { return RationalFunction(p); }));
  return {y.x, y.z, 0};
}

Cycle<RationalFunction> PhCurve::osculating_cycles() const {
  const Lines next = differentiated(lines_);
  const auto [cycle, weight] = common_cycle(lines_, next, differentiated(next));
  const Curve c = over(cycle, weight);
  return {{c.x, c.y, 0}, c.z};
}

PhCurve PhCurve::offset(const Algebraic& distance) const {
  PhCurve result = *this;
  result.lines_.constant -= distance * lines_.length;
  return result;
}

PhCurve PhCurve::transformed(const LaguerreMap& map) const {
  const Lines image = map(lines_);
  if (image.normal.z != 0 || map.shift().centre.z != 0) {
    throw InputError("the transformation takes the curve out of the plane z = 0");
  }
  return PhCurve(image);
}

PhCurve PhCurve::inverted(const Point& centre, const Algebraic& radius_squared) const {
  if (radius_squared == 0) throw InputError("the circle of an inversion needs a radius other than zero");
  if (centre.z != 0) throw InputError("the centre of the inversion must lie in the plane z = 0");
  return PhCurve(detail::laguerre::inverted(points(), normal(), centre, radius_squared));
}

ArcLengthCurve::ArcLengthCurve(Curve points, RationalFunction arc_length)
    : points_(std::move(points)), arc_length_(std::move(arc_length)) {
  const Curve tangent = derivative(points_);
  if (tangent == Curve{}) throw InputError("the curve is a single point");
  if (dot(tangent, tangent) != pow(derivative(arc_length_), 2)) {
    throw InputError("the given function is not the arc length of the curve");
  }
}

ArcLengthCurve ArcLengthCurve::from_points(const Curve& points, const Budget& budget) {
  const auto s = rational_integral(rational_speed(points), budget);
  if (!s) throw InputError("the curve is PH, but its arc length is not rational");
  return {points, s->denominator()[0] == 0 ? *s : *s - (*s)(0)};
}

ArcLengthCurve ArcLengthCurve::from_tangents(const std::array<Polynomial, 4>& x, const RationalFunction& h,
                                             const Budget& budget) {
  const Polynomial inner = x[1] * x[1] + x[2] * x[2], outer = x[0] * x[0] + x[3] * x[3];
  std::vector<Polynomial> hyperplane = osculating(
      {2 * (x[0] * x[1] - x[2] * x[3]), 2 * (x[1] * x[3] + x[0] * x[2]), inner - outer, inner + outer});
  for (Polynomial& v : hyperplane) v *= h.denominator();
  hyperplane.insert(hyperplane.begin(), h.numerator());
  budget.check();
  const std::vector<Polynomial> p = osculating(hyperplane);
  budget.check();
  if (p[0] == 0) {
    throw InputError("the tangents have a constant slope; such a curve is the lifted evolute of a plane curve");
  }
  return {over({p[1], p[2], p[3]}, p[0]), {p[4], p[0]}};
}

ArcLengthCurve ArcLengthCurve::of_constant_slope(const PhCurve& involute, const Algebraic& slope) {
  const auto [centre, s] = involute.osculating_cycles();
  if (s.is_constant()) throw InputError("the curve is a circle, whose evolute is a single point");
  // With the length -s, the principal strip of a level curve is the involute, with its normal.
  return {{centre.x, centre.y, slope * s}, -sqrt(1 + slope * slope) * s};
}

PrincipalStrip ArcLengthCurve::principal_strip(const Algebraic& distance) const {
  const Curve normal = derivative(points_) / derivative(arc_length_);
  return {points_ + (distance - arc_length_) * normal, normal};
}

}  // namespace canal
