#include "design_input.hpp"
#include "tube_input.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/io/detail/design_picture.hpp>
#include <canal/surfaces/laguerre/ph_fit.hpp>
#include <canal/surfaces/laguerre/principal.hpp>

#include <fmt/format.h>

namespace canal::cli {
namespace design_input {
namespace {

using namespace detail::laguerre;
using Functions = std::vector<MultiRationalFunction>;

void require_count(std::size_t count, std::size_t least, std::size_t most, const char* form) {
  if (count < least || count > most) throw InputError(fmt::format("expected {}, not {} items", form, count));
}

/// Expressions in u and v, where t is another name of u.
Functions parse_functions(const std::string& text) {
  Functions items = MultiRationalFunction::parse_tuple(text, {"u", "v", "t"});
  const auto occurs = [&](int variable) {
    return std::ranges::any_of(items, [&](const MultiRationalFunction& f) { return f.degree(variable) > 0; });
  };
  if (occurs(0) && occurs(2)) throw InputError("t and u are two names of one parameter; use only one");
  for (MultiRationalFunction& f : items) f = substitute(f, 2, MultiRationalFunction::variable(0));
  return items;
}

RationalFunction of_one_parameter(const MultiRationalFunction& f) {
  if (f.degree(1) > 0) throw InputError("a curve has only the parameter t");
  return to_rational_function(f, 0);
}

Curve curve_of(const Functions& items) {
  require_count(items.size(), 2, 3, "2 or 3 coordinates");
  return {of_one_parameter(items[0]), of_one_parameter(items[1]),
          items.size() == 3 ? of_one_parameter(items[2]) : 0};
}

/// In t, u or v, whichever it uses.
Curve parse_any_curve(const std::string& text) {
  Functions items = parse_functions(text);
  if (std::ranges::all_of(items, [](const MultiRationalFunction& f) { return f.degree(0) < 1; })) {
    for (MultiRationalFunction& f : items) f = substitute(f, 1, MultiRationalFunction::variable(0));
  }
  return curve_of(items);
}

MultiPolynomial polynomial_of(const MultiRationalFunction& f) {
  if (!f.is_polynomial()) throw InputError("expected a polynomial, not " + to_string(f, {"u", "v"}));
  return f.numerator();
}

Polynomial curve_polynomial(const MultiRationalFunction& f) {
  return of_one_parameter(polynomial_of(f)).numerator();
}

std::vector<LineElement> parse_elements(const std::string& text) {
  std::vector<LineElement> elements;
  for (std::size_t from = 0; text.find_first_not_of(" \t\n", from) != std::string::npos;) {
    const std::size_t to = std::min(text.find(';', from), text.size());
    const auto x = parse_form(text.substr(from, to - from), 4, 4, "a point and a direction, x,y,dx,dy");
    elements.push_back({{x[0], x[1], 0}, {x[2], x[3], 0}});
    from = to + 1;
  }
  return elements;
}

/// A plane curve from two coordinates, and a surface from three.
Design by_dimension(const Functions& x, PhCurve (*curve)(const Curve&),
                    PnSurface (*surface)(const RationalSurface&)) {
  if (x.size() == 3) return {surface({x[0], x[1], x[2]})};
  return {curve(curve_of(x))};
}

Design from_isotropic(const Arguments& arguments) {
  return by_dimension(arguments.parse("--isotropic", parse_functions), PhCurve::from_isotropic,
                      PnSurface::from_isotropic);
}

Design from_points(const Arguments& arguments) {
  return by_dimension(arguments.parse("--points", parse_functions), PhCurve::from_points,
                      PnSurface::from_points);
}

Design from_mirror(const Arguments& arguments) {
  const Functions mirror = arguments.parse("--mirror", parse_functions);
  Design design = by_dimension(mirror, PhCurve::from_mirror, PnSurface::from_mirror);
  if (const auto* curve = std::get_if<PhCurve>(&design.shape)) {
    design.annotate = [m = curve_of(mirror), x = *curve, range = arguments.interval("--interval")](
                          Scene& scene) { add_rays(scene, "mirror", m, x.points(), range); };
  }
  return design;
}

Design from_dual(const Arguments& arguments) {
  return arguments.parse("--dual", [](const std::string& text) -> Design {
    const Functions x = parse_functions(text);
    require_count(x.size(), 4, 5, "a,b,f,g for a curve or a,b,c,f,g for a surface");
    const auto p = [&](int i) { return polynomial_of(x[i]); };
    if (x.size() == 5) return {PnSurface::from_dual(p(0), p(1), p(2), p(3), p(4))};
    const auto q = [&](int i) { return curve_polynomial(x[i]); };
    return {PhCurve::from_dual(q(0), q(1), q(2), q(3))};
  });
}

Design from_family(const Arguments& arguments) {
  const auto family =
      arguments.choose<PrincipalFamily>("--principal", {"profile", "translational", "involute"});
  const Curve first = arguments.parse("--first", parse_any_curve);
  return {principal_surface(family, first, arguments.parse("--second", parse_any_curve), arguments.budget())};
}

Design from_control(const Arguments& arguments) {
  const std::vector<LineElement> elements = arguments.parse("--control", parse_elements);
  ControlLines lines;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    (i % 2 == 0 ? lines.control : lines.frame).push_back(elements[i].line());
  }
  return {.shape = lines.curve(), .annotate = [lines](Scene& scene) { add_control(scene, lines); }};
}

Design from_contacts(const Arguments& arguments) {
  const Curve x = arguments.parse("--approximate", parse_any_curve);
  const long m = arguments.integer("--class", 4, 2, 32);
  Interval given = arguments.interval("--interval"), own;
  std::vector<CurveContact> contacts{{given.lower, m - 1}, {given.midpoint(), 1}, {given.upper, m - 1}};
  std::string note =
      fmt::format("It shares {} tangents with the given curve at each end, and one between", m - 1);
  if (arguments.has("--at")) {
    const Rational at = arguments.number("--at");
    contacts = {{at, 2 * m - 1}};
    own = arguments.has("--interval") ? given : Interval{{-1, 2}, {1, 2}};
    given = {at + own.lower, at + own.upper};
    note = fmt::format("It shares {} tangents with the given curve at its own t = 0", 2 * m - 1);
  }
  return {fit_ph(x, contacts, arguments.budget()), "", own, {note}, [=](Scene& scene) {
            add_guide(scene, "given curve", x, given);
          }};
}

Design from_ends(const Arguments& arguments) {
  const std::vector<LineElement> ends = arguments.parse("--ends", parse_elements);
  if (ends.size() != 2) throw InputError("--ends: expected two line elements, as in \"0,0,1,0; 3,2,0,1\"");
  const auto c =
      arguments.parse("--touch", [](const std::string& text) { return parse_form(text, 3, 3, "x,y,r"); });
  const Cycle<Algebraic> cycle{{c[0], c[1], 0}, c[2]};
  const std::vector<PhCurve> curves = fit_ph(ends[0], ends[1], cycle, arguments.budget());
  if (curves.empty()) {
    throw InputError("no real curve of class 3 touches this cycle; the other sign of its radius may have one");
  }
  const long chosen = arguments.integer("--solution", 1, 1, std::ssize(curves));
  return {.shape = curves[chosen - 1],
          .notes = {fmt::format("Solution {} of {}", chosen, curves.size())},
          .annotate = [cycle](Scene& scene) { add_cycle(scene, cycle); }};
}

Design from_tangents(const Arguments& arguments) {
  return arguments.parse("--tangents", [&](const std::string& text) -> Design {
    const Functions x = parse_functions(text);
    require_count(x.size(), 5, 5, "X0,X1,X2,X3,h");
    const auto p = [&](int i) { return curve_polynomial(x[i]); };
    return {
        ArcLengthCurve::from_tangents({p(0), p(1), p(2), p(3)}, of_one_parameter(x[4]), arguments.budget())};
  });
}

Design from_space_curve(const Arguments& arguments) {
  return {ArcLengthCurve::from_points(arguments.parse("--strip", parse_any_curve), arguments.budget())};
}

struct Source {
  Option option;
  Design (*read)(const Arguments&);
  Options details{};  ///< options that only this source takes
};

const std::vector<Source>& sources() {
  static const std::vector<Source> all{
      {{"--isotropic", "EXPRS", "A curve \"y1, y2\" or a surface \"y1, y2, y3\" of the isotropic model"},
       from_isotropic},
      {{"--dual", "POLYS", "The dual form of a curve, \"a, b, f, g\", or of a surface, \"a, b, c, f, g\""},
       from_dual},
      {{"--mirror", "EXPRS", "A mirror, whose anticaustic is taken for light along the last axis"},
       from_mirror},
      {{"--points", "EXPRS", "The point form of a PH curve in the plane, or of a PN surface"}, from_points},
      {{"--principal", "FAMILY", "A surface along its lines of curvature: profile, translational or involute"},
       from_family,
       {{"--first", "EXPRS", "The family's curve in u"}, {"--second", "EXPRS", "The family's curve in v"}}},
      {{"--control", "LINES",
        "Control and frame lines in turn, each a point and a direction: \"x,y,dx,dy; ...\""},
       from_control},
      {{"--approximate", "EXPRS", "A plane curve, to be approximated on --interval by a PH curve"},
       from_contacts,
       {{"--class", "M", "The class of the approximation (default 4)"},
        {"--at", "T", "Gather all the contact at this parameter"}}},
      {{"--ends", "LINES",
        "Two line elements, \"x,y,dx,dy; x,y,dx,dy\", to be joined by a PH curve of class 3"},
       from_ends,
       {{"--touch", "X,Y,R", "The cycle that it touches; R is negative for one on its left"},
        {"--solution", "N", "Which of the solutions to take (default 1)"}}},
      {{"--tangents", "POLYS", "A space curve with rational arc length, from \"X0, X1, X2, X3, h\""},
       from_tangents},
      {{"--strip", "EXPRS", "A space curve with rational arc length, from its points"}, from_space_curve}};
  return all;
}

const Source& chosen_source(const Arguments& arguments) {
  std::vector<std::string> names;
  std::vector<const Source*> chosen;
  for (const Source& source : sources()) {
    names.push_back(source.option.name);
    if (arguments.has(source.option.name)) chosen.push_back(&source);
  }
  if (chosen.size() != 1) throw InputError(fmt::format("give exactly one of {}", fmt::join(names, ", ")));
  for (const Source& source : sources()) {
    for (const Option& detail : source.details) {
      if (&source != chosen[0] && arguments.has(detail.name)) {
        throw InputError(detail.name + " needs " + source.option.name);
      }
    }
  }
  return *chosen[0];
}

template <class Shape>
Shape with_inversions(Shape shape, const Arguments& arguments) {
  constexpr bool flat = std::is_same_v<Shape, PhCurve>;
  for (const std::string& typed : arguments.all("--inversion")) {
    shape = shape.transformed(
        Arguments({{"--inversion", {typed}}}).parse("--inversion", [](const std::string& text) {
          const auto e =
              parse_form(text, flat ? 4 : 5, flat ? 4 : 5, flat ? "e0,e1,e2,slope" : "e0,e1,e2,e3,slope");
          return LaguerreMap::inversion(e[0], {e[1], e[2], flat ? 0 : e[3]}, e.back());
        }));
  }
  if (!arguments.has("--moebius")) return shape;
  const auto c = arguments.parse("--moebius", [](const std::string& text) {
    return parse_form(text, flat ? 3 : 4, flat ? 3 : 4, flat ? "x,y,r" : "x,y,z,r");
  });
  if constexpr (flat) {
    return shape.inverted({c[0], c[1], 0}, c[2] * c[2]);
  } else {
    return shape.inverted({c[0], c[1], c[2]}, c[3] * c[3], arguments.budget());
  }
}

}  // namespace
}  // namespace design_input

