#pragma once

#include <canal/io/formula.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>

#include <span>

namespace canal {

/// For each piece: the spine m, the radius r, the unit normal q and the surface x, in t and u. Where t is a
/// function of s, they are in s and u. With several pieces, each name ends in the number of its piece.
Formulas to_formulas(std::span<const ExactSurface> surfaces);
inline Formulas to_formulas(const ExactSurface& exact) { return to_formulas({&exact, 1}); }

}  // namespace canal
