#include "print_option.hpp"
#include "sphere_input.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/core/evidence.hpp>
#include <canal/surfaces/certify/implicitize.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::implicitize_command {
namespace {

ImplicitEquation solve(const Arguments& arguments) {
  const SphereInput input = read_spheres(arguments);
  if (!arguments.has("--distance")) return implicitize(input.spine, input.radius(), 0, arguments.budget());
  if (arguments.text("--distance") == "d")
    return implicitize_offsets(input.spine, input.radius(), arguments.budget());
  return implicitize(input.spine, input.radius(), arguments.parse("--distance", parse_constant),
                     arguments.budget());
}

Status run(const Arguments& arguments) {
  const Syntax syntax = read_syntax(arguments);
  const ImplicitEquation equation = solve(arguments);
  const MultiPolynomial& f = equation.polynomial;
  VariableNames names{"x", "y", "z"};
  if (f.degree(3) > 0) names.emplace_back("d");

  Formulas formulas(names);
  formulas.comment(fmt::format("The surface is f = 0, of degree {} with {} terms (evidence: certified)",
                               f.degree(), f.terms().size()));
  formulas.add("f", f);
  for (const auto& [factor, multiplicity] : equation.extraneous) {
    formulas.comment(fmt::format("Removed the extraneous factor {}{}", to_string(factor, names),
                                 multiplicity > 1 ? fmt::format(", {} times", multiplicity) : ""));
  }
  if (!arguments.json()) {
    std::cout << formulas.text(syntax);
    return Status::done;
  }
  detail::JsonWriter json(std::cout);
  json.object([&] {
    json.field("evidence", Evidence::certified);
    json.field("variables", names);
    json.field("polynomial", to_string(f, names));
    json.field("degree", f.degree());
    json.key("extraneous").array([&] {
      for (const MultiFactor& factor : equation.extraneous) {
        json.object([&] {
          json.field("polynomial", to_string(factor.polynomial, names));
          json.field("multiplicity", factor.multiplicity);
        });
      }
    });
    write_formulas(json, formulas, syntax);
  });
  return Status::done;
}

const Registration registration(
    {"implicitize", "Find the implicit equation of a canal surface or of its offsets",
     sphere_options() +
         Options{{"--distance", "D", "Of the offset: a number, or the letter d for all offsets at once"}} +
         print_options(),
     R"(canal implicitize --spine "0, t, t^2" --radius "t^2/2 + 1/4" --print latex)", run});

}  // namespace
}  // namespace canal::cli::implicitize_command
