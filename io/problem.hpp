#pragma once

#include <canal/surfaces/curves/tube.hpp>

#include <filesystem>

namespace canal {

/// The content of a problem file, whose format is in docs/formats.md.
struct Problem {
  Spine spine;
  std::optional<Tube> tube;  ///< if it gives a radius
};

/// Both throw an InputError that says where the mistake is.
Problem parse_problem(std::string_view json);
Problem read_problem(const std::filesystem::path& path);

}  // namespace canal
