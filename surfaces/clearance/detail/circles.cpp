#include <canal/surfaces/clearance/detail/circles.hpp>

#include <canal/algebra/roots.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/surfaces/clearance/detail/gap_test.hpp>
#include <canal/surfaces/clearance/detail/pipe_limits.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <deque>

// With (h, e) the direction of (m', r'), the circle at t is where the sphere meets the plane
// (x - m).h + r e = 0.

namespace canal::detail::proximity {
namespace {

using Fast = DoubleBall;
using Models = Vec3<Model<Fast>>;

constexpr long order = 4, witness_digits = 6;

template <class M>
struct Circle {
  Vec3<M> centre, axis;  // the axis is as long as the radius

  explicit Circle(const Jet<M>& jet) {
    const auto& [h, e] = jet.direction;
    const M scale = jet.value.radius * reciprocal(dot(h, h));
    centre = jet.value.centre - scale * e * h;
    axis = scale * sqrt(dot(jet.direction, jet.direction)) * h;
  }
};

/// 1 or -1 if each circle(x) lies on that side of each plane normal(y).p + offset(y) = 0; otherwise 0.
int side_of(const Circle<Model<Fast>>& circle, const Models& normal, const Model<Fast>& offset) {
  const Affine<Fast> height = bilinear<Fast>(1, {circle.centre}, {normal}, {}, offset);
  const int side = height.constant.mid > 0 ? 1 : -1;
  if (!is_nonzero(height.range())) return 0;
  Vec3<Affine<Fast>> tilt;
  for (int k = 0; k < 3; ++k) {
    const int i = (k + 1) % 3, j = (k + 2) % 3;
    tilt[k] =
        SumOfProducts<Fast>().add(1, circle.axis[i], normal[j]).add(-1, circle.axis[j], normal[i]).affine();
  }
  // The margin is concave in (x, y), so the corners decide.
  for (const int x : {-1, 1}) {
    for (const int y : {-1, 1}) {
      if (!is_positive(side * height(x, y) - length(tilt.map([&](const Affine<Fast>& f) { return f(x, y); }))))
        return 0;
    }
  }
  return side;
}

/// A part of a span with its circles and planes, taken from one origin.
struct Strip {
  Strip(Piece<Fast> part, const Sphere<Fast>& from)
      : piece(std::move(part)), jet(piece.models(order, 2, from)), circle(jet) {}

  /// Do the circles of `other` miss the planes of this strip?
  bool planes_miss(const Strip& other) const {
    return side_of(other.circle, jet.direction.centre, -dot(jet.value, jet.direction)) != 0;
  }

  /// The sign of the speed at which the planes of this strip sweep past each point of the other's circles.
  int sweep(const Strip& other) const {
    if (!piece.stall)
      return side_of(other.circle, jet.second.centre, -dot(jet.value, jet.second) - dot(jet.first, jet.first));
    const auto model = [](const PolynomialOver<Fast>& p) { return Model<Fast>(p.coefficients, order); };
    const Sphere<Model<Fast>> turn = piece.stall->turn.map(model);
    return side_of(other.circle, turn.centre, -dot(jet.value, turn) - model(piece.stall->advance));
  }

  Piece<Fast> piece;
  Jet<Model<Fast>> jet;
  Circle<Model<Fast>> circle;
};

/// The two points in which a circle meets a sphere, and their heights over that sphere's plane.
struct Meeting {
  Meeting(const Circle<Fast>& circle, const Jet<Fast>& sphere) {
    const Vec3<Fast> d = sphere.value.centre - circle.centre;
    const Fast square = dot(circle.axis, circle.axis), r = sphere.value.radius,
               k = scaled(square + dot(d, d) - r * r, -1);
    const Vec3<Fast> sideways = cross(circle.axis, d) / sqrt(square),
                     towards = cross(sideways, circle.axis) / sqrt(square);
    const Fast offset = dot(sideways, sideways);
    discriminant = square * offset - k * k;
    for (int branch = 0; branch < 2; ++branch) {
      points[branch] =
          circle.centre + (k * towards + (2 * branch - 1) * sqrt(discriminant) * sideways) / offset;
      heights[branch] =
          dot(points[branch] - sphere.value.centre, sphere.direction.centre) + r * sphere.direction.radius;
    }
  }

