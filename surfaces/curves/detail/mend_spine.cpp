// Mending a spine. Every joint gets one point and, unless it is a corner, one tangent, both from its stiffer
// side. Then each piece is fitted to its two joints, so that no change spreads along the curve.

#include <canal/algebra/bernstein.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/mending.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <algorithm>
#include <array>
#include <numbers>

namespace canal::detail {
namespace {

// How far rounding can turn a tangent, in radians: of any piece, of a short curve, and of a half circle.
constexpr double usual_kink = 0.015, short_kink = 0.05, half_circle_kink = 0.1;
constexpr double max_kink = usual_kink + 2 * half_circle_kink;
constexpr double max_sweep = 4.8;  // of one piece: an arc that nearly closes is ill determined by its ends

enum class Kind { general, conic, arc, line };  // in order of stiffness

struct Joint {
  Point point;
  std::optional<Point> tangent{};

  bool is_met_by(const SpanEnd& end) const {
    return end.point == point && (!tangent || same_direction(*tangent, end.tangent));
  }
};

/// One span, or several of one circle or line.
struct Piece {
  std::vector<Span> spans;
  Kind kind;
  std::optional<CircleData> circle;
  std::array<SpanEnd, 2> ends;
  double length;
  bool is_crooked = false;  ///< a line whose inner points are off it by rounding
  std::array<std::size_t, 2> joints{};
};

std::vector<Piece> to_pieces(const Spine& spine, bool keep_spans, const Budget& budget) {
  std::vector<Piece> pieces;
  for (const Span& span : spine.spans()) {
    budget.check();
    const auto circle = keep_spans ? std::nullopt : circle_of(span);
    const Kind kind = circle               ? Kind::arc
                      : span.degree() < 2  ? Kind::line
                      : span.degree() == 2 ? Kind::conic
                                           : Kind::general;
    Piece piece{{span}, kind, circle, {span_end(span, 0), span_end(span, 1)}, rough_length(span)};
    Piece* last = pieces.empty() ? nullptr : &pieces.back();
    if (circle && last && last->circle && last->circle->centre == circle->centre &&
        Joint{last->ends[1].point, last->ends[1].tangent}.is_met_by(piece.ends[0]) &&
        last->length + piece.length < max_sweep * separation(circle->centre, piece.ends[0].point)) {
      last->spans.push_back(span);
      last->ends[1] = piece.ends[1];
      last->length += piece.length;
    } else {
      pieces.push_back(std::move(piece));
    }
  }
  return pieces;
}

/// Makes one piece of each run of lines that is straight to within the gap.
std::vector<Piece> with_straight_runs(std::vector<Piece> pieces, double gap) {
  const auto breaks = [&](const Piece& a, const Piece& b) {
    return a.kind != Kind::line || b.kind != Kind::line || a.length == 0 || b.length == 0 ||
           separation(a.ends[1].point, b.ends[0].point) > std::min({gap, a.length / 4, b.length / 4}) ||
           angle_between(approximate(a.ends[1].tangent), approximate(b.ends[0].tangent)) > usual_kink;
  };
  std::vector<Piece> result;
  for (auto first = pieces.begin(); first != pieces.end();) {
    const auto last = std::min(std::adjacent_find(first, pieces.end(), breaks), pieces.end() - 1);
    const Point from = first->ends[0].point, chord = last->ends[1].point - from;
    Piece run{{}, Kind::line, {}, {{{from, chord}, {from + chord, chord}}}, length(approximate(chord))};
    bool straight = first != last;
    for (auto piece = first; straight && piece <= last; ++piece) {
      const Point off = cross(piece->ends[1].point - from, chord);
      straight = length(approximate(off)) < gap * run.length;
      run.is_crooked = run.is_crooked || off != Point{} ||
                       (piece != last && piece[0].ends[1].point != piece[1].ends[0].point);
      run.spans.push_back(piece->spans[0]);
    }
    if (straight) {
      result.push_back(std::move(run));
    } else {
      std::move(first, last + 1, std::back_inserter(result));
    }
    first = last + 1;
  }
  return result;
}

/// Moves the outer control points of a span to the joints, and turns the next ones onto their tangents.
Span with_ends(const Span& span, const std::array<SpanEnd, 2>& ends, const std::array<Joint, 2>& joints) {
  long degree = -1;
  for (const int side : {0, 1}) degree += ends[side].order + (joints[side].tangent ? 1 : 0);
  degree = std::max(degree, span.degree());
  const auto weights = to_bernstein(span.denominator, degree).coefficients;
  auto net = span.numerator.map([&](const Polynomial& p) { return to_bernstein(p, degree); });
  for (const int side : {0, 1}) {
    const auto& [point, tangent] = joints[side];
    for (long k = 0; k < ends[side].order + (tangent ? 1 : 0); ++k) {
      const long i = side == 0 ? k : degree - k;
      Point leg = net.map([&](const auto& p) { return p.coefficients[i]; }) - weights[i] * ends[side].point;
      if (k == ends[side].order && !same_direction(*tangent, ends[side].tangent)) {
        const double scale = length(approximate(leg)) / length(approximate(*tangent));
        const double kink = angle_between(approximate(*tangent), approximate(ends[side].tangent));
        leg = Algebraic((side == 0 ? 1 : -1) * simplest_near(scale, scale * (kink / 100 + 1e-15))) * *tangent;
      }
      for (int axis = 0; axis < 3; ++axis) net[axis].coefficients[i] = weights[i] * point[axis] + leg[axis];
    }
  }
  return {span.interval, net.map(to_polynomial), span.denominator};
}

class SpineMender {
 public:
  SpineMender(std::vector<Piece> pieces, const MendTolerance& tolerance)
      : pieces_(std::move(pieces)), tolerance_(tolerance) {}

