// The discriminant by evaluation and interpolation. It has none of the swell of a remainder sequence, and
// can stop at any point.

#include <canal/algebra/multi_polynomial.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/core/error.hpp>

#include <map>

namespace canal {
namespace {

constexpr long point_limit = 2'000'000;

using Monomial = std::array<long, MultiPolynomial::max_variables>;
using Table = std::map<Monomial, Algebraic>;

Algebraic resultant(Polynomial p, Polynomial q) {
  if (p.is_rational() && q.is_rational()) {
    Rational result;
    fmpq_poly_resultant(detail::raw(result), detail::raw(p), detail::raw(q));
    return result;
  }
  Algebraic result = 1;
  while (q.degree() > 0) {
    Polynomial rest = divide(p, q).remainder;
    result *= (p.degree() * q.degree() % 2 == 0 ? 1 : -1) * pow(q.leading(), p.degree() - rest.degree());
    p = std::exchange(q, std::move(rest));
  }
  return result * pow(q[0], p.degree());
}

/// Of p as a form of degree n, which may have roots at infinity.
Algebraic discriminant(const Polynomial& p, long n) {
  if (n == 1) return 1;
  if (p.degree() < n - 1) return 0;
  if (p.degree() < n) return pow(p.leading(), 2) * discriminant(p, n - 1);
  return (n % 4 < 2 ? 1 : -1) * resultant(p, derivative(p)) / p.leading();
}

/// Each term of the discriminant is a product of 2n - 2 coefficients whose indices have the mean n/2.
long degree_bound(const std::vector<MultiPolynomial>& coefficients) {
  const long n = std::ssize(coefficients) - 1;
  long bound = 0;
  for (long i = 0; 2 * i <= n; ++i) {
    for (long j = (n + 1) / 2; j <= n; ++j) {
      const long low = coefficients[i].degree(), high = coefficients[j].degree();
      if (low < 0 || high < 0) continue;
      bound = std::max(
          bound, i == j ? (2 * n - 2) * low : (n - 1) * ((2 * j - n) * low + (n - 2 * i) * high) / (j - i));
    }
  }
  return bound;
}

/// The discriminant's values at the points with natural coordinates whose sum is at most its degree.
class Grid {
 public:
  Grid(const MultiPolynomial& p, int variable, const Budget& budget)
      : variable_(variable), n_(p.degree(variable)), budget_(budget) {
    const long degree = degree_bound(p.coefficients(variable));
    for (int i = 0; i < p.variable_count(); ++i) {
      if (i == variable || p.degree(i) < 1) continue;
      axes_.push_back(i);
      size_ = size_ * (degree + std::ssize(axes_)) / std::ssize(axes_);
      if (size_ > point_limit) {
        throw InputError("the elimination needs more terms than the limit of " + std::to_string(point_limit));
      }
    }
    fill(p, {}, 0, degree);
  }

  /// Newton's interpolation along one axis after another, which is valid on such a set of points.
  MultiPolynomial interpolate() && {
    for_each_line([](const std::vector<Algebraic*>& line, long last) {
      for (long order = 1; order <= last; ++order) {
        for (long i = last; i >= order; --i) *line[i] = (*line[i] - *line[i - 1]) / order;
      }
    });
    for_each_line([](const std::vector<Algebraic*>& line, long last) {
      for (long node = last - 1; node > 0; --node) {
        for (long i = node; i < last; ++i) *line[i] -= node * *line[i + 1];
      }
    });
    std::vector<MultiPolynomial::Term> terms;
    terms.reserve(table_.size());
    for (auto& [exponents, coefficient] : table_) terms.push_back({std::move(coefficient), exponents});
    return MultiPolynomial::from_terms(terms);
  }

 private:
  void fill(const MultiPolynomial& p, Monomial point, std::size_t depth, long room) {
    if (depth == axes_.size()) {
      budget_.check();
      table_.emplace_hint(table_.end(), point, discriminant(to_polynomial(p, variable_), n_));
      if (budget_.progress) budget_.progress(table_.size(), size_);
      return;
    }
    for (long x = 0; x <= room; ++x) {
      point[axes_[depth]] = x;
      fill(substitute(p, axes_[depth], x), point, depth + 1, room - x);
    }
  }

  template <class Action>
  void for_each_line(const Action& action) {
    for (const int axis : axes_) {
      for (const auto& start : table_) {
        if (start.first[axis] != 0) continue;
        budget_.check();
        std::vector<Algebraic*> line;
        for (Monomial point = start.first; table_.contains(point); ++point[axis])
          line.push_back(&table_[point]);
        action(line, std::ssize(line) - 1);
      }
    }
  }

  int variable_;
  long n_, size_ = 1;
  const Budget& budget_;
  std::vector<int> axes_;
  Table table_;
};

}  // namespace

MultiPolynomial discriminant(const MultiPolynomial& p, int variable, const Budget& budget) {
  if (p.degree(variable) < 1) throw InputError("a discriminant needs a variable that occurs in the polynomial");
  return Grid(p, variable, budget).interpolate();
}

}  // namespace canal
