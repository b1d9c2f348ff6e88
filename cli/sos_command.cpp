#include "field_option.hpp"
#include "print_option.hpp"

#include <canal/algebra/exact_squares.hpp>
#include <canal/core/evidence.hpp>
#include <canal/core/limits.hpp>
#include <canal/io/detail/field_json.hpp>

#include <iostream>

namespace canal::cli::sos_command {
namespace {

using detail::JsonWriter;
using OverQ = Verdict<Polynomial, ExactSquares>;

constexpr long most_classes = 1 << 16;

struct Row {
  std::optional<Integer> index;  // of its class, unless it was chosen for its field
  SquarePair rounded;
  std::optional<ExactSquares> exact{};
};

struct Answer {
  RationalFunction f;
  TwoSquares classes;
  long digits;
  std::vector<Row> rows{};
  std::string fallback{};  // why --exact was not met

  Polynomial denominator() const { return classes[0].denominator(); }
  Evidence evidence() const {
    return std::ranges::all_of(rows, [](const Row& row) { return row.exact.has_value(); })
               ? Evidence::identity
               : Evidence::certified;
  }
};

std::vector<Integer> read_indices(const Arguments& arguments, const Integer& count) {
  if (arguments.has("--class")) {
    if (arguments.has("--all")) throw InputError("give --all or --class, not both");
    const Rational index = arguments.number("--class");
    if (!index.is_integer()) throw InputError("--class takes a whole number");
    return {index.numerator()};
  }
  if (!arguments.has("--all")) return {0};
  if (count > most_classes) {
    throw InputError("--all lists at most " + std::to_string(most_classes) + " classes, and there are " +
                     to_string(count) + "; pick one with --class");
  }
  std::vector<Integer> indices(count.to_long());
  for (long i = 0; i < std::ssize(indices); ++i) indices[i] = i;
  return indices;
}

std::string describe(const OverQ& over_q) {
  if (over_q.proved()) return "yes";
  if (over_q.undecided()) return "undecided, since " + over_q.reason();
  const Polynomial& factor = over_q.witness();
  if (!factor.is_rational()) return "no, since the coefficients are not rational";
  if (factor.degree() == 0) return "no, since the leading coefficient is not a sum of two rational squares";
  return "no, since the factor " + to_string(factor) + " is not one";
}

/// As "f = c*(a^2 + b^2)/d^2", where each name ends in n.
std::string claim(const std::string& n, bool scaled, bool divided) {
  const std::string sum = "a" + n + "^2 + b" + n + "^2";
  if (!scaled && !divided) return "f = " + sum;
  return (scaled ? "f = c" + n + "*(" : "f = (") + sum + (divided ? ")/d" + n + "^2" : ")");
}

Formulas to_formulas(const Answer& answer, const OverQ& over_q) {
  Formulas formulas({"t"});
  formulas.add("f", answer.f);
  for (const auto& [index, rounded, exact] : answer.rows) {
    const std::string n = answer.rows.size() > 1 ? to_string(*index) : "";
    const Polynomial denominator = exact ? exact->denominator : answer.denominator();
    const bool scaled = exact && exact->scale != 1, divided = denominator != 1;
    formulas.comment(
        claim(n, scaled, divided) + "  (" + to_string(exact ? Evidence::identity : Evidence::certified) +
        (index ? "; class " + to_string(*index) + " of " + to_string(answer.classes.count()) : "") +
        (exact ? "; field of degree " + std::to_string(exact->field().degree()) : "") + ")");
    if (exact) {
      formulas.add("a" + n, RationalFunction(exact->a));
      formulas.add("b" + n, RationalFunction(exact->b));
    } else {
      formulas.add_rounded("a" + n, rounded.a, answer.digits);
      formulas.add_rounded("b" + n, rounded.b, answer.digits);
    }
    if (scaled) formulas.add("c" + n, exact->scale);
    if (divided) formulas.add("d" + n, RationalFunction(denominator));
  }
  const bool shown = !answer.rows[0].index;
  formulas.comment("A sum of two squares over Q: " + describe(over_q) +
                   (over_q.proved() && !shown ? ", f = p^2 + q^2" : ""));
  if (over_q.proved() && !shown) {
    formulas.add("p", RationalFunction(over_q.proof().a, over_q.proof().denominator));
    formulas.add("q", RationalFunction(over_q.proof().b, over_q.proof().denominator));
  }
  return formulas;
}

void write_exact(JsonWriter& json, const ExactSquares& exact) {
  const NumberField field = exact.field();
  detail::write_field(json, field);
  json.field("scale", exact.scale);
  const std::array parts{std::pair("a", &exact.a), std::pair("b", &exact.b),
                         std::pair("denominator", &exact.denominator)};
  for (const auto& [name, p] : parts) detail::write_polynomial(json.key(name), field, *p);
  if (!field.has_radicals()) return;
  json.key("radicals").object([&] {
    for (const auto& [name, p] : parts) json.field(name, p->coefficients());
  });
}

void write_over_q(JsonWriter& json, const OverQ& over_q) {
  json.field("answer", over_q.proved() ? "proved" : over_q.refuted() ? "refuted" : "undecided");
  if (over_q.refuted()) json.field("factor", over_q.witness());
  if (over_q.undecided()) json.field("reason", over_q.reason());
  if (!over_q.proved()) return;
  json.field("a", over_q.proof().a.coefficients());
  json.field("b", over_q.proof().b.coefficients());
  json.field("denominator", over_q.proof().denominator.coefficients());
}

void print_json(const Answer& answer, const OverQ& over_q, Syntax syntax) {
  JsonWriter json(std::cout);
  const auto decimals = [&](const char* name, const PolynomialOver<Ball>& p) {
    json.field(name, p.map([&](const Ball& c) { return to_decimal(c, answer.digits); }).coefficients);
  };
  json.object([&] {
    json.field("answer", "proved");
    json.field("evidence", answer.evidence());
    if (!answer.fallback.empty()) json.field("fallback", answer.fallback);
    json.field("classes", answer.classes.count());
    decimals("denominator", to_balls(answer.denominator(), bits_for_digits(answer.digits) + 16));
    json.key("decompositions").array([&] {
      for (const Row& row : answer.rows) {
        json.object([&] {
          if (row.index) json.field("class", *row.index);
          decimals("a", row.rounded.a);
          decimals("b", row.rounded.b);
          if (row.exact) json.key("exact").object([&] { write_exact(json, *row.exact); });
        });
      }
    });
    json.key("over_q").object([&] { write_over_q(json, over_q); });
    if (syntax != Syntax::plain) write_formulas(json, to_formulas(answer, over_q), syntax);
  });
}

Status refute(const RationalFunction& f, const Rational& t, bool as_json) {
  if (as_json) {
    JsonWriter json(std::cout);
    json.object([&] {
      json.field("answer", "refuted");
      json.field("witness", t);
      json.field("value", f(t));
    });
  } else {
    std::cout << "not a sum of squares: it is negative at t = " << t << ", where it is about "
              << to_decimal(f(t), 6) << '\n';
  }
  return Status::refuted;
}

Status run(const Arguments& arguments) {
  const long digits = arguments.integer("--digits", 15, 1, limits::digits),
             precision = bits_for_digits(digits) + 16,
             max_degree = read_field_degree(arguments, default_field_degree);
  const Syntax syntax = read_syntax(arguments);
  const auto f =
      arguments.parse("POLY", [](const std::string& text) { return RationalFunction::parse(text, ""); });
  const Budget budget = arguments.budget();

  const auto verdict = two_squares(f, budget);
  if (verdict.undecided()) throw BudgetError(verdict.reason());
  if (verdict.refuted()) return refute(f, verdict.witness(), arguments.json());
  Answer answer{f, verdict.proof(), digits};
  for (const Integer& index : read_indices(arguments, answer.classes.count())) {
    answer.rows.push_back({index, answer.classes[index].enclose(precision, budget)});
  }
  const OverQ over_q = rational_squares(f, budget);

  try {
    if (arguments.has("--exact") && (arguments.has("--all") || arguments.has("--class"))) {
      for (Row& row : answer.rows) row.exact = exact_squares(answer.classes[*row.index], max_degree, budget);
    } else if (arguments.has("--exact")) {
      const ExactSquares exact = exact_squares(answer.classes, max_degree, budget);
      answer.rows = {{std::nullopt, exact.enclose(precision), exact}};
    }
  } catch (const BudgetError& error) {
    answer.fallback = error.what();
    warn(answer.fallback + "; giving the certified form");
  }

  if (arguments.json()) {
    print_json(answer, over_q, syntax);
  } else {
    std::cout << to_formulas(answer, over_q).text(syntax);
  }
  return Status::done;
}

const Registration registration(
    {"sos", "Write a non-negative polynomial or rational function as a sum of two squares",
     Options{{"POLY", "POLY", "A polynomial or rational function in one variable, or @file"},
             {"--all", "", "Give one decomposition of each class"},
             {"--class", "N", "Give the decomposition of that class, counted from 0"},
             {"--digits", "N", "Significant digits (default 15)"}} +
         field_options(default_field_degree) + print_options(),
     R"(canal sos "t^4 + t^2 + 2" --all --exact)", run});

}  // namespace
}  // namespace canal::cli::sos_command
