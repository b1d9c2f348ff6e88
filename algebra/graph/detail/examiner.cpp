#include <canal/algebra/graph/detail/examiner.hpp>

#include <canal/core/error.hpp>

namespace canal::detail::graphs {
namespace {

using canal::is_nonzero;

/// The only index below `count` that is not excluded, if there is just one.
template <class Excluded>
std::optional<std::size_t> survivor(std::size_t count, const Excluded& excluded) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < count; ++i) {
    if (excluded(i)) continue;
    if (found) return std::nullopt;
    found = i;
  }
  return found;
}

Ball value(const MultiPolynomial& p, const Vec3<Ball>& at, long precision) {
  return evaluate(p, std::vector{at.x, at.y, at.z}, [&](const Algebraic& c) { return to_ball(c, precision); });
}

}  // namespace

/// Rules out that a root of each shadow together make a point of the space curve.
class Examiner::Pairs {
 public:
  Pairs(const std::vector<Family>& equations, const Fibre& fibre, std::size_t roots)
      : w_(fibre.slices()[1].roots), in_w_(roots) {
    for (const Family& equation : equations) {
      const std::vector<PolynomialOver<Ball>> rows = equation.rows_at(fibre.u());
      for (std::size_t i = 0; i < roots; ++i) {
        auto& coefficients = in_w_[i].emplace_back().coefficients;
        for (const auto& row : rows) coefficients.push_back(row(fibre.slices()[0].roots[i]));
      }
    }
  }

  bool excluded(std::size_t i, std::size_t j) const {
    return std::ranges::any_of(in_w_[i], [&](const auto& p) { return graphs::is_nonzero(p(w_[j])); });
  }

  /// For each root in v, the only one among the first `count` roots in w that can go with it.
  std::optional<std::vector<Ranks>> match(std::size_t count) const {
    std::vector<Ranks> points;
    for (std::size_t i = 0; i < in_w_.size(); ++i) {
      const auto partner = survivor(count, [&](std::size_t j) { return excluded(i, j); });
      if (!partner) return std::nullopt;
      points.push_back({i, *partner});
    }
    return points;
  }

 private:
  const std::vector<ComplexBall>& w_;
  std::vector<std::vector<PolynomialOver<ComplexBall>>> in_w_;
};

Examiner::Examiner(const Equations& curve, const Frame& frame, const std::vector<Slice>& shadows, long patience,
                   const Budget& budget)
    : frame_(frame), patience_(patience), budget_(budget) {
  for (const Slice& shadow : shadows) slopes_.push_back(shadow.curve->derivative());
  if (curve.size() == 1) return;
  std::vector<MultiPolynomial> point(3);
  for (int i = 0; i < 3; ++i) point[i] = linear_form({frame.basis[0][i], frame.basis[1][i], frame.basis[2][i]});
  for (const MultiPolynomial& p : curve) equations_.emplace_back(compose(p, point));
}

template <class Test>
auto Examiner::surely(Fibre& fibre, const Test& test) const {
  for (;; fibre.refine(budget_)) {
    if (auto answer = test()) return std::move(*answer);
  }
}

template <class Test>
auto Examiner::if_lucky(Fibre& fibre, const Test& test) const {
  const long limit = std::min(std::max(patience_, 2 * fibre.precision()), budget_.precision);
  return surely(fibre, [&] {
    auto answer = test();
    if (!answer && fibre.precision() >= limit) throw UnluckyFrame();
    return answer;
  });
}

void Examiner::require_birational(Fibre& fibre, const std::vector<Profile>& profiles) const {
  const std::size_t n = fibre.slices()[0].roots.size();
  if (fibre.slices()[1].roots.size() != n) throw UnluckyFrame();
  if_lucky(fibre, [&]() -> std::optional<bool> {
    const auto points = Pairs(equations_, fibre, n).match(n);
    if (!points) return std::nullopt;
    // A profile's degree is at most the number of points that are not on its levels.
    for (int axis = 0; axis < 3; ++axis) {
      const PolynomialOver<Ball> sloping = profiles[axis].values.at(fibre.u());
      const auto may_slope = [&](const Ranks& point) {
        const ComplexBall &v = fibre.slices()[0].roots[point[0]], &w = fibre.slices()[1].roots[point[1]];
        const ComplexBall x(frame_(fibre.u(), v.re, w.re)[axis], frame_(0, v.im, w.im)[axis]);
        return !graphs::is_nonzero(sloping(x));
      };
      if (std::ranges::count_if(*points, may_slope) != sloping.degree()) return std::nullopt;
    }
    return true;
  });
}

std::vector<Ranks> Examiner::real_points(Fibre& fibre) const {
  const std::size_t count = fibre.slices()[0].real;
  if (!equations_.empty()) return surely(fibre, [&] { return Pairs(equations_, fibre, count).match(count); });
  std::vector<Ranks> points(count);
  for (std::size_t i = 0; i < count; ++i) points[i] = {i, 0};
  return points;
}

