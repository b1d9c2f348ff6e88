// Ringed surfaces as solids.

#include "read_back.hpp"

#include <canal/io/ring_problem.hpp>
#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/ringed/parametrize.hpp>

#include "support/test.hpp"

namespace canal::test::ringed_test {
namespace {

/// A disc sweeps its area times the speed of its centre along its normal.
double swept_volume(const Rings& rings) {
  double sum = 0;
  for (const detail::QuadratureNode& node : detail::gauss_nodes(8)) {
    const auto value = [&](const RationalFunction& f) {
      return to_double(f(rings.interval.at(Rational::from_double(node.x))));
    };
    sum += node.weight * value(rings.radius_squared) *
           dot(normalized(rings.orientation.map(value)), derivative(rings.directrix).map(value));
  }
  return pi * std::abs(sum) * to_double(rings.interval.width());
}

TEST_CASE("a ringed solid has the volume that its discs sweep") {
  const std::vector<std::pair<const char*, std::size_t>> problems{
      {R"-({"directrix": "t, 0, t", "orientation": "0, 0, -1", "radius": "sqrt(1 - t^2)", "interval": [-1, 1]})-",
       1},
      {R"-({"directrix": "t, t^2, t^3", "orientation": "1, 3t, t^2 + t", "radius": "1/5 + t/8"})-", 1},
      {R"-({"directrix": "0, t^2, 2t", "orientation": "t/2, t^2/2, 1", "radius": "sqrt(1 - t^2)/2"})-", 1},
      {R"-({"directrix": "0, 0, 3t", "orientation": "t/2, 0, 1", "radius": "(3t - 1) sqrt(2 + t^2)/4"})-", 2},
      {R"-({"spine": "t, t^2, t^3", "radius": "sqrt(1 + t^2)/4"})-", 1},
  };
  for (const auto& problem : problems) {
    CAPTURE(std::string(problem.first));
    const Rings rings = parse_ring_problem(problem.first).at(0);
    check_solids(to_solids(parametrize(rings)), problem.second, swept_volume(rings), "tube.step", true);
  }
}

}  // namespace
}  // namespace canal::test::ringed_test
