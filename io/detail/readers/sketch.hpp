#pragma once
// What a reader collects from a file, before curves are joined, mended and given a radius.

#include <canal/io/detail/readers/placement.hpp>
#include <canal/io/read.hpp>
#include <canal/surfaces/curves/through_points.hpp>

#include <functional>
#include <set>

namespace canal::detail {

/// Curves that the file puts one after another.
struct Stroke {
  std::string name;
  std::vector<Spine> parts;
  std::optional<double> fit_error{};
};

struct NamedList {
  std::string name;
  PointList list;
  std::array<bool, 2> branches{};
};

class Sketch {
 public:
  explicit Sketch(const ReadOptions& options) : options(options) {}

  const ReadOptions& options;
  std::vector<Stroke> strokes;
  std::vector<NamedList> lists;
  /// The unit, notes, skipped entities and failures.
  Drawing report;
  /// Does the format give an arc by its ends and its radius?
  bool has_chord_arcs = false;

  /// Do the options ask for an entity that is in these layers?
  bool wants(const std::vector<std::string>& layers);
  /// Runs `read`. An InputError becomes a failure of `what`.
  void attempt(const std::string& what, const std::function<void()>& read);
  /// Counts an entity against the limit, which bounds files whose blocks multiply one another.
  void visit();
  /// Refuses a count above that limit, so that a reader can count before it expands anything.
  static void require_few(double entities);
  void add(const std::string& name, const std::vector<NurbsCurve>& curves, const Placement& placement = {});
  /// Adds a list for each unbranched run of the lines, which hold indices of the points.
  void add_network(const PointList& points, const std::vector<std::vector<std::size_t>>& lines);

  /// Joins, mends and names the paths. One without a name gets `name`. Throws InputError if there is none.
  Drawing finish(const std::string& name);

 private:
  std::set<std::string> layers_, matched_;
  std::size_t visits_ = 0;
};

/// What read() does with the bytes of a file.
Drawing read_content(const std::filesystem::path& path, std::string text, const ReadOptions& options);

/// Mends a path that has its own parameter, and gives it the radius of the options.
Drawing finish_path(Path path, const ReadOptions& options);

/// A length unit by any common name or symbol, in lower case.
std::optional<Unit> unit_named(std::string_view name);

/// The index of the name that the options choose for the radius, or else of the one that says radius or
/// diameter. Throws InputError if there are several.
struct RadiusSource {
  std::size_t index;
  Rational factor;
};
std::optional<RadiusSource> radius_source(const std::vector<std::string>& names, const ReadOptions& options);

// The readers. Each throws an InputError only if the file as a whole cannot be read.
void read_point_table(std::string_view text, Sketch& sketch);
void read_swc(std::string_view text, Sketch& sketch);
void read_vect(std::string_view text, Sketch& sketch);
void read_legacy_vtk(std::string_view text, Sketch& sketch);
void read_xml_vtk(std::string_view text, Sketch& sketch);
void read_dxf(std::string_view text, Sketch& sketch);
void read_svg(std::string_view text, Sketch& sketch);
void read_obj(std::string_view text, Sketch& sketch);

}  // namespace canal::detail
