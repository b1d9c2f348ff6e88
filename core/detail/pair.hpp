#pragma once
// Two numbers that go through the same operations. Hardware balls then take half the instructions.

#include <canal/core/detail/fast_ball.hpp>

namespace canal::detail {

template <class T>
class Pair {
 public:
  Pair() = default;
  Pair(T first, T second) : first_(std::move(first)), second_(std::move(second)) {}

  const T& first() const { return first_; }
  const T& second() const { return second_; }

  friend Pair operator+(const Pair& x, const Pair& y) { return {x.first_ + y.first_, x.second_ + y.second_}; }
  friend Pair operator-(const Pair& x, const Pair& y) { return {x.first_ - y.first_, x.second_ - y.second_}; }
  friend Pair operator*(const Pair& x, const Pair& y) { return {x.first_ * y.first_, x.second_ * y.second_}; }
  friend Pair operator*(const T& s, const Pair& y) { return {s * y.first_, s * y.second_}; }

 private:
  T first_{}, second_{};
};

template <>
struct Pair<FastBall> {
  using Doubles = double_word::TwoDoubles;
  Doubles hi{}, lo{}, rad{};

  Pair() = default;
  Pair(Doubles high, Doubles low, Doubles radius) : hi(high), lo(low), rad(radius) {}
  Pair(const FastBall& x, const FastBall& y) : hi{x.hi, y.hi}, lo{x.lo, y.lo}, rad{x.rad, y.rad} {}

  FastBall first() const { return {hi[0], lo[0], rad[0]}; }
  FastBall second() const { return {hi[1], lo[1], rad[1]}; }

  [[gnu::always_inline]] friend Pair operator+(const Pair& x, const Pair& y) { return double_word::sum(x, y); }
  [[gnu::always_inline]] friend Pair operator-(const Pair& x, const Pair& y) {
    return x + Pair(-y.hi, -y.lo, y.rad);
  }
  [[gnu::always_inline]] friend Pair operator*(const Pair& x, const Pair& y) {
    return double_word::product(x, y);
  }
  [[gnu::always_inline]] friend Pair operator*(const FastBall& s, const Pair& y) { return Pair(s, s) * y; }
};

/// The real and imaginary parts of z w.
template <class T>
[[gnu::always_inline]] inline Pair<T> parts_of_product(const Complex<T>& z, const Complex<T>& w) {
  return z.re * Pair<T>(w.re, w.im) + z.im * Pair<T>(-w.im, w.re);
}

}  // namespace canal::detail

namespace canal {

/// The same operations as for any other type, on both parts at once.
template <>
struct Complex<detail::FastBall> {
  using Real = detail::FastBall;
  using Parts = detail::Pair<Real>;
  Real re, im;

  Complex(int n = 0) : re(n) {}
  Complex(const Real& real, const Real& imaginary = 0) : re(real), im(imaginary) {}
  Complex(const Parts& parts) : re(parts.first()), im(parts.second()) {}
  Parts parts() const { return {re, im}; }

  friend Complex conj(const Complex& z) { return {z.re, -z.im}; }
  friend Real norm(const Complex& z) {
    const Parts squares = z.parts() * z.parts();
    return squares.first() + squares.second();
  }

  friend Complex operator-(const Complex& z) { return {-z.re, -z.im}; }
  friend Complex operator+(const Complex& z, const Complex& w) { return z.parts() + w.parts(); }
  friend Complex operator-(const Complex& z, const Complex& w) { return z.parts() - w.parts(); }
  friend Complex operator*(const Complex& z, const Complex& w) { return parts_of_product(z, w); }
  friend Complex operator*(const Real& x, const Complex& z) { return x * z.parts(); }
  friend Complex operator*(const Complex& z, const Real& x) { return x * z; }
  friend Complex operator/(const Complex& z, const Real& x) { return reciprocal(x) * z; }
  friend Complex operator/(const Complex& z, const Complex& w) { return z * conj(w) / norm(w); }
};

template <>
struct detail::Coefficients<Complex<detail::FastBall>> {
  using Type = SmallVector<Complex<FastBall>, 3>;
};

}  // namespace canal
