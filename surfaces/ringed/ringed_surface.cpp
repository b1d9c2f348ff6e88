#include <canal/surfaces/ringed/ringed_surface.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/rounding.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal {
namespace {

std::vector<Patch> round_ring_piece(const detail::RingPiece& piece, const Budget& budget) {
  const detail::PlacePatch place = [&](Patch& patch, double from, double to) {
    const RationalFunction t =
        restricted(piece.parameter, {Rational::from_double(from), Rational::from_double(to)});
    patch.span = piece.span;
    patch.interval = {t(0).rational(), t(1).rational()};
    if (t.degree() > 1 || !t.is_polynomial()) patch.substitution = t;
  };
  for (long precision = 192; precision <= budget.precision; precision *= 2) {
    budget.check();
    const auto points = piece.points(precision);
    if (!points) continue;
    if (auto patches = detail::round_circles(*points, place, precision, budget); !patches.empty())
      return patches;
  }
  throw BudgetError("the precision limit was reached while rounding near t = " +
                    to_decimal(piece.parameter(0), 10));
}

}  // namespace

bool detail::ends_in_first_circle(const Rings& first, const Rings& last) {
  const auto start = [&](const auto& f) { return f(first.interval.lower); };
  const auto end = [&](const auto& f) { return f(last.interval.upper); };
  for (int axis = 0; axis < 3; ++axis) {  // balls tell most ends apart, and exact values may be very long
    const auto enclose = [&](const Rings& rings, const Rational& t) {
      const RationalFunction& f = rings.directrix[axis];
      return to_balls(f.numerator(), 64)(Ball(t, 64)) / to_balls(f.denominator(), 64)(Ball(t, 64));
    };
    if (!overlaps(enclose(first, first.interval.lower), enclose(last, last.interval.upper))) return false;
  }
  if (first.directrix.map(start) != last.directrix.map(end)) return false;
  if (start(first.radius_squared) != end(last.radius_squared)) return false;
  const Point a = forward_axis(first).map(start), b = forward_axis(last).map(end);
  return cross(a, b) == Point{} && dot(a, b) > 0;
}

Vec3<Polynomial> detail::forward_axis(const Rings& rings) {
  if (rings.orientation == Curve{}) throw InputError("the orientation is zero");
  Vec3<Polynomial> n = to_span(rings.orientation, {0, 1}).numerator;
  n = n / gcd(gcd(n.x, n.y), n.z);
  const Curve velocity = derivative(pivot_of(rings));
  const RationalFunction advance = dot(velocity, Curve{n.x, n.y, n.z});
  const Polynomial side = advance.numerator() * advance.denominator();
  if (side == 0) return n;
  Rational s = Rational(1) / 2;
  while (side(rings.interval.at(s)) == 0) s = s * 2 / 3;
  return side(rings.interval.at(s)) > 0 ? n : -n;
}

struct RingedSurface::Data {
  std::vector<Rings> spans;
  detail::RingParametrization exact;
  std::vector<Patch> patches{};
  bool closed = false;
};

RingedSurface::RingedSurface(std::vector<Rings> spans, detail::RingParametrization exact,
                             const Budget& budget) {
  if (spans.empty()) throw InputError("a ringed surface needs at least one span");
  for (std::size_t i = 0; i < spans.size(); ++i) {
    if (spans[i].radius_squared == 0) throw InputError("the radius is zero everywhere");
    if (i > 0 && spans[i].interval.lower != spans[i - 1].interval.upper) {
      throw InputError("each interval must begin where the one before it ends");
    }
  }
  Data data{std::move(spans), std::move(exact)};
  std::vector<std::vector<Patch>> rounded(data.exact.pieces.size());
  detail::parallel_for(rounded.size(), budget,
                       [&](std::size_t i) { rounded[i] = round_ring_piece(data.exact.pieces[i], budget); });
  for (auto& part : rounded) std::ranges::move(part, std::back_inserter(data.patches));
  data.closed = detail::ends_in_first_circle(data.spans.front(), data.spans.back());
  data_ = std::make_shared<const Data>(std::move(data));
}

const std::vector<Rings>& RingedSurface::spans() const { return data_->spans; }
Evidence RingedSurface::evidence() const { return data_->exact.evidence; }
std::string RingedSurface::method() const { return data_->exact.method; }
const std::vector<Patch>& RingedSurface::patches() const { return data_->patches; }
bool RingedSurface::is_closed() const { return data_->closed; }

std::array<int, 2> RingedSurface::degree() const {
  return std::ranges::max_element(patches(), {}, [](const Patch& patch) { return patch.net.degree; })
      ->net.degree;
}

double RingedSurface::error_bound() const {
  return std::ranges::max_element(patches(), {}, &Patch::error_bound)->error_bound;
}

std::optional<RationalSurface> RingedSurface::formula(std::size_t span) const {
  if (span >= spans().size()) throw InputError("there is no span " + std::to_string(span));
  return data_->exact.formula ? std::optional(data_->exact.formula(span)) : std::nullopt;
}

}  // namespace canal
