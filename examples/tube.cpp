#include <canal/canal.hpp>

#include <iostream>

int main() {
  const auto tube = canal::Tube::parse("t, t^2, t^3", "1/4 + t/8");
  const canal::CanalSurface surface = canal::parametrize(tube);
  canal::write("tube.step", surface);
  std::cout << surface.patches().size() << " patches, within " << surface.error_bound() << " of the envelope\n";
}
