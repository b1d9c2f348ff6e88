#include <canal/io/formula.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/sparse_terms.hpp>
#include <canal/core/detail/sum_text.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/notation.hpp>

#include <cctype>

namespace canal {
namespace {

const std::string& checked_name(const std::string& name) {
  const auto is_alphanumeric = [](unsigned char c) { return c < 128 && std::isalnum(c); };
  if (name.empty() || !std::ranges::all_of(name, is_alphanumeric) || name[0] <= '9') {
    throw InputError("a formula cannot use the name '" + name + "'");
  }
  return name;
}

Polynomial as_polynomial(const fmpq_poly_struct* element) {
  Polynomial result;
  fmpq_poly_set(detail::raw(result), element);
  return result;
}

/// The positive rational that leaves p with coprime integers.
Rational rational_content(const MultiPolynomial& p) {
  Rational result;
  fmpq_mpoly_content(detail::raw(result), detail::raw(p), detail::ring());
  return result;
}

}  // namespace

class Formulas::Printer {
 public:
  Printer(const Formulas& formulas, Syntax syntax) : formulas_(formulas), notation_(syntax) {}

  std::string script() {
    for (const Entry& entry : formulas_.entries_) {
      const std::string text = line(entry);  // may first define a generator
      out_ += text;
    }
    VariableNames symbols = formulas_.variables_;
    for (const auto& generator : generators_) symbols.push_back(generator.second);
    return notation_.preamble(symbols) + out_;
  }

 private:
  std::string line(const Entry& entry) {
    if (entry.kind == Entry::Kind::comment) return notation_.comment(entry.name);
    if (entry.kind == Entry::Kind::root) {
      return notation_.root_definition(entry.name, to_polynomial(entry.numerators[0], 0), entry.interval);
    }
    if (entry.kind == Entry::Kind::rounded) return notation_.definition(entry.name, rounded(entry.decimals));
    std::vector<std::string> values;
    for (std::size_t i = 0; i < entry.numerators.size(); ++i) {
      values.push_back(quotient(entry.numerators[i], entry.denominators[i]));
    }
    if (entry.kind == Entry::Kind::square_root) values[0] = notation_.square_root(values[0]);
    return notation_.definition(entry.name, entry.is_vector ? notation_.vector(values) : values[0]);
  }

  std::string rounded(const std::vector<std::string>& decimals) const {
    std::vector<std::string> terms;
    for (long i = std::ssize(decimals) - 1; i >= 0; --i) {
      if (decimals[i] == "0") continue;
      detail::append_term(terms.emplace_back(), decimals[i], i == 0 ? "" : detail::power_text(variable(0), i));
    }
    return notation_.sum(terms);
  }

  /// With whole numbers above and below, and the repeated factors of a rational denominator as powers.
  std::string quotient(const MultiPolynomial& above, const MultiPolynomial& below) {
    if (below.degree() == 0 || above == 0) return notation_.sum(terms(above == 0 ? 0 : above / below));
    const Rational scale = rational_content(above) / rational_content(below);
    const std::string top = notation_.sum(terms(Rational(scale.numerator()) / rational_content(above) * above));
    MultiPolynomial bottom = Rational(scale.denominator()) / rational_content(below) * below;
    const auto factors = bottom.is_rational() ? squarefree_factors(bottom) : std::vector<MultiFactor>();
    if (factors.empty() || factors.back().multiplicity == 1 || bottom.terms().size() > 200) {
      return notation_.quotient(top, notation_.sum(terms(bottom)));
    }
    std::string product, whole;
    for (const MultiFactor& factor : factors) {
      const MultiPolynomial base = primitive(factor.polynomial);
      std::string text = to_string(base, names_for(base));
      if (text.find_first_of(" *^") != std::string::npos) text.insert(0, 1, '(').push_back(')');
      product.append(product.empty() ? "" : "*").append(detail::power_text(text, factor.multiplicity));
      bottom /= pow(base, factor.multiplicity);
    }
    detail::append_term(whole, to_string(bottom.leading()), product);
    return notation_.quotient(top, notation_.expression(whole));
  }

  std::vector<std::string> terms(const MultiPolynomial& p) {
    if (p.degree() == 0) return {coefficient(p.leading())};
    std::vector<std::string> result;
    for (const MultiPolynomial::Term& term : p.terms()) {
      std::string monomial;
      for (int i = 0; i < MultiPolynomial::max_variables; ++i) {
        if (term.exponents[i] == 0) continue;
        monomial.append(monomial.empty() ? "" : "*").append(detail::power_text(variable(i), term.exponents[i]));
      }
      detail::append_term(result.emplace_back(), coefficient(term.coefficient), monomial);
    }
    return result;
  }

