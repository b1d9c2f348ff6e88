#include <canal/surfaces/solid/detail/check_runs.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/distance.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <numbers>

namespace canal::detail {
namespace {

using Answer = Verdict<SelfIntersection>;

/// The spans of all runs as tubes of their own, with their places along the spine.
class Parts {
 public:
  Parts(const std::vector<Tube>& runs, bool loop) : loop_(loop) {
    for (std::size_t run = 0; run < runs.size(); ++run) {
      const auto& spans = runs[run].spine().spans();
      for (std::size_t i = 0; i < spans.size(); ++i) {
        // A curved span at a corner may itself come round to the other side, so its quarters are compared.
        const long count = spans[i].degree() > 1 && (i == 0 || i + 1 == spans.size()) ? 4 : 1;
        for (long k = 0; k < count; ++k)
          add(run, spans[i], runs[run].span_radius(i), {{k, count}, {k + 1, count}});
      }
    }
  }

  /// The nearest two that are not meant to meet, with each radius times `scale`.
  std::optional<Distance> nearest(const Rational& scale, const Budget& budget) const {
    std::vector<Tube> tubes;
    tubes.reserve(parts_.size());
    for (const Part& part : parts_) tubes.push_back(Tube::with_span_radii(part.spine, {scale * part.radius}));
    const double reach = std::numbers::pi * to_double(scale);
    const auto found = nearest_tubes(tubes, 3, budget, [&](std::size_t i, std::size_t j) {
      const Part &a = parts_[i], &b = parts_[j];
      const double between = std::min(b.from - a.to, loop_ ? length_ - b.to + a.from : HUGE_VAL);
      return a.run == b.run || between <= reach * std::max(a.widest, b.widest);
    });
    return found ? std::optional(found->distance) : std::nullopt;
  }

  /// The radius, if it is one positive rational throughout.
  std::optional<Rational> constant_radius() const {
    const RationalFunction& r = parts_.front().radius;
    const bool same = std::ranges::all_of(parts_, [&](const Part& part) { return part.radius == r; });
    return same && r.is_constant() && r(0).is_rational() ? std::optional(abs(r(0).rational())) : std::nullopt;
  }

 private:
  struct Part {
    std::size_t run;
    Spine spine;
    RationalFunction radius;
    double widest, from, to;
  };

  void add(std::size_t run, const Span& whole, const RationalFunction& radius, const Interval& range) {
    const auto cut = [&](const Polynomial& p) { return restricted(p, range); };
    const Span span{{whole.interval.at(range.lower), whole.interval.at(range.upper)},
                    whole.numerator.map(cut),
                    cut(whole.denominator)};
    const RationalFunction r = restricted(radius, range);
    const double from = std::exchange(length_, length_ + rough_length(span));
    parts_.push_back({run, Spine({span}), r, to_double(std::max(abs(r(0)), abs(r(1)))), from, length_});
  }

  std::vector<Part> parts_;
  double length_ = 0;
  bool loop_;
};

/// The refutation that needs the smallest radius; failing that, an answer that is undecided.
Answer worst_of(const std::vector<Answer>& answers) {
  const auto rank = [](const Answer& answer) -> Rational {
    return answer.refuted() ? answer.witness().scale.value_or(0) : answer.undecided() ? 2 : 3;
  };
  return *std::ranges::min_element(answers, {}, rank);
}

/// A radius below `start` at which the parts are proved to keep clear, if a few tries find one.
std::optional<Rational> clear_radius(const Parts& parts, const Rational& radius, Rational start,
                                     const Budget& budget) {
  for (int tries = 0; tries < 4; ++tries) {
    const auto nearest = parts.nearest(start / radius, budget);
    if (!nearest || nearest->gap.lower > 0) return start;
    const Rational half_distance = start + nearest->gap.lower / 2;
    if (half_distance <= radius / 1000) break;
    start = Rational::parse(to_decimal(half_distance * Rational(99, 100), 3, Rounding::down));
  }
  return std::nullopt;
}

Answer check_together(const std::vector<Tube>& runs, bool loop, const Budget& budget) {
  std::size_t spans = 0;
  for (const Tube& run : runs) spans += run.spine().spans().size();
  const NestedBudgets budgets = divide(budget, runs.size(), spans);
  std::vector<Answer> answers(runs.size(), Proved{});
  parallel_for(runs.size(), budgets.outer,
               [&](std::size_t i) { answers[i] = is_embedded(runs[i], TubeEnds::open, budgets.inner); });
  Answer alone = worst_of(answers);

  const Parts parts(runs, loop);
  SelfIntersection fault{};
  if (alone.refuted()) {
    fault = alone.witness();
  } else if (const auto nearest = parts.nearest(1, budget); !nearest || nearest->gap.lower > 0) {
    return alone;
  } else if (nearest->gap.upper > 0) {
    return Undecided{"two parts touch, or all but touch, near t = " + to_decimal(nearest->parameters[0], 6) +
                     " and t = " + to_decimal(nearest->parameters[1], 6)};
  } else {
    fault = {{ContactKind::body_body, nearest->parameters, (nearest->points[0] + nearest->points[1]) / 2}};
  }
  // A remedy has to serve all the runs and their distances, which is known only for a constant radius.
  const auto radius = parts.constant_radius(), start = alone.refuted() ? fault.radius : radius;
  fault.radius =
      radius && start && !alone.undecided() ? clear_radius(parts, *radius, *start, budget) : std::nullopt;
  fault.scale.reset();
  if (fault.radius) fault.scale = Rational::parse(to_decimal(*fault.radius / *radius, 5, Rounding::down));
  return Refuted<SelfIntersection>{fault};
}

}  // namespace

Answer check_runs(const std::vector<Tube>& runs, TubeEnds ends, bool loop, const Budget& budget) try {
  return runs.size() == 1 ? is_embedded(runs.front(), ends, budget) : check_together(runs, loop, budget);
} catch (const Error& error) {  // the surface stands, whatever keeps it from being checked
  return Undecided{error.what()};
}

}  // namespace canal::detail
