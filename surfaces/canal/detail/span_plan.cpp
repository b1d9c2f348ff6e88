#include <canal/surfaces/canal/detail/span_plan.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/rounding.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <numbers>

namespace canal::detail {
namespace {

/// The limits are met at samples, with this much to spare for what lies between.
constexpr double margin = 0.92;
constexpr double max_spacing = 1.4;
/// For Method::minimal. Lines that bunch more would need very many patches to get positive weights.
constexpr double max_minimal_spacing = 100;
constexpr std::size_t max_pieces = 4096;

/// The matrices Z A of one transport.
template <class T>
struct Spinors {
  const EnclosedHodograph<T>& v;
  const Matrix<ComplexPolynomial<T>>& z;
  long precision;

  T number(double x) const { return T::from_double(x, precision); }

  /// The A for which Z A is the standard circle at the anchor, with about length 1.
  Matrix<Complex<T>> at(const Anchor& anchor) const {
    const T x = number(anchor.x);
    const auto value = [&](const auto& p) { return anchor.x == 0 ? p[0] : p(x); };
    const auto exactly = [&](const Complex<double>& c) { return Complex<T>(number(c.re), number(c.im)); };
    const auto circle = standard_circle(v.tangent.map(value), value(v.slope),
                                        {exactly(anchor.frame[0]), exactly(anchor.frame[1])});
    const auto z_at = map_entries(z, value);
    const T scale = (T(1) / sqrt(norm(determinant(z_at)) * inner(circle[0], circle[0]).re)).midpoint();
    return map_entries(product(adjugate(z_at), circle), [&](const Complex<T>& c) { return scale * c; });
  }

  /// The multiple of `second` that is `first` times a real matrix of determinant 1 and positive trace. Every
  /// matrix between the two is then invertible. Empty unless that is proved.
  static std::optional<Matrix<Complex<T>>> aligned(const Matrix<Complex<T>>& first,
                                                   const Matrix<Complex<T>>& second) {
    const auto inverse = adjugate(first);
    const Complex<T> trace = inverse[0][0] * second[0][0] + inverse[1][0] * second[0][1] +
                             inverse[0][1] * second[1][0] + inverse[1][1] * second[1][1];
    const Complex<T> size = determinant(first), phase = conj(trace) * size;
    const T square = (phase * phase * determinant(second) / size).re;
    if (!is_positive(square)) return std::nullopt;
    const Complex<T> factor = phase / sqrt(square);
    return map_entries(second, [&](const Complex<T>& c) { return factor * c; });
  }

  /// Z A on the piece, in its own parameter. Empty unless A is proved invertible.
  std::optional<Matrix<ComplexPolynomial<T>>> on(const PiecePlan& piece) const {
    const auto first = at(piece.first);
    auto a = map_entries(first, [](const Complex<T>& c) { return ComplexPolynomial<T>{{c}}; });
    if (piece.second) {
      const auto second = aligned(first, at(*piece.second));
      if (!second) return std::nullopt;
      for (int j = 0; j < 2; ++j) {
        for (int i = 0; i < 2; ++i) a[j][i].coefficients.push_back((*second)[j][i] - first[j][i]);
      }
    }
    if (piece.to - piece.from == 1) return product(z, a);
    const T from = number(piece.from), width = number(piece.to - piece.from);
    return product(map_entries(z, [&](const ComplexPolynomial<T>& p) { return restricted(p, from, width); }),
                   a);
  }
};

/// Which roots to conjugate: all choices if they are few. Alternating ones first, since their turns cancel.
std::vector<std::vector<bool>> root_choices(std::size_t count) {
  std::vector<std::vector<bool>> choices;
  const auto add = [&](const auto& conjugate) {
    for (const bool flip : {false, true}) {
      std::vector<bool> choice(count);
      for (std::size_t i = 0; i < count; ++i) choice[i] = conjugate(i) != flip;
      if (std::ranges::find(choices, choice) == choices.end()) choices.push_back(std::move(choice));
    }
  };
  add([](std::size_t i) { return i % 2 == 1; });
  add([](std::size_t) { return false; });
  if (count > 2) {
    add([](std::size_t i) { return i / 2 % 2 == 1; });
    add([](std::size_t i) { return (i + 1) / 2 % 2 == 1; });
  }
  return choices;
}

class Planner {
 public:
  Planner(const SpanTransport& transport, const FrameField& frames, const ParametrizeOptions& options)
      : transport_(transport), frames_(frames), options_(options), landmarks_(frames.nodes()) {
    landmarks_.insert(landmarks_.end(), transport.landmarks().begin(), transport.landmarks().end());
  }

