#pragma once

#include <canal/io/write.hpp>
#include <canal/surfaces/implicit/approximate.hpp>

namespace canal {

/// Writes the result file, with the key `implicit` of docs/implicit.md, whose bound `canal verify` checks.
void write_result(std::ostream& out, const Approximation& approximation);

/// Writes any format, chosen by the extension, as write() does for other surfaces.
Written write(const std::filesystem::path& path, const Approximation& approximation,
              const WriteOptions& options = {});

}  // namespace canal
