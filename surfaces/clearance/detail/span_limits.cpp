#include <canal/surfaces/clearance/detail/span_limits.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/pair_search.hpp>

namespace canal::detail::proximity {

Least::Least(long digits, const std::optional<Ball>& cutoff) : digits_(digits) {
  if (!cutoff) return;
  lower_ = upper_end(with_precision(*cutoff, precision()));
  upper_ = upper_end(*lower_ + tolerance(digits) * *lower_);
}

void Least::lower_to(const Ball& bound) {
  if (!lower_ || seems_below(bound, *lower_)) lower_ = bound;
}

void Least::add(Candidate candidate) {
  const Ball& value = candidate.value;
  if (upper_ && is_positive(value - *upper_)) return;
  lower_to(lower_end(value - tolerance(digits_) * abs(value)));
  if (best() && !is_negative(value - best()->value)) return candidates_.push_back(std::move(candidate));
  upper_ = upper_end(value);
  std::erase_if(candidates_, [&](const Candidate& other) { return is_positive(other.value - *upper_); });
  candidates_.insert(candidates_.begin(), std::move(candidate));
}

void scan(const Chain& chain, const SpanScan& how, Least& least, const Budget& budget) {
  std::vector<std::pair<double, std::size_t>> order(chain.size());
  parallel_for(order.size(), quietly(budget), [&](std::size_t i) {
    const double estimate = how.estimate(chain.piece(i));
    order[i] = {std::isnan(estimate) ? HUGE_VAL : estimate, i};
  });
  std::ranges::sort(order);
  // Each batch works with the bound from those before it, so threads change nothing.
  for (std::size_t done = 0, batch = 1; done < order.size();
       done += batch, batch = std::min<std::size_t>(2 * batch, 1024)) {
    std::vector<std::vector<Candidate>> found(std::min(batch, order.size() - done));
    const DoubleBall bound = least.lower() ? DoubleBall(*least.lower()) : DoubleBall::anything();
    parallel_for(found.size(), quietly(budget), [&](std::size_t k) {
      const std::size_t i = order[done + k].second;
      const auto is_above = [&](const Piece<DoubleBall>& part) { return how.is_above(part, bound); };
      if (how.singular_span == i || (done == 0 && !least.lower()) ||
          !holds_on_parts(chain.piece(i), 6, is_above))
        found[k] = how.solve(i);
    });
    for (auto& candidates : found) {
      for (Candidate& candidate : candidates) least.add(std::move(candidate));
    }
  }
}

std::vector<RealRoot> points_of(Polynomial p, const Polynomial& excluded, bool ends, const Budget& budget) {
  std::vector<RealRoot> points;
  if (excluded == 0) return points;
  const auto add = [&](const Rational& s) {
    if (excluded(s) != 0) points.emplace_back(Polynomial::variable() - s, Interval{s, s});
  };
  if (p == 0) {
    for (long k = 2; points.empty(); ++k) add(Rational(1, k));
  } else {
    for (Polynomial common = gcd(p, excluded); common.degree() > 0; common = gcd(p, common)) p /= common;
    points = real_roots(p, {0, 1}, budget);
  }
  for (long s = 0; ends && s < 2; ++s) add(s);
  return points;
}

namespace {

using Fast = DoubleBall;
using Models = Vec3<Model<Fast>>;

/// Enough that the tests on a cubic drop no term.
constexpr long filter_order = 12;

Ball value_at(const Polynomial& p, const Ball& s) { return to_balls(p, s.precision())(s); }

/// The candidate with the radius sqrt(top/bottom) at s, where neither is zero.
Candidate radius_at(ContactKind kind, std::size_t span, RealRoot s, const Polynomial& top,
                    const Polynomial& bottom, const Least& least, const Budget& budget) {
  Candidate candidate{kind, {}, {}};
  with_enough_precision(s, least.precision(), budget, [&](const Ball& x) {
    const Ball square = value_at(top, x) / value_at(bottom, x);
    if (!is_positive(square) || square.accuracy() < least.precision()) return false;
    candidate.value = sqrt(square);
    candidate.places.fill({span, 2 * x - 1});
    return true;
  });
  candidate.square = [=] {
    const RationalFunction square(top, bottom);
    return square.is_constant() ? square(0) : square(s.value());
  };
  return candidate;
}

Jet<Ball> jet_at(const Chain& chain, const Place& place, int derivatives) {
  return chain.piece(place.span, 2 * place.u.precision()).at(place.u.midpoint(), derivatives);
}

/// An end of the spine, with its tangent.
struct End {
  End(const Chain& chain, int end)
      : place{end == 0 ? 0 : chain.size() - 1, 2 * end - 1},
        point(chain.spine().spans()[place.span](end)),
        tangent(chain.direction(place.span).tangent.map([&](const Polynomial& p) { return p(end); })) {}

