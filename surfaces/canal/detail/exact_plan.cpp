#include <canal/surfaces/canal/detail/exact_plan.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/rounding.hpp>

#include <map>
#include <numbers>

namespace canal::detail {
namespace {

constexpr long precision = 512;
constexpr double joint_tolerance = 1e-17;  // radians, as are all angles here
constexpr double exact_max_spacing = 1.3;
constexpr std::size_t exact_max_pieces = 256;

Matrix<Ball> to_balls(const Matrix<Rational>& a) {
  return map_entries(a, [](const Rational& x) { return Ball(x, precision); });
}

/// How far two parametrizations of a circle are apart.
struct Deviation {
  double twist = std::numbers::pi, spacing = HUGE_VAL;

  Deviation(const Matrix<Ball>& a, const Matrix<Ball>& b) {
    // The change from one to the other is z -> turn * z + stretch * conj(z), on half the angle.
    const Matrix<Ball> e = product(adjugate(a), b);
    const ComplexBall turn(e[0][0] + e[1][1], e[0][1] - e[1][0]), stretch(e[0][0] - e[1][1], e[0][1] + e[1][0]);
    const double eccentricity = std::sqrt(magnitude(norm(stretch) / norm(turn)));
    if (!(eccentricity < 1)) return;
    twist = 2 * std::atan(magnitude(turn.im / turn.re)) + 2 * std::asin(eccentricity);
    spacing = std::pow((1 + eccentricity) / (1 - eccentricity), 2);
  }
};

/// A matrix of short rationals that parametrizes the circle as `a` does, within the tolerance.
Matrix<Rational> rounded(const Matrix<Ball>& a, double tolerance) {
  Ball largest = a[0][0];
  for (const Ball& x : {a[0][1], a[1][0], a[1][1]}) {
    if (is_positive(abs(x) - abs(largest))) largest = x;
  }
  // Lines and circles have an exact one, but for the rounding of the guide.
  auto exact = map_entries(a, [&](const Ball& x) {
    const Rational value = (x / largest).bounds().midpoint(), slack(1, 1L << 46);
    return simplest_between(value - slack, value + slack);
  });
  const auto bits = map_entries(exact, [](const Rational& x) { return x.bits(); });
  if (std::max({bits[0][0], bits[0][1], bits[1][0], bits[1][1]}) <= 16 &&
      Deviation(a, to_balls(exact)).twist <= std::max(tolerance, 100 * joint_tolerance)) {
    return exact;
  }
  for (Integer size = 1; size.bits() < precision; size += size < 32 ? 1 : size) {
    auto whole = map_entries(a, [&](const Ball& x) {
      return Rational(floor((Ball(size, precision) * x / largest).bounds().midpoint() + Rational(1, 2)));
    });
    if (Deviation(a, to_balls(whole)).twist <= tolerance) return whole;
  }
  throw BudgetError("the explicit surface is too ill-conditioned for even lines");
}

class ExactPlanner {
 public:
  ExactPlanner(const CanalSurface& guide, const Piece& whole, const Polynomial& discriminant,
               const Matrix<Complex<Polynomial>>& w, const ParametrizeOptions& options)
      : guide_(guide), whole_(whole), discriminant_(discriminant), options_(options) {
    w_ = map_entries(w, [](const Complex<Polynomial>& p) {
      return Complex(canal::to_balls(p.re, precision), canal::to_balls(p.im, precision));
    });
  }

  std::vector<CirclePlan> plan() {
    const CirclePlan constant = fixed(rounded(target(0.5), max_twist() / 8));
    if (options_.method == Method::minimal) return {constant};
    if (!is_joint(0) && !is_joint(1) && is_even(constant)) return {constant};
    // On lines and circles a constant A serves between joints too, and keeps the degree low.
    if (Deviation(target(0), target(1)).twist < 100 * joint_tolerance) {
      if (const CirclePlan same = fixed(rounded(target(0), joint_tolerance)); is_even(same)) return {same};
    }
    add_pieces(0, 1);
    return std::move(pieces_);
  }

 private:
  double max_twist() const { return options_.max_twist * std::numbers::pi / 180; }

  bool is_joint(double x) const {
    const std::size_t last = guide_.tube().spine().spans().size() - 1;
    return (x == 0 || x == 1) && (guide_.is_closed() || whole_.span != (x == 0 ? 0 : last));
  }

