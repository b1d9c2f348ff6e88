#include <canal/surfaces/canal/detail/rounding.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/enclosed_span.hpp>
#include <canal/surfaces/canal/detail/packed.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/nurbs/detail/reduce.hpp>
#include <canal/surfaces/nurbs/detail/round_net.hpp>

namespace canal::detail {
namespace {

constexpr double narrowest = 0x1p-50;  // of a patch or an arc; its ends must be exact doubles

Ball reciprocal(const Ball& x) { return 1 / x; }

RoundedBall rounded(const Ball& x) { return round_ball(x); }

[[gnu::always_inline]] inline RoundedBall rounded(const FastBall& x) {
  if (!is_nonzero(x)) return {0, magnitude(x)};
  return {x.hi, std::abs(x.lo) + x.rad + unit_roundoff * std::abs(x.hi)};
}

/// The coefficients of s^i (1 - s)^(degree - i): Bernstein's times binomials, which cancel in a quotient.
template <class T>
PolynomialOver<T> scaled_bernstein(PolynomialOver<T> p, long degree) {
  auto& c = p.coefficients;
  c.resize(degree + 1);
  for (long level = degree; level > 0; --level) {
    for (long i = 1; i <= level; ++i) c[i] = c[i] + c[i - 1];
  }
  return p;
}

template <class T>
auto restriction(double from, double width, long precision) {
  return [=](const auto& p) {
    return restricted(p, T::from_double(from, precision), T::from_double(width, precision));
  };
}

/// A field of points, in the form of a NormalField.
template <class T>
using PointField = std::array<PackedPolynomial<T>, 3>;

/// Rounds one field of points in balls of type T.
template <class T>
class Rounder {
 public:
  Rounder(const PlacePatch& place, long precision, const Budget& budget)
      : place_(place), precision_(precision), budget_(budget), root_half_(sqrt(number(0.5))) {}

  /// Empty if the balls are too wide.
  std::vector<Patch> run(const PointField<T>& points, double from, double to) {
    if (!subdivide(points, from, to)) patches_.clear();
    return std::move(patches_);
  }

 private:
  using Forms = PointField<T>;  // in that basis
  /// A column of the net, as a combination of the three forms.
  using Column = std::array<T, 3>;

  T number(double x) const { return T::from_double(x, precision_); }

  /// The blossom of the circle at two parameters.
  Column column(double u, double v) const {
    const auto parameter = [&](double x) {
      const int quarter = std::min(static_cast<int>(4 * x), 3);
      return circle_parameter(quarter, number(4 * x - quarter), root_half_);
    };
    const auto a = parameter(u), b = parameter(v);
    return {a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[1] * b[1]};
  }

  /// The columns but the last, which repeats the first.
  std::vector<Column> columns(const std::vector<double>& cuts) const {
    std::vector<Column> result;
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
      result.push_back(column(cuts[i], cuts[i]));
      result.push_back(column(cuts[i], cuts[i + 1]));
    }
    return result;
  }

  /// Row i of the net, in homogeneous coordinates.
  void fill_row(const Forms& forms, long i, const std::vector<Column>& columns,
                std::vector<Packed<T>>& row) const {
    const Packed<T>&a = forms[0].coefficients[i], &b = forms[1].coefficients[i], &c = forms[2].coefficients[i];
    if (!columns.empty()) {
      for (std::size_t j = 0; j < row.size(); ++j)
        row[j] = columns[j][0] * a + columns[j][1] * b + columns[j][2] * c;
      return;
    }
    // The same for the four quarters, written out.
    const Packed<T> mean = number(0.5) * (a + c), x = root_half_ * a, y = root_half_ * b, z = root_half_ * c;
    row[0] = a, row[1] = x + y, row[2] = mean + b, row[3] = y + z;
    row[4] = c, row[5] = z - y, row[6] = mean - b, row[7] = x - y;
  }

  /// Appends the patches between `from` and `to`, over which the s of `points` runs.
  bool subdivide(const PointField<T>& points, double from, double to) {
    budget_.check();
    const long degree = std::max({1L, points[0].degree(), points[1].degree(), points[2].degree()});
    const auto form = [&](int k) { return scaled_bernstein(points[k], degree); };
    const Forms forms{form(0), form(1), form(2)};

    for (std::vector<double> cuts{0, 0.25, 0.5, 0.75, 1};;) {
      Patch patch;
      const Outcome outcome = round_net(forms, degree, cuts, patch);
      if (outcome == Outcome::too_wide) return false;
      if (outcome == Outcome::uneven) break;
      if (outcome == Outcome::arc_is_too_short) give_up(from, to);
      if (outcome == Outcome::arc_was_cut) continue;
      place_(patch, from, to);
      patches_.push_back(std::move(patch));
      return true;
    }
    if (to - from <= narrowest * to) give_up(from, to);
    const auto half = [&](double start) {
      const auto restrict = restriction<T>(start, 0.5, precision_);
      return PointField<T>{restrict(points[0]), restrict(points[1]), restrict(points[2])};
    };
    const double middle = (from + to) / 2;
    return subdivide(half(0), from, middle) && subdivide(half(0.5), middle, to);
  }

