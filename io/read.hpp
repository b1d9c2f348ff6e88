#pragma once

#include <canal/surfaces/curves/tube.hpp>

#include <array>
#include <filesystem>
#include <map>
#include <string>

namespace canal {

/// One connected centre line, open or closed. It has no gaps, but it may have corners.
struct Path {
  std::string name;
  Spine spine;
  std::optional<Tube> tube{};  ///< if the file or the options give a radius
  /// Do other paths of the drawing meet this one at its start, and at its end?
  std::array<bool, 2> branches{};
};

struct Unit {
  std::string name;  ///< "mm", "inch", "m", ...
  double millimetres = 1;
};

/// The centre lines of a file, in the file's own coordinates.
struct Drawing {
  std::vector<Path> paths{};
  std::optional<Unit> unit{};  ///< empty if the file states none
  /// What a person should be told, one sentence each. It covers `skipped` and `largest_change` too.
  std::vector<std::string> notes{};
  /// How many entities of each kind are not curves, and so were left out.
  std::map<std::string, std::size_t> skipped{};
  /// The curves that could not be read, each with the cause. The others are in `paths`.
  std::vector<std::string> failures{};
  /// The furthest that mending moved a point of a spine, or changed a radius.
  double largest_change = 0;
};

struct ReadOptions {
  /// Replaces the file's radius: a number, or a function of each spine's parameter t.
  std::optional<RationalFunction> radius{};
};

/// Reads any format of docs/input.md, known by its extension or else by its content.
/// Throws an InputError that names the cause if the file gives no path at all.
Drawing read(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace canal
