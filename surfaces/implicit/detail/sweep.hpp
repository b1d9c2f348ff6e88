#pragma once
// Finding the tubes of an implicit surface, and following them from one plane to the other.

#include <canal/surfaces/implicit/approximate.hpp>
#include <canal/surfaces/implicit/detail/field.hpp>

namespace canal::detail::implicit {

/// The coefficients of x, y and z.
Point plane_gradient(const MultiPolynomial& plane);

/// A plane with a unit normal.
struct Cut {
  Vector normal;
  double offset = 0;

  static Cut of(const MultiPolynomial& plane);
  double operator()(const Vector& x) const { return dot(normal, x) + offset; }
};

/// The planes through the edge of a wedge, turning evenly from its first side at 0 to its second at 1.
class Pencil {
 public:
  explicit Pencil(const Wedge& wedge);

  /// Its normal points the way that the planes move.
  Cut operator()(double tau) const;
  /// A unit vector in all the planes.
  const Vector& hinge() const { return hinge_; }
  const std::array<Cut, 2>& sides() const { return sides_; }
  /// False if the wedge is a half-space.
  bool has_two_sides() const { return angle_ < std::numbers::pi - 1e-6; }

 private:
  std::array<Cut, 2> sides_;
  double angle_;
  Vector hinge_;
};

/// A smooth curve on [0, 1], known at equal steps.
struct Track {
  static constexpr int steps = 160;
  std::vector<Vector> samples;

  /// The point and the derivative, from the eight nearest samples.
  std::array<Vector, 2> jet(double tau) const;
  Vector operator()(double tau) const { return jet(tau)[0]; }
};

/// The ellipse centre + first cos(angle) + second sin(angle).
struct Oval {
  Vector centre, first, second;

  Vector spoke(double angle) const { return std::cos(angle) * first + std::sin(angle) * second; }
};

/// One tube, as the sections in which it meets the planes of the pencil.
struct Sweep {
  Field field;
  Pencil pencil;
  /// The sign of f just outside.
  double outward = 1;
  /// Each section is near an ellipse, which runs counterclockwise about the normal of its plane.
  Track centre{}, first{}, second{};
  /// The mean radius of the sections.
  double radius = 0;

  Oval oval(double tau) const { return {centre(tau), first(tau), second(tau)}; }
  /// Where a spoke meets the surface. Throws InputError if it does not.
  Vector point(const Oval& oval, double angle) const;
  Vector normal(const Vector& x) const { return outward * field.normal(x); }
  /// Is the section a circle, to within a millionth?
  bool is_round(double tau) const;
};

/// The certified topology of a surface in the two sides of a wedge.
struct Mouths {
  using Chords = std::vector<std::array<Vector, 2>>;
  /// For each side, its smooth closed curves that keep clear of the other side.
  std::array<std::vector<Chords>, 2> loops;
  /// Why other curves are no ends of tubes.
  std::vector<std::string> faults;

  bool has_loops() const { return !loops[0].empty() || !loops[1].empty(); }
};

Mouths find_mouths(const MultiPolynomial& f, const Wedge& wedge, const Budget& budget);

/// The tubes from the first side to the second. Says in `faults` what keeps other curves from being their ends.
std::vector<Sweep> find_tubes(const MultiPolynomial& f, const Wedge& wedge, std::vector<std::string>& faults,
                              const Budget& budget);

}  // namespace canal::detail::implicit
