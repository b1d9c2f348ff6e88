#include <canal/surfaces/constructions/squares_pipe.hpp>

#include <canal/surfaces/certify/detail/symbolic.hpp>
#include <canal/surfaces/constructions/detail/pole.hpp>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <numbers>

namespace canal {
namespace {

constexpr long pipe_limit = 4096;

/// alpha and beta
std::array<PolynomialOver<Ball>, 2> pair_of(const SquaresPipe& pipe, long precision,
                                            const Budget& budget = {}) {
  const auto [a, b] = pipe.squares.enclose(precision, budget);
  return {pipe.swapped ? b : a, pipe.swapped ? a : b};
}

/// A function's Taylor series at a point, to the third order.
struct Series {
  std::array<double, 4> c{};

  Series(double constant = 0, double slope = 0) : c{constant, slope} {}

  friend Series operator+(Series f, const Series& g) {
    for (int i = 0; i < 4; ++i) f.c[i] += g.c[i];
    return f;
  }
  friend Series operator-(const Series& f) { return -1 * f; }
  friend Series operator-(const Series& f, const Series& g) { return f + -g; }
  friend Series operator*(const Series& f, const Series& g) {
    Series product;
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j <= i; ++j) product.c[i] += f.c[j] * g.c[i - j];
    }
    return product;
  }
  friend Series operator/(Series f, const Series& g) {
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < i; ++j) f.c[i] -= f.c[j] * g.c[i - j];
      f.c[i] /= g.c[0];
    }
    return f;
  }
};

/// A pipe in doubles, in a parameter s that runs from -1 to 1 over the range, where powers are well
/// conditioned.
class RoundedPipe {
 public:
  RoundedPipe(const SquaresPipe& pipe, const Interval& range, const Budget& budget)
      : RoundedPipe(pipe, detail::cleared_hodograph(pipe.spine, 0), range, budget) {}

  double squared_torsion(double at, double angle) const {
    const Series s(at, 1);
    const auto value = [&](const PolynomialOver<double>& p) { return p(s); };
    const auto q = detail::normal_from_pole<Series>(pole_, tangent_.map(value), 0, alpha_(s), beta_(s),
                                                    {std::sin(angle / 2), std::cos(angle / 2)});
    const Vec3<Series> x = centre_.map(value) / denominator_(s) + radius_ / q.weight * q.vector;
    const auto term = [&](int order) { return x.map([&](const Series& f) { return f.c[order]; }); };
    const Vec3<double> binormal = cross(term(1), term(2));
    const double torsion = 3 * dot(binormal, term(3)) / dot(binormal, binormal);
    // A straight line has no torsion, and only rounding would say otherwise.
    const bool straight = !(dot(binormal, binormal) > 1e-24 * std::pow(dot(term(1), term(1)), 2));
    return straight ? 0 : torsion * torsion;
  }

 private:
  RoundedPipe(const SquaresPipe& pipe, const Hodograph& hodograph, const Interval& range, const Budget& budget)
      : pole_(hodograph), radius_(to_double(pipe.radius)) {
    const long precision = 256 + 4 * hodograph.degree() * std::max(range.lower.bits(), range.upper.bits());
    const PolynomialOver<Ball> t{{Ball(range.midpoint(), precision), Ball(range.width() / 2, precision)}};
    const auto rounded = [&](const PolynomialOver<Ball>& p) {
      PolynomialOver<Ball> in_s;
      for (long i = p.degree(); i >= 0; --i) in_s = in_s * t + PolynomialOver<Ball>{{p[i]}};
      return in_s.map([](const Ball& c) { return to_double(c); });
    };
    const auto exact = [&](const Polynomial& p) { return rounded(to_balls(p, precision)); };
    const detail::Cleared<Polynomial> centre(pipe.spine);
    const auto [alpha, beta] = pair_of(pipe, precision, budget);
    tangent_ = hodograph.tangent.map(exact);
    centre_ = centre.numerator.map(exact);
    denominator_ = exact(centre.denominator);
    alpha_ = rounded(alpha);
    beta_ = rounded(beta);
  }

  detail::Pole pole_;
  double radius_;
  Vec3<PolynomialOver<double>> tangent_, centre_;
  PolynomialOver<double> denominator_, alpha_, beta_;
};

}  // namespace

Vec3<Ball> SquaresPipe::point(const Rational& t, const Rational& v, const Rational& c, long precision) const {
  if (c == 0) throw InputError("the constant of the half-circle map must not be zero");
  const Hodograph hodograph = detail::cleared_hodograph(spine, 0);
  const auto at_t = [&](const RationalFunction& f) { return to_ball(f(t), precision); };
  const auto [alpha, beta] = pair_of(*this, precision);
  const Ball at(t, precision);
  const auto q =
      detail::normal_from_pole<Ball>(detail::Pole(hodograph), hodograph.tangent.map(at_t), 0, alpha(at),
                                     beta(at), half_circle(Ball(v, precision), Ball(c, precision)));
  return spine.map(at_t) + to_ball(radius, precision) / q.weight * q.vector;
}

std::vector<SquaresPipe> squares_pipes(const Curve& spine, const Algebraic& radius, const Budget& budget) {
  const auto found = two_squares(detail::cleared_hodograph(spine, 0).discriminant(), budget);
  if (found.undecided()) throw BudgetError(found.reason());
  if (2 * found.proof().count() > pipe_limit) {
    throw InputError("the number of pipes is above the limit of " + std::to_string(pipe_limit));
  }
  std::vector<SquaresPipe> pipes;
  for (const Decomposition& squares : found.proof()) {
    for (const bool swapped : {false, true}) pipes.push_back({spine, radius, squares, swapped});
  }
  return pipes;
}

LineTorsion line_torsion(const SquaresPipe& pipe, const Interval& range, int lines, const Budget& budget) {
  if (lines < 1) throw InputError("the torsion needs at least one line");
  const Spine without_poles(pipe.spine, range);
  const RoundedPipe rounded(pipe, range, budget);
  const double weight = to_double(range.width()) / 2 / lines;
  LineTorsion result;
  for (int i = 0; i < lines; ++i) {
    budget.check();
    const auto integrand = [&](double s) {
      return rounded.squared_torsion(s, 2 * std::numbers::pi * (i + 0.5) / lines);
    };
    double error = 0;
    result.mean += weight * boost::math::quadrature::gauss_kronrod<double, 21>::integrate(integrand, -1, 1, 12,
                                                                                          1e-8, &error);
    result.error_estimate += weight * error;
  }
  return result;
}

std::vector<RankedPipe> rank_by_torsion(const Curve& spine, const Algebraic& radius, const Interval& range,
                                        int lines, const Budget& budget) {
  std::vector<RankedPipe> ranked;
  for (const SquaresPipe& pipe : squares_pipes(spine, radius, budget)) {
    ranked.push_back({pipe, line_torsion(pipe, range, lines, budget)});
  }
  std::ranges::stable_sort(ranked, {}, [](const RankedPipe& entry) { return entry.torsion.mean; });
  return ranked;
}

}  // namespace canal
