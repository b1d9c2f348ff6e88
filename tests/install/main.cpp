// A program outside the project. It fails unless the library makes a tube that the checker proves.

#include <canal/canal.hpp>
#include <canal/checker/verify.hpp>

#include <fstream>

int main() try {
  const canal::CanalSurface surface = canal::parametrize(canal::Tube::parse("t, t^2, t^3", "1/4 + t/8"));
  for (const char* name : {"tube.step", "tube.png", "tube.json"}) canal::write(name, surface);
  std::ifstream result("tube.json");
  return canal::checker::verify(result).answer == canal::checker::Answer::proved ? 0 : 1;
} catch (...) {
  return 2;
}
