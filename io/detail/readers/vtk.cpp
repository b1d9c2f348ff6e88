// The lines of VTK's polygonal data and unstructured grids, in its legacy and XML text formats.

#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/io/detail/readers/xml.hpp>

#include <fmt/core.h>

namespace canal::detail {
namespace {

using Words = std::vector<std::string_view>;
using Cells = std::vector<std::vector<std::size_t>>;

const std::string not_text =
    "the data are binary; save the file with ASCII data (in ParaView, set Data Mode or File Type to Ascii)";

struct DataSet {
  Words coordinates;
  Cells lines;
  /// The arrays with one number for each point. An array that is not text has no words.
  std::vector<std::string> names;
  std::vector<Words> arrays;
};

/// `ends` holds where each cell ends in `connectivity`.
Cells to_cells(const Words& ends, const Words& connectivity) {
  Cells cells;
  long at = 0;
  for (const std::string_view word : ends) {
    const long end = to_whole_number(word);
    if (end < at || end > std::ssize(connectivity))
      throw InputError("the offsets of the cells do not fit their points");
    for (cells.emplace_back(); at < end; ++at) cells.back().push_back(to_whole_number(connectivity[at]));
  }
  return cells;
}

Cells lines_among(const Cells& cells, const Words& types, Sketch& sketch) {
  if (types.size() != cells.size()) throw InputError("there must be one type for each cell");
  Cells lines;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (types[i] == "3" || types[i] == "4") {
      lines.push_back(cells[i]);
    } else {
      ++sketch.report.skipped[fmt::format("cell of type {}", to_whole_number(types[i]))];
    }
  }
  return lines;
}

void add_lines(const DataSet& data, Sketch& sketch) {
  PointList list;
  const Words& xyz = data.coordinates;
  for (std::size_t i = 0; i + 2 < xyz.size(); i += 3)
    list.points.push_back({to_number(xyz[i]), to_number(xyz[i + 1]), to_number(xyz[i + 2])});
  if (const auto source = radius_source(data.names, sketch.options)) {
    const Words& values = data.arrays[source->index];
    if (values.size() != list.points.size())
      throw InputError("the array " + quoted_text(data.names[source->index]) +
                       " needs one ASCII number for each point");
    for (const std::string_view value : values) list.radii.emplace_back(source->factor * to_number(value));
  } else if (!data.names.empty() && !sketch.options.radius && sketch.options.radii.empty()) {
    sketch.report.notes.push_back("no array is named as a radius; --radius-from takes one of " +
                                  listed(data.names));
  }
  Cells lines;
  for (std::size_t i = 0; i < data.lines.size(); ++i) {
    if (data.lines[i].size() < 2) {
      ++sketch.report.skipped["single point"];
    } else if (std::ranges::max(data.lines[i]) >= list.points.size()) {
      sketch.report.failures.push_back(
          fmt::format("polyline {}: it uses a point that is not among the {}", i + 1, list.points.size()));
    } else {
      lines.push_back(data.lines[i]);
    }
  }
  sketch.add_network(list, lines);
}

class LegacyReader {
 public:
  LegacyReader(std::string_view text, Sketch& sketch) : words_(text), sketch_(sketch) {}

  void read() {
    words_.peek();
    if (!lower_case(words_.line()).starts_with("# vtk"))
      throw InputError("a VTK file begins with '# vtk DataFile'");
    while (lower_case(words_.peek()) != "ascii") {  // the title may be empty
      if (lower_case(words_.peek()) == "binary") throw InputError(not_text);
      words_.word();
      words_.line();
    }
    words_.line();
    while (!words_.peek().empty()) read_section(lower_case(words_.word()));
    add_lines(data_, sketch_);
  }

 private:
  Words take(std::size_t count) {
    Words taken;
    while (taken.size() < count) taken.push_back(words_.word());
    return taken;
  }

  Cells read_cells() {
    const std::size_t count = words_.count(), size = words_.count();
    if (lower_case(words_.peek()) == "offsets") {  // since version 5.1
      take(count > 0 ? 3 : 2);
      const Words ends = take(count > 0 ? count - 1 : 0);
      take(2);
      return to_cells(ends, take(size));
    }
    Cells cells(count);
    for (auto& cell : cells) {
      for (std::size_t left = words_.count(); left > 0; --left) cell.push_back(words_.whole_number());
    }
    return cells;
  }

  void read_array(std::string_view name, std::size_t components, std::size_t tuples) {
    Words values = take(components * tuples);
    if (!of_points_ || components != 1) return;
    data_.names.emplace_back(name);
    data_.arrays.push_back(std::move(values));
  }

  /// A block that ends with an empty line.
  void skip_metadata() {
    words_.line();
    while (!words_.line().empty()) continue;
  }

  void read_field() {
    words_.word();
    for (std::size_t left = words_.count(); left > 0; --left) {
      if (lower_case(words_.peek()) == "metadata") skip_metadata();
      const std::string_view name = words_.word();
      if (name == "NULL_ARRAY") continue;
      const std::size_t components = words_.count(), tuples = words_.count();
      words_.word();
      read_array(name, components, tuples);
    }
  }

