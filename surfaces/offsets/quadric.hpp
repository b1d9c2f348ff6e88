#pragma once
// Offsets of quadrics, and hypercyclides [Peternell & Pottmann 1998, section 3.2].

#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal {

/// The offsets of the quadric `equation` = 0, in the variables 0, 1 and 2: any regular real one (Theorem 3.2),
/// or a cone or cylinder of revolution. Throws an InputError that names the type of any other.
///
/// A positive distance is outward: away from the axis, the centre or the foci. On a hyperbolic paraboloid it
/// is towards the side where `equation` is positive. An ellipsoid is covered whole and once. Any other quadric
/// ends at the height `bound` along its axis, from its centre or vertex; the default suits its size.
OffsetFamily quadric_offsets(const MultiPolynomial& equation, const std::optional<Rational>& bound = {},
                             const OffsetOptions& options = {});

/// The images of those offsets under a Laguerre transformation. The distance is that before the map.
OffsetFamily hypercyclides(const MultiPolynomial& equation, const LaguerreMap& map,
                           const std::optional<Rational>& bound = {}, const OffsetOptions& options = {});

}  // namespace canal
