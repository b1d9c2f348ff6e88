#pragma once
// The polynomial transport of circles, over any field T: balls or exact numbers. docs/transport.md proves it.

#include <canal/surfaces/canal/detail/enclosed_span.hpp>
#include <canal/surfaces/canal/detail/spinor.hpp>

namespace canal::detail {

/// A polynomial matrix Z and a Hermitian one G with Z* H Z = |det Z|^2 G, where z* H z = N (dot(v, q) + slope).
/// It starts from Z = I. Each call of remove() takes a conjugate pair of roots from det G = -f.
template <class T>
struct Transport {
  Matrix<ComplexPolynomial<T>> z;
  std::array<long, 2> degree{0, 0};           ///< bounds on the columns of Z
  std::array<PolynomialOver<T>, 2> diagonal;  ///< of G
  ComplexPolynomial<T> corner;                ///< G[0][1]

  static Transport start(const EnclosedHodograph<T>& v) {
    Transport result;
    result.z[0][0] = result.z[1][1] = {{1}};
    result.diagonal = {v.slope + v.tangent.z, v.slope - v.tangent.z};
    for (long i = 0; i <= std::max(v.tangent.x.degree(), v.tangent.y.degree()); ++i) {
      result.corner.coefficients.push_back({v.tangent.x[i], v.tangent.y[i]});
    }
    return result;
  }

  /// The row of the singular matrix G(root) that looks larger.
  Spinor<T> row_at(const Complex<T>& root) const {
    const Spinor<T> first{diagonal[0](root), corner(root)}, second{conj(corner(conj(root))), diagonal[1](root)};
    const auto size = [](const Spinor<T>& row) {
      double sum = 0;
      for (const auto& entry : row) sum += std::abs(to_double(entry.re)) + std::abs(to_double(entry.im));
      return sum;
    };
    return size(first) >= size(second) ? first : second;
  }

  /// Subtracts `multiple` times column p from the other, and multiplies column p by t - root.
  /// Requires multiple = d[1 - p] / d[p] for a row d of G(root) with d[p] != 0.
  /// The degrees stay least if degree[p] <= degree[1 - p].
  void remove(const Complex<T>& root, int p, const Complex<T>& multiple) {
    ComplexPolynomial<T> mixed = p == 0 ? corner : conjugate(corner);  // G[p][1 - p]
    add_multiple(p, -multiple, mixed);
    mixed = deflated(std::move(mixed), root);
    corner = p == 0 ? std::move(mixed) : conjugate(mixed);
    diagonal[1 - p] = real_part(deflated(deflated(complexified(diagonal[1 - p]), root), conj(root)));
    for (ComplexPolynomial<T>& entry : z[p]) {
      auto& c = entry.coefficients;
      if (c.empty()) continue;
      c.push_back(c.back());
      for (long i = entry.degree() - 1; i >= 0; --i) c[i] = i > 0 ? c[i - 1] - root * c[i] : -(root * c[i]);
    }
    ++degree[p];
  }

  /// Makes G constant, once every root is removed. Then Z(t) maps one fixed circle to each circle of normals.
  void finish() {
    if (degree[0] == degree[1]) return;
    // By degree G[p][p] = 0 and G[p][o] = c is constant, so adding (-G[o][o]/2 + i x) / conj(c) times column p
    // to column o clears G[o][o] for any real x. The x that makes the leading term least commutes with
    // rotations.
    const int p = degree[0] < degree[1] ? 0 : 1, o = 1 - p;
    const long gap = degree[o] - degree[p];
    const Complex<T> unit = Complex<T>(1) / (p == 0 ? conj(corner[0]) : corner[0]);
    const Spinor<T> low{unit * z[p][0][degree[p]], unit * z[p][1][degree[p]]};
    const Spinor<T> high{z[o][0][degree[o]], z[o][1][degree[o]]};
    ComplexPolynomial<T> multiple = complexified((T(-1) / T(2)) * diagonal[o]);
    multiple.coefficients.resize(gap + 1);
    multiple.coefficients[gap].im = -inner(low, high).im / inner(low, low).re;
    for (int i = 0; i < 2; ++i) z[o][i] = z[o][i] + unit * multiple * z[p][i];
    diagonal[o] = {};
  }

  /// The same in another ring.
  template <class F>
  auto map(const F& f) const -> Transport<decltype(f(T()))> {
    const auto complex = [&](const ComplexPolynomial<T>& p) {
      return p.map([&](const Complex<T>& c) { return Complex<decltype(f(T()))>(f(c.re), f(c.im)); });
    };
    return {map_entries(z, complex), degree, {diagonal[0].map(f), diagonal[1].map(f)}, complex(corner)};
  }

 private:
  static ComplexPolynomial<T> conjugate(const ComplexPolynomial<T>& p) {
    return p.map([](const Complex<T>& c) { return conj(c); });
  }
  static ComplexPolynomial<T> complexified(const PolynomialOver<T>& p) {
    return p.map([](const T& c) { return Complex<T>(c); });
  }
  static PolynomialOver<T> real_part(const ComplexPolynomial<T>& p) {
    return p.map([](const Complex<T>& c) { return c.re; });
  }

  /// Adds k times column p to the other column, in Z and on both sides of G.
  void add_multiple(int p, const Complex<T>& k, ComplexPolynomial<T>& mixed) {
    const auto along = [&](const Complex<T>& c) { return k.re * c.re + k.im * c.im; };
    const PolynomialOver<T> before = mixed.map(along);
    mixed = std::move(mixed) + diagonal[p].map([&](const T& c) { return c * k; });
    diagonal[1 - p] = std::move(diagonal[1 - p]) + before + mixed.map(along);
    for (int i = 0; i < 2; ++i) z[1 - p][i] = std::move(z[1 - p][i]) + k * z[p][i];
  }

  /// p / (t - root), which is known to be exact, from the end at which errors shrink.
  static ComplexPolynomial<T> deflated(ComplexPolynomial<T> p, const Complex<T>& root) {
    auto& c = p.coefficients;
    if (c.size() <= 1) return {};
    if (c.size() == 2 || std::abs(to_double(root.re)) + std::abs(to_double(root.im)) <= 1) {
      for (long i = p.degree() - 1; i > 0; --i) c[i] = c[i] + root * c[i + 1];
      c.erase(c.begin());
    } else {
      const Complex<T> inverse = Complex<T>(1) / root;
      c.pop_back();
      for (long i = 0; i <= p.degree(); ++i) c[i] = inverse * (i > 0 ? c[i - 1] - c[i] : -c[i]);
    }
    return p;
  }
};

}  // namespace canal::detail