  enum class Outcome { rounded, too_wide, arc_was_cut, arc_is_too_short, uneven };

  Outcome round_net(const Forms& forms, long degree, std::vector<double>& cuts, Patch& patch) const {
    const std::vector<Column> mixes = cuts.size() > 5 ? columns(cuts) : std::vector<Column>();
    const std::size_t width = 2 * cuts.size() - 1;
    NurbsSurface& net = patch.net;
    net.points.resize((degree + 1) * width);
    net.weights.resize((degree + 1) * width);
    std::vector<Packed<T>> row(width - 1);
    T scale = reciprocal(
        forms[0].coefficients[0].zw.second());  // the first weight is 1; later rows also lose their binomial
    double coordinate_error = 0, weight_error = 0;
    for (long i = 0; i <= degree; ++i) {
      if (i > 0) scale = scale * number(i) / number(degree - i + 1);
      fill_row(forms, i, mixes, row);
      for (std::size_t j = 0; j < row.size(); ++j) {
        const T inverse = reciprocal(row[j].zw.second());
        const Pair<T> xy = inverse * row[j].xy, zw = Pair<T>(inverse, scale) * row[j].zw;
        const RoundedBall x = rounded(xy.first()), y = rounded(xy.second()), z = rounded(zw.first()),
                          w = rounded(zw.second());
        if ((i == 0 || i == degree || w.value != 0) && !(w.error < 1e-6 * std::abs(w.value) + 1e-15))
          return Outcome::too_wide;
        coordinate_error = std::max(std::max(coordinate_error, x.error), std::max(y.error, z.error));
        weight_error = std::max(weight_error, w.error / std::abs(w.value));
        net.points[i * width + j] = {x.value, y.value, z.value};
        net.weights[i * width + j] = w.value;
      }
      net.points[i * width + row.size()] = net.points[i * width];
      net.weights[i * width + row.size()] = net.weights[i * width];
    }
    if (const Outcome arcs = cut_long_arcs(net.weights, cuts); arcs != Outcome::rounded) return arcs;
    for (std::size_t j = 0; j < width; ++j) {  // a weight near zero would send its point far away
      const double least = std::min(net.weights[j], net.weights[degree * width + j]) / 16;
      for (long i = 0; i <= degree; ++i) {
        if (!(net.weights[i * width + j] >= least)) return Outcome::uneven;
      }
    }
    const auto error = rounding_error(net, coordinate_error, weight_error);
    if (!error) return Outcome::too_wide;

    net.degree = {static_cast<int>(degree), 2};
    net.knots[0].assign(degree + 1, 0);
    net.knots[0].resize(2 * degree + 2, 1);
    net.knots[1].reserve(width + 3);
    for (const double cut : cuts) net.knots[1].insert(net.knots[1].end(), cut == 0 || cut == 1 ? 3 : 2, cut);
    patch.error_bound = *error;
    return Outcome::rounded;
  }

  /// Halves the arcs of the end rows that exceed about 150 degrees.
  Outcome cut_long_arcs(const std::vector<double>& weights, std::vector<double>& cuts) const {
    const std::size_t count = cuts.size(), last_row = weights.size() - (2 * count - 1);
    for (std::size_t i = count - 1; i-- > 0;) {
      const auto is_short = [&](std::size_t k) {
        return weights[k + 1] > 0.25 * std::sqrt(weights[k] * weights[k + 2]);
      };
      if (is_short(2 * i) && is_short(last_row + 2 * i)) continue;
      if (cuts[i + 1] - cuts[i] <= narrowest) return Outcome::arc_is_too_short;
      cuts.insert(cuts.begin() + i + 1, (cuts[i] + cuts[i + 1]) / 2);
    }
    return cuts.size() > count ? Outcome::arc_was_cut : Outcome::rounded;
  }

  [[noreturn]] void give_up(double from, double to) const {
    Patch patch;
    place_(patch, from, to);
    throw BudgetError("the parameter lines bunch too tightly for a NURBS net near t = " +
                      to_decimal(patch.interval.lower, 10));
  }

