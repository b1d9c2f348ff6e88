// PH curves and PN surfaces by design.

#include <canal/io/detail/design_picture.hpp>
#include <canal/reproduce/example.hpp>
#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/laguerre/ph_fit.hpp>

namespace canal::reproduce::laguerre_design {
namespace {

using namespace detail::laguerre;

/// The order of the curve: the degree of its homogeneous form.
long order_of(const Curve& c) {
  Polynomial common = 1;
  for (int i = 0; i < 3; ++i) common *= c[i].denominator() / gcd(common, c[i].denominator());
  const Curve cleared = RationalFunction(common) * c;
  return std::max({common.degree(), cleared.x.degree(), cleared.y.degree(), cleared.z.degree()});
}

Point at(const Curve& c, const Algebraic& t) { return {c.x(t), c.y(t), c.z(t)}; }

/// The f of a curve whose lines are (f(t), 2t, t^2 - 1), whatever its own parameter is.
RationalFunction support_of(const PhCurve& curve) {
  const Curve y = curve.isotropic();
  const Polynomial &p = y.x.numerator(), &q = y.x.denominator(), t = Polynomial::variable();
  return 2 * compose(y.y, RationalFunction(q[0] * t - p[0], p[1] - q[1] * t));
}

/// x^2/4 + y^2 = 1, clockwise from (2, 0) at t = -1 through (0, -1) at t = 0. Its f is -sqrt(t^4 + 14t^2 + 1).
Curve ellipse() { return parse_curve("-4t/(1 + t^2), (t^2 - 1)/(1 + t^2)"); }

void example_1_1(Sheet& sheet) {
  const Cycle<RationalFunction> focused = PhCurve::from_mirror(parse_curve("t, t^2")).osculating_cycles();
  sheet.confirm("y = x^2 sends axial light to its focus", "(0, 1/4, 0)", focused.centre);

  const Curve mirror = parse_curve("t^2, t");
  const PhCurve front = PhCurve::from_mirror(mirror);
  const Curve caustic = front.osculating_cycles().centre;
  sheet.confirm("degree of the caustic of x = y^2", "3", order_of(caustic));
  sheet.confirm("it is a polynomial PH curve", "yes",
                caustic.x.is_polynomial() && caustic.y.is_polynomial() && is_ph(caustic).proved());
  sheet.confirm("class of the anticaustic", "3", front.dual_degree());
  sheet.confirm("degree of the anticaustic", "4", order_of(front.points()));

  // For refraction, the cycle at (s, s^2) has the radius s/2 + s^2/3. Its contact with a line is quadratic in
  // s, and has a double root.
  const Curve n = parse_curve("2t/(1 + t^2), (t^2 - 1)/(1 + t^2)");
  const PhCurve refracted(
      OrientedPlane<RationalFunction>{pow(n.x + Rational(1, 2), 2) / (4 * (n.y + Rational(1, 3))), n, 1});
  sheet.confirm("class of an anticaustic for refraction", "4", refracted.dual_degree());
  sheet.confirm("degree of its caustic", "6", order_of(refracted.osculating_cycles().centre));
  sheet.picture = [front, mirror] {
    Scene scene = scene_of(front, {0, 1});
    add_rays(scene, "mirror", mirror, front.points(), {0, 1});
    return scene;
  };
}

void example_1_2(Sheet& sheet) {
  const Budget& budget = sheet.budget();
  const RationalSurface from_centre =
      PnSurface::from_isotropic(parse_surface("u, v, u^2 + v^2 + u")).points().reduced() +
      RationalSurface{1, 0, 1};
  sheet.confirm("u^2 + v^2 + u gives a sphere", "yes", dot(from_centre, from_centre).is_constant());

  // It is a canal surface about each of two parabolas. The spheres come from (19), for the isotropic spheres
  // that touch along a parameter line.
  const PnSurface cyclide = PnSurface::from_isotropic(parse_surface("u, v, u^2 - v^2"));
  const RationalSurface x = cyclide.points().reduced();
  sheet.confirm("u^2 - v^2 gives a parabolic cyclide", "yes",
                is_envelope(x, SphereFamily::parse("-4t, 0, 1 - 2t^2", "1 + 2t^2"), budget).proved() &&
                    is_envelope(x, SphereFamily::parse("0, 4t, 2t^2 - 1", "1 + 2t^2"), budget).proved());
  // Turned over, so that the light travels towards the pole of the isotropic model.
  const RationalSurface y = PnSurface::from_mirror(parse_surface("u, v, u^2 - 2v^2"))
                                .transformed(LaguerreMap::inversion(0, {0, 0, 1}, 0))
                                .isotropic();
  sheet.confirm("so does the mirror z = x^2 - 2y^2", "yes",
                y.x.is_polynomial() && y.y.is_polynomial() && y.z.is_polynomial() &&
                    std::array{y.x.degree(), y.y.degree(), y.z.degree()} == std::array{1L, 1L, 2L});
  sheet.confirm("and the mirror curve z = x^2", "yes",
                is_envelope(PnSurface::from_mirror(parse_surface("u, 0, u^2")).points().reduced(),
                            SphereFamily::parse("t, 0, t^2", "t^2"), budget)
                    .proved());
  sheet.picture = [cyclide] {
    const ParameterRange range = ParameterRange::between(-1, 1);
    return to_scene(to_solids(Patchwork({cyclide.sheet({{range, range}})})));
  };
}

void remark_1_1(Sheet& sheet) {
  const Curve x =
      ArcLengthCurve::from_points(parse_curve("t - t^3/3, t^2, t + t^3/3")).principal_strip().points;
  const Curve tangent = derivative(x), bend = derivative(tangent);
  sheet.confirm("degree of the strip of a PH cubic", "4", order_of(x));
  sheet.confirm("it is planar", "yes", dot(cross(tangent, bend), derivative(bend)) == 0);

  // The hodograph is (6) for X = (t, t^2, 1, 0). The leading terms of p s' - s p' cancel for every polynomial.
  const ArcLengthCurve quintic = ArcLengthCurve::from_points(parse_curve("t^4/2, t^2, t^5/5 - t^3/3 + t"));
  sheet.correct("degree of the strip of a PH quintic", "9", "8", order_of(quintic.principal_strip().points));
  sheet.picture = [quintic] { return scene_of(quintic, quintic.principal_strip(), {0, Rational(3, 2)}); };
}

void example_2_1(Sheet& sheet) {
  const PhCurve printed(
      OrientedPlane<RationalFunction>{1, parse_curve("2t/(1 + t^2), (1 - t^2)/(1 + t^2)"), 1});
  sheet.correct("image of the printed line, for f = 1", "t, 1/2, 0", "1/t, (1 + t^2)/(2t^2), 0",
                printed.isotropic());

  const PhCurve pade = fit_ph(ellipse(), {{0, 7}}, sheet.budget());
  const RationalFunction g = support_of(pade);
  sheet.reference("g for x^2/4 + y^2 = 1 at (0, -1)", "-(25t^4 + 14t^2 + 1)/(7t^2 + 1)", g);
  // f - g = (f^2 - g^2)/(f + g), and f(0) = g(0).
  const RationalFunction rest =
      (RationalFunction::parse("t^4 + 14t^2 + 1") - g * g) / RationalFunction::parse("t^8");
  sheet.reference("(f - g)/t^8 at 0", "288", rest(0) / (2 * g(0)));
  sheet.picture = [pade] {
    Scene scene = scene_of(pade, {-1, 1});
    add_guide(scene, "ellipse", ellipse(), {-2, 2});
    return scene;
  };
}

void example_2_2(Sheet& sheet) {
  // At t = -1/2 the ellipse has the tangent 2x - 3y = 5.
  const PhCurve curve = fit_ph(ellipse(), {{-1, 3}, {Rational(-1, 2), 1}, {0, 3}}, sheet.budget());
  const Curve x = curve.points(), centre = curve.osculating_cycles().centre;
  sheet.confirm("class, for a quarter of that ellipse", "4", curve.dual_degree());
  sheet.reference("first point", "2, 0, 0", at(x, 0));
  sheet.reference("its centre of curvature", "3/2, 0, 0", at(centre, 0));
  sheet.reference("last point", "0, -1, 0", at(x, 1));
  sheet.reference("its centre of curvature", "0, 3, 0", at(centre, 1));
  const Algebraic root = sqrt(Algebraic(13)), t = 2 / (root + 3);
  sheet.reference("distance of the further tangent", "5/sqrt(13)", -support_of(curve)(t) / (1 + t * t));
  sheet.picture = [curve] {
    Scene scene = scene_of(curve, {0, 1});
    add_guide(scene, "ellipse", ellipse(), {-2, 1});
    return scene;
  };
}

void example_2_3(Sheet& sheet) {
  const PhCurve printed(OrientedPlane<RationalFunction>{RationalFunction::parse("(t^3 + 2)/(t - 3)"),
                                                        parse_curve("2t/(1 + t^2), (1 - t^2)/(1 + t^2)"), 1});
  sheet.correct("class of the printed form", "3", "5", printed.dual_degree());

  const Cycle<Algebraic> cycle{{3, 1, 0}, Rational(-1, 2)};
  const std::vector<PhCurve> curves =
      fit_ph({{0, 0, 0}, {1, 0, 0}}, {{6, 2, 0}, {0, 1, 0}}, cycle, sheet.budget());
  const auto solves = [&](const PhCurve& curve) {
    const Polynomial gap =
        contact(curve.lines(), Cycle<Polynomial>{{cycle.centre.x, cycle.centre.y}, cycle.radius});
    return curve.dual_degree() == 3 && at(curve.points(), 0) == Point{} &&
           at(curve.points(), 1) == Point{6, 2, 0} && gcd(gap, derivative(gap)).degree() > 0;
  };
  sheet.confirm("solutions, for data where all are real", "4", std::ranges::count_if(curves, solves));
  sheet.picture = [curve = curves.at(0), cycle] {
    Scene scene = scene_of(curve, {0, 1});
    add_cycle(scene, cycle);
    return scene;
  };
}

const Registration registration{
    {Source::laguerre, "1.1", "Caustics and anticaustics of a parabola", example_1_1},
    {Source::laguerre, "1.1r", "Remark 1.1: the principal strips of polynomial PH curves", remark_1_1},
    {Source::laguerre, "1.2", "Parabolic Dupin cyclides", example_1_2},
    {Source::laguerre, "2.1", "A Pade approximation by a PH curve", example_2_1},
    {Source::laguerre, "2.2", "A PH curve with two osculating circles and a tangent", example_2_2},
    {Source::laguerre, "2.3", "A PH curve through two line elements that touches a cycle", example_2_3}};

}  // namespace
}  // namespace canal::reproduce::laguerre_design
