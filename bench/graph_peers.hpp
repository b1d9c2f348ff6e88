#pragma once

#include <string>
#include <vector>

namespace canal::bench {

/// An integer, in decimal, times x^i y^j.
struct PlaneTerm {
  std::string coefficient;
  int i, j;
};

/// Analyses the curve in a new kernel, with every event line and every interval between them. Returns the
/// number of its points with a vertical tangent or a singularity.
long cgal_event_points(const std::vector<PlaneTerm>& terms);

}  // namespace canal::bench
