#include "print_option.hpp"
#include "sphere_input.hpp"

#include <canal/core/evidence.hpp>
#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>
#include <canal/surfaces/constructions/stereographic.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::certify_command {
namespace {

using Function = MultiRationalFunction;

/// A verdict in words, in formulas and in JSON fields.
struct Report {
  Report(bool is_proved, const std::string& claim, VariableNames variables,
         Evidence backing = Evidence::identity)
      : proved(is_proved), evidence(backing), names(std::move(variables)), formulas(names) {
    formulas.comment(
        fmt::format("{}: {} (evidence: {})", proved ? "proved" : "refuted", claim, to_string(evidence)));
  }

  void add(const std::string& name, const Function& f) {
    formulas.add(name, f);
    scalars.emplace_back(name, to_string(f, names));
  }
  void add(const std::string& name, const std::vector<Function>& vector) {
    formulas.add(name, vector);
    auto& texts = vectors.emplace_back(name, std::vector<std::string>()).second;
    for (const Function& f : vector) texts.push_back(to_string(f, names));
  }
  void add(const std::string& name, const Vec3<Function>& v) { add(name, std::vector{v.x, v.y, v.z}); }

  bool proved;
  Evidence evidence;
  VariableNames names;
  Formulas formulas;
  std::vector<std::pair<std::string, std::string>> scalars;
  std::vector<std::pair<std::string, std::vector<std::string>>> vectors;
};

template <class Witness, class Proof>
const Verdict<Witness, Proof>& decided(const Verdict<Witness, Proof>& verdict) {
  if (verdict.undecided()) throw BudgetError(verdict.reason());
  return verdict;
}

/// Refuses an option that this question would ignore.
void allow(const Arguments& arguments, const std::string& wanted,
           std::initializer_list<std::string_view> used) {
  for (const std::string name :
       {"--curve", "--surface", "--along", "--spine", "FILE", "--span", "--radius", "--interval"}) {
    const bool is_spine = name == "FILE" || name == "--span";
    if (arguments.has(name) && std::ranges::count(used, is_spine ? "--spine" : name) == 0) {
      throw InputError(fmt::format("{} has no meaning here: give {}", name, wanted));
    }
  }
}

bool has_spine(const Arguments& arguments) { return arguments.has("--spine") || arguments.has("FILE"); }

Function rational(const Surd& x, const std::string& what) {
  if (auto f = x.rational()) return *std::move(f);
  throw InputError(what + " must be rational; only the radius in re, psn and canal may be a square root");
}

// Reading curves and surfaces

/// Coordinates in `count` parameters, which are those of the letters s, t, u, v that occur.
struct Tuple {
  Tuple(const Arguments& arguments, const std::string& option, std::size_t count,
        const std::vector<std::size_t>& sizes) {
    arguments.parse(option, [&](const std::string& text) {
      const VariableNames letters{"s", "t", "u", "v"};
      const auto all = Surd::parse_tuple(text, letters);
      for (int i = 0; i < 4; ++i) {
        const auto occurs = [&](const Surd& x) { return x.factor.degree(i) > 0 || x.radicand.degree(i) > 0; };
        if (std::ranges::any_of(all, occurs)) names.push_back(letters[i]);
      }
      if (names.size() != count) {
        throw InputError(fmt::format("expected {} of the parameters s, t, u, v, but found {}",
                                     count == 1 ? "one" : "two", names.size()));
      }
      if (std::ranges::count(sizes, all.size()) == 0) {
        throw InputError(
            fmt::format("expected {} coordinates, but found {}", fmt::join(sizes, " or "), all.size()));
      }
      values = Surd::parse_tuple(text, names);
    });
  }

  /// The first 2 or 3 coordinates.
  Vec3<Function> point(std::size_t size) const {
    Vec3<Function> x;
    for (std::size_t i = 0; i < size; ++i) x[i] = rational(values[i], "a coordinate");
    return x;
  }
  Curve curve(std::size_t size) const {
    return point(size).map([](const Function& f) { return to_rational_function(f, 0); });
  }