  Place place;
  Point point, tangent;
};

/// The spine as an end sees it: the chord d from the end, and the end's tangent v.
class ViewFromEnd {
 public:
  ViewFromEnd(const Chain& chain, int end) : chain_(chain), end_(chain, end) {
    const Piece<Fast>& own = chain.piece(end_.place.span);
    from_ = own.origin;
    offset_ = own.at(2 * end - 1, 0, from_).value.centre;
    unit_ = normalized(to_balls(end_.tangent, 64)).map([](const Ball& x) { return Fast(x); });
  }

  const End& end() const { return end_; }

  Vec3<Fast> middle_chord(const Piece<Fast>& piece) const {
    return piece.at(0, 0, from_).value.centre - offset_;
  }
  const Vec3<Fast>& unit() const { return unit_; }

  struct Rounded {
    Models d, tangent, v;  // v is a unit vector
  };
  Rounded on(const Piece<Fast>& part) const {
    auto jet = part.models(filter_order, 1, from_);
    return {jet.value.centre - constant_models(offset_), std::move(jet.direction.centre),
            constant_models(unit_)};
  }

  struct Exact {
    Vec3<Polynomial> d, tangent, v;  // the chord is d/w
    Polynomial w;
  };
  Exact on(std::size_t i) const {
    const Span& span = chain_.spine().spans()[i];
    return {span.numerator - span.denominator * constant_polynomials(end_.point), chain_.direction(i).tangent,
            constant_polynomials(end_.tangent), span.denominator};
  }

 private:
  const Chain& chain_;
  End end_;
  Sphere<Fast> from_;
  Vec3<Fast> offset_, unit_;
};

/// Zero where the end's circle can touch the body: the ball that is tangent at the end and passes through
/// m(t) is tangent there too.
template <class T>
T end_body_condition(const Vec3<T>& d, const Vec3<T>& tangent, const Vec3<T>& v) {
  const Vec3<T> across = cross(d, v);
  const T half = dot(across, across) * dot(d, tangent);
  return half + half - dot(d, d) * dot(across, cross(tangent, v));
}

/// The line in which the two end planes meet: foot + k * along, where `foot` is nearest to the start.
struct EndPlanes {
  explicit EndPlanes(const Chain& chain)
      : start(chain, 0),
        end(chain, 1),
        chord(end.point - start.point),
        along(cross(start.tangent, end.tangent)) {
    if (along != Point{}) foot = dot(end.tangent, chord) / dot(along, along) * cross(along, start.tangent);
  }

  /// The contact at x, taken from the start.
  Candidate contact(ContactKind kind, const Point& x, long precision) const {
    const Algebraic square = std::max(dot(x, x), dot(x - chord, x - chord));
    return {kind,
            sqrt(to_ball(square, precision + 8)),
            {start.place, end.place},
            [point = start.point + x, precision] { return to_balls(point, precision); },
            [=] { return Algebraic(square); }};
  }

