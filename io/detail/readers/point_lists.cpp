// Point lists: tables of x y [z [r]], SWC trees [Cannon et al. 1998] and Geomview's VECT.

#include <canal/core/error.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/table.hpp>
#include <canal/io/detail/readers/text.hpp>

#include <fmt/core.h>

namespace canal::detail {
namespace {

using Rows = std::vector<TableRow>;

/// A heading such as "Pos X (mm)", as its name in lower case and its unit.
struct Heading {
  std::string name;
  std::optional<Unit> unit;

  explicit Heading(std::string_view cell) {
    const std::string text = lower_case(cell);
    auto words = split_words(text, " \t_-.:/()[]{},;");
    if (words.size() > 1 && (unit = unit_named(words.back()))) words.pop_back();
    if (unit && words.size() > 1 && words.back() == "in") words.pop_back();
    for (const std::string_view word : words) name += word;
  }

  bool is_axis(int axis) const {
    const std::string letter(1, "xyz"[axis]);
    for (const std::string_view word :
         {"", "p", "pos", "position", "coord", "coords", "coordinate", "coordinates", "point", "points",
          "centre", "center", "location", "axis", "value"}) {
      const std::string part(word);
      if (name == part + letter || name == letter + part || (part.size() > 2 && name == part + "012"[axis]))
        return true;
    }
    return name == std::array{"easting", "northing", "elevation"}[axis];
  }
};

struct Columns {
  std::vector<std::size_t> axes{};
  std::optional<RadiusSource> radius{};
  std::size_t count = 0;
};

/// The columns of x, y and perhaps z; empty unless the row names x and y.
std::vector<std::size_t> named_axes(const TableRow& row) {
  std::vector<std::size_t> axes;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (Heading(row.cells[i]).is_axis(axis)) axes.push_back(i);
    }
    if (std::ssize(axes) > axis + 1 && !row.is_comment)
      row.fail(fmt::format("two columns are named {}", "xyz"[axis]));
    if (std::ssize(axes) != axis + 1) return axes.size() == 2 && axis == 2 ? axes : std::vector<std::size_t>();
  }
  return axes;
}

/// The shape that most rows of numbers have.
std::string usual_shape(const Rows& rows) {
  std::map<std::string, std::size_t> weights;
  for (const TableRow& row : rows) {
    if (!row.is_comment && row.numbers() > 1) weights[row.shape] += row.numbers();
  }
  if (weights.empty()) throw InputError("no line holds two or more numbers");
  return std::ranges::max_element(weights, {}, [](const auto& entry) { return entry.second; })->first;
}

/// The first row of data. A mistyped one must not pass for a title.
Rows::const_iterator first_data(const Rows& rows, const std::string& usual) {
  const std::size_t expected = std::ranges::count(usual, 'n');
  bool after_header = false;
  return std::ranges::find_if(rows, [&](const TableRow& row) {
    const std::size_t numbers = row.numbers();
    if (row.is_comment) return false;
    if (std::exchange(after_header, after_header || !named_axes(row).empty())) return numbers > 0;
    if (after_header || numbers == 0 || (numbers == 1 && row.shape[0] != 'n')) return false;
    if (expected > 2 && row.shape.ends_with(usual)) return true;
    return (row.shape.size() == usual.size() && numbers + 1 >= expected) ||
           (numbers > 1 && row.shape.find('t') == std::string::npos);
  });
}

Columns named_columns(const TableRow& header, Table& table, Sketch& sketch) {
  Columns columns{named_axes(header), {}, header.cells.size()};
  ReadOptions options = sketch.options;
  options.radius_from = Heading(options.radius_from).name;
  std::vector<std::string> names, unused;
  for (const std::string& cell : header.cells) names.push_back(Heading(cell).name);
  columns.radius = radius_source(names, options);
  const bool is_colour = std::ranges::count(names, "g") > 0 && std::ranges::count(names, "b") > 0;
  if (columns.radius && names[columns.radius->index] == "r" && is_colour && options.radius_from.empty())
    columns.radius.reset();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::ranges::count(columns.axes, i) == 0 && (!columns.radius || columns.radius->index != i)) {
      if (!names[i].empty()) unused.push_back(quoted_text(header.cells[i]));
    } else if (const auto unit = Heading(header.cells[i]).unit) {
      table.use_unit(*unit, header);
    }
  }
  if (!unused.empty() && !options.radius && options.radii.empty())
    sketch.report.notes.push_back("columns not used: " + listed(unused));
  return columns;
}

/// Without names the columns of numbers are x, y, z and r.
Columns unnamed_columns(const TableRow& first, const std::string& usual, const Sketch& sketch) {
  radius_source({}, sketch.options);  // refuses a choice by name
  Columns columns{{}, {}, usual.size()};
  for (std::size_t i = usual.find('n'); i < usual.size(); ++i) columns.axes.push_back(i);
  if (columns.axes.size() > 4)
    first.fail(fmt::format("{} columns need a header that names x, y and, if they are there, z and r",
                           columns.axes.size()));
  if (columns.axes.size() == 4) {
    columns.radius = {columns.axes.back(), 1};
    columns.axes.pop_back();
  }
  return columns;
}

