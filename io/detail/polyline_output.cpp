#include <canal/io/detail/polyline_output.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/json_writer.hpp>

#include <fmt/core.h>

#include <ostream>

namespace canal::detail {
namespace {

Vec3<double> rounded(const Point& point) {
  return point.map([](const Algebraic& x) { return to_double(x); });
}

bool is_closed(const Polyline& line) { return line.points.front() == line.points.back(); }

void write_json(std::ostream& out, const std::vector<NamedPolyline>& lines) {
  JsonWriter json(out);
  json.object([&] {
    json.field("evidence", "certified");
    json.field("error_bound", rounding_error(lines));
    json.key("polylines").array([&] {
      for (const NamedPolyline& line : lines) {
        json.object([&] {
          json.field("name", line.name);
          json.field("closed", is_closed(line.polyline));
          json.field("deviation", to_decimal(line.polyline.deviation, 17, Rounding::up));
          json.field("parameters", line.polyline.parameters);
          json.key("points").array([&] {
            for (const Point& point : line.polyline.points) json.value(rounded(point));
          });
        });
      }
    });
  });
}

void write_point(std::ostream& out, const Point& point, char separator) {
  const auto [x, y, z] = rounded(point);
  out << fmt::format("{0}{3}{1}{3}{2}\n", x, y, z, separator);
}

void write_obj(std::ostream& out, const std::vector<NamedPolyline>& lines) {
  std::size_t first = 1;
  for (const auto& [name, line] : lines) {
    const std::size_t count = line.points.size() - (is_closed(line) ? 1 : 0);
    out << "o " << name << '\n';
    for (std::size_t i = 0; i < count; ++i) write_point(out << "v ", line.points[i], ' ');
    out << 'l';
    for (std::size_t i = 0; i < line.points.size(); ++i) out << ' ' << first + i % count;
    out << '\n';
    first += count;
  }
}

}  // namespace

double rounding_error(const std::vector<NamedPolyline>& lines) {
  double largest = 0x1p-1000;
  for (const NamedPolyline& line : lines) {
    for (const Point& point : line.polyline.points) {
      const auto [x, y, z] = rounded(point);
      largest = std::max(largest, std::abs(x) + std::abs(y) + std::abs(z));
    }
  }
  return 0x1p-51 * largest;  // two units in the last place of each coordinate
}

void require_polyline_format(const std::string& extension) {
  if (extension == ".json" || extension == ".obj" || extension == ".csv" || extension == ".txt") return;
  throw InputError("a polyline is written as .json, .obj, .csv or .txt, not as '" + extension + "'");
}

void write_polylines(std::ostream& out, const std::string& extension, const std::vector<NamedPolyline>& lines) {
  require_polyline_format(extension);
  if (extension == ".json") return write_json(out, lines);
  if (extension == ".obj") return write_obj(out, lines);
  for (const NamedPolyline& line : lines) {
    if (&line != &lines.front()) out << '\n';
    for (const Point& point : line.polyline.points) write_point(out, point, extension == ".csv" ? ',' : ' ');
  }
}

}  // namespace canal::detail
