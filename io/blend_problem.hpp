#pragma once

#include <canal/io/read.hpp>
#include <canal/surfaces/blend/blend.hpp>

#include <filesystem>

namespace canal {

/// The content of a problem file for blends, whose format is in docs/blends.md. It has pairs or ways.
struct BlendProblem {
  struct Pair {
    BlendEnd from, to;
  };
  /// Each blend avoids those before it.
  std::vector<Pair> pairs{};
  /// The ends of a junction, whose derivatives point into it, and its sphere if one is given.
  std::vector<BlendEnd> ways{};
  std::optional<SolidSphere> sphere{};
  /// As in JunctionOptions.
  std::vector<Point> joins{};
  std::optional<Rational> join_depth{};
  BlendOptions options{};

  /// The tubes whose ends were taken, the unit of their files, and what a person should be told about those.
  std::vector<Tube> tubes{};
  std::optional<Unit> unit{};
  std::vector<std::string> notes{};
};

/// Both throw an InputError that says where the mistake is. Files that the problem names are looked for in
/// `folder`, or beside the problem file.
BlendProblem parse_blend_problem(std::string_view json, const std::filesystem::path& folder = {},
                                 const Budget& budget = {});
BlendProblem read_blend_problem(const std::filesystem::path& path, const Budget& budget = {});

}  // namespace canal
