// The commands that make an OffsetFamily: offset, hypercyclide, cyclide, envelope and cutter.

#include "output.hpp"
#include "print_option.hpp"
#include "tube_input.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/io/detail/offset_product.hpp>
#include <canal/io/offset_surface.hpp>
#include <canal/surfaces/offsets/cones.hpp>
#include <canal/surfaces/offsets/cyclide.hpp>
#include <canal/surfaces/offsets/quadric.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::offset_command {
namespace {

/// So many expressions in t.
std::vector<RationalFunction> functions_in(const std::string& text, std::size_t count) {
  std::vector<RationalFunction> values;
  for (const Expression& x : Expression::parse_tuple(text, {"t"})) {
    values.push_back(x.evaluate<RationalFunction>({RationalFunction::variable()}));
  }
  if (values.size() != count) throw InputError(fmt::format("expected {} values, not {}", count, values.size()));
  return values;
}

Algebraic read_constant(const Arguments& arguments, const std::string& name) {
  return arguments.parse(name, parse_constant);
}

OffsetOptions read_options(const Arguments& arguments) {
  return {arguments.integer("--max-field-degree", OffsetOptions().max_field_degree, 1, 64), arguments.budget()};
}

/// A polynomial, or two with = between them.
MultiPolynomial read_quadric(const Arguments& arguments) {
  return arguments.parse("--quadric", [](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) return MultiPolynomial::parse(text);
    return MultiPolynomial::parse(text.substr(0, equals)) - MultiPolynomial::parse(text.substr(equals + 1));
  });
}

/// Throws InputError unless exactly one of the two is given. Is it the first?
bool has_first(const Arguments& arguments, const std::string& first, const std::string& second) {
  if (arguments.has(first) == arguments.has(second)) throw InputError("give either " + first + " or " + second);
  return arguments.has(first);
}

void refuse_beside(const Arguments& arguments, const std::string& given,
                   const std::vector<std::string>& others) {
  for (const std::string& other : others) {
    if (arguments.has(other)) throw InputError(fmt::format("{} does not apply to {}", other, given));
  }
}

OffsetFamily make_offset(const Arguments& arguments) {
  if (has_first(arguments, "--quadric", "--ruled")) {
    refuse_beside(arguments, "--quadric", {"--interval", "--extent"});
    return quadric_offsets(read_quadric(arguments), arguments.positive("--bound"), read_options(arguments));
  }
  refuse_beside(arguments, "--ruled", {"--bound"});
  const RationalSurface x = arguments.parse("--ruled", [](const std::string& text) {
    return parse_surface(text, {text.find('u') == std::string::npos ? "t" : "u", "v"});
  });
  return ruled_offsets(x, arguments.interval("--interval"), arguments.interval("--extent"),
                       read_options(arguments));
}

OffsetFamily make_hypercyclide(const Arguments& arguments) {
  if (!arguments.has("--inversion")) throw InputError("give at least one --inversion");
  LaguerreMap map;
  for (const std::string& typed : arguments.all("--inversion")) {
    map = Arguments({{"--inversion", {typed}}}).parse("--inversion", [](const std::string& text) {
      const std::vector<Algebraic> c = parse_form(text, 5, 5, "C,X,Y,Z,R");
      return LaguerreMap::inversion(c[0], {c[1], c[2], c[3]}, c[4]);
    }) * map;
  }
  return hypercyclides(read_quadric(arguments), map, arguments.positive("--bound"), read_options(arguments));
}

OffsetFamily make_cyclide(const Arguments& arguments) {
  if (!has_first(arguments, "--ellipse", "--parabola")) {
    const Algebraic p = read_constant(arguments, "--parabola");
    return arguments.has("--interval") ? parabolic_cyclides(p, arguments.interval("--interval"))
                                       : parabolic_cyclides(p);
  }
  refuse_beside(arguments, "--ellipse", {"--interval"});
  const auto sizes =
      arguments.parse("--ellipse", [](const std::string& text) { return parse_form(text, 2, 2, "A,C"); });
  return dupin_cyclides(sizes[0], sizes[1]);
}

std::vector<RationalFunction> read_four(const Arguments& arguments, const std::string& name) {
  return arguments.parse(name, [](const std::string& text) { return functions_in(text, 4); });
}

OffsetFamily make_envelope(const Arguments& arguments) {
  const auto cycle = [&](const std::string& name) {
    const std::vector<RationalFunction> c = read_four(arguments, name);
    return Cycle<RationalFunction>{{c[0], c[1], c[2]}, c[3]};
  };
  const auto extent = arguments.has("--extent") ? std::optional(arguments.interval("--extent")) : std::nullopt;
  return cone_envelope({cycle("--first"), cycle("--second"), arguments.interval("--interval")}, extent,
                       read_options(arguments));
}

OffsetFamily make_sweep(const Arguments& arguments) {
  const Cutter cutter{read_constant(arguments, "--radius"),
                      read_constant(arguments, arguments.has("--top-radius") ? "--top-radius" : "--radius"),
                      read_constant(arguments, "--length")};
  const std::vector<RationalFunction> q = read_four(arguments, "--rotation");
  return swept_surface(
      cutter,
      {arguments.parse("--path", parse_curve), {q[0], q[1], q[2], q[3]}, arguments.interval("--interval")},
      read_options(arguments));
}

