#pragma once

#include <canal/surfaces/contour/directions.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

#include <mutex>

namespace canal::detail::contour {

/// The vector base + sqrt(radicand) * extra, which is not zero. The root is not adjoined to any field.
struct SurdVector {
  Point base, extra{};
  Algebraic radicand = 0;

  Vec3<Ball> unit(long precision) const;
  /// In one number field.
  Point exact() const;
};

using Hodographs = std::vector<Hodograph>;

/// One for each span. Throws an InputError with the place at a cusp, or if the envelope is not real.
Hodographs real_hodographs(const Tube& tube, const Budget& budget);

/// A function of a span's s, in the spine's t.
RationalFunction in_spine_parameter(const RationalFunction& f, const Interval& span);
/// The spine and the radius of a span, in t.
std::pair<Curve, RationalFunction> span_formulas(const Tube& tube, std::size_t span);

struct DirectionData {
  SurdVector value;
  /// Spans on which the contour is proved rational; may be null.
  std::shared_ptr<const Hodographs> serves;
  mutable std::once_flag once;
  mutable Point vector;

  /// The direction of `axis` or the opposite one.
  static Direction found(SurdVector axis, std::shared_ptr<const Hodographs> serves = {});
  static bool is_proved_for(const Direction& direction, const Hodographs& spans);
};

}  // namespace canal::detail::contour
