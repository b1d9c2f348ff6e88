#include "junction.hpp"

#include <canal/io/detail/junction_product.hpp>

#include <fmt/core.h>

namespace canal::cli {

Status run_junction(const BlendProblem& problem, Cap caps, const Outputs& outputs) {
  const Junction made =
      junction(problem.ways, {problem.sphere, problem.joins, problem.join_depth, problem.options});
  outputs.deliver(detail::product_of(made, problem, caps), [&] {
    const auto text = [](const Point& p) {
      return fmt::format("({},{},{})", to_decimal(p.x, 6), to_decimal(p.y, 6), to_decimal(p.z, 6));
    };
    print_line("junction", fmt::format("{} ways, by ringed blends", made.blends.size()));
    print_line("sphere", text(made.sphere.centre) + ", radius " + to_decimal(made.sphere.radius, 6));
    detail::ResultSummary summary;
    for (std::size_t i = 0; i < made.blends.size(); ++i) {
      const Point& from =
          std::visit([](const auto& end) -> const Point& { return end.centre; }, made.blends[i].from);
      print_line(fmt::format("way {}", i + 1),
                 "from " + text(from) + " to the circle about " + text(made.joins[i]));
      summary.add(std::get<RingedSurface>(made.blends[i].surface));
    }
    print_line("contact", "G1 with the ends and the sphere, in disjoint circles, proved");
    print_line("clearance", "at least " + to_decimal(made.clearance.lower, 4, Rounding::down) + ", proved");
    print_line("check", "no self-intersection");
    print_lines(summary);
  });
  return Status::done;
}

}  // namespace canal::cli
