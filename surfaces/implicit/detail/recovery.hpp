#pragma once
// A canal surface from its equation.

#include <canal/surfaces/implicit/approximate.hpp>

namespace canal::detail::implicit {

/// The spheres whose envelope has the irreducible equation f = 0, if their spine is a line, a conic or a
/// twisted cubic and their squared radius a rational function of low degree on it. Elimination has confirmed
/// them. For a sphere, the spine is constant.
std::optional<SphereFamily> recover_spheres(const MultiPolynomial& f, const Budget& budget);

/// Consecutive circles of an envelope.
struct Stretch {
  /// Two spans if the stretch is closed, and otherwise one.
  std::vector<Rings> spans;
  SphereFamily spheres;
  /// Is one of its circles wholly in the wedge?
  bool passes_through = false;
};

/// The stretches of the circles that reach into the wedge. If they go on for ever, it takes those that lie
/// wholly inside, and says so in `notes`.
std::vector<Stretch> stretches_in(const SphereFamily& spheres, const Wedge& wedge,
                                  std::vector<std::string>& notes, const Budget& budget);

}  // namespace canal::detail::implicit
