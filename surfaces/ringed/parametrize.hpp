#pragma once
// Every rational family of real circles is a rational surface. [Bizzarri 2014, Theorems 5.8 and 5.9]

#include <canal/surfaces/canal/exact_surface.hpp>
#include <canal/surfaces/ringed/ringed_surface.hpp>

namespace canal {

struct RingOptions {
  /// How far the lines may stray from the frame that turns least about the orientation, in degrees, from 0.1
  /// to 45.
  double max_twist = 10;
  /// Asks for Proposition 5.3 with this v. The radius and the length of orientation x v must be rational.
  std::optional<Point> direction{};
  Budget budget{};
};

/// The circles as an exact rational surface with evenly spaced lines. Its method() is the first that applies:
///
/// | Method | Needs | Evidence |
/// |---|---|---|
/// | `p-curve` | a rational radius, and an orientation of rational length | identity |
/// | `projection` | a rational radius, and a projection of the orientation of rational length | identity |
/// | `transport` | a rational radius | certified |
/// | `conic` | nothing | certified |
///
/// Throws an InputError that gives the place at a pole, or where a circle is not real; BudgetError if the
/// budget ends first. It does not look for self-intersections.
RingedSurface parametrize(const Rings& rings, const RingOptions& options = {});
/// The same for a chain. The lines run on from one span to the next where they end in the same circle.
RingedSurface parametrize(std::vector<Rings> spans, const RingOptions& options = {});
/// The envelope of spheres whose radius may be a square root.
RingedSurface parametrize(const SphereFamily& spheres, const Interval& interval,
                          const RingOptions& options = {});

/// One span as point / weight, with explicit coefficients. As u runs through the reals to infinity, it goes
/// once round the circle at t(s).
struct RingFormula {
  /// t as an increasing function of s. It is s itself unless the circles are real only on a part of the line.
  RationalFunction parameter = RationalFunction::variable();
  Interval interval{};  ///< of s
  NumberField field{};
  Vec3<CircleForm> point{};
  CircleForm weight{};
};

/// A surface with Evidence::identity, and a formula for each span. The nets are rounded from these formulas,
/// after a change of u on each circle that evens out the lines.
struct ExactRings {
  RingedSurface surface;
  std::vector<RingFormula> formulas;
};

/// A conic may take long to solve in a field of degree 32.
inline constexpr long default_ring_field_degree = 24;

/// As parametrize(), with explicit coefficients in every case. Throws a BudgetError that names the degree of a
/// field if that may pass `max_degree`, or if time runs out.
ExactRings parametrize_exact(std::vector<Rings> spans, const RingOptions& options = {},
                             long max_degree = default_ring_field_degree);

/// Expands (x - d) . n = 0 and |x - d|^2 = R for the formula's point x, and sees that x depends on u.
bool is_identity(const RingFormula& formula, const Rings& rings);

}  // namespace canal
