#include <canal/surfaces/clearance/detail/chain.hpp>

#include <canal/algebra/detail/enclose.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <bit>

namespace canal::detail::proximity {
namespace {

using Fast = DoubleBall;

/// p in u = 2s - 1.
template <class T>
PolynomialOver<T> in_u(const Polynomial& p, long precision) {
  const T half = T::from_double(0.5, precision);
  return restricted(enclose<T>(p, precision), half, half);
}

template <class T>
Piece<T> centred_piece(const TubeSpan& span, long precision) {
  const auto convert = [&](const Polynomial& p) { return in_u<T>(p, precision); };
  Piece<T> piece{{}, {span.centre.map(convert), convert(span.radius)}, {}};
  PolynomialOver<T> w{{T(1)}};
  if (span.denominator != 1) {
    w = convert(span.denominator);
    const T scale = 1 / w[0];
    piece.numerator = piece.numerator.map([&](const PolynomialOver<T>& p) { return scale * p; });
    w = scale * w;
    if (w.degree() > 0) piece.denominator = w;
  }
  for (int axis = 0; axis < 3; ++axis) {
    PolynomialOver<T>& p = piece.numerator.centre[axis];
    if (p.degree() < 0) continue;
    piece.origin.centre[axis] = T::from_double(to_double(p[0]), precision);
    p = p - piece.origin.centre[axis] * w;
  }
  return piece;
}

Piece<Ball> to_piece(const TubeSpan& span, const Hodograph* reduced, long precision) {
  precision += 2 * span.degree();
  const auto convert = [&](const Polynomial& p) { return in_u<Ball>(p, precision); };
  Piece<Ball> piece = centred_piece<Ball>(span, precision);
  if (!dot(piece.origin, piece.origin).is_finite()) throw InputError("a coordinate is too large to measure");
  if (!reduced) return piece;
  const Sphere<Polynomial> direction{reduced->tangent, reduced->slope};
  const Sphere<Polynomial> turn =
      direction.map([&](const Polynomial& p) { return derivative(p) * pow(span.denominator, 2); });
  const Polynomial speed = speed_factor(span, *reduced);
  Polynomial shared = gcd(gcd(gcd(speed, turn.radius), turn.centre.x), gcd(turn.centre.y, turn.centre.z));
  Rational inside(1, 2);
  while (shared(inside) == 0) inside /= 2;
  shared *= sign(shared(inside));
  piece.set_stall({direction.map(convert), turn.map([&](const Polynomial& p) { return convert(p / shared); }),
                   convert(speed / shared * reduced->discriminant())});
  return piece;
}

template <class T>
Piece<Fast> to_fast(const Piece<T>& piece) {
  const auto convert = [](const PolynomialOver<T>& p) { return p.map([](const T& c) { return Fast(c); }); };
  return piece.map(piece.origin.map([](const T& x) { return Fast(to_double(x), 0); }), convert);
}

/// Are the errors in p far below the rounding of a double of this size?
bool is_sharp(const PolynomialOver<FastBall>& p, double size) {
  return std::ranges::all_of(p.coefficients,
                             [&](const FastBall& c) { return c.is_finite() && c.radius() < 0x1p-70 * size; });
}

Piece<Fast> fast_piece(const TubeSpan& span) {
  const Piece<FastBall> piece = centred_piece<FastBall>(span, 0);
  const auto& [centre, radius] = piece.numerator;
  const double speed = length(centre.map([](const auto& p) { return to_double(p[1]); }));
  const bool suffices = is_sharp(centre.x, speed) && is_sharp(centre.y, speed) && is_sharp(centre.z, speed) &&
                        is_sharp(radius, std::abs(to_double(radius[0]))) && is_sharp(piece.denominator, 1);
  return suffices ? to_fast(piece) : to_fast(to_piece(span, nullptr, 120));
}

/// `moves` becomes false unless the speed is seen to stay away from zero.
Bounds bounds_of(const Piece<Fast>& piece, bool& moves, const Range<Fast>& range = {}) {
  const auto jet = piece.part(range).models(fast_order / 2, 1, {});
  const Vec3<Fast> tangent = ranges(jet.direction.centre),
                   middle = tangent.map([](Fast x) { return midpoint(x); });
  const Fast along = dot(tangent, middle);
  if (!(along.mid > 2 * along.rad) && range.depth < 6)
    return join(bounds_of(piece, moves, range.child(-1)), bounds_of(piece, moves, range.child(1)));
  moves = moves && is_positive(along);
  const Fast scale = midpoint(1 / length(middle));
  return {ranges(jet.value.centre), is_positive(scale) ? scale * tangent : tangent, jet.value.radius.range()};
}

/// (m, r) and (m', r') where a span begins or ends.
struct SpanEnd {
  SpanEnd(const TubeSpan& span, const Hodograph& direction, long s) {
    const auto at = [&](const Polynomial& p) { return p(s); };
    value = (1 / at(span.denominator)) * Sphere<Polynomial>{span.centre, span.radius}.map(at);
    tangent = Sphere<Polynomial>{direction.tangent, direction.slope}.map(at);
  }
  Sphere<Algebraic> value, tangent;
};

/// Is it plain from the knots that the spline and its radius have a derivative at the end of the span?
bool is_smooth_knot(const Tube& tube, std::size_t i) {
  const NurbsCurve* nurbs = tube.spine().nurbs();
  if (!nurbs || i + 1 == tube.spine().spans().size() ||
      (!tube.radius_formula() && tube.control_radii().empty()))
    return false;
  const auto [first, last] =
      std::equal_range(nurbs->knots.begin(), nurbs->knots.end(), tube.spine().spans()[i].interval.upper);
  return last - first < nurbs->degree;
}

}  // namespace

Bounds join(const Bounds& a, const Bounds& b) {
  Bounds result{{}, {}, hull(a.radius, b.radius)};
  for (int axis = 0; axis < 3; ++axis) {
    result.centre[axis] = hull(a.centre[axis], b.centre[axis]);
    result.tangent[axis] = hull(a.tangent[axis], b.tangent[axis]);
  }
  return result;
}

double least_gap(const Bounds& a, const Bounds& b) {
  const Vec3<Fast> apart = (a.centre - b.centre).map([](Fast d) {
    return is_nonzero(d) ? Fast(std::abs(d.mid), 0) - uncertainty(d) : Fast(0);
  });
  const Fast gap = lower_end(length(apart) - a.radius - b.radius);
  return gap.is_finite() ? gap.mid : -HUGE_VAL;
}

Hodograph full_hodograph(const TubeSpan& span) {
  const Polynomial &w = span.denominator, dw = derivative(w);
  if (w == 1) return {derivative(span.centre), derivative(span.radius)};
  return {w * derivative(span.centre) - dw * span.centre, w * derivative(span.radius) - dw * span.radius};
}

Polynomial speed_factor(const TubeSpan& span, const Hodograph& reduced) {
  int axis = 0;
  while (reduced.tangent[axis] == 0) ++axis;
  return full_hodograph(span).tangent[axis] / reduced.tangent[axis];
}

Rational representative(const Ball& x) { return x.midpoint().bounds().lower; }

Chain::Chain(Tube tube, const Budget& budget)
    : tube_(std::move(tube)),
      closed_(spine().is_closed()),
      pieces_(room_for<Piece<Fast>>(spine().spans().size(), budget)),
      leaves_(std::bit_ceil(spine().spans().size())),
      tree_(room_for<Bounds>(2 * leaves_, budget)) {
  pieces_.resize(spine().spans().size());
  tree_.resize(2 * leaves_);
  parallel_for(size(), quietly(budget), [&](std::size_t i) {
    const TubeSpan exact = span(i);
    bool moves = true;
    pieces_[i] = fast_piece(exact);
    tree_[leaves_ + i] = bounds_of(pieces_[i], moves);
    if (moves) return;
    const Hodograph reduced = hodograph(exact);
    if (real_roots(speed_factor(exact, reduced), {0, 1}, budget).empty()) return;
    pieces_[i] = to_fast(to_piece(exact, &reduced, 120));
    tree_[leaves_ + i] = bounds_of(pieces_[i], moves);
  });
  for (const Piece<Fast>& piece : pieces_) bare_ = bare_ && piece.numerator.radius.degree() < 0;
  for (std::size_t i = size(); i < leaves_; ++i) tree_[leaves_ + i] = bounds(size() - 1);
  for (std::size_t k = leaves_ - 1; k > 0; --k) tree_[k] = join(tree_[2 * k], tree_[2 * k + 1]);
}

TubeSpan Chain::span(std::size_t i) const {
  TubeSpan result = tube_.span(i);
  if (result.radius.degree() >= 0 && result.radius(Rational(1, 2)) < 0) result.radius = -result.radius;
  return result;
}

Hodograph Chain::direction(std::size_t i) const {
  return pieces_[i].stall ? hodograph(span(i)) : full_hodograph(span(i));
}

Piece<Ball> Chain::piece(std::size_t i, long precision) const {
  const Hodograph reduced = pieces_[i].stall ? direction(i) : Hodograph{};
  return to_piece(span(i), pieces_[i].stall ? &reduced : nullptr, precision);
}

std::optional<std::size_t> Chain::first_corner(const Budget& budget) const {
  std::vector<char> corner(closed_ ? size() : size() - 1);
  parallel_for(corner.size(), quietly(budget), [&](std::size_t i) {
    const std::size_t j = next(i);
    if (!pieces_[i].stall && !pieces_[j].stall && is_smooth_knot(tube_, i)) return;
    const SpanEnd before(span(i), direction(i), 1), after(span(j), direction(j), 0);
    if (before.value.centre != after.value.centre)
      throw InputError("the spine has a gap at " + place(spine().spans()[i].interval, 1));
    const auto& [v, e] = before.tangent;
    const auto& [w, f] = after.tangent;
    corner[i] = static_cast<char>(before.value.radius != after.value.radius || cross(v, w) != Point{} ||
                                  f * v != e * w || dot(v, w) <= 0);
  });
  const auto found = std::ranges::find(corner, 1);
  return found == corner.end() ? std::nullopt : std::optional<std::size_t>(found - corner.begin());
}

std::optional<Point> Chain::plane_normal() const {
  const Point start = spine().spans()[0](0), zero;
  Point first, normal;
  for (const Span& span : spine().spans()) {
    const Vec3<Polynomial> offset = span.numerator - span.denominator * constant_polynomials(start);
    for (long k = 0; k <= span.degree(); ++k) {
      const Point v = offset.map([&](const Polynomial& p) { return p[k]; });
      if (first == zero) first = v;
      if (normal == zero) normal = cross(first, v);
      if (dot(normal, v) != 0) return std::nullopt;
    }
  }
  return normal == zero ? std::nullopt : std::optional(normal);
}

std::vector<std::size_t> Chain::spans_near(std::size_t first,
                                           const std::function<bool(const Bounds&)>& skip) const {
  std::vector<std::size_t> found, open{1};
  while (!open.empty()) {
    const std::size_t node = open.back(), width = leaves_ / std::bit_floor(node),
                      begin = node * width - leaves_;
    open.pop_back();
    if (begin >= size() || begin + width <= first || skip(tree_[node])) continue;
    if (width == 1) {
      found.push_back(begin);
    } else {
      open.insert(open.end(), {2 * node + 1, 2 * node});
    }
  }
  return found;
}

}  // namespace canal::detail::proximity