  /// False if every joint is to stay as it is.
  bool choose_joints() {
    bool changed = std::ranges::any_of(pieces_, &Piece::is_crooked);
    for (std::size_t i = 0; i < pieces_.size(); ++i) changed = join(pieces_[i], after(i)) || changed;
    if (!changed) return false;
    for (std::size_t i = 0; i < pieces_.size(); ++i) prepare_line(i);
    for (std::size_t i = 0; i < pieces_.size(); ++i) prepare_tangent(pieces_[i], after(i));
    for (std::size_t i = 0; i < pieces_.size(); ++i) slide_end(pieces_[i], after(i));
    return true;
  }

  Mended<Spine> result(const Budget& budget) {
    for (const Piece& piece : pieces_) {
      budget.check();
      const std::array joints{joint(piece, 0), joint(piece, 1)};
      if (!piece.is_crooked && joints[0].is_met_by(piece.ends[0]) && joints[1].is_met_by(piece.ends[1])) {
        spans_.insert(spans_.end(), piece.spans.begin(), piece.spans.end());
      } else if (piece.kind != Kind::arc || !add_arcs(piece, joints)) {
        for (std::size_t i = 0; i < piece.spans.size(); ++i) add_bent(piece, i);
      }
    }
    return {Spine(std::move(spans_)), largest_};
  }

 private:
  Piece& after(std::size_t i) { return pieces_[(i + 1) % pieces_.size()]; }
  Piece& before(std::size_t i) { return pieces_[(i + pieces_.size() - 1) % pieces_.size()]; }
  Joint& joint(const Piece& piece, int side) { return joints_[piece.joints[side]]; }
  Point chord(const Piece& piece) { return joint(piece, 1).point - joint(piece, 0).point; }
  bool is_held_arc(const Piece& piece) {
    return piece.kind == Kind::arc && joint(piece, 0).tangent && joint(piece, 1).tangent;
  }
  /// Of two alike, the longer has the tangent that rounding has harmed less.
  static bool leads(const Piece& a, const Piece& b) {
    return a.kind != b.kind ? a.kind > b.kind : a.length >= b.length;
  }

  /// A half circle that is given by its radius and a chord too short by e turns its tangents by sqrt(e/r).
  double slack(const Piece& piece) const {
    if (!piece.circle) return 0;
    const Vec3<double> d = approximate(piece.ends[1].point - piece.ends[0].point);
    const double turn = std::abs(angle_between(approximate(piece.ends[0].tangent), d) - std::numbers::pi / 2);
    return turn <= half_circle_kink && turn * turn * length(d) / 2 < tolerance_.chord ? turn : 0;
  }

  bool is_rounded_kink(const Piece& a, const Piece& b, double gap) const {
    if (a.length == 0 || b.length == 0) return false;
    const double kink = angle_between(approximate(a.ends[1].tangent), approximate(b.ends[0].tangent));
    const double move = gap + kink * (leads(a, b) ? b : a).length / 4;
    if (a.kind == Kind::line && b.kind == Kind::line) return kink <= usual_kink && move < tolerance_.gap;
    if (kink <= usual_kink + slack(a) + slack(b)) return move < tolerance_.move;
    return kink <= short_kink && move < tolerance_.gap;
  }

