#pragma once
// The peers of roots_bench. Each reads integer coefficients in decimal, constant term first, and returns the
// work to be timed: all real roots to 128 bits. That returns their number.

#include <functional>
#include <string>
#include <vector>

namespace canal::bench {

using RootFinder = std::function<long()>;

RootFinder pari_roots(const std::vector<std::string>& coefficients);
RootFinder cgal_roots(const std::vector<std::string>& coefficients);

}  // namespace canal::bench
