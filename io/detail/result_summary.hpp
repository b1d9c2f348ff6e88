#pragma once

#include <canal/io/model.hpp>

namespace canal::detail {

/// The worst over several surfaces, and their patches together.
struct ResultSummary {
  Evidence evidence = Evidence::identity;
  std::array<int, 2> degree{};
  double error_bound = 0;
  std::size_t patches = 0;

  template <class Surface>
  void add(const Surface& surface) {
    evidence = std::max(evidence, surface.evidence());
    for (const int i : {0, 1}) degree[i] = std::max(degree[i], surface.degree()[i]);
    error_bound = std::max(error_bound, surface.error_bound());
    patches += surface.patches().size();
  }
};

/// Pointers to the surfaces, which are too large to copy for this.
using Surfaces = std::vector<const CanalSurface*>;

Surfaces surfaces_of(const Model& model);
ResultSummary summarize(const Surfaces& surfaces);

}  // namespace canal::detail