std::size_t Examiner::repeated_root(Fibre& fibre, std::size_t side) const {
  const Slice& slice = fibre.slices()[side];
  return if_lucky(fibre, [&] {
    const PolynomialOver<Ball> repeated = slice.repeated->at(fibre.u());
    return survivor(slice.roots.size(),
                    [&](std::size_t i) { return graphs::is_nonzero(repeated(slice.roots[i])); });
  });
}

bool Examiner::is_singular(Fibre& fibre, const Ranks& point) const {
  const std::size_t rows = fibre.slices()[0].roots.size(), columns = fibre.slices()[1].roots.size();
  return if_lucky(fibre, [&]() -> std::optional<bool> {
    const Pairs pairs(equations_, fibre, rows);
    if (pairs.excluded(point[0], point[1])) return false;
    // If nothing else maps to either singular point, a smooth point would need a tangent along both rays.
    if (survivor(columns, [&](std::size_t j) { return pairs.excluded(point[0], j); }) &&
        survivor(rows, [&](std::size_t i) { return pairs.excluded(i, point[1]); })) {
      return true;
    }
    return std::nullopt;
  });
}

bool Examiner::is_level(Fibre& fibre, const Ranks& point, const Profile& profile, int axis) const {
  if (profile.levels.degree() == 0) return false;
  return surely(fibre, [&]() -> std::optional<bool> {
    const Ball x = fibre.position(point)[axis];
    if (is_nonzero(profile.values.at(fibre.u())(x))) return true;
    if (is_nonzero(value(profile.levels, {0, x, 0}, fibre.precision()))) return false;
    return std::nullopt;
  });
}

/// The derivative of the position by u; not finite at a repeated root.
Vec3<Ball> Examiner::tangent(const Fibre& fibre, const Ranks& point) const {
  std::array<Ball, 2> slope;
  for (std::size_t side = 0; side < slopes_.size(); ++side) {
    const Ball& s = fibre.root(side, point);
    slope[side] = -slopes_[side].at(fibre.u())(s) / derivative(fibre.slices()[side].curve->at(fibre.u()))(s);
  }
  return frame_(1, slope[0], slope[1]);
}

bool Examiner::is_critical(Fibre& fibre, const Ranks& point, Profile& profile, int axis, long order) const {
  return if_lucky(fibre, [&]() -> std::optional<bool> {
    const Ball x = fibre.position(point)[axis];
    if (is_nonzero(profile.slopes.at(fibre.u())(x)) || is_nonzero(tangent(fibre, point)[axis])) return false;
    // A simple root of the profile is a root of the gcd exactly if it is none of the cofactor.
    const PolynomialOver<Ball> p = profile.values.at(fibre.u());
    if (!is_nonzero(derivative(p)(x))) return std::nullopt;
    const auto gcd = profile.tangents.gcd_at(fibre.abscissa(), order, budget_);
    if (is_nonzero(quotient(p, gcd->at(fibre.u()))(x))) return true;
    return std::nullopt;
  });
}

std::vector<int> Examiner::signs(Fibre& fibre, const std::vector<Ranks>& points, const MultiPolynomial& l,
                                 const Family& image) const {
  // The image at u is l^zeros * cofactor, so at a point of the curve just one of l and the cofactor is zero.
  long zeros = -1;
  const auto cofactor = [&] {
    if (zeros < 0) {
      for (zeros = 0; image[zeros].order_at(fibre.abscissa(), budget_) > 0;) ++zeros;
    }
    PolynomialOver<Ball> p = image.at(fibre.u());
    p.coefficients.erase(p.coefficients.begin(), p.coefficients.begin() + zeros);
    return p;
  };
  std::vector<int> result;
  result.reserve(points.size());
  for (const Ranks& point : points) {
    result.push_back(surely(fibre, [&]() -> std::optional<int> {
      const Ball height = value(l, fibre.position(point), fibre.precision());
      if (is_nonzero(height)) return is_positive(height) ? 1 : -1;
      if (is_nonzero(cofactor()(height))) return 0;
      return std::nullopt;
    }));
  }
  return result;
}

std::size_t Examiner::locate(Fibre& fibre, const std::vector<Ranks>& points,
                             const Vec3<Algebraic>& point) const {
  return surely(fibre, [&] {
    const Vec3<Ball> target = point.map([&](const Algebraic& c) { return to_ball(c, fibre.precision()); });
    return survivor(points.size(), [&](std::size_t i) {
      const Vec3<Ball> miss = fibre.position(points[i]) - target;
      return is_nonzero(miss.x) || is_nonzero(miss.y) || is_nonzero(miss.z);
    });
  });
}

}  // namespace canal::detail::graphs
