#pragma once
// The choice of a ringed blend's projection and shape, in floating point. Nothing here decides a claim.

#include <canal/surfaces/blend/detail/ring_formula.hpp>
#include <canal/surfaces/blend/detail/swept.hpp>

namespace canal::detail::ringing {

/// Estimates.
struct RingMeasures {
  /// The integrals of the objectives, in the order of BlendObjective.
  std::array<double, 5> objectives{};
  /// Zero if the circles keep well clear of running backwards and of shrinking to a point.
  double violation = 0;
  /// The least sine of the angle between the orientation and the axis of the P-curve.
  double lean = 1;

  double of(BlendObjective objective) const { return objectives[static_cast<int>(objective)]; }
};

/// The ends of a ringed blend, with a projection that depends on nothing else.
class RingSearch {
 public:
  /// A `direction` is taken as the axis of projection, and the lengths of the orientations are then kept.
  /// Throws InputError if an orientation is parallel to it.
  RingSearch(std::array<ExactJet, 2> jets, const std::optional<Point>& direction, bool is_biarc,
             const Budget& budget);

  /// The radius ratio is worked out here.
  RingEnds<Algebraic> exact_ends() const;
  const Projection<Algebraic>& projection() const { return projection_; }

  /// It violates the limits only if no shape was found that does not.
  const RingShape<Rational>& first_guess() const { return guess_; }
  RingMeasures measure(const RingShape<Rational>& shape) const;

  /// The same shape if it is within the limits, and otherwise one nearby that violates them least.
  RingShape<Rational> mended(RingShape<Rational> shape, const Budget& budget) const;

  /// Which parameters a search may change: the speeds and turns, and the displacement.
  struct Freedom {
    bool ends = true, displacement = false;
  };
  /// A local minimum within the limits. With no objective, the nearly normal shape that violates them least.
  /// If `avoided` is set, the shape stays as clear of its obstacles as it asks.
  RingShape<Rational> optimized(const RingShape<Rational>& start, BlendObjective objective, Freedom freedom,
                                const Budget& budget, const BlendOptions* avoided = nullptr) const;

  /// The same shape if it is clear of the obstacles, and otherwise the least further displacement found.
  /// Throws InputError if an obstacle is too near an end, or if there is none.
  RingShape<Rational> bypass(const RingShape<Rational>& start, const BlendOptions& options) const;

 private:
  struct Field;
  /// `caution` widens the limits, so that a shape found at them stays within when it is rounded.
  RingMeasures measure(const RingShape<double>& shape, const Projection<double>& projection,
                       double caution = 1) const;
  void guess_shape();
  std::vector<Projection<Algebraic>> ranked_projections() const;
  void use(const Projection<Algebraic>& projection);
  Field field_of(const BlendOptions& options) const;
  Swept swept(const RingShape<double>& shape) const;
  std::optional<RingShape<double>> displaced(const RingShape<double>& start, const Field& field,
                                             const BlendOptions& options) const;

  RingEnds<Algebraic> exact_;
  Projection<Algebraic> projection_;
  RingShape<Rational> guess_;
  // In coordinates from the first centre.
  RingEnds<double> ends_;
  Projection<double> rough_projection_;
  double least_radius_, size_, least_advance_ = 0.05;
};

}  // namespace canal::detail::ringing
