#include <canal/surfaces/contour/directions.hpp>

#include <canal/algebra/detail/square_roots.hpp>
#include <canal/algebra/multi_rational_function.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/contour/detail/span_directions.hpp>
#include <canal/surfaces/contour/detail/span_normals.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <span>

namespace canal {
namespace detail::contour {
namespace {

/// The first coordinate of a unit vector that is the largest, or nearly so.
std::size_t dominant_axis(const Vec3<Ball>& unit) {
  const Vec3<double> size = unit.map([](const Ball& x) { return std::abs(to_double(x)); });
  const double largest = std::max({size.x, size.y, size.z}) * (1 - 1e-9);
  return size.x >= largest ? 0 : size.y >= largest ? 1 : 2;
}

/// The multiple with coprime integers, or else with 1 as its largest coordinate, which is positive.
Point tidy(const Point& v) {
  Point scaled = (1 / v[dominant_axis(SurdVector{v}.unit(64))]) * v;
  if (!scaled.x.is_rational() || !scaled.y.is_rational() || !scaled.z.is_rational()) return scaled;
  Rational multiple = 1;
  for (std::size_t i = 0; i < 3; ++i) multiple *= (multiple * scaled[i].rational()).denominator();
  return Algebraic(multiple) * scaled;
}

bool are_parallel(const SurdVector& v, const SurdVector& w) {
  const Vec3<Ball> normal = cross(v.unit(64), w.unit(64));
  return !is_positive(dot(normal, normal)) && cross(v.exact(), w.exact()) == Point{};
}

/// Both are great circles, and the same one.
bool are_one_circle(const Locus& a, const Locus& b) {
  return !a.normals.empty() && !b.normals.empty() && are_parallel({a.normals[0]}, {b.normals[0]});
}

template <class T, class Same>
void drop_repeats(std::vector<T>& all, const Same& same) {
  for (std::size_t i = all.size(); i-- > 0;) {
    if (std::any_of(all.begin(), all.begin() + i, [&](const T& other) { return same(other, all[i]); }))
      all.erase(all.begin() + i);
  }
}

/// For a direction in a family of each span, whose contour is thus rational unless it is not real at all.
bool is_real_on(const Hodograph& span, const SurdVector& axis) {
  const Vec3<Ball> w = span.tangent.map([](const Polynomial& p) { return to_ball(p[0], 64); });
  const Vec3<Ball> spread = cross(w, axis.unit(64));
  const Ball e = to_ball(span.slope[0], 64);
  return is_positive(dot(spread, spread) - e * e) || has_rational_contour(span, axis);
}

/// The part of the families, which serve the spans before the last one, that serves the last one too.
Components meet(const std::vector<Locus>& families, const Components& last, std::span<const Hodograph> spans,
                const Budget& budget) {
  Components common;
  for (const Locus& family : families) {
    for (Locus both : last.families) {
      std::ranges::copy(family.normals, back_inserter(both.normals));
      std::ranges::copy(family.forms, back_inserter(both.forms));
      common.add(std::move(both), budget);
    }
    std::ranges::copy_if(last.axes, back_inserter(common.axes),
                         [&](const SurdVector& axis) { return family.holds(axis); });
  }
  std::erase_if(common.axes, [&](const SurdVector& axis) {
    return !std::ranges::all_of(spans, [&](const Hodograph& span) { return is_real_on(span, axis); });
  });
  return common;
}

}  // namespace

Vec3<Ball> SurdVector::unit(long precision) const {
  for (long bits = precision + 32;; bits *= 2) {  // ends, since the vector is not zero
    const auto ball = [&](const Algebraic& x) { return to_ball(x, bits); };
    Vec3<Ball> v = normalized(base.map(ball) + sqrt(ball(radicand)) * extra.map(ball));
    if ((v.x + v.y + v.z + 4).accuracy() >= precision + 4) return v;
  }
}

Point SurdVector::exact() const {
  if (radicand == 0) return base;
  Point p = base, q = extra;
  const Algebraic root = sqrt_beside(radicand, {&p.x, &p.y, &p.z, &q.x, &q.y, &q.z});
  return p + root * q;
}

Hodographs real_hodographs(const Tube& tube, const Budget& budget) {
  Hodographs spans(tube.spine().spans().size());
  for (std::size_t i = 0; i < spans.size(); ++i) {
    budget.check();
    const TubeSpan span = tube.span(i);
    spans[i] = hodograph(span);
    require_real_envelope(spans[i], span.interval);
  }
  return spans;
}

RationalFunction in_spine_parameter(const RationalFunction& f, const Interval& span) {
  return restricted(f, {-span.lower / span.width(), (1 - span.lower) / span.width()});
}

std::pair<Curve, RationalFunction> span_formulas(const Tube& tube, std::size_t span) {
  const Span& spine = tube.spine().spans().at(span);
  const auto in_t = [&](const RationalFunction& f) { return in_spine_parameter(f, spine.interval); };
  return {spine.curve().map(in_t), in_t(tube.span_radius(span))};
}

Direction DirectionData::found(SurdVector axis, std::shared_ptr<const Hodographs> serves) {
  const Vec3<Ball> unit = axis.unit(64);
  if (is_negative(unit[dominant_axis(unit)])) axis = {-axis.base, -axis.extra, axis.radicand};
  const auto data = std::make_shared<DirectionData>();
  data->value = std::move(axis);
  data->serves = std::move(serves);
  Direction direction;
  direction.data_ = data;
  return direction;
}

bool DirectionData::is_proved_for(const Direction& direction, const Hodographs& spans) {
  const auto same = [](const Hodograph& a, const Hodograph& b) {
    return a.tangent == b.tangent && a.slope == b.slope;
  };
  return direction.data_->serves && std::ranges::equal(*direction.data_->serves, spans, same);
}

SpanDirections common_directions(const Tube& tube, const Hodographs& spans, const Budget& budget) {
  const auto of_span = [&](std::size_t i) {
    return span_directions(spans[i], tube.spine().spans()[i].interval, budget);
  };
  SpanDirections common = of_span(0);
  Components& parts = common.parts;
  std::size_t count = 1;
  for (; count < spans.size() && !common.empty(); ++count) {
    budget.check();
    std::erase_if(parts.axes,
                  [&](const SurdVector& axis) { return !has_rational_contour(spans[count], axis); });
    if (parts.families.empty()) continue;
    Components rest = meet(parts.families, of_span(count).parts, std::span(spans).first(count + 1), budget);
    parts.families = std::move(rest.families);
    std::ranges::move(rest.axes, back_inserter(parts.axes));
    drop_repeats(parts.axes, are_parallel);
    drop_repeats(parts.families, are_one_circle);
    std::erase_if(parts.axes, [&](const SurdVector& axis) {
      return std::ranges::any_of(parts.families, [&](const Locus& family) { return family.holds(axis); });
    });
  }
  if (common.empty() && count > 1) {
    common.obstacle =
        "no one direction serves all the spans up to " + place(tube.spine().spans()[count - 1].interval, 1);
  }
  return common;
}

}  // namespace detail::contour

using detail::contour::DirectionData;

Direction::Direction(const Point& v) {
  if (v == Point{}) throw InputError("the zero vector is no direction");
  const auto data = std::make_shared<DirectionData>();
  data->value = {v};
  std::call_once(data->once, [&] { data->vector = v; });
  data_ = data;
}

Direction Direction::parse(std::string_view text) {
  const auto numbers = MultiRationalFunction::parse_tuple(text, {});
  if (numbers.size() != 3) throw InputError("a direction needs three numbers, as in 0,0,1");
  return Point{constant_value(numbers[0]), constant_value(numbers[1]), constant_value(numbers[2])};
}

const Point& Direction::vector() const {
  std::call_once(data_->once, [&] { data_->vector = detail::contour::tidy(data_->value.exact()); });
  return data_->vector;
}

Vec3<Ball> Direction::unit(long precision) const { return data_->value.unit(precision); }

ContourDirections contour_directions(const Tube& tube, const Budget& budget) {
  using namespace detail::contour;
  const auto spans = std::make_shared<const Hodographs>(real_hodographs(tube, budget));
  const SpanDirections common = common_directions(tube, *spans, budget);
  ContourDirections result{.obstacle = common.obstacle};
  for (const SurdVector& axis : common.parts.axes) result.axes.push_back(DirectionData::found(axis, spans));
  for (const Locus& family : common.parts.families) {
    if (!family.normals.empty()) {
      result.circles.push_back(tidy(family.normals[0]));
    } else if (!family.forms.empty()) {
      const auto v = MultiPolynomial::variables<3>();
      MultiPolynomial form;
      for (std::size_t k = 0; k < 9; ++k) form += family.forms[0][k / 3][k % 3] * v[k / 3] * v[k % 3];
      result.cones.push_back(primitive(form));
    } else {
      result.all = true;
    }
  }
  return result;
}

}  // namespace canal
