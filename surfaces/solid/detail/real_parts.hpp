#pragma once

#include <canal/surfaces/solid/detail/piece.hpp>
#include <canal/surfaces/solid/shape.hpp>

namespace canal::detail {

/// The pieces without the stretches where the envelope is not real, and without the folds beside those.
/// Adds a remark for each stretch. Throws an InputError with the place if nothing is left.
std::vector<TubePiece> real_parts(std::vector<TubePiece> pieces, std::vector<Remark>& remarks,
                                  const Budget& budget);

}  // namespace canal::detail
