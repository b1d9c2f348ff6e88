#include <canal/checker/detail/polynomial.hpp>

#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/work.hpp>

#include <utility>

namespace canal::checker::detail {
namespace {

struct Division {
  Polynomial quotient, remainder;
};

Division divide(const Polynomial& p, const Polynomial& q) {
  const int n = q.degree();
  if (p.degree() < n) return {{}, p};
  std::vector<Real> rest = p.coefficients(), quotient(p.degree() - n + 1);
  const Real scale = inverse(q.coefficients().back());
  for (int i = p.degree() - n; i >= 0; --i) {
    check_time();
    quotient[i] = rest[i + n] * scale;
    require_at_most(quotient[i].digits(), 2 * limits::digits, "the number of digits in a quotient");
    for (int j = 0; j < n; ++j) rest[i + j] = rest[i + j] - quotient[i] * q.coefficients()[j];
  }
  rest.resize(n);
  return {Polynomial(std::move(quotient)), Polynomial(std::move(rest))};
}

Polynomial monic(const Polynomial& p) { return p.degree() < 0 ? p : inverse(p.coefficients().back()) * p; }

}  // namespace

Polynomial::Polynomial(std::vector<Real> coefficients) : coefficients_(std::move(coefficients)) {
  while (!coefficients_.empty() && coefficients_.back().sign() == 0) coefficients_.pop_back();
}

Real Polynomial::operator()(const Real& x) const {
  Real value;
  for (int i = degree(); i >= 0; --i) value = value * x + coefficients_[i];
  return value;
}

Polynomial operator+(const Polynomial& p, const Polynomial& q) {
  if (p.degree() < q.degree()) return q + p;
  std::vector<Real> sum = p.coefficients();
  for (int i = 0; i <= q.degree(); ++i) sum[i] = sum[i] + q.coefficients()[i];
  return Polynomial(std::move(sum));
}

Polynomial operator-(const Polynomial& p, const Polynomial& q) { return p + Real(-1) * q; }

Polynomial operator*(const Polynomial& p, const Polynomial& q) {
  if (p.degree() < 0 || q.degree() < 0) return {};
  std::vector<Real> product(p.degree() + q.degree() + 1, Real());
  for (int i = 0; i <= p.degree(); ++i) {
    check_time();
    for (int j = 0; j <= q.degree(); ++j) {
      product[i + j] = product[i + j] + p.coefficients()[i] * q.coefficients()[j];
    }
  }
  return Polynomial(std::move(product));
}

Polynomial operator*(const Real& factor, const Polynomial& p) {
  std::vector<Real> product = p.coefficients();
  for (Real& c : product) c = factor * c;
  return Polynomial(std::move(product));
}

Polynomial operator/(const Polynomial& p, const Polynomial& q) { return divide(p, q).quotient; }

Polynomial gcd(Polynomial p, Polynomial q) {
  if (p.degree() == 0 || q.degree() == 0) return {1};
  while (q.degree() >= 0) p = std::exchange(q, monic(divide(p, q).remainder));
  return monic(p);
}

Polynomial derivative(const Polynomial& p) {
  std::vector<Real> result;
  for (int i = 1; i <= p.degree(); ++i) result.push_back(Real(i) * p.coefficients()[i]);
  return Polynomial(std::move(result));
}

Polynomial shifted(const Polynomial& p, const Real& origin) {
  Polynomial result;
  for (int i = p.degree(); i >= 0; --i)
    result = result * Polynomial{origin, 1} + Polynomial{p.coefficients()[i]};
  return result;
}

Polynomial odd_part(const Polynomial& p) {
  if (p.degree() < 2) return p;
  // A root has odd multiplicity in p just if it has even multiplicity in the gcd.
  const Polynomial repeated = gcd(p, derivative(p));
  return p / repeated / odd_part(repeated);
}

}  // namespace canal::checker::detail