  /// Makes the joint between a and b, or two if they do not meet. True if one of them has to change.
  bool join(Piece& a, Piece& b) {
    const SpanEnd &end = a.ends[1], &start = b.ends[0];
    const double gap = separation(end.point, start.point);
    a.joints[1] = b.joints[0] = joints_.size();
    if (gap > std::min(tolerance_.gap, std::max(a.length, b.length) / 4)) {
      joints_.insert(joints_.end(), {{end.point}, {start.point}});
      ++b.joints[0];
      return false;
    }
    const bool too_short = std::min(a.length, b.length) < 10 * gap;
    const bool a_stays = a.kind == b.kind || too_short ? a.length <= b.length : a.kind > b.kind;
    Joint made{a_stays ? end.point : start.point};
    if (same_direction(end.tangent, start.tangent) || is_rounded_kink(a, b, gap))
      made.tangent = (leads(a, b) ? end : start).tangent;
    joints_.push_back(made);
    return !made.is_met_by(end) || !made.is_met_by(start);
  }

  /// The two end tangents of a rational biarc have a rational ratio of lengths. So a line beside an arc is
  /// turned, by less than 1e-13, until its length is rational.
  void prepare_line(std::size_t i) {
    const Piece& line = pieces_[i];
    if (line.kind != Kind::line) return;
    const bool at_end = joint(line, 1).tangent && is_held_arc(after(i));
    const Point d = chord(line);
    if (!(at_end || (joint(line, 0).tangent && is_held_arc(before(i)))) || rational_root(dot(d, d))) return;
    const double size = length(approximate(d));
    const Point turned = Algebraic(decimal_near(size, size)) * unit_near(approximate(d));
    joint(line, at_end).point = at_end ? joint(line, 0).point + turned : joint(line, 1).point - turned;
  }

  void prepare_tangent(const Piece& a, const Piece& b) {
    auto& tangent = joint(a, 1).tangent;
    if (!tangent) return;
    const Piece& leader = leads(a, b) ? a : b;
    if (leader.kind == Kind::line) tangent = chord(leader);
    if (!is_held_arc(a) && !is_held_arc(b)) return;
    if (const auto size = rational_root(dot(*tangent, *tangent))) {
      tangent = *tangent / Algebraic(*size);
    } else if (leader.kind != Kind::line) {
      tangent = unit_near(approximate(*tangent));
    }
  }

  /// One arc fits a bend whose legs are equal. Moves its end along the line after it to make them so.
  void slide_end(const Piece& arc, const Piece& line) {
    if (!is_held_arc(arc) || line.kind != Kind::line) return;
    const Point u = *joint(arc, 0).tangent, v = *joint(arc, 1).tangent, d = chord(arc);
    if (dot(u, u) != 1 || dot(v, v) != 1 || u == v || dot(cross(u, v), d) != 0) return;
    const Algebraic slide = dot(d, u - v) / dot(v, v - u);
    if (std::abs(to_double(slide)) > std::min({tolerance_.gap, line.length / 4, arc.length / 4})) return;
    joint(arc, 1).point = joint(arc, 1).point + slide * v;
  }

  static std::vector<NurbsCurve> arcs_between(const Piece& piece, const std::array<Joint, 2>& joints) {
    const Point &from = joints[0].point, &to = joints[1].point, d = to - from;
    const auto mirrored = [&](const Point& t) { return 2 * dot(t, d) / dot(d, d) * d - t; };
    const auto &leaving = joints[0].tangent, &arriving = joints[1].tangent;
    if (!leaving) return {tangent_arc(from, arriving ? mirrored(*arriving) : piece.ends[0].tangent, to)};
    if (!arriving || same_direction(mirrored(*leaving), *arriving)) return {tangent_arc(from, *leaving, to)};
    if (dot(*leaving, *leaving) != dot(*arriving, *arriving)) return {};
    return rational_biarc(from, *leaving, to, *arriving);
  }

  /// Replaces an arc by one or two others. False if there are none with rational coefficients.
  bool add_arcs(const Piece& piece, const std::array<Joint, 2>& joints) {
    std::vector<Span> spans;
    for (const NurbsCurve& arc : arcs_between(piece, joints)) {
      for (Span& span : to_spans(arc)) spans.push_back(std::move(span));
    }
    const Interval whole{piece.spans.front().interval.lower, piece.spans.back().interval.upper};
    const Vec3<double> normal = normalized(approximate(piece.circle->normal));
    const double radius = separation(piece.circle->centre, piece.ends[0].point);
    const long count = std::ssize(spans);
    for (long i = 0; i < count; ++i) {
      spans[i].interval = {whole.at({i, count}), whole.at({i + 1, count})};
      const Vec3<double> start = approximate(spans[i](0) - piece.circle->centre);
      for (const auto& offset : offsets_along(spans[i], 16)) {
        const double height = dot(start + offset, normal);
        record(std::hypot(height, length(start + offset - height * normal) - radius));
      }
      spans_.push_back(std::move(spans[i]));
    }
    for (const int side : {0, 1}) record(separation(joints[side].point, piece.ends[side].point));
    return count > 0;
  }