  std::string coefficient(const Algebraic& x) {
    const auto* element = detail::FieldElement::of(x);
    if (!element) return to_string(x);
    if (auto radicals = detail::radical_form(*element)) return *radicals;
    return to_string(as_polynomial(element->value), generator(element->field));
  }

  /// The name of the field's generator, which is defined on its first use.
  std::string generator(const detail::Field& field) {
    for (const auto& [known, name] : generators_) {
      if (known == field || qqbar_equal(known->generator, field->generator)) return name;
    }
    std::string name = "theta";
    for (int n = 2; is_taken(name); ++n) name = std::string("theta").append(std::to_string(n));
    generators_.emplace_back(field, name);
    detail::FmpqPoly theta;
    fmpq_poly_set_coeff_si(theta, 1, 1);
    out_ += notation_.root_definition(name, as_polynomial(field->modulus),
                                      detail::FieldElement::make(field, std::move(theta)).isolating_interval());
    return name;
  }

  bool is_taken(const std::string& name) const {
    return std::ranges::count(formulas_.variables_, name) > 0 ||
           std::ranges::count(formulas_.entries_, name, &Entry::name) > 0 ||
           std::ranges::any_of(generators_, [&](const auto& known) { return known.second == name; });
  }

  const std::string& variable(int index) const {
    if (index >= std::ssize(formulas_.variables_)) throw InputError("a formula has a variable without a name");
    return formulas_.variables_[index];
  }

  const VariableNames& names_for(const MultiPolynomial& p) const {
    variable(p.variable_count() - 1);
    return formulas_.variables_;
  }

  const Formulas& formulas_;
  detail::Notation notation_;
  std::vector<std::pair<detail::Field, std::string>> generators_;
  std::string out_;
};

Formulas::Formulas(VariableNames variables) : variables_(std::move(variables)) {
  for (const std::string& name : variables_) checked_name(name);
}

void Formulas::define_root(const std::string& variable, const Polynomial& p, const Interval& isolating) {
  if (std::ranges::count(variables_, variable) == 0)
    throw InputError(variable + " is not one of the variables");
  if (!p.is_rational() || p.degree() < 1)
    throw InputError("a root needs a rational polynomial that is not constant");
  entries_.push_back({Entry::Kind::root, variable, {MultiPolynomial(p, 0)}, {}, isolating});
}

void Formulas::comment(std::string line) { entries_.push_back({Entry::Kind::comment, std::move(line)}); }

void Formulas::add(const std::string& name, const MultiRationalFunction& value) {
  add_quotient(name, {value.numerator()}, value.denominator());
}

void Formulas::add(const std::string& name, const RationalFunction& value) {
  add(name, MultiRationalFunction::in_variable(value, 0));
}

void Formulas::add(const std::string& name, const Algebraic& value) { add_quotient(name, {value}, 1); }

void Formulas::add(const std::string& name, const std::vector<MultiRationalFunction>& vector) {
  Entry entry{Entry::Kind::quotients, checked_name(name)};
  for (const MultiRationalFunction& f : vector) {
    entry.numerators.push_back(f.numerator());
    entry.denominators.push_back(f.denominator());
  }
  entry.is_vector = true;
  entries_.push_back(std::move(entry));
}

void Formulas::add(const std::string& name, const Vec3<MultiRationalFunction>& vector) {
  add(name, std::vector{vector.x, vector.y, vector.z});
}

void Formulas::add(const std::string& name, const Vec3<RationalFunction>& vector) {
  add(name, vector.map([](const RationalFunction& f) { return MultiRationalFunction::in_variable(f, 0); }));
}

void Formulas::add_quotient(const std::string& name, const std::vector<MultiPolynomial>& numerators,
                            const MultiPolynomial& denominator) {
  if (denominator == 0) throw InputError("division by zero");
  entries_.push_back(
      {Entry::Kind::quotients, checked_name(name), numerators, std::vector(numerators.size(), denominator)});
  entries_.back().is_vector = numerators.size() != 1;
}

void Formulas::add_square_root(const std::string& name, const MultiRationalFunction& square) {
  add(name, square);
  entries_.back().kind = Entry::Kind::square_root;
}

void Formulas::add_rounded(const std::string& name, const PolynomialOver<Ball>& value, long digits) {
  Entry entry{Entry::Kind::rounded, checked_name(name)};
  for (const Ball& c : value.coefficients) entry.decimals.push_back(to_decimal(c, digits));
  entries_.push_back(std::move(entry));
}

std::string Formulas::text(Syntax syntax) const { return Printer(*this, syntax).script(); }

}  // namespace canal