  VariableNames names;
  std::vector<Surd> values;
};

struct NamedSurface {
  RationalSurface x;
  VariableNames names;
  bool is_constructed = false;
};

/// --surface, or else --curve turned about the tangents of the spine.
NamedSurface read_surface(const Arguments& arguments) {
  if (arguments.has("--curve") && has_spine(arguments) && !arguments.has("--surface")) {
    return {rotate_about_tangent(arguments.parse("--curve", parse_curve), read_spheres(arguments).spine),
            {"t", "u"},
            true};
  }
  const Tuple surface(arguments, "--surface", 2, {3});
  return {surface.point(3), surface.names};
}

/// A parameter's name stands for its lines. Otherwise the curve runs with s, and c picks one of a family.
ParameterCurve read_along(const Arguments& arguments, VariableNames& names) {
  const std::string running =
      arguments.has("--curve") && !arguments.has("--along") ? "u" : arguments.text("--along");
  if (running == names[0]) return ParameterCurve::lines(0);
  if (running == names[1]) {
    std::swap(names[0], names[1]);
    return ParameterCurve::lines(1);
  }
  return arguments.parse("--along", [&](const std::string& text) {
    const auto both = Function::parse_tuple(text, {"s", "t", "c"});
    if (both.size() != 2)
      throw InputError(fmt::format(R"(expected {}, {} or a curve such as "t, c t^2")", names[0], names[1]));
    const bool in_s = both[0].degree(0) > 0 || both[1].degree(0) > 0;
    names = {in_s ? "s" : "t", "c"};
    const auto curve = Function::parse_tuple(text, names);
    return ParameterCurve{curve[0], curve[1]};
  });
}

// The questions

Report report(const SquareVerdict& verdict, const std::string& property, const std::string& value,
              const VariableNames& names) {
  const bool proved = decided(verdict).proved();
  const SquareForm& form = proved ? verdict.proof() : verdict.witness();
  Report result(proved, fmt::format("this parametrization is {}{}", proved ? "" : "not ", property), names);
  result.formulas.comment(form.factor == 1 ? fmt::format("{} = sigma^2", value)
                                           : fmt::format("{} = h * sigma^2, where h is {}", value,
                                                         proved ? "constant on each curve" : "not a square"));
  if (form.factor != 1) result.add("h", form.factor);
  result.add("sigma", form.root);
  result.scalars.emplace_back("value", to_string(form.value, names));
  return result;
}

Report ph(const Arguments& arguments) {
  allow(arguments, R"(--curve "x, y" or "x, y, z")", {has_spine(arguments) ? "--spine" : "--curve"});
  const auto decide = [&](const Curve& c, const VariableNames& names) {
    return report(is_ph(c, arguments.budget()), "PH", "|c'|^2", names);
  };
  if (has_spine(arguments)) return decide(read_spheres(arguments).spine, {"t"});
  const Tuple c(arguments, "--curve", 1, {2, 3});
  return decide(c.curve(c.values.size()), c.names);
}

Report medial_curve(const Arguments& arguments, bool minkowski) {
  const auto decide = [&](const Curve& m, const Surd& r, const VariableNames& names) {
    const Budget budget = arguments.budget();
    if (!minkowski)
      return report(is_re({m, to_rational_function(r.square(), 0)}, budget), "RE",
                    "With R = r^2, 4 R |m'|^2 - R'^2", names);
    return report(is_mph(m, to_rational_function(rational(r, "the radius"), 0), budget), "MPH", "|m'|^2 - r'^2",
                  names);
  };
  const std::string wanted = R"(--curve "x, y, r" or "x, y, z, r", or --spine and --radius)";
  if (has_spine(arguments)) {
    allow(arguments, wanted, {"--spine", "--radius"});
    const SphereInput input = read_spheres(arguments);
    return decide(input.spine, input.radius(), {"t"});
  }
  allow(arguments, wanted, {"--curve"});
  const Tuple c(arguments, "--curve", 1, {3, 4});
  return decide(c.curve(c.values.size() - 1), c.values.back(), c.names);
}

Report medial_surface(const Arguments& arguments, bool minkowski) {
  allow(arguments, R"(--surface "x, y, z, r")", {"--surface"});
  const Tuple y(arguments, "--surface", 2, {4});
  const Surd& r = y.values.back();
  if (!minkowski)
    return report(is_re(y.point(3), r.square(), arguments.budget()), "RE",
                  "In the Minkowski metric, r^2 (EG - F^2)", y.names);
  return report(is_mos(y.point(3), rational(r, "the radius"), arguments.budget()), "MOS",
                "In the Minkowski metric, EG - F^2", y.names);
}

Report pn(const Arguments& arguments) {
  const std::string wanted = R"(--surface "x, y, z", or --spine and a --curve to turn about it)";
  arguments.has("--surface") ? allow(arguments, wanted, {"--surface"})
                             : allow(arguments, wanted, {"--spine", "--curve"});
  const NamedSurface surface = read_surface(arguments);
  Report result = report(is_pn(surface.x, arguments.budget()), "PN", "EG - F^2", surface.names);
  if (surface.is_constructed) result.add("x", surface.x);
  return result;
}

Report psn_circles(const Arguments& arguments) {
  const SphereInput input = read_spheres(arguments);
  const auto verdict = is_psn(input.spheres(), input.interval, arguments.budget());
  const bool proved = decided(verdict).proved();
  Report result(proved,
                proved ? "the canal surface is PSN along its circles over " + to_string(input.interval)
                       : "the characteristic circle at t0 is not real",
                {"t"}, Evidence::certified);
  if (!proved) {
    result.add("t0", verdict.witness());
    return result;
  }
  result.formulas.comment("On the circle at t the unit normal is (x - m)/r, and r is constant");
  result.add("m", in_variable(input.spine, 0));
  result.formulas.add_square_root("r", input.radius().square());
  result.scalars.emplace_back("R", to_string(input.spheres().radius_squared));
  result.formulas.comment("The circle is normal to m', with this centre and the radius sqrt(rho2)");
  result.add("centre", in_variable(verdict.proof().directrix, 0));
  result.add("rho2", Function::in_variable(verdict.proof().radius_squared, 0));
  return result;
}

Report psn(const Arguments& arguments) {
  const std::string wanted = "--surface and --along, or --spine and --curve, or --spine and --radius";
  if (has_spine(arguments) && !arguments.has("--surface") && !arguments.has("--curve")) {
    allow(arguments, wanted, {"--spine", "--radius", "--interval"});
    return psn_circles(arguments);
  }
  arguments.has("--surface") ? allow(arguments, wanted, {"--surface", "--along"})
                             : allow(arguments, wanted, {"--spine", "--curve", "--along"});
  NamedSurface surface = read_surface(arguments);
  const ParameterCurve along = read_along(arguments, surface.names);
  const bool family = along.u.degree(1) > 0 || along.v.degree(1) > 0;
  if (!family) surface.names.pop_back();
  return report(
      is_psn(surface.x, along, arguments.budget()),
      family ? fmt::format("PSN along the curves {} = constant", surface.names[1]) : "PSN along the curve",
      "There EG - F^2", surface.names);
}

Report envelope(const Arguments& arguments) {
  allow(arguments, "--surface or --curve, with --spine and --radius",
        {"--spine", "--radius", arguments.has("--surface") ? "--surface" : "--curve"});
  const NamedSurface surface = read_surface(arguments);
  const SphereInput input = read_spheres(arguments);
  const auto verdict = is_envelope(surface.x, input.spheres(), arguments.budget());
  const bool proved = decided(verdict).proved();
  // The spheres' t is not the surface's t until that is proved.
  const bool is_own = proved && surface.names[0] == "t" && verdict.proof().parameter == Function::variable(0);
  VariableNames names = surface.names;
  if (!is_own) names.emplace_back("w");
  Report result(proved,
                fmt::format("this parametrization is {}the envelope of these spheres", proved ? "" : "not "),
                names);
  if (!proved) {
    const StrayPoint& stray = verdict.witness();
    result.formulas.comment("Its point at these parameters lies on no characteristic circle");
    result.add("parameters", std::vector<Function>{stray.parameters[0], stray.parameters[1]});
    result.add("point", Vec3<Function>{stray.point.x, stray.point.y, stray.point.z});
    return result;
  }
  result.formulas.comment(fmt::format("|x - m|^2 = R and (x - m) . m' + R'/2 = 0{}",
                                      is_own                      ? ""
                                      : verdict.proof().parameter ? " at w = contact"
                                                                  : " where contact = 0"));
  result.add("x", surface.x);
  result.add("m", in_variable(input.spine, is_own ? 0 : 2));
  result.add("R", Function::in_variable(input.spheres().radius_squared, is_own ? 0 : 2));
  if (!is_own) result.add("contact", verdict.proof().parameter.value_or(verdict.proof().equation));
  return result;
}

Report stereographic(const Arguments& arguments) {
  allow(arguments, "--spine and --radius", {"--spine", "--radius"});
  const SphereInput input = read_spheres(arguments);
  const RationalFunction r = to_rational_function(rational(input.radius(), "the radius"), 0);
  const StereographicForm form = stereographic_form(input.spine, r);
  const bool proved = decided(is_unit_normal(form, input.spine, r, arguments.budget())).proved();
  Report result(proved, "this parametrization, m + r q/q0, is the envelope for all f1, f2 with f1^2 + f2^2 = f",
                {"t", "u", "f1", "f2"});
  result.add("m", in_variable(input.spine, 0));
  result.add("r", Function::in_variable(r, 0));
  result.add("f", MultiPolynomial(form.f, 0));
  result.add("q", Vec3<Function>{form.normal.vector.x, form.normal.vector.y, form.normal.vector.z});
  result.add("q0", form.normal.weight);
  return result;
}

Report answer(const std::string& property, const Arguments& arguments) {
  if (property == "ph") return ph(arguments);
  if (property == "mph") return medial_curve(arguments, true);
  if (property == "re") return (arguments.has("--surface") ? medial_surface : medial_curve)(arguments, false);
  if (property == "pn") return pn(arguments);
  if (property == "mos") return medial_surface(arguments, true);
  if (property == "psn") return psn(arguments);
  return property == "canal" ? envelope(arguments) : stereographic(arguments);
}

Status run(const Arguments& arguments) {
  const std::vector<std::string> properties{"ph", "mph", "re", "pn", "mos", "psn", "canal", "stereographic"};
  if (!arguments.has("PROPERTY"))
    throw InputError(fmt::format("name a property: {}", fmt::join(properties, ", ")));
  const std::string property = arguments.choice("PROPERTY", properties);
  const Syntax syntax = read_syntax(arguments);
  Report result = answer(property, arguments);
  const bool is_square_test =
      std::ranges::count(result.scalars, "sigma", &std::pair<std::string, std::string>::first) > 0;
  const std::string scope =
      "The verdict is about the given parametrization. Another one of the same curve or surface may differ.";
  if (is_square_test) result.formulas.comment(scope);
  if (arguments.json()) {
    detail::JsonWriter json(std::cout);
    json.object([&] {
      json.field("property", property);
      json.field("verdict", result.proved ? "proved" : "refuted");
      json.field("evidence", result.evidence);
      if (is_square_test) json.field("scope", scope);
      json.field("variables", result.names);
      for (const auto& entry : result.scalars) json.field(entry.first, entry.second);
      for (const auto& entry : result.vectors) json.field(entry.first, entry.second);
      write_formulas(json, result.formulas, syntax);
    });
  } else {
    std::cout << result.formulas.text(syntax);
  }
  return result.proved ? Status::done : Status::refuted;
}

const Registration registration(
    {"certify", "Prove or refute that a parametrization is PH, MPH, RE, PN, MOS, PSN or a canal surface",
     Options{
         {"PROPERTY", "PROPERTY", "ph, mph, re, pn, mos, psn, canal or stereographic"},
         {"--curve", "CURVE",
          "Coordinates in t; for mph and re the last is the radius. With --spine, a curve on the canal "
          "surface"},
         {"--surface", "SURFACE", "Coordinates in u and v, or t and u; for mos and re the last is the radius"},
         {"--along", "CURVE",
          R"x(For psn: the parameter that runs, or a curve "u(t), v(t)"; with c in it, a family)x"}} +
         sphere_options() +
         Options{{"--interval", "A,B", "For psn with --radius: the range of t (default 0,1)"}} +
         print_options(),
     R"(canal certify pn --surface "u - u^3/3 + u v^2, v - v^3/3 + v u^2, u^2 - v^2")", run});

}  // namespace
}  // namespace canal::cli::certify_command
