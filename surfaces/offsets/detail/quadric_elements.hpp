#pragma once
// The points and rational unit normals of each quadric in its principal frame. docs/offsets.md derives them.
//
// A normal n touches x^2/A + y^2/B + z^2/C = 1 at (A n1, B n2, C n3) / h, where h^2 = A n1^2 + B n2^2 + C n3^2.
// Each cone of revolution round the quadric has a circle of such normals on which h is linear, and a pair of
// complex polynomials, linear in v, runs round those circles [Peternell & Pottmann 1998, Theorem 3.2].

#include <canal/surfaces/offsets/detail/chart.hpp>
#include <canal/surfaces/offsets/detail/principal_axes.hpp>

namespace canal::detail::offsets {

template <class Numbers>
class QuadricElements {
  using T = typename Numbers::Number;
  using F = Form<T>;
  using C = Complex<F>;

 public:
  QuadricElements(const Quadric& quadric, const Rational& bound, Numbers& numbers)
      : quadric_(quadric),
        numbers_(numbers),
        bound_(numbers(Algebraic(bound))),
        level_(numbers(quadric.level)) {
    for (int i = 0; i < 3; ++i) eigenvalue_[i] = numbers(quadric.eigenvalues[quadric.which[i]]);
  }

  /// Of a cone or a hyperboloid of two sheets, the sheet with z > 0.
  Elements<T> make() {
    switch (quadric_.type) {
      case QuadricType::sphere:
        return sphere();
      case QuadricType::ellipsoid:
        return ellipsoid();
      case QuadricType::one_sheet:
        return one_sheet();
      case QuadricType::two_sheets:
        return two_sheets();
      case QuadricType::cone:
        return cone();
      case QuadricType::cylinder:
        return cylinder();
      default:
        return paraboloid();
    }
  }

 private:
  T square(int axis) const { return level_ / eigenvalue_[axis]; }
  /// sqrt(square(i) - square(j)), which is exactly 0 for equal eigenvalues.
  T focal(int i, int j) { return quadric_.which[i] == quadric_.which[j] ? T(0) : root(square(i) - square(j)); }
  T root(const T& x) { return numbers_.root(x); }

  /// The unit vector of a complex pair, and then its weight.
  static std::pair<Vec3<F>, F> direction(const C& z1, const C& z2) {
    const C planar = F(2) * (z1 * conj(z2));
    return {{planar.re, planar.im, norm(z1) - norm(z2)}, norm(z1) + norm(z2)};
  }

  /// Requires that 1 + k u^2 divides f.
  static F quotient(F f, const T& k) {
    for (PolynomialOver<T>& column : f.columns) {
      std::vector<T>& c = column.coefficients;
      c.resize(std::max<std::size_t>(c.size(), 2) - 2);
      for (std::size_t i = 2; i < c.size(); ++i) c[i] = c[i] - k * c[i - 2];
    }
    return f;
  }

  /// If u runs through the parallel circles of a quadric of revolution, 1 + v^2 divides `length` and h.
  Elements<T> central(const Vec3<F>& n, const F& length, const F& h, bool is_parallel) const {
    Elements<T> e{.centre = {square(0) * n.x, square(1) * n.y, square(2) * n.z}, .normal = n, .support = h};
    e.shared = is_parallel ? 1 + v_ * v_ : F(1);
    e.weight = is_parallel ? F::in_u(h.column(0)) : h;
    e.length = is_parallel ? F::in_u(length.column(0)) : length;
    return e;
  }

  Elements<T> sphere() {
    const auto [n, length] = direction(u_ * turn_, back_);
    const F radius = root(square(0));
    return {.centre = radius * n, .normal = n, .shared = length, .support = radius * length};
  }

  /// u runs from an umbilic at 0 to the opposite one at infinity, which are the poles of the frame of n.
  Elements<T> ellipsoid() {
    const T a = root(square(0)), b = root(square(1)), c = root(square(2));
    const T alpha = focal(1, 2), beta = focal(0, 2), gamma = focal(0, 1);
    const T ac = a * c, g = alpha * gamma, d = ac + b * b;
    const C is(0, b * (a + c) / d);
    const C z1 = (ac * u_) * ((b * u_) * (is * turn_ - F(g / d) * back_) + turn_);
    const C z2 = (ac * u_) * (is * back_ + F(g / d) * turn_) + F(b) * back_;
    const auto [n, length] = direction(z1, z2);
    // The cycle m2 of Example 3.1 touches each plane.
    const F h = b * length + quotient((ac * u_ * u_ - 1) * (g / b * n.x + (ac / b - b) * n.z), ac);
    const T cosine = a * alpha / (b * beta), sine = c * gamma / (b * beta);
    return central({cosine * n.x + sine * n.z, n.y, cosine * n.z - sine * n.x}, length, h,
                   !quadric_.is_simple(1));
  }