  const PlacePatch& place_;
  long precision_;
  const Budget& budget_;
  T root_half_;
  std::vector<Patch> patches_;
};

void place_patch(const Tube& tube, const Piece& piece, Patch& patch, double from, double to) {
  patch.span = piece.span;
  patch.interval = {spine_parameter(tube, piece, from), spine_parameter(tube, piece, to)};
  if (!piece.substitution) return;
  const Interval& span = tube.spine().spans()[piece.span].interval;
  const RationalFunction local(piece.substitution->numerator(), piece.substitution->denominator());
  patch.substitution = span.lower + span.width() * canal::restricted(local, {Rational::from_double(from),
                                                                             Rational::from_double(to)});
}

TubeSpan substituted(const TubeSpan& span, const Substitution& substitution) {
  const auto substitute = [&](const Polynomial& p) { return substitution(p, span.degree()); };
  return {span.interval, span.centre.map(substitute), substitute(span.radius), substitute(span.denominator)};
}

/// Rounds x = m + r q.
template <class T>
std::vector<Patch> round_normals(const Tube& tube, const Piece& piece, const NormalField<T>& normals,
                                 long precision, const Budget& budget) {
  EnclosedSpan<T> span = piece.substitution
                             ? enclose<T>(substituted(tube.span(piece.span), *piece.substitution), precision)
                             : enclose<T>(tube, piece.span, precision);
  if (piece.to - piece.from < 1) span = span.map(restriction<T>(piece.from, piece.to - piece.from, precision));
  const PackedPolynomial<T> centre = packed(span.centre, span.denominator);
  PointField<T> points;
  for (int k = 0; k < 3; ++k) {
    add_product(points[k], normals[k].weight, centre);
    add_product(points[k], span.radius, packed(normals[k].point));
  }
  const PlacePatch place = [&](Patch& patch, double from, double to) {
    place_patch(tube, piece, patch, from, to);
  };
  return Rounder<T>(place, precision, budget).run(points, piece.from, piece.to);
}

}  // namespace

std::vector<Patch> round_circles(const NormalField<Ball>& points, const PlacePatch& place, long precision,
                                 const Budget& budget) {
  const auto form = [&](int k) { return packed(points[k].point, points[k].weight); };
  return Rounder<Ball>(place, precision, budget).run({form(0), form(1), form(2)}, 0, 1);
}

Homogeneous<Ball> evaluate(const NormalField<Ball>& field, const Ball& s, const Rational& u, long precision) {
  const int quarter = std::min<int>(floor(4 * u).to_long(), 3);
  const auto [a, b] =
      circle_parameter(quarter, Ball(4 * u - quarter, precision), sqrt(Ball::from_double(0.5, precision)));
  const std::array<Ball, 3> mix{a * a, 2 * a * b, b * b};
  Homogeneous<Ball> sum;
  for (int k = 0; k < 3; ++k) {
    const auto term = field[k].map([&](const PolynomialOver<Ball>& p) { return mix[k] * p(s); });
    sum = {sum.point + term.point, sum.weight + term.weight};
  }
  return sum;
}

Rational spine_parameter(const Tube& tube, const Piece& piece, double x) {
  const Interval& span = tube.spine().spans()[piece.span].interval;
  if (x == 0 || x == 1) return x == 0 ? span.lower : span.upper;
  const Rational s = Rational::from_double(x);
  if (!piece.substitution) return span.at(s);
  return span.at((piece.substitution->numerator()(s) / piece.substitution->denominator()(s)).rational());
}

std::vector<Patch> round_piece(const Tube& tube, const Parametrization& exact, std::size_t index,
                               const Budget& budget) {
  const Piece& piece = exact.pieces[index];
  std::vector<Patch> patches;
  if (const auto normals = exact.fast_normals(index)) patches = round_normals(tube, piece, *normals, 0, budget);
  for (long precision = 192; patches.empty(); precision *= 2) {
    if (precision > budget.precision) {
      throw BudgetError("the precision limit was reached while rounding near " +
                        place(tube.spine().spans()[piece.span].interval, 0));
    }
    budget.check();
    if (const auto normals = exact.normals(index, precision))
      patches = round_normals(tube, piece, *normals, precision, budget);
  }
  return patches;
}

void share_rows(std::vector<Patch>& patches, bool closed, const Budget& budget) {
  std::vector<double> changes(patches.size());
  parallel_for(patches.size(), quietly(budget), [&](std::size_t i) {
    NurbsSurface& net = patches[i].net;
    if (i == 0 && !closed) return;
    const NurbsSurface& before = patches[(i == 0 ? patches.size() : i) - 1].net;
    const auto shared = before.points.end() - before.columns();
    if (before.columns() != net.columns()) changes[i] = HUGE_VAL;
    if (changes[i] > 0 || std::equal(shared, before.points.end(), net.points.begin())) return;
    const double size = largest_coordinate(net);
    for (std::size_t j = 0; j < net.columns(); ++j) {
      const Vec3<double> step = shared[j] - std::exchange(net.points[j], shared[j]);
      changes[i] = std::max(changes[i], std::hypot(step.x, step.y, step.z));
    }
    patches[i].error_bound = bound_safety * (patches[i].error_bound + changes[i] + 2 * unit_roundoff * size);
  });
  const auto worst = std::ranges::max_element(changes);
  const auto absorbs = [&](const Patch& patch) { return *worst <= 8e-14 * largest_coordinate(patch.net); };
  if (absorbs(patches[worst - changes.begin()]) || std::ranges::any_of(patches, absorbs)) return;
  throw BudgetError("two patches miss each other by more than the error bound allows at t = " +
                    to_decimal(patches[worst - changes.begin()].interval.lower, 10));
}

}  // namespace canal::detail
