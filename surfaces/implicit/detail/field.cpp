#include <canal/surfaces/implicit/detail/field.hpp>

#include <fmt/core.h>

namespace canal::detail::implicit {
namespace {

/// The normal equations of a Linkage. Entry (i, j) of the band, for j <= i, is band[i * width + i - j].
struct NormalEquations {
  std::size_t width;
  std::vector<double> band, slope;

  NormalEquations(const Linkage& problem, std::vector<double> x)
      : width(problem.width), band(x.size() * width), slope(x.size()) {
    constexpr double step = 0x1p-24;
    std::vector<double> base;
    std::vector<std::vector<double>> columns(width);
    for (std::size_t link = 0; link < problem.links; ++link) {
      const std::size_t first = link * problem.stride;
      base.clear();
      problem.residuals(link, &x[first], false, base);
      for (std::size_t i = 0; i < width; ++i) {
        std::vector<double>& column = columns[i];
        column.clear();
        if (std::ranges::count(problem.fixed, first + i) > 0) {
          column.resize(base.size());
          continue;
        }
        const double kept = std::exchange(x[first + i], x[first + i] + step);
        problem.residuals(link, &x[first], true, column);
        x[first + i] = kept;
        for (std::size_t k = 0; k < base.size(); ++k) column[k] = (column[k] - base[k]) / step;
        slope[first + i] += product(column, base);
        for (std::size_t j = 0; j <= i; ++j) band[(first + i) * width + i - j] += product(column, columns[j]);
      }
    }
  }

  static double product(const std::vector<double>& a, const std::vector<double>& b) {
    double sum = 0;
    for (std::size_t k = 0; k < a.size(); ++k) sum += a[k] * b[k];
    return sum;
  }

  /// x after the damped step, by Cholesky's factorization.
  std::vector<double> stepped(std::vector<double> x, double damping) const {
    std::vector<double> factor = band, y = slope;
    const auto at = [&](std::size_t i, std::size_t j) -> double& { return factor[i * width + i - j]; };
    for (std::size_t i = 0; i < y.size(); ++i) {
      const std::size_t first = i < width ? 0 : i - width + 1;
      at(i, i) += damping;
      for (std::size_t j = first; j <= i; ++j) {
        double rest = at(i, j);
        for (std::size_t k = first; k < j; ++k) rest -= at(i, k) * at(j, k);
        at(i, j) = j < i ? rest / at(j, j) : std::sqrt(rest);
        y[i] = j < i ? y[i] - at(i, j) * y[j] : y[i] / at(i, i);
      }
    }
    for (std::size_t i = y.size(); i-- > 0;) {
      for (std::size_t k = i + 1; k < std::min(y.size(), i + width); ++k) y[i] -= at(k, i) * y[k];
      y[i] /= at(i, i);
      x[i] -= y[i];
    }
    return x;
  }
};

double sum_of_squares(const Linkage& problem, const std::vector<double>& x) {
  std::vector<double> all;
  for (std::size_t link = 0; link < problem.links; ++link)
    problem.residuals(link, &x[link * problem.stride], false, all);
  return NormalEquations::product(all, all);
}

}  // namespace

Vector any_normal(const Vector& v) {
  return normalized(cross(v, std::abs(v.z) < 0.7 * length(v) ? Vector{0, 0, 1} : Vector{0, 1, 0}));
}

std::string point_text(const Vector& p, double size) {
  const Vector shown = p.map([&](double x) { return std::abs(x) < 1e-4 * size ? 0.0 : x; });
  return fmt::format("({:.4g}, {:.4g}, {:.4g})", shown.x, shown.y, shown.z);
}

Field::Field(const MultiPolynomial& f, const Vector& centre, double size)
    : unit_(std::ldexp(1, std::ilogb(size))),
      origin_(centre.map([&](double x) { return std::round(4 * x / unit_) * unit_ / 4; })) {
  std::vector<MultiPolynomial> moved(3);
  for (int i = 0; i < 3; ++i)
    moved[i] = Rational::from_double(origin_[i]) + Rational::from_double(unit_) * MultiPolynomial::variable(i);
  set_local(compose(f, moved));
}

void Field::set_local(const MultiPolynomial& p) {
  Rational largest = 0;
  for (const auto& term : p.terms())
    largest = std::max(largest, abs(to_ball(term.coefficient, 16).midpoint().bounds().lower));
  local_ = largest == 0 ? p : p * (1 / largest);
  degree_ = p.degree();
  terms_.clear();
  for (const auto& term : local_.terms())
    terms_.push_back({to_double(term.coefficient), term.exponents[0], term.exponents[1], term.exponents[2]});
}

Field::Value Field::operator()(const Vector& x) const {
  const Vector y = (x - origin_) / unit_;
  double power[3][max_degree + 1], slope[3][max_degree + 1];
  for (int axis = 0; axis < 3; ++axis) {
    power[axis][0] = 1;
    slope[axis][0] = 0;
    for (long n = 1; n <= degree_; ++n) {
      slope[axis][n] = static_cast<double>(n) * power[axis][n - 1];
      power[axis][n] = y[axis] * power[axis][n - 1];
    }
  }
  Value sum;
  for (const auto& [c, i, j, k] : terms_) {
    const double plane = power[0][i] * power[1][j], high = c * power[2][k];
    sum.value += plane * high;
    sum.gradient.x += slope[0][i] * power[1][j] * high;
    sum.gradient.y += power[0][i] * slope[1][j] * high;
    sum.gradient.z += plane * c * slope[2][k];
  }
  return {sum.value, sum.gradient / unit_};
}

Field Field::along(const Vector& direction) const {
  MultiPolynomial slope;
  for (int i = 0; i < 3; ++i) slope += Rational::from_double(direction[i]) * derivative(local_, i);
  Field result = *this;
  result.set_local(slope);
  return result;
}

double least_squares(const Linkage& problem, std::vector<double>& x, int most_steps, const Budget& budget) {
  double sum = sum_of_squares(problem, x), damping = 1e-3;
  for (int step = 0, slow = 0; step < most_steps && slow < 3 && sum > 1e-27; ++step) {
    budget.check();
    const NormalEquations equations(problem, x);
    for (;; damping *= 5) {
      if (damping > 1e6) return sum;
      std::vector<double> next = equations.stepped(x, damping);
      const double lower = sum_of_squares(problem, next);
      if (!(lower < sum)) continue;
      slow = lower > (1 - 1e-3) * sum ? slow + 1 : 0;
      sum = lower;
      x = std::move(next);
      damping = std::max(damping / 6, 1e-13);
      break;
    }
  }
  return sum;
}

}  // namespace canal::detail::implicit
