// The ellipsoid as an envelope of cones of revolution.

#include <canal/reproduce/example.hpp>
#include <canal/surfaces/laguerre/pn_surface.hpp>
#include <canal/surfaces/offsets/cones.hpp>
#include <canal/surfaces/offsets/quadric.hpp>

#include <fmt/format.h>

namespace canal::reproduce::laguerre_offsets {
namespace {

using Function = MultiRationalFunction;

/// The example's cones, in its frame, whose third axis is the normal at an umbilic.
struct Ellipsoid {
  Algebraic a, b, c;

  ConeFamily cones() const {
    const RationalFunction t = RationalFunction::variable(), s = t * t;
    const RationalFunction g = sqrt((b * b - c * c) * (a * a - b * b)), ac = a * c, bb = b * b;
    return {{Curve{g * (s * s + 1), 0, ac * (s * s + 1) + 2 * bb * s} / (b * (s * s - 1)), 0},
            {(s - 1) / (b * (s + 1)) * Curve{g, 0, ac - bb}, b}};
  }

  /// (21)
  RationalFunction circle_centre() const {
    const ConeFamily family = cones();
    const Curve m = family.first.centre - family.second.centre;
    return -m.x / (m.z - b);
  }

  /// (24), (25) and (19), with the two squares that the example gives.
  PnSurface planes() const {
    const Function t = Function::variable(0), u = Function::variable(1), k = b * t / (a * c * t * t + b * b);
    const Function rho1 = k * sqrt(a * c) * (t * t + 1), rho2 = k * (a - c) * t;
    const Function turn = -2 * (rho1 * u + rho2) / (u * u + 1);
    const Function y1 = Function::in_variable(circle_centre(), 0) + rho1 + turn * u, y2 = rho2 + turn;
    const Vec3<Function> m = in_variable(cones().second.centre, 0);
    return PnSurface::from_isotropic({y1, y2, -((y1 * y1 + y2 * y2) * (b + m.z) + b - m.z) / 2 - y1 * m.x});
  }
};

Point value_at(const HomogeneousSurface& x, const std::vector<Algebraic>& place) {
  return x.point.map([&](const MultiPolynomial& p) { return p(place); }) / x.weight(place);
}

void general_ellipsoid(Sheet& sheet) {
  const Ellipsoid ellipsoid{5, 4, 3};
  sheet.confirm("n1, for (a, b, c) = (5, 4, 3)", "-3 sqrt(7) t^2/(15t^2 + 16)", ellipsoid.circle_centre());

  // The cosine and sine of the frame are a sqrt(b^2 - c^2) and c sqrt(a^2 - b^2), over b sqrt(a^2 - c^2).
  const Algebraic cosine = 5 * sqrt(Algebraic(7)) / 16, sine = Rational(9, 16);
  const auto in_world = [&](const Point& p) {
    return Point{cosine * p.x + sine * p.z, p.y, cosine * p.z - sine * p.x};
  };
  const std::vector<Algebraic> place{Rational(1, 2), 2};

  const OffsetFamily envelope = cone_envelope(ellipsoid.cones(), {}, {.budget = sheet.budget()});
  const PnFormula formula = envelope.formulas(0).at(0);
  const Point x = in_world(value_at(formula.points, place));
  sheet.confirm("x^2/25 + y^2/16 + z^2/9 on the envelope of the cones", "1",
                x.x * x.x / 25 + x.y * x.y / 16 + x.z * x.z / 9);
  const Point y = to_isotropic(formula.planes.map([&](const MultiPolynomial& p) { return p(place); }));
  const Algebraic across = y.x - ellipsoid.circle_centre()(place[0]);
  sheet.confirm("rho^2 at t = 1/2", "16/4 (3/4 + 5)(5/4 + 3)/(15/4 + 16)^2", across * across + y.y * y.y);

  const OrientedPlane<MultiPolynomial> e = ellipsoid.planes().planes();
  sheet.confirm("degrees of the dual form in t and u", "6 and 2",
                fmt::format("{} and {}", e.constant.degree(0), e.constant.degree(1)));
  const auto at = [&](const MultiPolynomial& p) { return p(place); };
  const auto unit = [&](const MultiPolynomial& p) { return to_double(at(p) / at(e.length)); };
  sheet.reference(
      "plane at t = 1/2, u = 2",
      "(-4.77314324226808, -0.711984593628534, -0.496139276939244, -0.496914234364256)",
      Value::within(1e-13, {unit(e.constant), unit(e.normal.x), unit(e.normal.y), unit(e.normal.z)}));
  // Where it meets its derivatives.
  const Point n = e.normal.map(at), n_t = derivative(e.normal, 0).map(at),
              n_u = derivative(e.normal, 1).map(at);
  const Point point =
      in_world((at(e.constant) * cross(n_t, n_u) + at(derivative(e.constant, 0)) * cross(n_u, n) +
                at(derivative(e.constant, 1)) * cross(n, n_t)) /
               -dot(n, cross(n_t, n_u)));
  sheet.reference("its point of contact", "(-4.54721941878667, -1.66310291313526, -0.0195267661935787)",
                  Value::within(1e-13, {to_double(point.x), to_double(point.y), to_double(point.z)}));
  sheet.picture = [] {
    return to_scene(
        to_solids(quadric_offsets(MultiPolynomial::parse("x^2/25 + y^2/16 + z^2/9 - 1")).at(0).patchwork));
  };
}

void ellipsoid_of_revolution(Sheet& sheet) {
  const VariableNames names{"t", "u", "d"};
  const std::string a = "(4t^4 + 18t^2 + 4)", b = "(9t^4 + 8t^2 + 9)", length = "((1 + u^2)" + b + ")";
  const std::string w1 = "(6(t^2 + 1)(1 - u^2) - 10t u)", w2 = "(5t (u^2 - 1) - 12u (t^2 + 1))";
  const PnSurface offset = Ellipsoid{9, 9, 4}.planes().offset(MultiPolynomial::variable(2));
  const OrientedPlane<MultiPolynomial>& e = offset.planes();
  const auto unit = [&](const MultiPolynomial& p) { return Value(Function(p, e.length), names); };
  sheet.confirm("phi0 over the normal's length, for a = b = 9 and c = 4",
                fmt::format("-(9{0} + d {1})/{1}", a, b), unit(e.constant));
  sheet.confirm("phi1", fmt::format("2t {}/{}", w1, length), unit(e.normal.x));
  sheet.correct("phi2", "2t (5t (u^2 - 1) - 6u (t^2 + 1))/" + length, fmt::format("2t {}/{}", w2, length),
                unit(e.normal.y));
  sheet.confirm("phi3", "9(t^4 - 1)/" + b, unit(e.normal.z));

  const auto points = [&](const char* sign) {
    return fmt::format(
        "{0}2t {1}(d {3} + 9{4})/({3}{5}), {0}2t {2}(d {3} + 9{4})/({3}{5}), (t^4 - 1)(9d {3} + "
        "16{4})/({3}{4})",
        sign, w1, w2, a, b, length);
  };
  const HomogeneousSurface x = offset.points(sheet.budget());
  sheet.correct("point form", points("-"), points(""), Value(x.reduced(), names));
  sheet.confirm("degree of the t-lines of the offset", "8", x.weight.degree(0));
  sheet.reference("point at t = 1/2, u = 2, d = 1", "-9386/1295, -6498/1295, -633/259",
                  value_at(x, {Rational(1, 2), 2, 1}));

  // The first parameter of quadric_offsets() is t/sqrt(ac).
  const OffsetFamily family = quadric_offsets(MultiPolynomial::parse("x^2/81 + y^2/81 + z^2/16 - 1"));
  const Point own = value_at(family.formulas(1).at(0).points, {Rational(1, 12), 0});
  sheet.reference("height of that parallel circle, from the equation", "-633/259", own.z);
  sheet.reference("its squared radius", "(9386^2 + 6498^2)/1295^2", own.x * own.x + own.y * own.y);
  sheet.picture = [family] { return to_scene(to_solids(family.at(1).patchwork)); };
}

const Registration registration{
    {Source::laguerre, "3.1", "An ellipsoid as an envelope of cones", general_ellipsoid},
    {Source::laguerre, "3.1 (a = b)", "The offsets of an ellipsoid of revolution", ellipsoid_of_revolution}};

}  // namespace
}  // namespace canal::reproduce::laguerre_offsets