  /// Where the lines could not be made even although the precision sufficed.
  std::optional<double> stuck_at;

  /// Empty if no choice of roots works at this precision.
  template <class T>
  std::optional<SpanPlan> plan(const Unfinished<T>& start, long precision) {
    struct Candidate {
      Finished<T> finished;
      double score;
    };
    std::vector<Candidate> candidates;
    for (const auto& choice : root_choices(start.roots.size())) {
      options_.budget.check();
      auto finished = transport_.finish(start, choice);
      if (!finished) continue;
      PiecePlan whole = outline(0, 1);
      const auto score = fill(Spinors<T>{start.hodograph, finished->z, precision}, whole);
      if (!score) continue;
      if (*score <= 1) return SpanPlan{std::move(finished->recipe), {std::move(whole)}};
      // A tie, as between mirror images, must not be broken by rounding.
      const auto worse =
          std::ranges::find_if(candidates, [&](const Candidate& c) { return *score < 0.999 * c.score; });
      candidates.insert(worse, {std::move(*finished), *score});
    }

    std::optional<SpanPlan> best;
    for (Candidate& candidate : candidates) {
      if (best && best->pieces.size() == 2) break;
      const Spinors<T> spinors{start.hodograph, candidate.finished.z, precision};
      std::vector<PiecePlan> pieces;
      const std::size_t most = best ? best->pieces.size() - 1 : max_pieces;
      if (halve(spinors, 0, 1, most, pieces)) best = {std::move(candidate.finished.recipe), std::move(pieces)};
    }
    return best;
  }

 private:
  /// The anchor at x, or a little towards `inside` if the circle there is a point.
  Anchor anchor(double x, double inside) const {
    while (transport_.is_pinched(x)) x += (inside - x) / 64;
    return {x, frames_(x)};
  }

  PiecePlan outline(double from, double to) const {
    if (options_.method == Method::minimal) return {from, to, anchor((from + to) / 2, from), std::nullopt, {}};
    return {from, to, anchor(from, to), anchor(to, from), {}};
  }

  /// Computes the piece's spinors and scores them: at most 1 is even enough. Empty if the balls are too wide.
  template <class T>
  std::optional<double> fill(const Spinors<T>& spinors, PiecePlan& piece) const {
    if (piece.second && is_standard_throughout(spinors, piece)) piece.second.reset();
    const auto k = spinors.on(piece);
    if (!k) return is_accurate(spinors.at(piece.first)) ? std::optional(HUGE_VAL) : std::nullopt;
    double error = 0;
    piece.spinors = map_entries(*k, [&](const ComplexPolynomial<T>& p) {
      return p.map([&](const Complex<T>& c) {
        error += c.re.radius() + c.im.radius();
        return Complex<FastBall>(FastBall(c.re), FastBall(c.im));
      });
    });
    if (!(error < 1e-17)) return std::nullopt;
    return score(piece);
  }

  template <class T>
  static bool is_accurate(const Matrix<Complex<T>>& a) {
    const T size = norm(determinant(a));
    return (size / size.midpoint()).radius() < 1e-17;
  }

  /// On lines and circles a constant A serves, to the rounding of the frames, and keeps the degree low.
  template <class T>
  bool is_standard_throughout(const Spinors<T>& spinors, const PiecePlan& piece) const {
    if (transport_.degree() > 0 && !transport_.has_repeated_roots()) return false;
    const auto change = product(adjugate(spinors.at(piece.first)), spinors.at(*piece.second));
    const T excess = norm(change[0][1]) + norm(change[1][0]) + norm(change[0][0] - change[1][1]);
    return magnitude(excess / norm(change[0][0])) < 4e-30;
  }

