// Rational parametrizations of canal surfaces. The paper has no numbers, so its claims are tried on our data.

#include <canal/algebra/roots.hpp>
#include <canal/reproduce/example.hpp>
#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/constructions/detail/reduced.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>
#include <canal/surfaces/constructions/stereographic.hpp>

namespace canal::reproduce::canal_constructions {
namespace {

using Function = MultiRationalFunction;

constexpr const char *cubic_spine = "2t^3 - t^2 + 3t, -t^3 + 4t^2 + t, t^3 + 2t^2 - 5t",
                     *cubic_radius = "t^3/2 - t^2/3 + t + 2";

void show(Sheet& sheet, const Tube& tube, Method method = Method::even) {
  sheet.picture = [=] { return to_scene(to_solids(parametrize(tube, {.method = method}), Cap::none)); };
}

void section_3_1(Sheet& sheet) {
  const Curve m = parse_curve("t, t^2, t^3");
  const Weighted<Polynomial> q = cubic_pipe_normal(m);
  const Curve n{q.vector.x, q.vector.y, q.vector.z};
  sheet.confirm("degree of q for m = (t, t^2, t^3)", "2",
                std::max({n.x.degree(), n.y.degree(), n.z.degree(), q.weight.degree()}));
  sheet.confirm("q . q", "1", dot(n, n) / (q.weight * q.weight));
  sheet.confirm("q . m'", "0", dot(n, derivative(m)));
  show(sheet, {m, Rational(1, 5)});
}

void formula_4_1(Sheet& sheet) {
  const Curve m = parse_curve("t, t^2, t^3/8 + 1/4");
  const SphereFamily spheres = SphereFamily::with_radius(m, m.z);
  const RationalSurface p = in_variable(m, 0), v = derivative(p, 0),
                        c = RationalSurface{v.y, -v.x, 0} +
                            Function::variable(1) * RationalSurface{v.z, 0, -v.x};
  sheet.confirm(
      "(4.1) is the envelope", "yes",
      is_envelope(RationalSurface{p.x, p.y, 0} + 2 * c.z * p.z / dot(c, c) * c, spheres, sheet.budget())
          .proved());
  sheet.confirm("so is the library's surface", "yes",
                is_envelope(canal_tangent_to_plane(m).surface(), spheres, sheet.budget()).proved());
  show(sheet, {m, m.z});
}

void formula_4_2(Sheet& sheet) {
  const RationalFunction r = RationalFunction::parse("t/4 + 5/4");
  const Curve f = parse_curve("2t, 2t^2, t^2 + t^4 - 1") / RationalFunction::parse("1 + t^2 + t^4"), m = r * f;
  const RationalFunction radius = dot(m - f, f);
  sheet.correct("radius about r f, for r = (t + 5)/4", "(t + 5)/4", "(t + 1)/4", radius);
  sheet.confirm("the library's spine is r f", "yes", canal_tangent_to_sphere(f, radius).spine == m);

  // x = f + factor * chord lies on the sphere for one factor besides zero.
  const Function u = Function::variable(1), s = Function::in_variable(r, 0), ds = derivative(s, 0);
  const RationalSurface p = in_variable(f, 0), dp = derivative(p, 0);
  const RationalSurface chord = 2 * u / (1 + u * u * (s * s * dot(dp, dp) + ds * ds)) *
                                (cross(p, dp) + u * (s * dot(dp, dp) * p - ds * dp));
  const Function factor = 2 * dot(in_variable(m - f, 0), chord) / dot(chord, chord);
  sheet.correct("factor r^2 (r - 1), or r (r - 1)", "(t + 5)^2 (t + 1)/64", "(t + 5)(t + 1)/16", factor);
  sheet.confirm("with it, (4.2) is the envelope", "yes",
                is_envelope(p + factor * chord, SphereFamily::with_radius(m, radius), sheet.budget()).proved());
  show(sheet, {m, radius});
}

void formula_6_3(Sheet& sheet) {
  const Hodograph v = hodograph(Tube::parse(cubic_spine, cubic_radius).span(0));
  sheet.reference("|m'|^2 - r'^2 of a cubic", "207/4 t^4 - 46t^3 + 725/9 t^2 - 104/3 t + 34", v.discriminant());
  const ComplexBall tau =
      std::ranges::max(complex_roots(v.discriminant(), 128), {}, [](const ComplexRoot& root) {
        return std::pair(to_double(root.value.im) > 0, to_double(root.value.re));
      }).value;
  sheet.reference("a root tau", "(0.479691324002, 0.795313283590)",
                  std::vector{to_double(tau.re), to_double(tau.im)});
  std::vector<Vec3<double>> poles;
  for (const int side : {-1, 1}) {
    const Vec3<Ball> zeta = detail::adapted_pole(detail::enclose<Ball>(v, 128), tau, side).value();
    poles.push_back(zeta.map([](const Ball& x) { return to_double(x); }));
  }
  std::ranges::sort(poles, {}, &Vec3<double>::x);
  sheet.reference("zeta, along Im(A x conj(A))", "(-0.943992870116, 0.140690772932, 0.298468704528)", poles[0]);
  sheet.reference("zeta for the other sign", "(0.878830167964, -0.247647186613, -0.407833798059)", poles[1]);
}

void formula_6_5(Sheet& sheet) {
  const Curve m = parse_curve(cubic_spine);
  const RationalFunction r = RationalFunction::parse(cubic_radius),
                         d = RationalFunction::parse("t^3 + t^2 + t + 7");
  const auto holds = [&](const Curve& spine, const RationalFunction& radius) {
    return is_unit_normal(stereographic_form(spine, radius), spine, radius, sheet.budget()).proved();
  };
  sheet.confirm("(6.5) is a unit normal of the cubic", "yes", holds(m, r));
  sheet.confirm("and over d, with d m' - d' m for m'", "yes", holds(m / d, r / d));
  const Curve v = d * derivative(m) - d * m;
  sheet.correct("d m' - d m is along the tangent", "yes", "no", cross(v, derivative(m / d)) == Curve{});
}

void corollary_6_1(Sheet& sheet) {
  const auto degree = [&](const Tube& tube) {
    return parametrize(tube, {.method = Method::peternell_pottmann, .budget = sheet.budget()}).degree();
  };
  const Tube cubic = Tube::parse(cubic_spine, cubic_radius);
  sheet.confirm("degree in t for a cubic, 3k - 4", "5", degree(cubic)[0]);
  sheet.confirm("degree in u", "2", degree(cubic)[1]);
  sheet.confirm("degree in t for a quartic, 3k - 4", "8",
                degree(Tube::parse("t^4 + 2t^3 - t^2 + 3t, -2t^4 + t^3 + 4t^2 + t, 3t^4 + t^3 - 2t^2 - 5t",
                                   "t^4/2 + t^3/4 - t^2/3 + t + 2"))[0]);
  const RationalFunction d = RationalFunction::parse("t^3 + t^2 + t + 7");
  sheet.confirm("for a rational cubic, 5k - 6", "9",
                degree({parse_curve(cubic_spine) / d, RationalFunction::parse(cubic_radius) / (10 * d)})[0]);
  show(sheet, {parse_curve(cubic_spine), RationalFunction::parse(cubic_radius) / 4},
       Method::peternell_pottmann);
}

const Registration registration{
    {Source::canal, "3.1", "Section 3.1: a quadratic unit normal for a cubic pipe", section_3_1},
    {Source::canal, "4.1", "Formula (4.1): a canal surface that touches a plane", formula_4_1},
    {Source::canal, "4.2", "Formula (4.2): a canal surface that touches a sphere", formula_4_2},
    {Source::canal, "6.1", "Corollary 6.1: the degrees 3k - 4 and 5k - 6", corollary_6_1},
    {Source::canal, "6.3", "Formula (6.3): the frame that lowers the degree", formula_6_3},
    {Source::canal, "6.5", "Formula (6.5): the unit normal from two squares", formula_6_5}};

}  // namespace
}  // namespace canal::reproduce::canal_constructions
