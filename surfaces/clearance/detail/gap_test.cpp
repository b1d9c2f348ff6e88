#include <canal/surfaces/clearance/detail/gap_test.hpp>

namespace canal::detail::proximity {
namespace {

template <class T>
T magnitude_of(const T& x) {
  return upper_end(abs(x));
}

/// Half the derivative of Q in the parameter of b, up to a positive factor.
template <class T>
Affine<T> slope(const Jet<Model<T>>& a, const Jet<Model<T>>& b, const Sphere<Model<T>>& tangent) {
  return bilinear<T>(-1, a.value, tangent, {}, dot(b.value, tangent));
}

/// Half the second derivative of Q in the parameter of b.
template <class T>
T convexity(const Jet<Model<T>>& a, const Jet<Model<T>>& b) {
  return bilinear<T>(-1, a.value, b.second, {}, dot(b.first, b.first) + dot(b.value, b.second)).range();
}

template <class T>
class Examination {
 public:
  Examination(const GapTest<T>& test, Piece<T> a, Piece<T> b)
      : test_(test), pieces_{std::move(a), std::move(b)} {
    auto& [first, second] = pieces_;
    second.numerator.radius = -second.numerator.radius;
    if (second.stall) {
      auto mirrored = *second.stall;
      mirrored.direction.radius = -mirrored.direction.radius;
      second.set_stall(std::move(mirrored));
    }
    const Sphere<T> local = second.at(T(0), 0, second.origin).value.map([](const T& x) { return midpoint(x); });
    first.origin = first.origin - second.origin - local;
    first.origin.radius = first.origin.radius + test.threshold;
    second.origin = local.map([](const T& x) { return -x; });
    for (int k = 0; k < 2; ++k) jets_[k] = pieces_[k].models(test.order, 2, {});
  }

  Finding<T> run() {
    const auto& [a, b] = jets_;
    if (is_negative((a.value.radius - b.value.radius).range())) return {true};
    const std::array<T, 2> slopes{slope(b, a, a.direction).range(), slope(a, b, b.direction).range()};
    if (test_.stationary && (is_nonzero(slopes[0]) || is_nonzero(slopes[1]))) return {true};
    bound_ = lower_end(bilinear(-2, a.value, b.value, dot(a.value, a.value), dot(b.value, b.value)).range());
    if (is_positive(bound_)) return {true};

    const Sphere<T> apart = pieces_[0].at(T(0), 0).value - pieces_[1].at(T(0), 0).value;
    slack_ = test_.slack * magnitude_of(apart.radius);
    if (is_nonzero(slopes[0]) || is_nonzero(slopes[1])) {
      const int k = is_nonzero(slopes[1]) ? 1 : 0;
      on_edge(k, T(is_positive(slopes[k]) ? -1 : 1));
    } else {
      const std::array<T, 2> bends{convexity(b, a), convexity(a, b)};
      const int k = seems_below(lower_end(abs(bends[1])), lower_end(abs(bends[0]))) ? 0 : 1;
      if (is_positive(bends[k]) || (test_.stationary && is_negative(bends[k]))) on_valley(k, bends[k]);
      if (!test_.stationary && is_negative(bends[k])) {
        on_edge(k, T(-1));
        if (finding_.cleared) on_edge(k, T(1));
      }
    }
    const T noise = T(16) * uncertainty(dot(apart, apart));
    if (!noise.is_finite() || (seems_below(-noise, bound_) && !seems_below(noise, slack_)))
      finding_.noisy = true;
    return finding_;
  }

 private:
  /// Bounds Q from below by a function of one parameter, where the other one, k, is `path`.
  void bound_by(const Model<T>& q, int k, const Model<T>& path) {
    const Lowest<T> low = lowest(q, scaled(slack_, -2));
    finding_.cleared = low.positive;
    finding_.wants_order = !low.positive && low.bound.is_finite() && !is_negative(q(low.where));
    finding_.where[1 - k] = low.where;
    finding_.where[k] = clamped(path(low.where));
    if (seems_below(bound_, low.bound) || (!bound_.is_finite() && low.bound.is_finite())) bound_ = low.bound;
  }

  /// Q is least where parameter k is at `end`.
  void on_edge(int k, const T& end) {
    const auto apart =
        jets_[1 - k].value - pieces_[k].at(end, 0).value.map([](const T& x) { return Model<T>(x); });
    bound_by(dot(apart, apart), k, end);
  }

  /// Q is stationary in parameter k along one curve at most. Follows that curve with a polynomial `path`,
  /// found by Newton's method on series; the residual then bounds how far off the polynomial is.
  void on_valley(int k, T bend) {
    const Jet<Model<T>>& a = jets_[1 - k];
    const Piece<T>& b = pieces_[k];
    const Affine<T> linear = slope(a, jets_[k], jets_[k].first);
    Model<T> path({-midpoint(linear.constant) / linear.slope_y, -linear.slope_x / linear.slope_y}, 1);
    for (long order = 1; order < test_.order; order *= 2) {
      path.order = std::min(order, test_.order / 2);
      const Jet<Model<T>> on_path = b.along(path.centre(), 2, {});
      const auto apart = on_path.value - a.value.map([&](const Model<T>& p) {
        return Model<T>({p.c.begin(), p.c.begin() + std::min(p.size(), path.order + 1)}, path.order);
      });
      path = path - dot(apart, on_path.first) *
                        reciprocal_series(dot(on_path.first, on_path.first) + dot(apart, on_path.second));
    }
    path = path.centre();
    path.order = test_.order;

    // The bounds must hold between the path and the arc, so continue the arc as far as the path goes.
    const T reach = magnitude_of(path.range());
    if (!is_negative(reach - T(4))) return;
    Sphere<Model<T>> velocity = jets_[k].first;
    if (!is_negative(reach - T(1))) {
      const T half = upper_end(reach + scaled(T(1), -10));
      const Jet<Model<T>> continued = b.part(T(0), half).models(test_.order, 2, {});
      bend = convexity(a, continued) / (half * half);
      velocity = Model<T>(T(1) / half) * continued.first;
      if (!is_nonzero(bend)) return;
    }
    const Jet<Model<T>> on_path = b.along(path, 1, {});
    const auto apart = on_path.value - a.value;
    const T residual = magnitude_of(dot(apart, on_path.first).range()), stray = residual / lower_end(abs(bend));
    if (test_.stationary) {
      const T other_slope = dot(apart, a.direction).range();
      finding_.cleared =
          is_nonzero(other_slope + plus_minus(stray * bilinear(1, a.direction, velocity).range()));
      if (finding_.cleared) return;
      const Jet<T> middle = pieces_[1 - k].at(T(0), 1);
      const T noise = uncertainty(dot(middle.value - b.at(path[0], 0).value, middle.direction));
      finding_.noisy = seems_below(magnitude_of(other_slope), T(8) * noise);
    }
    const Model<T> q = dot(apart, apart);
    bound_by(q + plus_minus(residual * stray), k, path);
    finding_.on_valley = is_negative(q(finding_.where[1 - k]));
    finding_.noisy = finding_.noisy && finding_.on_valley;
  }

  const GapTest<T>& test_;
  std::array<Piece<T>, 2> pieces_;
  std::array<Jet<Model<T>>, 2> jets_;
  T bound_, slack_;  // of Q
  Finding<T> finding_;
};

}  // namespace

template <class T>
Finding<T> GapTest<T>::operator()(Piece<T> a, Piece<T> b) const {
  return Examination<T>(*this, std::move(a), std::move(b)).run();
}

template struct GapTest<DoubleBall>;
template struct GapTest<Ball>;

}  // namespace canal::detail::proximity
