#pragma once
// Homogeneous coordinates in the form in which they are fastest to compute with.

#include <canal/core/detail/pair.hpp>
#include <canal/surfaces/canal/detail/parametrization.hpp>

namespace canal::detail {

template <class T>
struct Packed {
  Pair<T> xy, zw;

  Homogeneous<T> unpacked() const { return {{xy.first(), xy.second(), zw.first()}, zw.second()}; }

  [[gnu::always_inline]] friend Packed operator+(const Packed& p, const Packed& q) {
    return {p.xy + q.xy, p.zw + q.zw};
  }
  [[gnu::always_inline]] friend Packed operator-(const Packed& p, const Packed& q) {
    return {p.xy - q.xy, p.zw - q.zw};
  }
  [[gnu::always_inline]] friend Packed operator*(const T& s, const Packed& p) { return {s * p.xy, s * p.zw}; }
};

template <>
struct Coefficients<Packed<FastBall>> {
  using Type = SmallVector<Packed<FastBall>, 8>;
};

template <class T>
using PackedPolynomial = PolynomialOver<Packed<T>>;

template <class T>
PackedPolynomial<T> packed(const Vec3<PolynomialOver<T>>& p, const PolynomialOver<T>& weight = {}) {
  const long degree = std::max({p.x.degree(), p.y.degree(), p.z.degree(), weight.degree()});
  PackedPolynomial<T> result;
  result.coefficients.reserve(degree + 1);
  for (long i = 0; i <= degree; ++i) result.coefficients.push_back({{p.x[i], p.y[i]}, {p.z[i], weight[i]}});
  return result;
}

template <class T>
Homogeneous<PolynomialOver<T>> unpacked(const PackedPolynomial<T>& p) {
  using P = const Packed<T>&;
  return {{p.map([](P c) { return c.xy.first(); }), p.map([](P c) { return c.xy.second(); }),
           p.map([](P c) { return c.zw.first(); })},
          p.map([](P c) { return c.zw.second(); })};
}

/// Adds a term to the coefficient of t^i, which may be the one after the last.
template <class T>
[[gnu::always_inline]] inline void add_term(PackedPolynomial<T>& sum, long i, const Packed<T>& term) {
  if (i > sum.degree()) return sum.coefficients.push_back(term);
  sum.coefficients[i] = sum.coefficients[i] + term;
}

template <class T>
void add_product(PackedPolynomial<T>& sum, const PolynomialOver<T>& factor, const PackedPolynomial<T>& p) {
  for (long i = 0; i <= factor.degree(); ++i) {
    for (long j = 0; j <= p.degree(); ++j) add_term(sum, i + j, factor.coefficients[i] * p.coefficients[j]);
  }
}

}  // namespace canal::detail
