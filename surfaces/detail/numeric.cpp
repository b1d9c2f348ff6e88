#include <canal/surfaces/detail/numeric.hpp>

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <numbers>

namespace canal::detail {
namespace {

/// Keeps the best point, and carries an exception past the C library.
struct Search {
  const std::function<double(const std::vector<double>&)>& f;
  const Budget& budget;
  nlopt_opt optimizer;
  Minimum best;
  std::exception_ptr failure{};

  static double evaluate(unsigned n, const double* x, double* /*gradient*/, void* data) {
    Search& search = *static_cast<Search*>(data);
    try {
      search.budget.check();
      std::vector<double> point(x, x + n);
      const double value = search.f(point);
      if (value < search.best.value) search.best = {std::move(point), value};
      return std::isnan(value) ? HUGE_VAL : value;
    } catch (...) {
      search.failure = std::current_exception();
      nlopt_force_stop(search.optimizer);
      return HUGE_VAL;
    }
  }
};

}  // namespace

Minimum minimize(const std::function<double(const std::vector<double>&)>& f, std::vector<double> start,
                 const std::vector<double>& lower, const std::vector<double>& upper, const Budget& budget,
                 double tolerance, int most_evaluations) {
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimizer(
      nlopt_create(NLOPT_LN_NELDERMEAD, start.size()), nlopt_destroy);
  if (!optimizer) throw std::bad_alloc();
  std::vector<double> tolerances(start.size());
  for (std::size_t i = 0; i < start.size(); ++i) {
    start[i] = std::clamp(start[i], lower[i], upper[i]);
    tolerances[i] = tolerance * (upper[i] - lower[i]);
  }
  Search search{f, budget, optimizer.get(), {start, HUGE_VAL}};
  nlopt_set_lower_bounds(search.optimizer, lower.data());
  nlopt_set_upper_bounds(search.optimizer, upper.data());
  nlopt_set_xtol_abs(search.optimizer, tolerances.data());
  nlopt_set_maxeval(search.optimizer, most_evaluations / 2);
  nlopt_set_min_objective(search.optimizer, Search::evaluate, &search);
  for (int round = 0; round < 2; ++round) {  // a simplex can collapse short of the minimum, so start once more
    double value = 0;
    start = search.best.point;
    nlopt_optimize(search.optimizer, start.data(), &value);
    if (search.failure) std::rethrow_exception(search.failure);
  }
  return search.best;
}

std::vector<QuadratureNode> gauss_nodes(int parts) {
  constexpr int n = 10;
  std::vector<QuadratureNode> nodes(n * parts);
  for (int i = 0; i < n; ++i) {
    double x = -std::cos(std::numbers::pi * (i + 0.75) / (n + 0.5)), slope = 1;
    for (int step = 0; step < 6; ++step) {  // Newton's method on Legendre's polynomial
      slope = n * (x * std::legendre(n, x) - std::legendre(n - 1, x)) / (x * x - 1);
      x -= std::legendre(n, x) / slope;
    }
    for (int part = 0; part < parts; ++part) {
      nodes[n * part + i] = {(part + (x + 1) / 2) / parts, 1 / ((1 - x * x) * slope * slope * parts)};
    }
  }
  return nodes;
}

}  // namespace canal::detail
