#pragma once
// Files and formulas of the surfaces of docs/offsets.md.

#include <canal/io/formula.hpp>
#include <canal/io/write.hpp>
#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal {

/// As for its Patchwork, but a result file also ties the nets to the input, for `canal verify`.
Written write(const std::filesystem::path& path, const OffsetSurface& surface,
              const WriteOptions& options = {});

/// The tangent planes e0 + e . x = 0, unit normals q and points x of each sheet, in u and v. Without a
/// distance, that is the symbol d. Throws BudgetError if the family has no explicit formulas.
Formulas to_formulas(const OffsetFamily& family, const std::optional<Algebraic>& distance = {});

}  // namespace canal