  void read_attribute(const std::string& keyword) {
    static const std::map<std::string, std::size_t> widths{
        {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
        {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
    const Words head = split_words(words_.line());
    const auto number = [&](std::size_t i) { return i < head.size() ? to_whole_number(head[i]) : 1; };
    if (keyword == "scalars" && !head.empty()) {
      if (lower_case(words_.peek()) == "lookup_table") take(2);
      read_array(head[0], number(2), tuples_);
    } else if (keyword == "color_scalars" || keyword == "texture_coordinates") {
      take(number(1) * tuples_);
    } else if (keyword == "lookup_table") {
      take(4 * number(1));
    } else if (widths.contains(keyword)) {
      take(widths.at(keyword) * tuples_);
    } else {
      words_.fail("the section " + quoted_text(keyword) + " before this line is unknown");
    }
  }

  void read_section(const std::string& keyword) {
    if (keyword == "dataset") {
      const std::string kind = lower_case(words_.word());
      if (kind != "polydata" && kind != "unstructured_grid")
        words_.fail("a data set of type " + quoted_text(kind) + " has no lines");
    } else if (keyword == "points") {
      const std::size_t count = words_.count();
      words_.word();
      data_.coordinates = take(3 * count);
    } else if (keyword == "lines" || keyword == "cells") {
      data_.lines = read_cells();
    } else if (keyword == "cell_types") {
      data_.lines = lines_among(data_.lines, take(words_.count()), sketch_);
    } else if (keyword == "vertices" || keyword == "polygons" || keyword == "triangle_strips") {
      if (const std::size_t count = read_cells().size()) sketch_.report.skipped[keyword] += count;
    } else if (keyword == "point_data" || keyword == "cell_data") {
      of_points_ = keyword == "point_data";
      tuples_ = words_.count();
    } else if (keyword == "field") {
      read_field();
    } else if (keyword == "metadata") {
      skip_metadata();
    } else {
      read_attribute(keyword);
    }
  }

  WordStream words_;
  Sketch& sketch_;
  DataSet data_;
  bool of_points_ = false;
  std::size_t tuples_ = 0;
};

bool is_text(const pugi::xml_node& array) {
  return lower_case(array.attribute("format").as_string("ascii")) == "ascii";
}

Words words_of(const pugi::xml_node& array) {
  if (!is_text(array)) throw InputError(not_text);
  Words words;
  for (const pugi::xml_node& child : array.children()) {  // the numbers may stand on both sides of a key
    std::ranges::copy(split_words(child.value()), std::back_inserter(words));
  }
  return words;
}

void read_piece(const pugi::xml_node& piece, Sketch& sketch) {
  DataSet data;
  data.coordinates = words_of(piece.child("Points").child("DataArray"));
  const std::size_t count = piece.attribute("NumberOfPoints").as_ullong();
  if (data.coordinates.size() != 3 * count)
    throw InputError(
        fmt::format("{} points need {} coordinates, not {}", count, 3 * count, data.coordinates.size()));
  const pugi::xml_node grid = piece.child("Cells"), cells = grid ? grid : piece.child("Lines");
  const auto part = [&](const char* name) {
    return words_of(cells.find_child_by_attribute("DataArray", "Name", name));
  };
  data.lines = to_cells(part("offsets"), part("connectivity"));
  if (grid) data.lines = lines_among(data.lines, part("types"), sketch);
  for (const auto& [attribute, kind] : {std::pair{"NumberOfVerts", "vertices"},
                                        {"NumberOfPolys", "polygons"},
                                        {"NumberOfStrips", "triangle_strips"}}) {
    if (const std::size_t others = piece.attribute(attribute).as_ullong())
      sketch.report.skipped[kind] += others;
  }
  for (const pugi::xml_node& array : piece.child("PointData").children("DataArray")) {
    if (array.attribute("NumberOfComponents").as_int(1) != 1) continue;
    data.names.emplace_back(array.attribute("Name").value());
    data.arrays.push_back(is_text(array) ? words_of(array) : Words());
  }
  add_lines(data, sketch);
}

}  // namespace

void read_legacy_vtk(std::string_view text, Sketch& sketch) { LegacyReader(text, sketch).read(); }

void read_xml_vtk(std::string_view text, Sketch& sketch) {
  if (text.find("<AppendedData") != std::string_view::npos) throw InputError(not_text);
  const pugi::xml_document document = parse_xml(text);
  const pugi::xml_node file = document.child("VTKFile"), polygonal = file.child("PolyData");
  const pugi::xml_node data = polygonal ? polygonal : file.child("UnstructuredGrid");
  if (!data) throw InputError("the file holds no VTK PolyData or UnstructuredGrid");
  for (const pugi::xml_node& piece : data.children("Piece")) read_piece(piece, sketch);
}

}  // namespace canal::detail
