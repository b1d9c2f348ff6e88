#pragma once
// A span of a tube in ball arithmetic, on a parameter u that runs from -1 to 1.

#include <canal/core/vec3.hpp>
#include <canal/surfaces/clearance/detail/taylor_model.hpp>

#include <memory>

namespace canal::detail::proximity {

/// A sphere, or its derivative, as a vector of Minkowski space.
template <class T>
struct Sphere {
  Vec3<T> centre{};
  T radius{};

  template <class F>
  auto map(const F& f) const -> Sphere<decltype(f(radius))> {
    return {centre.map(f), f(radius)};
  }

  friend Sphere operator+(const Sphere& a, const Sphere& b) {
    return {a.centre + b.centre, a.radius + b.radius};
  }
  friend Sphere operator-(const Sphere& a, const Sphere& b) {
    return {a.centre - b.centre, a.radius - b.radius};
  }
  friend Sphere operator*(const T& s, const Sphere& a) { return {s * a.centre, s * a.radius}; }
  friend T dot(const Sphere& a, const Sphere& b) { return dot(a.centre, b.centre) - a.radius * b.radius; }
};

/// factor * dot(a(x), b(y)) + in_x(x) + in_y(y)
template <class T>
Affine<T> bilinear(int factor, const Sphere<Model<T>>& a, const Sphere<Model<T>>& b, Model<T> in_x = {},
                   Model<T> in_y = {}) {
  SumOfProducts<T> sum(std::move(in_x), std::move(in_y));
  for (int axis = 0; axis < 3; ++axis) sum.add(factor, a.centre[axis], b.centre[axis]);
  return sum.add(-factor, a.radius, b.radius).affine();
}

/// One of the intervals that halving [-1, 1] gives. Its numbers are exact.
template <class T>
struct Range {
  T centre{};
  long depth = 0;

  T half() const { return scaled(T(1), -depth); }
  T at(const T& x) const { return centre + half() * x; }
  /// Side -1 is the lower half and side 1 the upper one.
  Range child(int side) const { return {midpoint(centre + scaled(T(side), -depth - 1)), depth + 1}; }
  /// Does it hold `end`, which is -1 or 1?
  bool reaches(int end) const { return is_negative(abs(T(end) - centre) - T(2) * half()); }

  friend bool meet(const Range& a, const Range& b) {
    return is_negative(abs(a.centre - b.centre) - a.half() - b.half() - (a.depth > b.depth ? a : b).half());
  }
};

/// A value with derivatives. `direction` is `first`, or a multiple of it that stays away from zero.
template <class M>
struct Jet {
  Sphere<M> value, first, second, direction;
};

/// The spheres origin + numerator(u) / denominator(u). The origin keeps rounding errors in proportion to the
/// span, wherever it lies.
template <class T>
struct Piece {
  Sphere<T> origin;
  Sphere<PolynomialOver<T>> numerator;
  PolynomialOver<T> denominator;  ///< empty for 1
  /// The reduced hodograph, and its derivative and its product with (m', r'), both times a factor that cancels
  /// what they share of a zero of the speed.
  struct Stall {
    Sphere<PolynomialOver<T>> direction, turn;
    PolynomialOver<T> advance;
  };
  std::shared_ptr<const Stall> stall{};  ///< null unless the speed vanishes somewhere

  /// Applies f to each polynomial.
  template <class U, class F>
  Piece<U> map(const Sphere<U>& new_origin, const F& f) const {
    Piece<U> result{new_origin, numerator.map(f), f(denominator)};
    if (stall) result.set_stall({stall->direction.map(f), stall->turn.map(f), f(stall->advance)});
    return result;
  }
  void set_stall(Stall value) { stall = std::make_shared<const Stall>(std::move(value)); }

  /// The part round `centre`, on its own [-1, 1].
  Piece part(const T& centre, const T& half) const {
    return map(origin, [&](const PolynomialOver<T>& p) { return recentred(p, centre, half); });
  }
  Piece part(const Range<T>& range) const {
    return range.depth == 0 ? *this : part(range.centre, range.half());
  }

  /// Where `at` evaluates polynomials, with 0, 1 or 2 derivatives. The value is taken from `from`.
  template <class At>
  auto jet_by(const At& at, int derivatives, const Sphere<T>& from) const {
    using M = decltype(at(denominator));
    const auto slope = [&](const PolynomialOver<T>& p) { return at(derivative(p)); };
    const auto bend = [&](const PolynomialOver<T>& p) { return at(derivative(derivative(p))); };
    Jet<M> jet;
    jet.value = numerator.map(at);
    if (derivatives > 0) jet.first = numerator.map(slope);
    if (derivatives > 1) jet.second = numerator.map(bend);
    if (!denominator.coefficients.empty()) {
      const M inverse = reciprocal(at(denominator)), dw = slope(denominator);
      jet.value = inverse * jet.value;
      if (derivatives > 0) jet.first = inverse * (jet.first - dw * jet.value);
      if (derivatives > 1)
        jet.second = inverse * (jet.second - (dw + dw) * jet.first - bend(denominator) * jet.value);
    }
    if (derivatives > 0) jet.direction = stall ? stall->direction.map(at) : jet.first;
    const Sphere<T> shift = origin - from;
    for (int axis = 0; axis < 3; ++axis)
      jet.value.centre[axis] = std::move(jet.value.centre[axis]) + M(shift.centre[axis]);
    jet.value.radius = std::move(jet.value.radius) + M(shift.radius);
    return jet;
  }

  Jet<T> at(const T& u, int derivatives, const Sphere<T>& from = {}) const {
    return jet_by([&](const PolynomialOver<T>& p) -> T { return p(u); }, derivatives, from);
  }
  /// On all of [-1, 1].
  Jet<Model<T>> models(long order, int derivatives, const Sphere<T>& from) const {
    return jet_by([&](PolynomialOver<T> p) { return Model<T>(std::move(p.coefficients), order); }, derivatives,
                  from);
  }
  /// At u = path(x).
  Jet<Model<T>> along(const Model<T>& path, int derivatives, const Sphere<T>& from) const {
    std::vector<Model<T>> powers{path};
    const auto compose = [&](const PolynomialOver<T>& p) {
      Model<T> sum({}, path.order);
      if (p.degree() < 0) return sum;
      sum.c.reserve(path.order + 1);
      sum.c.push_back(p[0]);
      while (std::ssize(powers) < p.degree()) powers.push_back(powers.back() * path);
      for (long k = 1; k <= p.degree(); ++k) sum.add(p.coefficients[k], powers[k - 1]);
      return sum;
    };
    return jet_by(compose, derivatives, from);
  }
};

/// Does `test` pass on each of a set of parts that cover the piece, after at most `depth` halvings?
template <class T, class Test>
bool holds_on_parts(const Piece<T>& piece, long depth, const Test& test, const Range<T>& range = {}) {
  return test(piece.part(range)) ||
         (range.depth < depth && holds_on_parts(piece, depth, test, range.child(-1)) &&
          holds_on_parts(piece, depth, test, range.child(1)));
}

template <class T>
Vec3<T> ranges(const Vec3<Model<T>>& v) {
  return v.map([](const Model<T>& p) { return p.range(); });
}

template <class T>
Vec3<Model<T>> constant_models(const Vec3<T>& v) {
  return v.map([](const T& x) { return Model<T>(x); });
}

}  // namespace canal::detail::proximity