Options design_options() {
  Options options;
  for (const auto& source : design_input::sources())
    options = options + Options{source.option} + source.details;
  return options +
         Options{{"--inversion", "E0,E,SLOPE",
                  "Apply the Laguerre inversion that fixes the cycles with E0 + E.centre + SLOPE radius = 0; "
                  "may be "
                  "repeated",
                  true},
                 {"--moebius", "CENTRE,R", "Then invert in this circle or sphere"},
                 {"--slope", "S", "Lift the evolute of a plane curve to a space curve of this constant slope"},
                 {"--interval", "A,B", "The range of a curve's parameter (default 0,1)"}};
}

Design read_design(const Arguments& arguments) {
  const auto& source = design_input::chosen_source(arguments);
  const Interval interval = arguments.interval("--interval");
  if (interval.lower >= interval.upper) throw InputError("--interval must start before it ends");
  Design design = source.read(arguments);
  design.method = source.option.name.substr(2);
  if (!arguments.has("--approximate")) design.interval = interval;

  if (arguments.has("--inversion") || arguments.has("--moebius")) {
    if (auto* surface = std::get_if<PnSurface>(&design.shape)) {
      *surface = design_input::with_inversions(*surface, arguments);
    } else if (auto* curve = std::get_if<PhCurve>(&design.shape)) {
      *curve = design_input::with_inversions(*curve, arguments);
    } else {
      throw InputError("--inversion and --moebius are for plane curves and surfaces");
    }
    design.annotate = nullptr;
  }
  if (arguments.has("--slope")) {
    const auto* curve = std::get_if<PhCurve>(&design.shape);
    if (!curve) throw InputError("--slope needs a plane curve");
    design.shape = ArcLengthCurve::of_constant_slope(*curve, arguments.parse("--slope", parse_constant));
  }
  return design;
}

}  // namespace canal::cli
