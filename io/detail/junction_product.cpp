#include <canal/io/detail/junction_product.hpp>

#include <canal/io/detail/clearance_json.hpp>

namespace canal::detail {

Product product_of(const Junction& junction, const BlendProblem& problem, Cap caps) {
  const auto blends = std::make_shared<std::vector<CheckedBlend>>();
  for (const Blend& blend : junction.blends) blends->push_back({blend, Proved{}});
  Product product = product_of(*blends, problem, caps, [&junction](JsonWriter& json) {
    json.key("junction").object([&] {
      const auto& [centre, radius] = junction.sphere;
      json.field("sphere", std::array{centre.x, centre.y, centre.z, radius});
      json.field("joins", junction.joins);
      write_enclosure(json, "clearance", junction.clearance, 6);
    });
  });
  product.solids = [blends, &junction, caps](const Budget&) {
    return std::vector{to_solid(junction, caps)};
  };  // keeps the blends alive
  return product;
}

}  // namespace canal::detail
