#pragma once
// Rational parametrizations of the spokes of ReducedRings. docs/rings.md proves each construction.

#include <canal/algebra/detail/half_factor.hpp>
#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>
#include <canal/surfaces/ringed/detail/reduced_rings.hpp>

namespace canal::detail::ringed {

/// One spoke on each circle: point / weight, where the weight has no real root.
using SpokeCurve = Homogeneous<Polynomial>;
/// All spokes, with explicit coefficients.
using ExactSpokes = Homogeneous<CircleForm>;
/// All spokes in balls, in the form of a NormalField but for its direction and the sign of its weight.
using SpokeField = NormalField<Ball>;
/// Some fields to choose from. There may be none if the precision is low.
using SpokeSource = std::function<std::vector<SpokeField>(long precision)>;

/// The curve, turned about the axes. [Bizzarri 2014, (2.37)]
ExactSpokes turned_spokes(const SpokeCurve& curve, const Vec3<Polynomial>& axis);
SpokeSource to_source(ExactSpokes spokes);

/// The unit vectors (axis x v) / |axis x v|, if they are rational. [ibid., (5.11)]
std::optional<SpokeCurve> projection_spoke(const Vec3<Polynomial>& axis, const Point& v);
/// The same for a v that it finds: one in the plane of the axes, or a rational one.
std::optional<SpokeCurve> find_projection_spoke(const Vec3<Polynomial>& axis, const Budget& budget);

/// Both require square = 1. Then the spokes are the unit normals of a tube with the hodograph (axis, offset).
SpokeSource transported_spokes(const ReducedRings& rings, const Budget& budget);
ExactSpokes exact_transported_spokes(const ReducedRings& rings, const FieldBudget& limit);

/// One of the two roots. Not finite if the ball holds zero.
ComplexBall complex_sqrt(const ComplexBall& z);
/// Signs for `count` roots. Up to 3 roots, each index below 2^count gives other ones; above, they are mixed.
std::vector<bool> sign_pattern(std::size_t count, std::size_t index);

/// A field that holds the axis, the offset and the square.
Field base_field(const ReducedRings& rings);

}  // namespace canal::detail::ringed
