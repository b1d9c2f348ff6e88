#pragma once
// An equation in floating point, and the least squares that fit curves to it. Both only guide the search.

#include <canal/algebra/multi_polynomial.hpp>

#include <numbers>

namespace canal::detail::implicit {

using Vector = Vec3<double>;

inline constexpr double full_circle = 2 * std::numbers::pi;

/// A unit vector that is normal to v.
Vector any_normal(const Vector& v);
/// "(1, 0.5, -2)", without digits that are small beside `size`.
std::string point_text(const Vector& p, double size);

/// A positive multiple of a polynomial in x, y and z, expanded about a point near the place of interest.
class Field {
 public:
  struct Value {
    double value = 0;
    Vector gradient;

    /// The signed distance from the zero set, to first order.
    double height() const { return value / (length(gradient) + 1e-300); }
  };

  static constexpr int max_degree = 20;

  /// For points within about `size` of `centre`.
  Field(const MultiPolynomial& f, const Vector& centre, double size);

  Value operator()(const Vector& x) const;
  Vector normal(const Vector& x) const { return normalized((*this)(x).gradient); }
  /// The derivative in a direction, whose zeros on the surface are its contour. [Bizzarri 2014, (2.34)]
  Field along(const Vector& direction) const;

  /// Exactly the multiple of f(origin + unit * x). The unit is a power of two.
  const MultiPolynomial& local() const { return local_; }
  const Vector& origin() const { return origin_; }
  double unit() const { return unit_; }

 private:
  struct Monomial {
    double coefficient;
    long i, j, k;
  };
  void set_local(const MultiPolynomial& p);

  double unit_;
  Vector origin_;
  MultiPolynomial local_;
  std::vector<Monomial> terms_;
  long degree_ = 0;
};

/// A sum of squares in links. Link i depends on `width` unknowns, of which the first has the index i * stride.
struct Linkage {
  /// Appends the residuals of a link. `nearby` says that x differs by a tiny step from that of the last call
  /// without it, so that a linear model will do.
  std::function<void(std::size_t link, const double* x, bool nearby, std::vector<double>& residuals)> residuals;
  std::size_t width, links = 1, stride = 0;
  /// The unknowns that must not move.
  std::vector<std::size_t> fixed{};
};

/// Lowers the sum from `x`, by Levenberg and Marquardt's method, and returns it. Unknowns should be of size 1.
double least_squares(const Linkage& problem, std::vector<double>& x, int most_steps, const Budget& budget);

}  // namespace canal::detail::implicit
