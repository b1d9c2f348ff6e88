#pragma once

#include <canal/core/detail/storage.hpp>

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace canal {

/// A polynomial over any coefficient ring, for formulas that serve balls, doubles and exact numbers alike.
///
/// It never tests a coefficient for zero, which balls cannot decide, so its degree is an upper bound.
template <class T>
struct PolynomialOver {
  typename detail::Coefficients<T>::Type coefficients;  ///< a std::vector<T>, constant term first

  long degree() const { return static_cast<long>(coefficients.size()) - 1; }
  /// Zero past the degree.
  T operator[](long i) const { return i >= 0 && i <= degree() ? coefficients[i] : T(0); }

  /// The value at t, which may lie in a larger ring.
  template <class U>
  auto operator()(const U& t) const {
    using Value = decltype(std::declval<T>() * t);
    Value value((*this)[degree()]);
    for (long i = degree() - 1; i >= 0; --i) value = value * t + Value(coefficients[i]);
    return value;
  }

  /// Applies f to each coefficient.
  template <class F>
  auto map(const F& f) const {
    PolynomialOver<std::decay_t<std::invoke_result_t<F, const T&>>> result;
    result.coefficients.reserve(coefficients.size());
    for (const T& c : coefficients) result.coefficients.push_back(f(c));
    return result;
  }

  friend PolynomialOver operator-(const PolynomialOver& p) {
    return p.map([](const T& c) -> T { return -c; });
  }
  friend PolynomialOver operator+(PolynomialOver p, const PolynomialOver& q) {
    for (long i = 0; i <= q.degree(); ++i) p.add_to(i, q.coefficients[i]);
    return p;
  }
  friend PolynomialOver operator-(PolynomialOver p, const PolynomialOver& q) {
    for (long i = 0; i <= q.degree(); ++i) p.add_to(i, -q.coefficients[i]);
    return p;
  }
  friend PolynomialOver operator*(const T& s, const PolynomialOver& p) {
    return p.map([&](const T& c) -> T { return s * c; });
  }
  friend PolynomialOver operator*(const PolynomialOver& p, const PolynomialOver& q) {
    PolynomialOver result;
    result.coefficients.reserve(std::max(p.degree() + q.degree() + 1, 0L));
    for (long i = 0; i <= p.degree(); ++i) {
      for (long j = 0; j <= q.degree(); ++j) result.add_to(i + j, p.coefficients[i] * q.coefficients[j]);
    }
    return result;
  }
  friend PolynomialOver derivative(const PolynomialOver& p) {
    PolynomialOver result;
    for (int i = 1; i <= p.degree(); ++i) result.coefficients.push_back(T(i) * p.coefficients[i]);
    return result;
  }

 private:
  /// Requires i <= degree() + 1.
  [[gnu::always_inline]] void add_to(long i, T term) {
    if (i > degree()) {
      coefficients.push_back(std::move(term));
    } else {
      coefficients[i] = coefficients[i] + term;
    }
  }
};

template <class T>
PolynomialOver(std::vector<T>) -> PolynomialOver<T>;

}  // namespace canal