  End start, end;
  Point chord, along, foot;
};

}  // namespace

void add_curvature(const Chain& chain, Least& least, const Budget& budget) {
  const auto estimate = [](const Piece<Fast>& piece) {
    double least_radius = HUGE_VAL;
    for (const int u : {-1, 0, 1}) {
      const Jet<Fast> jet = piece.at(u, 2);
      const double speed = length(jet.first.centre).mid;
      least_radius = std::min(least_radius,
                              speed * speed * speed / length(cross(jet.first.centre, jet.second.centre)).mid);
    }
    return least_radius;
  };
  const auto is_above = [](const Piece<Fast>& part, Fast bound) {
    const auto jet = part.models(filter_order, 2, part.origin);
    const Vec3<Fast> v = ranges(jet.first.centre), turn = cross(v, ranges(jet.second.centre));
    if (const Fast speed = lower_end(length(v)); is_positive(speed * speed * speed - bound * length(turn)))
      return true;
    const Models binormal = cross(jet.first.centre, jet.second.centre);
    const Model<Fast> square = dot(jet.first.centre, jet.first.centre);
    return is_positive_throughout(square * square * square - bound * bound * dot(binormal, binormal));
  };
  const auto solve = [&](std::size_t i) {
    // With m' = g h / w^2, the curvature is |h x h'| w^2 / (g |h|^3).
    const TubeSpan span = chain.span(i);
    const Hodograph direction = chain.direction(i);
    const Vec3<Polynomial>&h = direction.tangent, binormal = cross(h, derivative(h));
    const RationalFunction reduced(dot(binormal, binormal), pow(speed_factor(span, direction), 2));
    const Polynomial &w = span.denominator, a = dot(h, h), &b = reduced.numerator(), &g = reduced.denominator();
    std::vector<Candidate> found;
    for (const RealRoot& s : real_roots(g, {0, 1}, budget)) {
      const Place place{i, 2 * to_ball(s, least.precision()) - 1};
      found.push_back({ContactKind::curvature,
                       0,
                       {place, place},
                       [&chain, place] { return jet_at(chain, place, 0).value.centre; },
                       [] { return Algebraic(0); }});
    }
    if (!found.empty()) return found;
    const Polynomial critical = (derivative(b) * a * g - b * (3 * derivative(a) * g + a * derivative(g))) * w +
                                4 * a * b * g * derivative(w);
    const Polynomial top = a * a * a * g, bottom = b * pow(w, 4);
    for (const RealRoot& s : points_of(critical, b, true, budget)) {
      Candidate& candidate =
          found.emplace_back(radius_at(ContactKind::curvature, i, s, top, bottom, least, budget));
      candidate.point = [&chain, place = candidate.places[0]]() mutable {
        // Where the speed vanishes, the centre of curvature is a limit.
        if (chain.piece(place.span).stall)
          place.u = with_precision(place.u, 8 * place.u.precision()).midpoint() *
                    (1 - scaled(with_precision(1, 8 * place.u.precision()), -place.u.precision()));
        const Jet<Ball> jet = jet_at(chain, place, 2);
        const Vec3<Ball>&v = jet.first.centre, normal = cross(v, jet.second.centre);
        return jet.value.centre + dot(v, v) / dot(normal, normal) * cross(normal, v);
      };
    }
    return found;
  };
  scan(chain, {estimate, is_above, solve}, least, budget);
}

void add_end_body(const Chain& chain, int end, Least& least, const Budget& budget) {
  const ViewFromEnd view(chain, end);
  const auto estimate = [&](const Piece<Fast>& piece) {
    const Vec3<Fast> d = view.middle_chord(piece);
    return dot(d, d).mid / length(cross(d, view.unit())).mid;
  };
  const auto is_above = [&](const Piece<Fast>& part, Fast bound) {
    const auto [d, tangent, v] = view.on(part);
    if (is_positive(length(ranges(d)) - 2 * bound)) return true;
    const Models across = cross(d, v);
    const Model<Fast> square = dot(d, d);
    return is_positive_throughout(square * square - 4 * bound * bound * dot(across, across)) ||
           is_nonzero(end_body_condition(d, tangent, v).range());
  };
  const auto solve = [&](std::size_t i) {
    auto [d, tangent, v, w] = view.on(i);
    // On its own span the chord vanishes at the end. The condition is homogeneous in it, so that zero can go.
    const Polynomial scale = i == view.end().place.span ? Polynomial::variable() - end : Polynomial(1);
    d = d.map([&](const Polynomial& p) { return p / scale; });
    const Vec3<Polynomial> normal = cross(d, v);
    const Polynomial across = dot(normal, normal);
    std::vector<Candidate> found;
    for (const RealRoot& s : points_of(end_body_condition(d, tangent, v), across, false, budget)) {
      const Polynomial top = pow(scale * dot(d, d), 2) * dot(v, v), bottom = 4 * across * w * w;
      Candidate& candidate =
          found.emplace_back(radius_at(ContactKind::end_body, i, s, top, bottom, least, budget));
      candidate.places[0] = view.end().place;
      candidate.point = [&chain, from = view.end(), place = candidate.places[1], radius = candidate.value] {
        const Vec3<Ball> e = to_balls(from.point, 2 * radius.precision()),
                         axis = to_balls(from.tangent, 2 * radius.precision());
        return e + radius * normalized(cross(axis, cross(jet_at(chain, place, 0).value.centre - e, axis)));
      };
    }
    return found;
  };
  scan(chain, {estimate, is_above, solve, view.end().place.span}, least, budget);
}

void add_cap_body(const Chain& chain, int end, Least& least, const Budget& budget) {
  // The body touches the end's plane where it runs parallel to it, and that point must lie within the cap.
  const ViewFromEnd view(chain, end);
  const auto estimate = [&](const Piece<Fast>& piece) { return length(view.middle_chord(piece)).mid; };
  const auto is_above = [&](const Piece<Fast>& part, Fast bound) {
    const auto [d, tangent, v] = view.on(part);
    const Fast height = abs(dot(d, v).range());
    return is_positive(height - bound) || is_nonzero(dot(tangent, v).range()) ||
           is_positive(length(ranges(cross(d, v))) - height);
  };
  const auto solve = [&](std::size_t i) {
    const auto [d, tangent, v, w] = view.on(i);
    const Vec3<Polynomial> normal = cross(d, v);
    const Polynomial top = pow(dot(d, v), 2), inside = top - dot(normal, normal), bottom = dot(v, v) * w * w;
    std::vector<Candidate> found;
    for (RealRoot s : points_of(dot(tangent, v), inside, false, budget)) {
      Ball margin;
      with_enough_precision(s, 32, budget,
                            [&](const Ball& x) { return is_nonzero(margin = value_at(inside, x)); });
      if (is_negative(margin)) continue;
      Candidate& candidate =
          found.emplace_back(radius_at(ContactKind::cap_body, i, s, top, bottom, least, budget));
      candidate.places[0] = view.end().place;
      candidate.point = [&chain, from = view.end(), place = candidate.places[1]] {
        const long precision = 2 * place.u.precision();
        const Vec3<Ball> m = jet_at(chain, place, 0).value.centre,
                         axis = normalized(to_balls(from.tangent, precision));
        return m - dot(m - to_balls(from.point, precision), axis) * axis;
      };
    }
    return found;
  };
  scan(chain, {estimate, is_above, solve}, least, budget);
}

void add_end_end(const Chain& chain, Least& least) {
  // The point of both end planes that is equally far from both ends [Maekawa et al. 1998, (7)-(9)].
  const EndPlanes planes(chain);
  const auto add = [&](const Point& x) {
    least.add(planes.contact(ContactKind::end_end, x, least.precision()));
  };
  const Point &d = planes.chord, &n = planes.along;
  if (n == Point{}) {
    if (dot(d, planes.start.tangent) == 0) add(d / 2);
    return;
  }
  const Algebraic excess = dot(d, d) / 2 - dot(planes.foot, d), rate = dot(n, d);
  if (excess == 0) add(planes.foot);
  if (excess != 0 && rate != 0) add(planes.foot + excess / rate * n);
}

void add_cap_end(const Chain& chain, Least& least) {
  // One rim first reaches the other end's plane at a foot on their common line.
  const EndPlanes planes(chain);
  const Point& n = planes.along;
  if (n == Point{}) return;
  for (const Point& x : {planes.foot, planes.foot + dot(planes.chord, n) / dot(n, n) * n})
    least.add(planes.contact(ContactKind::cap_end, x, least.precision()));
}

}  // namespace canal::detail::proximity