  Fast discriminant;  // negative if they do not meet
  std::array<Vec3<Fast>, 2> points;
  std::array<Fast, 2> heights;
};

Jet<Fast> enclosure(const Jet<Model<Fast>>& jet) {
  const auto range = [](const Model<Fast>& p) { return p.range(); };
  return {jet.value.map(range), {}, {}, jet.direction.map(range)};
}

Contact contact_at(const Chain& chain, ContactKind kind, const PlacePair& places, const Vec3<Ball>& point) {
  return {kind,
          {rounded(chain, places[0], witness_digits), rounded(chain, places[1], witness_digits)},
          rounded(point.map([](const Ball& x) { return x.midpoint(); }), witness_digits)};
}

/// The search on one pair of spans.
class SpanPair {
 public:
  SpanPair(const Chain& chain, std::size_t i, std::size_t j)
      : chain_(chain), spans_{i, j}, from_(chain.piece(i).origin) {}

  /// Breadth first, so that a crossing is met before a tangency uses up the steps.
  Verdict<Contact> run(long steps, const Budget& budget) const {
    std::deque<Cell> open{{}};
    for (; !open.empty(); open.pop_front()) {
      budget.check();
      const Cell cell = open.front();
      if (--steps < 0 || cell[0].depth > 40) {
        const auto near = [&](int k) {
          return place(chain_.spine().spans()[spans_[k]].interval,
                       Rational::from_double((1 + cell[k].centre.mid) / 2));
        };
        return Undecided{"the surface comes too close to itself to decide, near " + near(0) + " and " +
                         near(1)};
      }
      if (spans_[0] == spans_[1] && is_positive(cell[0].at(-1) - cell[1].at(1))) continue;
      const bool adjoin = chain_.adjoin(spans_[0], cell[0], spans_[1], cell[1]);
      const Strip a(chain_.piece(spans_[0]).part(cell[0]), from_),
          b(chain_.piece(spans_[1]).part(cell[1]), from_);
      if (adjoin ? sweep_once(a, b) : are_apart(a, b)) continue;
      if (!adjoin) {
        if (auto contact = crossing(cell, a, b)) return Refuted<Contact>{std::move(*contact)};
      }
      const auto size = [](const Strip& strip) {
        return length(ranges(strip.jet.value.centre).map([](Fast x) { return uncertainty(x); })).mid;
      };
      const long lead = cell[0].depth - cell[1].depth;
      const int k = adjoin || std::abs(lead) > 6 ? lead > 0 : size(b) > size(a);
      for (const int side : {-1, 1}) {
        open.push_back(cell);
        open.back()[k] = cell[k].child(side);
      }
    }
    return Proved{};
  }

 private:
  using Cell = std::array<Range<Fast>, 2>;

  /// If the planes sweep past a point in one direction only, it lies in only one of them.
  static bool sweep_once(const Strip& a, const Strip& b) {
    const int sweep = a.sweep(a);
    return sweep != 0 && b.sweep(a) == sweep;
  }

  static bool are_apart(const Strip& a, const Strip& b) {
    if (b.planes_miss(a) || a.planes_miss(b) ||
        GapTest<Fast>{0, 0, false, fast_order}(a.piece, b.piece).cleared)
      return true;
    const Meeting meeting(Circle(enclosure(a.jet)), enclosure(b.jet));
    return is_negative(meeting.discriminant) ||
           (is_nonzero(meeting.heights[0]) && is_nonzero(meeting.heights[1]));
  }