  double score(const PiecePlan& piece) const {
    const double max_twist = options_.max_twist * std::numbers::pi / 180;
    double worst = 0;
    const auto sample = [&](double x) {
      const double s = (x - piece.from) / (piece.to - piece.from);
      const auto [twist, spacing] =
          unevenness(map_entries(piece.spinors, [&](const auto& p) { return value_at(p, s); }), frames_(x));
      worst = std::max(worst, options_.method == Method::minimal
                                  ? spacing / max_minimal_spacing
                                  : std::max(twist / max_twist, (spacing - 1) / (max_spacing - 1)));
    };
    const long samples = transport_.degree() + 6;
    for (long i = 1; i < samples; ++i) sample(piece.from + (piece.to - piece.from) * i / samples);
    if (landmarks_.size() > 9 || !transport_.landmarks().empty()) {
      for (const double x : landmarks_) {
        if (x > piece.from && x < piece.to) sample(x);
      }
    }
    return worst / margin;
  }

  static Complex<double> value_at(const ComplexPolynomial<FastBall>& p, double s) {
    Complex<double> value;
    for (long i = p.degree(); i >= 0; --i)
      value = s * value + Complex<double>(p.coefficients[i].re.hi, p.coefficients[i].im.hi);
    return value;
  }

  /// Appends even pieces for both halves. False if that takes more than `most` in all, or more bits.
  template <class T>
  bool halve(const Spinors<T>& spinors, double from, double to, std::size_t most,
             std::vector<PiecePlan>& pieces) {
    options_.budget.check();
    const double middle = (from + to) / 2;
    if (to - from < 0x1p-46 * to || to - from < 0x1p-200 || pieces.size() + 2 > max_pieces) stuck_at = middle;
    if (stuck_at == middle || pieces.size() + 2 > most) return false;
    for (const auto& [start, end] : {std::pair(from, middle), std::pair(middle, to)}) {
      PiecePlan piece = outline(start, end);
      const auto score = fill(spinors, piece);
      if (!score || (*score > 1 && !halve(spinors, start, end, most, pieces))) return false;
      if (*score <= 1) pieces.push_back(std::move(piece));
    }
    return pieces.size() <= most;
  }

  const SpanTransport& transport_;
  const FrameField& frames_;
  const ParametrizeOptions& options_;
  std::vector<double> landmarks_;
};

}  // namespace

SpanPlan plan_span(const Tube& tube, std::size_t span, const SpanTransport& transport, const FrameField& frames,
                   const ParametrizeOptions& options) {
  Planner planner(transport, frames, options);
  if (const auto start = transport.start_fast()) {
    if (auto plan = planner.plan(*start, 0)) return std::move(*plan);
  }
  const Budget& budget = options.budget;
  const Interval& interval = tube.spine().spans()[span].interval;
  for (long precision = 192; precision <= budget.precision; precision *= 2) {
    planner.stuck_at.reset();
    if (auto plan = planner.plan(transport.start(tube, precision, budget), precision)) {
      return std::move(*plan);
    }
    if (planner.stuck_at && precision > 500) {
      const Rational t =
          spine_parameter(tube, {.span = span, .substitution = transport.substitution()}, *planner.stuck_at);
      throw BudgetError("the circles turn too sharply near t = " + to_decimal(t, 10) +
                        " for even lines: the spine all but has a cusp there");
    }
  }
  throw BudgetError("the precision limit was reached on the span from " + place(interval, 0));
}

std::optional<Matrix<ComplexPolynomial<Ball>>> repeat_piece(const Tube& tube, const SpanTransport& transport,
                                                            const Recipe& recipe, const PiecePlan& piece,
                                                            long precision) {
  const auto start = transport.start(tube, precision, {});
  const auto z = transport.repeat(start, recipe);
  if (!z) return std::nullopt;
  return Spinors<Ball>{start.hodograph, *z, precision}.on(piece);
}

}  // namespace canal::detail