  /// u = tan(angle/2) runs round the waist, and v along a ruling.
  Elements<T> one_sheet() {
    const T a = root(square(0)), b = root(square(1)), c = root(-square(2)), gamma = focal(0, 1),
            q = focal(1, 2);
    const C tilt(-(b / q) * v_, c / q * v_), w1 = C(1) + tilt, w2 = C(1) - tilt;
    const F coupling = c * gamma / (b * q);
    const auto [n, length] = direction(C(u_, -(gamma / q + a / b)) * w1 - coupling * w2,
                                       C(u_, a / b - gamma / q) * w2 - coupling * w1);
    F h = a * n.x + u_ * (b * n.y + c * n.z);
    for (PolynomialOver<T>& column : h.columns) column.coefficients.resize(3);  // the cubic terms cancel
    Elements<T> e = central(n, length, h, false);
    e.level = {e.centre.z + bound_ * h, (bound_ + bound_) * h};
    return e;
  }

  /// u runs from an umbilic of this sheet, at 0, through infinity on it, to an umbilic of the other.
  Elements<T> two_sheets() {
    const T a = root(square(2)), b = root(-square(1)), c = root(-square(0));
    const T gamma1 = focal(2, 0), gamma2 = focal(1, 0), beta = focal(2, 1);
    const T k = gamma1 * b + c * beta, zeta = gamma2 * a / k, stretch = 4 * a * a * b * beta / (k * k);
    const T d = gamma1 + c - (gamma1 - c) * zeta * zeta, lean = zeta * (gamma1 - c) / d;
    const F cosh = 1 + 2 * zeta * lean, t = stretch * u_;
    const C isinh(0, 2 * a * zeta / d), top = (t * u_) * (cosh * back_ - isinh * turn_);
    const C z1 =
        F(zeta) * (top - back_) + (T(1) / numbers_(Algebraic(2)) * t) * ((1 + cosh) * turn_ + isinh * back_);
    const C z2 = top + back_ - t * (F(lean) * turn_ + C(0, a / d) * back_);
    const auto [m, length] = direction(z1, z2);
    // The outward normal is the opposite of (m.y, m.x, -m.z), for which h is the support.
    const F h = gamma2 * m.x + quotient(a / (beta + b) * (1 - t * u_) * (c * length - gamma1 * m.z), stretch);
    Elements<T> e = central({-m.y, -m.x, m.z}, length, -h, !quadric_.is_simple(0));
    // Positive below the bound, in units that suit a shallow cap too.
    const T unit = (bound_ - a) / bound_;
    e.level = {bound_ * h + e.centre.z, -(unit * e.centre.z)};
    return e;
  }

  /// z = x^2/(2p) + y^2/(2q). u runs round the vertex, and v < 1 is the tangent of half the slope's angle.
  Elements<T> paraboloid() {
    const T width = root(level_), p = width / eigenvalue_[0], q = width / eigenvalue_[1];
    const F round = 1 + u_ * u_, cosine = 1 - u_ * u_, sine = 2 * u_, k = 1 - v_ * v_;
    const bool is_round = !quadric_.is_simple(0);
    const F rest = is_round ? F(1) : round;
    const F height = 2 * v_ * v_ * (is_round ? p * round : p * cosine * cosine + q * sine * sine);
    return {.centre = {2 * v_ * k * rest * p * cosine, 2 * v_ * k * rest * q * sine, height},
            .weight = rest * k * k,
            .normal = {2 * v_ * cosine, 2 * v_ * sine, -k * round},
            .length = 1 + v_ * v_,
            .shared = round,
            .support = height,
            .support_weight = rest * k};
  }

  /// u runs along a ruling, from the apex at 0 to the bound at 1.
  Elements<T> cone() {
    const T slope = root(-eigenvalue_[2] / eigenvalue_[0]), cosine = 1 / root(1 + slope * slope);
    const F round = 1 + v_ * v_, x = 1 - v_ * v_, y = 2 * v_;
    return {.centre = (bound_ * u_) * Vec3<F>{slope * x, slope * y, round},
            .normal = F(cosine) * Vec3<F>{x, y, -slope * round},
            .shared = round};
  }

  /// u runs from -1 to 1 along a ruling.
  Elements<T> cylinder() {
    const F radius = root(square(0)), round = 1 + v_ * v_, x = 1 - v_ * v_, y = 2 * v_;
    return {.centre = {radius * x, radius * y, bound_ * u_ * round},
            .normal = {x, y, 0},
            .shared = round,
            .support = radius * round};
  }

  const Quadric& quadric_;
  Numbers& numbers_;
  T bound_, level_;
  std::array<T, 3> eigenvalue_;
  const F u_ = F::u(), v_ = F::v();
  const C turn_{1, v_}, back_{1, -v_};  // their quotient runs round the unit circle
};

}  // namespace canal::detail::offsets