  /// One circle of `a` meets every sphere of `b`, in a point that passes from one side of b's planes to the
  /// other.
  std::optional<Contact> crossing(const Cell& cell, const Strip& a, const Strip& b) const {
    const Fast x(0.140625, 0);  // off the middle, where symmetric tubes touch
    const Jet<Fast> own = a.piece.at(x, 1, from_);
    if (!is_positive(dot(own.direction, own.direction))) return std::nullopt;
    const Circle circle(own);
    if (!is_positive(Meeting(circle, enclosure(b.jet)).discriminant)) return std::nullopt;
    const auto at = [&](double y) { return Meeting(circle, b.piece.at(Fast(y, 0), 1, from_)); };
    for (int branch = 0; branch < 2; ++branch) {
      const Fast first = at(-1).heights[branch];
      if (!is_negative(first * at(1).heights[branch])) continue;
      double y = 0;
      for (int k = 1; k < 50; ++k) y += std::ldexp(first.mid * at(y).heights[branch].mid > 0 ? 1 : -1, -k);
      const auto exact = [](Fast value) { return as_ball(value, 128); };
      return contact_at(
          chain_, ContactKind::body_body,
          {Place{spans_[0], exact(cell[0].at(x))}, Place{spans_[1], exact(cell[1].at(Fast(y, 0)))}},
          at(y).points[branch].map(exact) + from_.centre.map(exact));
    }
    return std::nullopt;
  }

  const Chain& chain_;
  std::array<std::size_t, 2> spans_;
  Sphere<Fast> from_;
};

/// The point of a circle at which the planes stand still, or come nearest to it.
Contact local_failure(const Chain& chain, ContactKind kind, const Place& place) {
  const Jet<Ball> jet = chain.piece(place.span, 128).at(place.u.midpoint(), 2);
  const Vec3<Ball>& h = jet.direction.centre;
  const Vec3<Ball> centre = jet.value.centre - jet.value.radius * jet.direction.radius / dot(h, h) * h;
  if (kind == ContactKind::corner) return contact_at(chain, kind, {place, place}, jet.value.centre);
  if (kind == ContactKind::pinch) return contact_at(chain, kind, {place, place}, centre);
  const Ball radius = jet.value.radius * sqrt(abs(dot(jet.direction, jet.direction)) / dot(h, h));
  Vec3<Ball> binormal = cross(h, jet.second.centre);
  Ball cosine = 1;
  if (is_positive(length(binormal))) {
    const Ball sweep = dot(jet.first, jet.first) + dot(jet.value, jet.second) - dot(centre, jet.second.centre);
    cosine = clamped(sweep * length(h) / (radius * length(binormal)));
  }
  for (int axis = 0; !is_positive(length(binormal)) && axis < 3; ++axis)
    binormal = cross(h, Vec3<Ball>{axis == 0, axis == 1, axis == 2});
  const Vec3<Ball> point = centre + radius * (cosine * normalized(cross(binormal, h)) +
                                              sqrt(1 - cosine * cosine) * normalized(binormal));
  return contact_at(chain, kind, {place, place}, point);
}

struct Regularity {
  int sweep = 0;  // its sign on the whole span, if that is regular
  std::optional<Contact> failure{};
};

Regularity exact_regularity(const Chain& chain, std::size_t i, const Budget& budget) {
  const TubeSpan span = chain.span(i);
  const Hodograph direction = hodograph(span);
  require_real_envelope(direction, span.interval);
  const auto& [h, e] = direction;
  const Polynomial f = direction.discriminant(), g = speed_factor(span, direction),
                   rw = span.radius * span.denominator;
  const auto fails_at = [&](ContactKind kind, const Ball& s) {
    return Regularity{0, local_failure(chain, kind, {i, 2 * s - 1})};
  };
  const Ball middle = Ball::from_double(0.5, 64);
  if (rw == 0) return fails_at(ContactKind::pinch, middle);
  for (const RealRoot& s : real_roots(span.radius * f, {0, 1}, budget))
    return fails_at(ContactKind::pinch, to_ball(s, 64));

  // Round a circle, the planes sweep at a speed proportional to (mean + amplitude * cos(angle)) / g.
  const Vec3<Polynomial> binormal = cross(h, derivative(h));
  const Polynomial mean = rw * (derivative(e) * dot(h, h) - e * dot(h, derivative(h))) - g * f * dot(h, h);
  const RationalFunction margin(mean * mean - rw * rw * f * dot(binormal, binormal), g * g);
  if (margin == 0) return fails_at(ContactKind::curvature, middle);
  for (const RealRoot& s : real_roots(margin.numerator(), {0, 1}, budget))
    return fails_at(ContactKind::curvature, to_ball(s, 64));
  for (RealRoot& s : real_roots(RationalFunction(mean, g).denominator(), {0, 1}, budget)) {
    if (s.multiplicity() % 2 == 1 && s.compare(0) != 0 && s.compare(1) != 0)
      return fails_at(ContactKind::curvature, to_ball(s, 64));
  }
  Rational s(1, 2);
  while (g(s) == 0) s /= 2;
  return margin(s) < 0 ? fails_at(ContactKind::curvature, Ball(s, 64)) : Regularity{sign(mean(s))};
}

Regularity regularity(const Chain& chain, std::size_t i, const Budget& budget) {
  int sweep = 0;
  const bool plain = !chain.piece(i).stall && holds_on_parts(chain.piece(i), 8, [&](const Piece<Fast>& part) {
    const Strip strip(part, part.origin);
    const int own = is_positive(strip.jet.value.radius.range()) &&
                            is_positive(dot(strip.jet.direction, strip.jet.direction).range())
                        ? strip.sweep(strip)
                        : 0;
    if (sweep == 0) sweep = own;
    return own != 0 && own == sweep;
  });
  return plain ? Regularity{sweep} : exact_regularity(chain, i, budget);
}

std::optional<Contact> first_singularity(const Chain& chain, const Budget& budget) {
  std::vector<Regularity> spans(chain.size());
  parallel_for(chain.size(), quietly(budget), [&](std::size_t i) { spans[i] = regularity(chain, i, budget); });
  if (const auto span = chain.first_corner(budget))
    return local_failure(chain, ContactKind::corner, {*span, 1});
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (spans[i].failure) return spans[i].failure;
    // Where the sweep turns round at a knot, the surface folds back along that circle.
    if (i > 0 && spans[i].sweep != spans[i - 1].sweep)
      return local_failure(chain, ContactKind::curvature, {i, -1});
  }
  return std::nullopt;
}

}  // namespace

