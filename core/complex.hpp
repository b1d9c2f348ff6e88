#pragma once

namespace canal {

/// re + i*im over any real coefficient type: doubles, balls, rationals, algebraic numbers.
template <class T>
struct Complex {
  T re{}, im{};

  Complex() = default;
  Complex(int n) : re(n) {}
  Complex(const T& real) : re(real) {}
  Complex(T real, T imaginary) : re(static_cast<T&&>(real)), im(static_cast<T&&>(imaginary)) {}

  friend Complex conj(const Complex& z) { return {z.re, -z.im}; }
  /// |z|^2
  friend T norm(const Complex& z) { return z.re * z.re + z.im * z.im; }

  friend Complex operator-(const Complex& z) { return {-z.re, -z.im}; }
  friend Complex operator+(const Complex& z, const Complex& w) { return {z.re + w.re, z.im + w.im}; }
  friend Complex operator-(const Complex& z, const Complex& w) { return {z.re - w.re, z.im - w.im}; }
  friend Complex operator*(const Complex& z, const Complex& w) {
    return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re};
  }
  friend Complex operator*(const T& x, const Complex& z) { return {x * z.re, x * z.im}; }
  friend Complex operator*(const Complex& z, const T& x) { return x * z; }
  friend Complex operator/(const Complex& z, const T& x) { return (T(1) / x) * z; }
  friend Complex operator/(const Complex& z, const Complex& w) { return z * conj(w) / norm(w); }
  friend bool operator==(const Complex& z, const Complex& w) { return z.re == w.re && z.im == w.im; }
};

}  // namespace canal
