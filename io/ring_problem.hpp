#pragma once

#include <canal/surfaces/ringed/rings.hpp>

#include <filesystem>

namespace canal {

/// The spans of a problem file for a ringed surface, whose format is in docs/rings.md. Both throw an InputError
/// that says where the mistake is.
std::vector<Rings> parse_ring_problem(std::string_view json);
std::vector<Rings> read_ring_problem(const std::filesystem::path& path);

/// The square of a radius such as "1/4 + t/8" or "sqrt(1 - t^2)/2".
RationalFunction parse_radius_squared(std::string_view text);

}  // namespace canal