Verdict<Contact> circles_are_disjoint(const Chain& chain, long steps, const Budget& budget) {
  if (auto contact = first_singularity(chain, budget)) return Refuted<Contact>{std::move(*contact)};
  std::vector<Undecided> open;
  for (std::size_t done = 0, batch = 4; done < chain.size() && open.size() < 8;
       done += batch, batch = std::min<std::size_t>(2 * batch, 256)) {
    std::vector<Verdict<Contact>> verdicts(std::min(batch, chain.size() - done), Proved{});
    parallel_for(verdicts.size(), quietly(budget), [&](std::size_t k) {
      const std::size_t i = done + k;
      for (const std::size_t j :
           chain.spans_near(i, [&](const Bounds& other) { return least_gap(chain.bounds(i), other) > 0; })) {
        // After one pair is undecided, only a crossing can change the answer, and those show early.
        Verdict<Contact> verdict = SpanPair(chain, i, j).run(verdicts[k].proved() ? steps : steps / 32, budget);
        if (!verdict.proved()) verdicts[k] = std::move(verdict);
        if (verdicts[k].refuted()) return;
      }
    });
    for (Verdict<Contact>& verdict : verdicts) {
      if (verdict.refuted()) return std::move(verdict);
      if (verdict.undecided()) open.push_back({verdict.reason()});
    }
  }
  if (!open.empty()) return open.front();
  return Proved{};
}

}  // namespace canal::detail::proximity