template <OffsetFamily (*make)(const Arguments&), bool needs_distance = false>
Status run(const Arguments& arguments) {
  const Syntax syntax = read_syntax(arguments);
  const bool prints = arguments.has("--print");
  std::optional<Algebraic> distance = Algebraic(0);
  if (arguments.has("--distance") && arguments.text("--distance") == "d") {
    if (!prints || arguments.has("--output") || arguments.json()) {
      throw InputError("the symbolic distance d needs --print, and gives no nets for -o or --json");
    }
    distance.reset();
  } else if (needs_distance || arguments.has("--distance")) {
    distance = read_constant(arguments, "--distance");
  }
  const Outputs outputs(arguments);
  const OffsetFamily family = make(arguments);
  for (const std::string& remark : family.remarks()) warn(remark);
  const Formulas formulas = prints ? to_formulas(family, distance) : Formulas({});
  if (!distance) {
    std::cout << formulas.text(syntax);
    return Status::done;
  }

  const OffsetSurface surface = family.at(*distance, arguments.budget());
  if (surface.singularity) warn("the offset is singular: " + *surface.singularity);
  const detail::Product product =
      detail::product_of(surface, [&](detail::JsonWriter& json) { write_formulas(json, formulas, syntax); });
  if (prints && !arguments.json()) {
    outputs.write(product);
    std::cout << formulas.text(syntax);
    return Status::done;
  }
  outputs.deliver(product, [&] {
    print_line("surface", family.description());
    print_line("distance", to_string(*distance));
    print_surface(surface.patchwork);
  });
  return Status::done;
}

Options shared_options(const std::string& distance_help) {
  return Options{{"--distance", "D", distance_help + "; or the symbol d, with --print"}} + output_options() +
         print_options();
}

const Option quadric_option{"--quadric", "POLY", "The equation of a quadric in x, y and z"};
const Option bound_option{"--bound", "H", "Where an unbounded quadric ends: the height along its axis"};
const Option interval_option{"--interval", "A,B", "The range of t (default 0,1)"};
const Option field_option{"--max-field-degree", "N",
                          "The largest number field for explicit coefficients (default " +
                              std::to_string(OffsetOptions().max_field_degree) + ")"};

const Registration offset(
    {"offset", "Offset a quadric or a ruled surface exactly",
     Options{quadric_option,
             bound_option,
             {"--ruled", "SURFACE", "Instead, three coordinates in t and v that are linear in v"},
             interval_option,
             {"--extent", "A,B", "The range of v (default 0,1)"},
             field_option} +
         shared_options("Positive is outward, or along the cross product of x_t and x_v"),
     R"(canal offset --quadric "x^2/25 + y^2/16 + z^2/9 - 1" --distance 1 -o offset.step)",
     run<make_offset, true>});

const Registration hypercyclide(
    {"hypercyclide", "Take the offset of a quadric through Laguerre inversions",
     Options{quadric_option,
             bound_option,
             {"--inversion", "C,X,Y,Z,R",
              "It fixes the cycles with C + X x + Y y + Z z + R r = 0; may be repeated", true},
             field_option} +
         shared_options("The offset before the inversions (default 0)"),
     R"(canal hypercyclide --quadric "x^2/25 + y^2/16 + z^2/9 - 1" --inversion 0,4,0,0,1 -o shape.png)",
     run<make_hypercyclide>});

const Registration cyclide(
    {"cyclide", "Make a Dupin cyclide, a torus or a parabolic cyclide",
     Options{{"--ellipse", "A,C",
              "The major semi-axis and the focal distance of its focal ellipse; C is 0 for a torus"},
             {"--parabola", "P", "Instead, the distance between the vertices of its focal parabolas"},
             {"--interval", "A,B", "The range of both parameters of a parabolic cyclide (default -2,2)"}} +
         shared_options("Its mean radius, or for a parabolic one the offset from the symmetric one"),
     "canal cyclide --ellipse 5,1 --distance 2 -o ring.step", run<make_cyclide, true>});

const Registration envelope(
    {"envelope", "Make the exact envelope of a family of cones or cylinders",
     Options{{"--first", "X,Y,Z,R", "A sphere in each cone: its centre and signed radius, as expressions in t"},
             {"--second", "X,Y,Z,R", "Another"},
             interval_option,
             {"--extent", "A,B",
              "The part of each cone, where the two spheres are 0 and 1 (default: all, if bounded)"},
             field_option} +
         shared_options("An offset of the envelope (default 0)"),
     R"(canal envelope --first "4t, 0, 0, 1/2" --second "4t, 2t - 1, 3, 1 - t/4" -o envelope.step)",
     run<make_envelope>});

const Registration cutter(
    {"cutter", "Make the exact surface that a cylindrical or conical cutter sweeps",
     Options{{"--path", "CURVE", "Where the tip is, as three expressions in t"},
             {"--rotation", "W,X,Y,Z", "The quaternion that turns the z axis into the cutter's, in t"},
             {"--radius", "R", "At the tip"},
             {"--top-radius", "R", "At the other end (default: the same)"},
             {"--length", "L", "Of the flank, along the axis"},
             interval_option,
             field_option} +
         shared_options("An offset of the swept surface (default 0)"),
     R"(canal cutter --path "10t, 0, 0" --rotation "4, 2t - 1, 0, 0" --radius 1 --length 6 -o swept.step)",
     run<make_sweep>});

}  // namespace
}  // namespace canal::cli::offset_command
