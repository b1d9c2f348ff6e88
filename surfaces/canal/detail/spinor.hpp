#pragma once
// Unit vectors as pairs of complex numbers: q1 + i q2 = 2 z1 conj(z2) / N and q3 = (|z1|^2 - |z2|^2) / N,
// where N = |z1|^2 + |z2|^2. See docs/transport.md.

#include <canal/algebra/polynomial_over.hpp>
#include <canal/core/complex.hpp>
#include <canal/surfaces/canal/detail/packed.hpp>

namespace canal::detail {

template <class T>
using ComplexPolynomial = PolynomialOver<Complex<T>>;

/// A 2 x 2 matrix, as its two columns.
template <class T>
using Matrix = std::array<std::array<T, 2>, 2>;

template <class T>
using Spinor = std::array<Complex<T>, 2>;

template <class T, class F>
auto map_entries(const Matrix<T>& m, const F& f) -> Matrix<std::decay_t<decltype(f(m[0][0]))>> {
  return {{{f(m[0][0]), f(m[0][1])}, {f(m[1][0]), f(m[1][1])}}};
}

template <class T>
Matrix<T> product(const Matrix<T>& a, const Matrix<T>& b) {
  const auto entry = [&](int column, int row) { return b[column][0] * a[0][row] + b[column][1] * a[1][row]; };
  return {{{entry(0, 0), entry(0, 1)}, {entry(1, 0), entry(1, 1)}}};
}

template <class T>
Matrix<T> adjugate(const Matrix<T>& m) {
  return {{{m[1][1], -m[0][1]}, {-m[1][0], m[0][0]}}};
}

template <class T>
T determinant(const Matrix<T>& m) {
  return m[0][0] * m[1][1] - m[1][0] * m[0][1];
}

/// z* w
template <class T>
inline Complex<T> inner(const Spinor<T>& z, const Spinor<T>& w) {
  return conj(z[0]) * w[0] + conj(z[1]) * w[1];
}

/// The spinor of the opposite vector.
template <class T>
Spinor<T> opposite(const Spinor<T>& z) {
  return {-conj(z[1]), conj(z[0])};
}

/// The part of `frame` along the spinors of v, whose length is `speed`. The phase of a spinor stands for a
/// frame round its vector, and this carries that frame to v by the least rotation.
template <class T>
inline Spinor<T> projected(const Spinor<T>& frame, const Vec3<T>& v, const T& speed) {
  const Complex<T> planar(v.x, v.y);
  return {(speed + v.z) * frame[0] + planar * frame[1], conj(planar) * frame[0] + (speed - v.z) * frame[1]};
}

/// The matrix S for which S (cos u/2, sin u/2) runs at constant speed, and clockwise, round the circle
/// dot(v, q) + slope = 0, starting in the direction that `frame` gives.
template <class T>
Matrix<Complex<T>> standard_circle(const Vec3<T>& v, const T& slope, const Spinor<T>& frame) {
  const T square = dot(v, v), speed = sqrt(square);
  const Spinor<T> along = projected(frame, v, speed), against = opposite(along);
  const T x = speed - slope, y = sqrt(square - slope * slope);
  Matrix<Complex<T>> s;
  for (int i = 0; i < 2; ++i) {
    const Complex<T> a = x * along[i], b = y * against[i];
    s[0][i] = a + b;
    s[1][i] = {a.im - b.im, b.re - a.re};
  }
  return s;
}

/// The unit normal of the spinor a k[0] + b k[1].
template <class T>
NormalField<T> normal_field(const Matrix<ComplexPolynomial<T>>& k) {
  long degree = 0;
  for (const auto& column : k) degree = std::max({degree, column[0].degree(), column[1].degree()});
  // The symmetric bilinear form of (q N, N), on two columns.
  const auto form = [&](int first, int second) {
    PackedPolynomial<T> sum;
    sum.coefficients.reserve(2 * degree + 1);
    for (long i = 0; i <= degree; ++i) {
      const Spinor<T> z{k[first][0][i], k[first][1][i]};
      for (long j = first == second ? i : 0; j <= degree; ++j) {
        const Spinor<T> w{k[second][0][j], k[second][1][j]};
        const Pair<T> sizes = Pair<T>(z[0].re, z[1].re) * Pair<T>(w[0].re, w[1].re) +
                              Pair<T>(z[0].im, z[1].im) * Pair<T>(w[0].im, w[1].im);
        const T &upper = sizes.first(), &lower = sizes.second();
        const Pair<T> half = parts_of_product(z[0], conj(w[1]));
        const Packed<T> term{half + (first == second && i == j ? half : parts_of_product(w[0], conj(z[1]))),
                             Pair<T>(upper, upper) + Pair<T>(-lower, lower)};
        add_term(sum, i + j, first == second && i != j ? term + term : term);
      }
    }
    return unpacked(sum);
  };
  return {form(0, 0), form(0, 1), form(1, 1)};
}

}  // namespace canal::detail
