#include "command.hpp"

#include <canal/algebra/roots.hpp>
#include <canal/core/limits.hpp>
#include <canal/io/detail/json_writer.hpp>

#include <iostream>

namespace canal::cli::roots_command {
namespace {

struct Roots {
  std::vector<RealRoot> real;
  std::vector<ComplexRoot> complex;  // those that are not real
};

void print_json(const Roots& roots, bool complex, long digits) {
  detail::JsonWriter json(std::cout);
  const auto bounds = [&](const Interval& x) {
    json.field("lower", x.lower);
    json.field("upper", x.upper);
  };
  json.object([&] {
    json.field("evidence", "certified");
    json.key("real").array([&] {
      for (const RealRoot& root : roots.real) {
        json.object([&] {
          bounds(root.interval());
          json.field("multiplicity", root.multiplicity());
          json.field("value", to_decimal(root.interval().midpoint(), digits));
        });
      }
    });
    if (!complex) return;
    json.key("complex").array([&] {
      for (const ComplexRoot& root : roots.complex) {
        json.object([&] {
          json.key("re").object([&] { bounds(root.value.re.bounds()); });
          json.key("im").object([&] { bounds(root.value.im.bounds()); });
          json.field("multiplicity", root.multiplicity);
          json.field("value", std::array{to_decimal(root.value.re, digits), to_decimal(root.value.im, digits)});
        });
      }
    });
  });
}

void print_text(const Roots& roots, bool complex, long digits) {
  const auto heading = [](std::size_t count, const char* kind) {
    std::cout << count << ' ' << kind << (count == 1 ? " root\n" : " roots\n");
  };
  const auto line = [](const std::string& value, long multiplicity) {
    std::cout << "  " << value
              << (multiplicity > 1 ? "  (multiplicity " + std::to_string(multiplicity) + ")\n" : "\n");
  };
  heading(roots.real.size(), "real");
  for (const RealRoot& root : roots.real) {
    const Rational value = root.interval().midpoint();
    line(root.is_exact() ? to_string(value) + "  (exact)" : to_decimal(value, digits), root.multiplicity());
  }
  if (complex) heading(roots.complex.size(), "non-real");
  for (const auto& [z, multiplicity] : roots.complex) {
    line(to_decimal(z.re, digits) + (is_negative(z.im) ? " - " : " + ") + to_decimal(abs(z.im), digits) + "i",
         multiplicity);
  }
}

Status run(const Arguments& arguments) {
  const long digits = arguments.integer("--digits", 15, 1, limits::digits),
             precision = bits_for_digits(digits) + 16;
  const Polynomial p = arguments.parse("POLY", Polynomial::parse);
  const Budget budget = arguments.budget();
  const bool complex = arguments.has("--complex");

  Roots roots{real_roots(p, budget), {}};
  for (RealRoot& root : roots.real) root.refine_bits(precision, budget);
  if (complex) {
    roots.complex = complex_roots(p, precision, budget);
    roots.complex.erase(roots.complex.begin(), roots.complex.begin() + std::ssize(roots.real));
  }
  (arguments.json() ? print_json : print_text)(roots, complex, digits);
  return Status::done;
}

const Registration registration({"roots",
                                 "Enclose the roots of a polynomial, with their multiplicities",
                                 {{"POLY", "POLY", "A polynomial in one variable, or @file"},
                                  {"--complex", "", "Also enclose the roots that are not real"},
                                  {"--digits", "N", "Significant digits (default 15)"}},
                                 R"(canal roots "t^3 - 2" --complex --digits 30)",
                                 run});

}  // namespace
}  // namespace canal::cli::roots_command
