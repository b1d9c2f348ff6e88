// If x lies in two discs, then n . (x - d) / |n| vanishes at both, and by Rolle's theorem its derivative does
// between them. There n . d' <= |x - d| |n x n'| / |n|. So the discs over a stretch are disjoint if that fails
// for the largest radius plus the length of the stretch. Discs that are further apart are left to bound_gap().

#include <canal/surfaces/blend/detail/ring_embedding.hpp>

#include <canal/surfaces/blend/detail/swept.hpp>

namespace canal::detail::ringing {
namespace {

constexpr std::size_t most_stretches = 4000;

/// The part from `from` to `to`, which lie in [-1, 1] and have few bits.
SweptSpan part_of_span(const SweptSpan& span, double from, double to) {
  const auto cut = [&](const PolynomialOver<DoubleBall>& p) {
    return recentred(p, DoubleBall((from + to) / 2, 0), DoubleBall((to - from) / 2, 0));
  };
  const auto cut_quotient = [&](const SweptSpan::Quotient& f) { return SweptSpan::Quotient{cut(f.numerator)}; };
  const auto t = [&](double x) { return std::lerp(span.range[0], span.range[1], (x + 1) / 2); };
  return {span.centre.map(cut_quotient),
          cut_quotient(span.radius_squared),
          span.axis.value().map(cut),
          {t(from), t(to)}};
}

struct DiscStretch {
  DiscStretch(const Swept& all, std::size_t index, double first, double last)
      : span(index), from(first), to(last), discs(part_of_span(all[index], first, last)) {
    const auto model = [](const PolynomialOver<DoubleBall>& p) {
      return proximity::Model<DoubleBall>(p.coefficients, 4);
    };
    const auto& axis = discs.axis.value();
    const auto n = axis.map(model);
    const auto velocity =
        discs.centre.map([&](const SweptSpan::Quotient& f) { return model(derivative(f.numerator)); });
    const auto tilt = cross(n, derivative(axis).map(model));
    const auto advance = dot(n, velocity);
    const auto ratio = dot(tilt, tilt) * reciprocal(dot(n, n) * advance * advance);
    bend = is_nonzero(advance.range()) ? at_most(sqrt(ratio.range())) : HUGE_VAL;
    radius = at_most(sqrt(model(discs.radius_squared.numerator).range()));
    length = at_most(2 * sqrt(dot(velocity, velocity).range()));
  }

  std::size_t span;
  double from, to;
  SweptSpan discs;
  double bend, radius, length;  ///< upper bounds; the first on |n x n'| / (|n| n . d')
};

bool are_ordered(const DiscStretch& a, const DiscStretch& b) {
  return std::max(a.bend, b.bend) * (std::max(a.radius, b.radius) + a.length + b.length) < 1 - 1e-9;
}

}  // namespace

std::optional<double> where_discs_may_meet(const std::vector<Rings>& spans, const Budget& budget) {
  const Swept all = to_swept(spans, some_centre(spans));
  std::vector<DiscStretch> stretches;
  for (std::size_t i = 0; i < all.size(); ++i)
    stretches.insert(stretches.end(), {{all, i, -1, 0}, {all, i, 0, 1}});
  for (std::size_t i = 0; i + 1 < stretches.size();) {
    budget.check();
    if (are_ordered(stretches[i], stretches[i + 1])) {
      ++i;
      continue;
    }
    const std::size_t k =
        stretches[i].to - stretches[i].from >= stretches[i + 1].to - stretches[i + 1].from ? i : i + 1;
    const DiscStretch whole = stretches[k];
    if (stretches.size() == most_stretches || whole.to - whole.from < 0x1p-30) return whole.discs.range[0];
    const double middle = (whole.from + whole.to) / 2;
    stretches[k] = {all, whole.span, middle, whole.to};
    stretches.insert(stretches.begin() + k, {all, whole.span, whole.from, middle});
  }
  for (std::size_t i = 0; i + 2 < stretches.size(); ++i) {
    const DiscStretch& next = stretches[i + 2];
    Swept later{part_of_span(all[next.span], next.from, 1)};
    later.insert(later.end(), all.begin() + next.span + 1, all.end());
    if (const GapBounds gap = bound_gap({stretches[i].discs}, later, HUGE_VAL, 0, budget); !(gap.lower > 0))
      return gap.at;
  }
  return std::nullopt;
}

}  // namespace canal::detail::ringing