  /// The A(x) that would give the circle of the guide.
  const Matrix<Ball>& target(double x) {
    if (const auto known = targets_.find(x); known != targets_.end()) return known->second;
    options_.budget.check();
    double inside = x;  // of the span, where the circle is more than a point
    while (discriminant_(Rational::from_double(inside)) == 0) inside += x < 0.5 ? 0x1p-20 : -0x1p-20;
    const Rational t = spine_parameter(guide_.tube(), whole_, inside);
    const Ball at = Ball::from_double(inside, precision);
    const auto inverse =
        adjugate(map_entries(w_, [&](const auto& p) { return ComplexBall(p.re(at), p.im(at)); }));
    // The (a, b) of the guide's normal at u, up to a real factor.
    const auto direction = [&](const Rational& u) {
      const Vec3<Ball> q = guide_.normal(t, u, 128);
      const Spinor<Ball> z = is_positive(q.z) ? Spinor<Ball>{ComplexBall(1 + q.z), ComplexBall(q.x, -q.y)}
                                              : Spinor<Ball>{ComplexBall(q.x, q.y), ComplexBall(1 - q.z)};
      const Spinor<Ball> exactly{ComplexBall(z[0].re.midpoint(), z[0].im.midpoint()),
                                 ComplexBall(z[1].re.midpoint(), z[1].im.midpoint())};
      const ComplexBall a = exactly[0] * inverse[0][0] + exactly[1] * inverse[1][0],
                        b = exactly[0] * inverse[0][1] + exactly[1] * inverse[1][1];
      const ComplexBall phase = conj(is_positive(norm(a) - norm(b)) ? a : b);
      return std::array{(a * phase).re.midpoint(), (b * phase).re.midpoint()};
    };
    // The columns are the directions of (1, 0) and (0, 1), scaled so that their sum is that of (1, 1).
    const auto first = direction(0), second = direction({1, 2}), sum = direction({1, 4});
    const Ball alpha = determinant<Ball>({sum, second}), beta = determinant<Ball>({first, sum});
    return targets_[x] = {{{alpha * first[0], alpha * first[1]}, {beta * second[0], beta * second[1]}}};
  }

  CirclePlan fixed(const Matrix<Rational>& a) const {
    return {whole_, map_entries(a, [](const Rational& x) { return Polynomial(x); })};
  }

  /// Linear between the anchors at the ends. With determinants of one sign, and a trace of adj(A0) A1 of that
  /// sign too, every matrix between them is invertible.
  std::optional<CirclePlan> linear(double from, double to) {
    const auto anchor = [&](double x) {
      return rounded(target(x), is_joint(x) ? joint_tolerance : max_twist() / 8);
    };
    const Matrix<Rational> first = anchor(from), last = anchor(to), change = product(adjugate(first), last);
    const Rational ratio = determinant(first) / determinant(last),
                   trace = (change[0][0] + change[1][1]) / determinant(first);
    if (ratio <= 0 || trace == 0) return std::nullopt;
    const Rational root = sqrt(Ball(ratio, 64)).bounds().midpoint();
    const Rational scale = sign(trace) * simplest_between(root * Rational(199, 200), root * Rational(201, 200));

    CirclePlan plan{{whole_.span, from, to, whole_.substitution}, {}};
    const Polynomial x = Polynomial::variable(), after = x - Rational::from_double(from),
                     before = Rational::from_double(to) - x;
    for (int j = 0; j < 2; ++j) {
      for (int i = 0; i < 2; ++i) plan.turn[j][i] = first[j][i] * before + scale * last[j][i] * after;
    }
    return plan;
  }

  bool is_even(const CirclePlan& plan) {
    constexpr int samples = 16;
    for (int i = 0; i <= samples; ++i) {
      const int k = (i * 8 + 8) % (samples + 1);  // the middle first, where it is likeliest to fail
      const double x = plan.piece.from + (plan.piece.to - plan.piece.from) * k / samples;
      const auto a =
          map_entries(plan.turn, [&](const Polynomial& p) { return p(Rational::from_double(x)).rational(); });
      const Deviation deviation(target(x), to_balls(a));
      if (deviation.twist > 0.95 * max_twist() || deviation.spacing > exact_max_spacing) return false;
    }
    return true;
  }

  void add_pieces(double from, double to) {
    if (auto plan = linear(from, to); plan && is_even(*plan)) return pieces_.push_back(std::move(*plan));
    if (pieces_.size() >= exact_max_pieces || to - from < 0x1p-40) {
      throw BudgetError("the explicit surface turns too sharply for even lines near t = " +
                        to_decimal(spine_parameter(guide_.tube(), whole_, from), 10));
    }
    add_pieces(from, (from + to) / 2);
    add_pieces((from + to) / 2, to);
  }

  const CanalSurface& guide_;
  const Piece& whole_;
  const Polynomial& discriminant_;
  const ParametrizeOptions& options_;
  Matrix<Complex<PolynomialOver<Ball>>> w_;
  std::map<double, Matrix<Ball>> targets_;
  std::vector<CirclePlan> pieces_;
};

}  // namespace

std::vector<CirclePlan> plan_circles(const CanalSurface& guide, const Piece& whole,
                                     const Polynomial& discriminant, const Matrix<Complex<Polynomial>>& w,
                                     const ParametrizeOptions& options) {
  return ExactPlanner(guide, whole, discriminant, w, options).plan();
}

}  // namespace canal::detail
