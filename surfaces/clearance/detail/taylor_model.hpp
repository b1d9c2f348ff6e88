#pragma once
// Polynomial enclosures of functions on [-1, 1], after [Makino & Berz 2003]. T is DoubleBall or Ball.

#include <canal/surfaces/clearance/detail/double_ball.hpp>

#include <array>
#include <vector>

namespace canal::detail::proximity {

/// A function whose value at each x in [-1, 1] lies in the sum of c[k] x^k. That says nothing of its
/// derivative. A product keeps the terms up to `order`, and puts a bound on the rest into c[0].
template <class T>
struct Model {
  using Terms = typename Coefficients<T>::Type;
  Terms c;
  long order = 0;

  Model() = default;
  Model(T constant) : c{std::move(constant)} {}
  Model(Terms coefficients, long highest) : c(std::move(coefficients)), order(highest) {}

  long size() const { return std::ssize(c); }
  T operator[](long k) const { return k < size() ? c[k] : T(0); }

  /// A bound on the terms from x^k on, as a ball round zero.
  T tail(long k) const {
    T sum(0);
    for (; k < size(); ++k) widen(sum, c[k]);
    return sum;
  }
  T range() const { return (*this)[0] + tail(1); }
  /// The polynomial of midpoints, up to `order`.
  Model centre() const {
    Model result({}, order);
    result.c.reserve(c.size());
    for (long k = 0; k < size() && k <= order; ++k) result.c.push_back(midpoint(c[k]));
    return result;
  }
  T operator()(const T& x) const {
    T value(0);
    for (long k = size() - 1; k >= 0; --k) value = value * x + c[k];
    return value;
  }

  /// Adds factor * q.
  void add(const T& factor, const Model& q) {
    if (size() < q.size()) c.resize(q.c.size());
    for (long k = 0; k < q.size(); ++k) add_product(c[k], factor, q.c[k]);
    order = std::max(order, q.order);
  }

