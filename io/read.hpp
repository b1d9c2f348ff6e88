#pragma once

#include <canal/core/budget.hpp>
#include <canal/io/problem.hpp>
#include <canal/surfaces/curves/helix.hpp>
#include <canal/surfaces/curves/tube.hpp>

#include <array>
#include <filesystem>
#include <map>
#include <string>

namespace canal {

/// One connected centre line, open or closed. It may have corners, and its radius may jump.
/// Only a problem file can give it gaps. Its parameter runs from 0 to 1, but for a problem file, which has its
/// own.
struct Path {
  std::string name;
  Spine spine;
  std::optional<Tube> tube{};  ///< if the file or the options give a radius
  /// Do other paths of the drawing meet this one at its start, and at its end?
  std::array<bool, 2> branches{};
  /// If the curve is not rational: how far the spine may be from it.
  std::optional<double> fit_error{};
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
  /// Is a path a spline through a list of points?
  bool interpolates = false;
};

struct ReadOptions {
  /// Replaces the file's radius: a number, or a function of each spine's parameter t.
  std::optional<RationalFunction> radius{};
  /// Replace the file's radius: one for each end of each path, or one for each point or control point.
  std::vector<Algebraic> radii{};
  /// The column or array that holds the radius, if its name does not say so.
  std::string radius_from{};

  /// For lists of points, as in PointList and PointOptions.
  bool polyline = false, closed = false;
  double smoothing = 0;

  /// Read only these layers or groups, in any letter case; all if empty.
  std::vector<std::string> layers{};
  /// How far mending may move a curve; see MendTolerance for the default. 0 turns it off.
  std::optional<double> mend_tolerance{};
  /// How far a spine may be from a curve that is not rational; see fit_helix() for the default.
  std::optional<double> fit_tolerance{};
  Budget budget{};
};

/// Reads any format of docs/input.md, known by its extension or else by its content.
/// Throws an InputError that names the cause if the file gives no path at all.
Drawing read(const std::filesystem::path& path, const ReadOptions& options = {});

/// A drawing of one path, mended and given its radius as if it had come from a file.
Drawing to_drawing(const Problem& problem, const ReadOptions& options = {});
Drawing to_drawing(const Helix& helix, const ReadOptions& options = {});

}  // namespace canal