  /// Where span i of a piece is to start.
  Joint joint_before(const Piece& piece, std::size_t i) {
    if (i == 0 || i == piece.spans.size()) return joint(piece, i != 0);
    const SpanEnd start = span_end(piece.spans[i], 0);
    if (piece.kind != Kind::line) return {start.point, start.tangent};
    const Point &from = joint(piece, 0).point, d = chord(piece);
    return {from + Algebraic(simplest_near(to_double(dot(start.point - from, d) / dot(d, d)), 1e-15)) * d, d};
  }

  void add_bent(const Piece& piece, std::size_t i) {
    const Span& span = piece.spans[i];
    const std::array ends{span_end(span, 0), span_end(span, 1)};
    const std::array joints{joint_before(piece, i), joint_before(piece, i + 1)};
    // The degree need not rise if the tangents come right by themselves, as those of a line do.
    Span bent = with_ends(span, ends, {Joint{joints[0].point}, Joint{joints[1].point}});
    if (!joints[0].is_met_by(span_end(bent, 0)) || !joints[1].is_met_by(span_end(bent, 1)))
      bent = with_ends(span, ends, joints);
    const Span change{{}, bent.numerator - span.numerator, span.denominator};
    const Vec3<double> start = approximate(change(0));
    for (const auto& offset : offsets_along(change, 24)) record(length(start + offset));
    spans_.push_back(std::move(bent));
  }

  void record(double change) { largest_ = std::max(largest_, change); }

  std::vector<Piece> pieces_;
  MendTolerance tolerance_;
  std::vector<Joint> joints_;
  std::vector<Span> spans_;
  double largest_ = 0;
};

}  // namespace

SpanEnd span_end(const Span& span, int side) {
  const Algebraic weight = span.denominator(side);
  SpanEnd end{span.numerator.map([&](const Polynomial& p) { return p(side) / weight; })};
  Vec3<Polynomial> numerator = span.numerator;
  Polynomial denominator = span.denominator;
  for (long order = 1; order <= span.degree(); ++order) {
    numerator = derivative(numerator);
    denominator = derivative(denominator);
    const Point rate =
        numerator.map([&](const Polynomial& p) { return p(side); }) - denominator(side) * end.point;
    if (rate != Point{}) return {end.point, rate / (side == 1 && order % 2 == 0 ? -weight : weight), order};
  }
  return end;
}

bool same_direction(const Point& v, const Point& w) { return cross(v, w) == Point{} && dot(v, w) > 0; }

std::vector<std::size_t> doubtful_joints(const Spine& spine) {
  const NurbsCurve* nurbs = spine.nurbs();
  const auto& spans = spine.spans();
  std::vector<std::size_t> joints;
  std::size_t knot = 0;
  for (std::size_t i = 0; i + 1 < spans.size(); ++i) {
    const Rational& t = spans[i].interval.upper;
    while (nurbs && nurbs->knots[knot] != t) ++knot;
    if (!nurbs || nurbs->knots[knot + nurbs->degree - 1] == t) joints.push_back(i);
  }
  joints.push_back(spans.size() - 1);
  return joints;
}

Mended<Spine> mend_spine(const Spine& spine, const MendTolerance& tolerance, bool keep_spans,
                         const Budget& budget) {
  const auto& spans = spine.spans();
  const auto is_settled = [&](std::size_t i) {
    const SpanEnd end = span_end(spans[i], 1), start = span_end(spans[(i + 1) % spans.size()], 0);
    if (end.point != start.point) return separation(end.point, start.point) > tolerance.gap;
    return same_direction(end.tangent, start.tangent) ||
           angle_between(approximate(end.tangent), approximate(start.tangent)) > max_kink;
  };
  if (std::ranges::all_of(doubtful_joints(spine), is_settled)) return {spine};
  SpineMender mender(with_straight_runs(to_pieces(spine, keep_spans, budget), tolerance.gap), tolerance);
  return mender.choose_joints() ? mender.result(budget) : Mended<Spine>{spine};
}

}  // namespace canal::detail