  friend Model operator-(Model p) {
    for (T& x : p.c) x = -x;
    return p;
  }
  friend Model operator+(Model p, const Model& q) {
    for (long k = 0; k < std::min(p.size(), q.size()); ++k) p.c[k] = p.c[k] + q.c[k];
    p.c.reserve(q.c.size());
    for (long k = p.size(); k < q.size(); ++k) p.c.push_back(q.c[k]);
    p.order = std::max(p.order, q.order);
    return p;
  }
  friend Model operator-(Model p, const Model& q) { return -(-std::move(p) + q); }
  friend Model operator*(const Model& p, const Model& q) {
    Model result({}, std::max(p.order, q.order));
    if (p.c.empty() || q.c.empty()) return result;
    const long size = std::min(p.size() + q.size() - 1, result.order + 1);
    result.c.resize(size);
    T dropped(0), tail(0);  // tail bounds the terms of q from `first` on
    long first = q.size();
    for (long i = 0; i < p.size(); ++i) {
      while (first > std::max(size - i, 0L)) widen(tail, q.c[--first]);
      for (long j = 0; j < first; ++j) add_product(result.c[i + j], p.c[i], q.c[j]);
      if (first < q.size()) add_product(dropped, p.c[i], tail);
    }
    result.c[0] = result.c[0] + dropped;
    return result;
  }
};

template <class T>
T reciprocal(const T& x) {
  return T(1) / x;
}

/// The series of 1/p, without a bound on its error.
template <class T>
Model<T> reciprocal_series(const Model<T>& p) {
  Model<T> y(typename Model<T>::Terms(p.size() > 1 ? p.order + 1 : 1), p.order);
  y.c[0] = midpoint(T(1) / midpoint(p[0]));
  for (long k = 1; k < y.size(); ++k) {
    T sum(0);
    for (long i = 1; i <= k && i < p.size(); ++i) add_product(sum, p.c[i], y.c[k - i]);
    y.c[k] = midpoint(-sum * y.c[0]);
  }
  return y;
}

template <class T>
Model<T> reciprocal(const Model<T>& p) {
  // 1/p = y + y e/(1 - e), where e = 1 - p y.
  Model<T> y = reciprocal_series(p);
  const T e = (Model<T>(T(1)) - p * y).range();
  y.c[0] = y.c[0] + y.range() * e / (T(1) - e);
  return y;
}

/// Unbounded unless p is well above zero.
template <class T>
Model<T> sqrt(const Model<T>& p) {
  if (!is_positive(p.range())) return unbounded<T>();
  Model<T> y(typename Model<T>::Terms(p.size() > 1 ? p.order + 1 : 1), p.order);
  y.c[0] = midpoint(sqrt(midpoint(p[0])));
  for (long k = 1; k < y.size(); ++k) {
    T sum = p[k];
    for (long i = 1; i < k; ++i) sum = sum - y.c[i] * y.c[k - i];
    y.c[k] = midpoint(sum / (T(2) * y.c[0]));
  }
  // sqrt(p) = y + (p - y^2)/(sqrt(p) + y)
  y.c[0] = y.c[0] + (p - y * y).range() / (sqrt(p.range()) + y.range());
  return y;
}

template <class T>
struct Lowest {
  bool positive = false;  ///< proved, on all of [-1, 1]
  T bound{};              ///< a lower bound; close to the least value, unless that is positive
  T where{};              ///< near which point the least value is taken
};

/// Proves that p is positive, or else looks for its least value to within `slack`.
template <class T>
Lowest<T> lowest(const Model<T>& p, const T& slack) {
  if (!p.range().is_finite()) return {false, unbounded<T>()};
  T error(0);
  PolynomialOver<T> centre;
  for (const T& c : p.c) {
    error = error + uncertainty(c);
    centre.coefficients.push_back(midpoint(c));
  }
  struct Part {
    PolynomialOver<T> q;
    T centre, half;
  };
  std::vector<Part> open{{centre, T(0), T(1)}};
  Lowest<T> result{true, p[0]};
  T least = centre[0];
  while (!open.empty()) {
    const Part part = std::move(open.back());
    open.pop_back();
    // The least value of the quadratic part, with a bound on the rest.
    const T a = midpoint(part.q[2]), b = midpoint(part.q[1]);
    T rest = part.q[0] + plus_minus(part.q[1] - b) + plus_minus(part.q[2] - a) - error;
    const T noise = error + uncertainty(rest);
    for (long k = 3; k <= part.q.degree(); ++k) widen(rest, part.q.coefficients[k]);
    const bool at_end = is_negative(T(2) * a - abs(b)) || !is_positive(a);
    const T x = !at_end ? clamped(-b / (T(2) * a)) : T(is_positive(b) ? -1 : 1);
    const T bound =
        lower_end(rest + (at_end ? -abs(b) - abs(a) * T(is_positive(a) ? -1 : 1) : -b * b / (T(4) * a)));
    if (is_positive(bound)) continue;
    if (const T value = part.q(x); seems_below(value, least)) {
      least = value;
      result.where = clamped(part.centre + part.half * x);
    }
    if (seems_below(bound + slack + T(4) * noise, least)) {
      const T half = scaled(part.half, -1), step = scaled(T(1), -1), towards(is_positive(x) ? 1 : -1);
      for (const T& side : {-towards, towards})
        open.push_back({recentred(part.q, side * step, step), part.centre + side * half, half});
      continue;
    }
    if (result.positive || !seems_below(result.bound, bound)) result.bound = bound;
    result.positive = false;
  }
  return result;
}

template <class T>
bool is_positive_throughout(const Model<T>& p) {
  return is_positive(p.range()) || (is_positive(p[0]) && lowest(p, T(0)).positive);
}

/// A function whose value at each (x, y) in [-1, 1]^2 lies in constant + slope_x x + slope_y y.
template <class T>
struct Affine {
  T constant, slope_x, slope_y;

  T operator()(const T& x, const T& y) const { return constant + slope_x * x + slope_y * y; }
  T range() const { return constant + plus_minus(slope_x) + plus_minus(slope_y); }
};

/// A sum of products p(x) q(y). Its terms are collected before they are bounded, so that they can cancel.
template <class T>
class SumOfProducts {
 public:
  SumOfProducts(Model<T> in_x = {}, Model<T> in_y = {}) : rows_{std::move(in_y)} {
    if (!in_x.c.empty()) add(1, in_x, T(1));
  }

  SumOfProducts& add(int factor, const Model<T>& p, const Model<T>& q) {
    if (q.c.empty()) return *this;
    if (std::ssize(rows_) < p.size()) rows_.resize(p.c.size());
    for (long i = 0; i < p.size(); ++i) rows_[i].add(T(factor) * p.c[i], q);
    return *this;
  }

  Affine<T> affine() const {
    Affine<T> result{rows_[0][0] + rows_[0].tail(2), rows_.size() > 1 ? rows_[1][0] : T(0), rows_[0][1]};
    for (std::size_t i = 1; i < rows_.size(); ++i) result.constant = result.constant + rows_[i].tail(i == 1);
    return result;
  }

 private:
  std::vector<Model<T>> rows_;  // in y, one for each power of x
};

}  // namespace canal::detail::proximity
