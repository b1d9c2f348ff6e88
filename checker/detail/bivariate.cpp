#include <canal/checker/detail/bivariate.hpp>

#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/real_term.hpp>

#include <algorithm>
#include <map>

namespace canal::checker::detail {

/// Whole numbers over one denominator.
struct Bivariate::Data {
  /// A polynomial in theta, without zeros at its end.
  using Element = std::vector<Whole>;

  /// By the powers of u and v. None is zero.
  std::map<std::array<int, 2>, Element> terms{};
  Whole denominator = 1;
  /// Null as long as no number of the field was involved.
  std::shared_ptr<const Element> modulus{};
};

namespace {

using Terms = Bivariate::Data;

Whole common_denominator(Whole denominator, const Polynomial& x) {
  for (const Real& c : x.coefficients()) {
    const Whole& below = c.term().denominator;
    if (denominator % below != 0) denominator *= below / gcd(denominator, below);
  }
  return denominator;
}

Terms::Element numerators_over(const Whole& denominator, const Polynomial& x) {
  Terms::Element element;
  element.reserve(x.coefficients().size());
  for (const Real& c : x.coefficients())
    element.push_back(c.term().numerator * (denominator / c.term().denominator));
  return element;
}

template <class F>
void for_each_number(Terms& p, const F& f) {
  for (auto& term : p.terms) std::ranges::for_each(term.second, f);
}

/// By pseudo-division, with one factor for all terms.
void reduce_terms(Terms& p) {
  const Terms::Element& modulus = *p.modulus;
  std::size_t longest = 0;
  for (const auto& term : p.terms) longest = std::max(longest, term.second.size());
  if (longest < modulus.size()) return;
  if (modulus.back() != 1) {
    const Whole scale = pow(abs(modulus.back()), static_cast<unsigned>(longest - modulus.size() + 1));
    for_each_number(p, [&](Whole& c) { c *= scale; });
    p.denominator *= scale;
  }
  for (auto& term : p.terms) {
    check_time();
    for (Terms::Element& x = term.second; x.size() >= modulus.size(); x.pop_back()) {
      const Whole quotient = x.back() / modulus.back();
      for (std::size_t i = 2; i <= modulus.size() && !quotient.is_zero(); ++i)
        x[x.size() - i] -= quotient * modulus[modulus.size() - i];
    }
  }
}

Terms in_lowest_terms(Terms p) {
  if (p.modulus) reduce_terms(p);
  for (auto& term : p.terms) {
    while (!term.second.empty() && term.second.back().is_zero()) term.second.pop_back();
  }
  std::erase_if(p.terms, [](const auto& term) { return term.second.empty(); });
  Whole common = p.denominator;
  for_each_number(p, [&](const Whole& c) {
    if (common != 1 && c % common != 0) common = gcd(common, c % common);
  });
  if (common != 1) for_each_number(p, [&](Whole& c) { c /= common; });
  p.denominator /= common;
  return p;
}

Terms terms_of(const Real& constant) {
  if (!constant.is_rational()) throw MalformedError("a number must be rational, or be written in the field");
  Terms p{.denominator = constant.term().denominator};
  p.terms[{0, 0}].push_back(constant.term().numerator);
  return p;
}

Terms terms_of(const Field& field, const std::vector<Table>& rows) {
  Terms p;
  p.modulus = std::make_shared<const Terms::Element>(
      numerators_over(common_denominator(1, field.modulus()), field.modulus()));
  for (const Table& row : rows) {
    check_time();
    for (const Polynomial& x : row) p.denominator = common_denominator(p.denominator, x);
  }
  for (int i = 0; i < std::ssize(rows); ++i) {
    for (int j = 0; j < std::ssize(rows[i]); ++j) p.terms[{i, j}] = numerators_over(p.denominator, rows[i][j]);
  }
  return p;
}

}  // namespace

Bivariate::Bivariate(Data data) : data_(std::make_shared<const Data>(in_lowest_terms(std::move(data)))) {}

Bivariate::Bivariate(const Real& constant) : Bivariate(terms_of(constant)) {}

Bivariate::Bivariate(const Field& field, const std::vector<Table>& rows) : Bivariate(terms_of(field, rows)) {}

Bivariate Bivariate::variable(Axis axis) {
  Data p;
  p.terms[{1 - axis, axis}].emplace_back(1);
  return Bivariate(std::move(p));
}

int Bivariate::degree(Axis axis) const {
  int highest = -1;
  for (const auto& term : data_->terms) highest = std::max(highest, term.first[axis]);
  return highest;
}

Polynomial Bivariate::coefficient(int i, int j) const {
  const auto term = data_->terms.find({i, j});
  if (term == data_->terms.end()) return {};
  const Real scale = inverse(Real(Real::Term{data_->denominator}));
  std::vector<Real> coordinates;
  for (const Whole& c : term->second) coordinates.push_back(Real(Real::Term{c}) * scale);
  return Polynomial(std::move(coordinates));
}

Bivariate operator+(const Bivariate& p, const Bivariate& q) {
  Terms sum = p.data();
  const Whole common = gcd(sum.denominator, q.data().denominator);
  const Whole of_p = q.data().denominator / common, of_q = sum.denominator / common;
  for_each_number(sum, [&](Whole& c) { c *= of_p; });
  sum.denominator *= of_p;
  for (const auto& [powers, y] : q.data().terms) {
    Terms::Element& x = sum.terms[powers];
    x.resize(std::max(x.size(), y.size()));
    for (std::size_t k = 0; k < y.size(); ++k) x[k] += of_q * y[k];
  }
  if (!sum.modulus) sum.modulus = q.data().modulus;
  return Bivariate(std::move(sum));
}

Bivariate operator-(const Bivariate& p) {
  Terms result = p.data();
  for_each_number(result, [](Whole& c) { c = -c; });
  return Bivariate(std::move(result));
}

Bivariate operator*(const Bivariate& p, const Bivariate& q) {
  if (p.is_zero() || q.is_zero()) return 0;
  const int rows = p.degree(along) + q.degree(along) + 1, columns = p.degree(around) + q.degree(around) + 1;
  require_at_most(std::max(rows, columns) - 1, 8 * limits::degree, "the degree of a product");
  std::vector<Terms::Element> sums(static_cast<std::size_t>(rows) * columns);
  Whole term;
  for (const auto& [left, x] : p.data().terms) {
    check_time();
    for (const auto& [right, y] : q.data().terms) {
      Terms::Element& sum = sums[(left[0] + right[0]) * columns + left[1] + right[1]];
      sum.resize(std::max(sum.size(), x.size() + y.size() - 1));
      for (std::size_t i = 0; i < x.size(); ++i) {
        for (std::size_t j = 0; j < y.size() && !x[i].is_zero(); ++j) {
          if (!y[j].is_zero()) sum[i + j] += multiply(term, x[i], y[j]);
        }
      }
    }
  }
  Terms product{{}, p.data().denominator * q.data().denominator, (p.data().modulus ? p : q).data().modulus};
  for (int k = 0; k < std::ssize(sums); ++k) {
    if (!sums[k].empty()) product.terms[{k / columns, k % columns}] = std::move(sums[k]);
  }
  return Bivariate(std::move(product));
}

Bivariate derivative(const Bivariate& p, Axis axis) {
  Terms result{{}, p.data().denominator, p.data().modulus};
  for (const auto& term : p.data().terms) {
    std::array<int, 2> powers = term.first;
    const int power = powers[axis]--;
    if (power == 0) continue;
    for (Whole& c : result.terms[powers] = term.second) c *= power;
  }
  return Bivariate(std::move(result));
}

Bivariate read_bivariate(const Field& field, const Node& node) {
  require_at_most(std::ssize(node.elements()) - 1, limits::degree, "the degree in u");
  std::vector<Table> rows;
  for (const Node& row : node.elements()) {
    require_at_most(std::ssize(row.elements()) - 1, limits::degree, "the degree in v");
    rows.push_back(read_table(row));
  }
  return {field, rows};
}

bool is_nonzero(const Field& field, const Bivariate& p) {
  if (p.is_zero()) return false;
  const auto [i, j] = p.data().terms.begin()->first;
  for (long precision = 128; precision <= limits::precision; precision *= 4) {
    if (evaluate({p.coefficient(i, j)}, field.theta(precision), {}, precision).sign() != 0) return true;
  }
  return false;
}

}  // namespace canal::checker::detail
