#pragma once

#include <filesystem>

namespace canal::detail {

/// If set, OutputFiles tells it of each temporary file before making that, so that a program can remove the
/// file when it is interrupted.
extern void (*before_staging)(const std::filesystem::path& temporary);

}  // namespace canal::detail
