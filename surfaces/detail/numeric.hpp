#pragma once
// Floating-point tools that guide a search. Nothing here decides a claim.

#include <canal/core/budget.hpp>

#include <vector>

namespace canal::detail {

struct Minimum {
  std::vector<double> point;
  double value = 0;
};

/// Looks for a local minimum in a box, without derivatives. f may return infinity for a point that it rejects.
/// `tolerance` is relative to the box. The result depends on nothing but the arguments.
Minimum minimize(const std::function<double(const std::vector<double>&)>& f, std::vector<double> start,
                 const std::vector<double>& lower, const std::vector<double>& upper, const Budget& budget,
                 double tolerance = 1e-9, int most_evaluations = 4000);

struct QuadratureNode {
  double x, weight;
};

/// Gauss's rule of 10 points on each of so many equal parts of [0, 1].
std::vector<QuadratureNode> gauss_nodes(int parts = 1);

}  // namespace canal::detail