Columns find_columns(Table& table, Rows::const_iterator data, const std::string& usual, Sketch& sketch) {
  const Rows& rows = table.rows();
  const TableRow* unknown = nullptr;
  for (auto row = std::make_reverse_iterator(data); row != rows.rend(); ++row) {
    const bool fits = row->cells.size() == usual.size();
    if ((fits || !row->is_comment) && !named_axes(*row).empty()) return named_columns(*row, table, sketch);
    if (fits && !row->is_comment && !unknown) unknown = &*row;
  }
  Columns columns = unnamed_columns(*data, usual, sketch);
  if (unknown)
    sketch.report.notes.push_back(
        fmt::format("line {} does not name x and y, so the columns are taken as {}", unknown->line,
                    std::string_view("x, y, z, r", 3 * (columns.axes.size() + (columns.radius ? 1 : 0)) - 2)));
  return columns;
}

}  // namespace

void read_point_table(std::string_view text, Sketch& sketch) {
  Table table(text);
  const Rows& rows = table.rows();
  const std::string usual = usual_shape(rows);
  const auto data = first_data(rows, usual);
  if (data == rows.end()) throw InputError("no numbers follow the header");
  const Columns columns = find_columns(table, data, usual, sketch);
  PointList list;
  for (auto row = data; row != rows.end(); ++row) {
    if (row->is_comment) continue;
    if (row->cells.size() > columns.count)
      row->fail(
          fmt::format("there are {} columns, not {}; if commas mark decimals, part the columns with semicolons",
                      row->cells.size(), columns.count));
    Point& point = list.points.emplace_back();
    for (std::size_t axis = 0; axis < columns.axes.size(); ++axis)
      point[axis] = table.number(*row, columns.axes[axis]);
    if (columns.radius)
      list.radii.emplace_back(columns.radius->factor * table.number(*row, columns.radius->index));
  }
  sketch.report.unit = table.unit();
  sketch.lists.push_back({"", std::move(list)});
}

void read_swc(std::string_view text, Sketch& sketch) {
  Table table(text);
  PointList nodes;
  std::map<Rational, std::size_t> index;
  std::vector<const TableRow*> sources;
  for (auto row = first_data(table.rows(), usual_shape(table.rows())); row != table.rows().end(); ++row) {
    if (row->is_comment) continue;
    if (row->cells.size() < 7) row->fail("a node needs 7 values: id, type, x, y, z, radius and parent");
    if (!index.emplace(table.number(*row, 0), sources.size()).second)
      row->fail("the id " + quoted_text(row->cells[0]) + " is used twice");
    nodes.points.push_back({table.number(*row, 2), table.number(*row, 3), table.number(*row, 4)});
    nodes.radii.emplace_back(table.number(*row, 5));
    sources.push_back(&*row);
  }
  std::vector<std::vector<std::size_t>> edges;
  std::vector<bool> linked(sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const Rational id = table.number(*sources[i], 6);
    if (const auto parent = index.find(id); parent == index.end()) {
      if (id > 0)
        sketch.report.failures.push_back(
            fmt::format("line {}: there is no parent {}", sources[i]->line, to_string(id)));
    } else if (parent->second != i) {
      edges.push_back({parent->second, i});
      linked[i] = linked[parent->second] = true;
    }
  }
  if (const auto alone = std::ranges::count(linked, false))
    sketch.report.skipped["node without a neighbour"] = alone;
  sketch.report.unit = unit_named("um");
  sketch.add_network(nodes, edges);
}

void read_vect(std::string_view text, Sketch& sketch) {
  WordStream words(text, '#');
  const std::string keyword = lower_case(words.word());
  if (keyword != "vect" && keyword != "4vect") words.fail("a VECT file begins with VECT");
  if (lower_case(words.peek()) == "binary") words.fail("binary VECT is not read; save it as text");
  std::vector<long> sizes(words.count());  // negative if closed
  long left = words.count();
  words.count();  // of colours
  for (long& size : sizes) {
    left -= std::abs(size = words.whole_number());
    if (left < 0) break;
  }
  if (left != 0) words.fail("the polylines do not add up to the stated number of vertices");
  for (std::size_t i = 0; i < sizes.size(); ++i) words.count();
  for (const long size : sizes) {
    PointList list{.closed = size < 0};
    for (long i = 0; i < std::abs(size); ++i) {
      const Point point{words.number(), words.number(), words.number()};
      list.points.push_back(keyword == "vect" ? point : point / Algebraic(words.number()));
    }
    if (list.points.size() < 2) {
      ++sketch.report.skipped["single point"];
    } else {
      sketch.lists.push_back({"", std::move(list)});
    }
  }
}

}  // namespace canal::detail
