// The curves of a DXF drawing, after Autodesk's DXF Reference.

#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/io/detail/readers/dxf_records.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/fit_points.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <span>

namespace canal::detail {
namespace {

using Records = std::span<const DxfRecord>;
using Curves = std::vector<NurbsCurve>;
constexpr double whole_turn = 2 * std::numbers::pi;

Point extrusion(const DxfRecord& entity) { return entity.point(210, {0, 0, 1}); }

/// The object coordinate system, by the "arbitrary axis algorithm".
Placement object_frame(const DxfRecord& entity) {
  if (extrusion(entity) == Point{0, 0, 1} || extrusion(entity) == Point{}) return {};
  const Vec3<double> n = normalized(approximate(extrusion(entity)));
  const bool near_z = std::max(std::abs(n.x), std::abs(n.y)) < 1.0 / 64;
  return Placement::frame(n, cross(near_z ? Vec3<double>{0, 1, 0} : Vec3<double>{0, 0, 1}, n));
}

/// Anticlockwise from one angle to the other; a whole turn if they agree.
double sweep_between(double start, double end) {
  const double sweep = end - start - whole_turn * std::floor((end - start) / whole_turn);
  return sweep < 1e-9 ? whole_turn : sweep;
}

NurbsCurve read_arc(const DxfRecord& entity) {
  const Rational radius = abs(entity.number(40));
  const bool whole = entity.type == "CIRCLE";
  const double start = whole ? 0 : to_radians(entity.number(50)),
               end = whole ? 0 : to_radians(entity.number(51));
  return object_frame(entity)(
      elliptic_arc(entity.point(10), {radius, 0, 0}, {0, radius, 0}, start, sweep_between(start, end)));
}

NurbsCurve read_ellipse(const DxfRecord& entity) {
  const Point major = entity.point(11),
              minor = Algebraic(entity.number(40)) * cross(object_frame(entity).z, major);
  const double start = std::fmod(to_double(entity.number(41, 0)), whole_turn);
  const double sweep = sweep_between(start, to_double(entity.number(42, 0)));
  const bool whole = std::abs(to_double(entity.number(42, 0) - entity.number(41, 0)) - whole_turn) < 1e-4;
  return elliptic_arc(entity.point(10), major, minor, start, whole ? whole_turn : sweep);
}

/// Gives a spline the knots and the repeated points that its writer left out.
NurbsCurve completed(NurbsCurve curve, bool closed) {
  auto& [degree, knots, points, weights] = curve;
  const long count = std::ssize(points);
  require_degree(degree, "spline");
  if (degree < 1 || count < 2) return curve;
  if (knots.empty()) {
    for (long i = -degree; i <= count + (closed ? degree : 0); ++i)
      knots.emplace_back(closed ? i : std::clamp(i, 0L, std::max(count - degree, 0L)));
  } else if (closed && std::ssize(knots) == count + 1 && knots[0] != knots[1]) {  // one period
    const Rational period = knots.back() - knots.front();
    for (long i = 0; i < degree; ++i) {
      knots.push_back(knots[knots.size() - count] + period);
      knots.insert(knots.begin(), knots[count - 1] - period);
    }
  } else if (std::ssize(knots) == count + degree - 1) {  // without the two that have no effect
    knots.push_back(knots.back());
    knots.insert(knots.begin(), Rational(knots.front()));
  }
  if (closed && std::ssize(knots) == count + 2 * degree + 1) {
    for (long i = 0; i < degree; ++i) {
      points.push_back(points[i]);
      if (!weights.empty()) weights.push_back(weights[i]);
    }
  }
  return curve;
}

NurbsCurve read_spline(const DxfRecord& entity) {
  const bool closed = (entity.whole_number(70) & 3) != 0;
  NurbsCurve curve{entity.whole_number(71, 3), entity.numbers(40), entity.points(10)};
  if (curve.points.empty())
    return fit_point_spline({entity.points(11), {}, closed}, {entity.point(12, {}), entity.point(13, {})});
  const std::vector<Rational> weights = entity.numbers(41);
  if (std::ranges::any_of(weights, [](const Rational& w) { return w != 1; }))
    curve.weights = {weights.begin(), weights.end()};
  return completed(std::move(curve), closed);
}

/// A bulge is the tangent of a quarter of the angle by which the segment after its vertex turns.
Curves polyline(const std::vector<Point>& points, const std::vector<Rational>& bulges, bool closed,
                const Placement& frame) {
  Curves curves;
  for (std::size_t i = 0; i + (closed ? 0 : 1) < points.size(); ++i) {
    curves.push_back(
        frame(chord_arc(points[i], points[(i + 1) % points.size()], 4 * std::atan(to_double(bulges[i])))));
  }
  return curves;
}

Curves read_light_polyline(const DxfRecord& entity) {
  std::vector<Point> points = entity.points(10);
  for (Point& point : points) point.z = entity.number(38, 0);
  const std::vector<Rational> given = entity.numbers(42);
  std::vector<Rational> bulges;
  std::size_t next = 0;
  for (const DxfGroup& group : entity.groups) {
    if (group.code == 10) bulges.emplace_back();
    if (group.code == 42 && !bulges.empty()) bulges.back() = given[next];
    if (group.code == 42) ++next;
  }
  return polyline(points, bulges, entity.whole_number(70) & 1, object_frame(entity));
}

Curves read_polyline(const DxfRecord& entity, Records following) {
  enum { closed = 1, spline_fit = 4, spatial = 8, control_vertex = 16, quadratic = 5, cubic = 6 };
  const long flags = entity.whole_number(70), smoothing = entity.whole_number(75);
  const Placement frame = flags & spatial ? Placement() : object_frame(entity);
  std::vector<Point> points, control;
  std::vector<Rational> bulges;
  for (const DxfRecord& vertex : following) {
    if (vertex.type != "VERTEX") break;
    Point point = vertex.point(10);
    if (!(flags & spatial))
      point.z = entity.number(30, 0) != 0 ? entity.number(30) : following[0].number(30, 0);
    const bool is_control = vertex.whole_number(70) & control_vertex;
    (is_control ? control : points).push_back(point);
    if (!is_control) bulges.push_back(flags & spatial ? 0 : vertex.number(42, 0));
  }
  if ((flags & spline_fit) && (smoothing == quadratic || smoothing == cubic) && control.size() > 2) {
    const long degree = std::min(smoothing == cubic ? 3L : 2L, std::ssize(control) - (flags & closed ? 0 : 1));
    return {frame(completed({degree, {}, control}, flags & closed))};
  }
  return polyline(points, bulges, flags & closed, frame);
}

/// By its dimensions, unless they disagree with the spline that the entity also holds.
Stroke read_helix(const DxfRecord& entity, const Placement& placement, const ReadOptions& options) {
  const DxfRecord sizes = entity.subclass("AcDbHelix"), stored = entity.subclass("AcDbSpline");
  const Point base = sizes.point(10);
  const Vec3<double> axis = normalized(approximate(sizes.point(12))), out = approximate(sizes.point(11) - base);
  const std::vector<Point> control = stored.points(10);
  const Helix helix{length(cross(out, axis)), to_double(sizes.number(42)), to_double(sizes.number(41)),
                    to_double(sizes.number(40)), sizes.whole_number(290, 1) == 0};
  if (helix.radius > 0) {
    const Placement frame = Placement::translation(base) * Placement::frame(axis, out);
    const double scale = std::max(
        {length(approximate(placement.x)), length(approximate(placement.y)), length(approximate(placement.z))});
    const FittedSpine fit =
        fit_helix(helix, options.fit_tolerance ? std::optional(*options.fit_tolerance / scale) : std::nullopt);
    const NurbsCurve curve = frame(*fit.spine.nurbs());
    const auto agrees = [&](const Point& a, const Point& b) { return separation(a, b) < 1e-3 * helix.radius; };
    if (control.empty() ||
        (agrees(control.front(), curve.points.front()) && agrees(control.back(), curve.points.back()))) {
      return {"", {placement(curve)}, scale * fit.error_bound};
    }
  }
  return {"", {placement(read_spline(stored))}};
}

std::optional<Unit> drawing_unit(long code) {
  static const std::map<long, const char*> named{
      {1, "inch"},      {2, "foot"}, {3, "mile"},  {4, "mm"},        {5, "cm"},  {6, "m"},   {7, "km"},
      {8, "microinch"}, {9, "mil"},  {10, "yard"}, {11, "angstrom"}, {12, "nm"}, {13, "um"}, {14, "dm"}};
  static const std::map<long, Unit> rare{{15, {"dam", 1e4}},
                                         {16, {"hm", 1e5}},
                                         {17, {"Gm", 1e12}},
                                         {18, {"au", 1.495978707e14}},
                                         {19, {"light year", 9.4607304725808e18}},
                                         {20, {"parsec", 3.0856775814913673e19}},
                                         {21, {"US survey foot", 12e5 / 3937}},
                                         {22, {"US survey inch", 1e5 / 3937}},
                                         {23, {"US survey yard", 36e5 / 3937}},
                                         {24, {"US survey mile", 6336e6 / 3937}}};
  if (named.contains(code)) return unit_named(named.at(code));
  return rare.contains(code) ? std::optional(rare.at(code)) : std::nullopt;
}

class DxfReader {
 public:
  explicit DxfReader(Sketch& sketch) : sketch_(sketch) {}

  void read(Records records) {
    const auto until = [&](std::size_t i, const char* end) {
      const Records rest = records.subspan(i + 1);
      return rest.first(std::ranges::find(rest, end, &DxfRecord::type) - rest.begin());
    };
    std::optional<Records> entities;
    for (std::size_t i = 0; i < records.size(); ++i) {
      const DxfRecord& record = records[i];
      const std::string name = lower_case(record.text(2));
      if (record.type == "SECTION" && name == "entities") entities = until(i, "ENDSEC");
      if (record.type == "SECTION" && name == "header") read_header(record);
      if (record.type == "BLOCK") blocks_[name] = {&record, until(i, "ENDBLK")};
      if (record.type == "LAYER" && (record.whole_number(62) < 0 || (record.whole_number(70) & 1)))
        hidden_.insert(name);
    }
    if (!entities) throw InputError("the DXF file has no ENTITIES section");
    if (entities->end() == records.end() && records.back().type != "EOF")
      sketch_.report.failures.emplace_back("the file is cut short within its entities");
    Sketch::require_few(expansion(*entities, 0));
    read_entities(*entities, {}, {});
  }

 private:
  struct Block {
    const DxfRecord* head;
    Records entities;
    std::optional<double> expansion{};
  };

  static bool is_entity(const DxfRecord& record) {
    return record.type != "VERTEX" && record.type != "SEQEND" && record.type != "ATTRIB";
  }

  /// How many entities these stand for. A block that holds itself is not followed.
  double expansion(Records entities, long depth) {
    double count = 0;
    for (const DxfRecord& entity : entities) {
      count += is_entity(entity) ? 1 : 0;
      const auto found = entity.type == "INSERT" ? blocks_.find(lower_case(entity.text(2))) : blocks_.end();
      if (found == blocks_.end() || depth > limits::nesting) continue;
      Block& block = found->second;
      if (!block.expansion) {
        block.expansion = 0;
        block.expansion = expansion(block.entities, depth + 1);
      }
      try {
        count += (1 + *block.expansion) * std::max(1L, entity.whole_number(70)) *
                 std::max(1L, entity.whole_number(71));
      } catch (const InputError&) {
        continue;  // insert() reports it, for this entity alone
      }
    }
    return count;
  }

  void read_header(const DxfRecord& header) {
    const auto variable = std::ranges::find(header.groups, "$INSUNITS", &DxfGroup::value);
    if (header.groups.end() - variable > 1)
      sketch_.report.unit = drawing_unit(to_whole_number(variable[1].value));
  }

  /// `outer` holds the layers of the inserts round these entities, whose layer 0 stands for the innermost.
  void read_entities(Records entities, const Placement& placement, const std::vector<std::string>& outer) {
    for (std::size_t i = 0; i < entities.size(); ++i) {
      const DxfRecord& entity = entities[i];
      if (!is_entity(entity)) continue;
      sketch_.visit();
      const std::string own = entity.has(8) ? entity.text(8) : "0";
      std::vector<std::string> layers = outer;
      if (own != "0" || outer.empty()) layers.push_back(own);
      if (!sketch_.wants(layers) && entity.type != "INSERT") continue;
      sketch_.attempt(fmt::format("{} at line {}", entity.type, entity.line), [&] {
        if (entity.whole_number(67) == 1) {
          ++sketch_.report.skipped[entity.type + " in paper space"];
        } else if (entity.whole_number(60) == 1 ||
                   (sketch_.options.layers.empty() && hidden_.contains(lower_case(layers.back())))) {
          ++sketch_.report.skipped["hidden " + entity.type];
        } else if (entity.type == "INSERT") {
          insert(entity, placement, layers);
        } else {
          read_curve(entities.subspan(i), placement, layers.back() == "0" ? "" : layers.back());
        }
      });
    }
  }

  void read_curve(Records records, const Placement& placement, const std::string& name) {
    const DxfRecord& entity = records.front();
    const std::string& type = entity.type;
    const auto add = [&](const Curves& curves) { sketch_.add(name, curves, placement); };
    if (type == "LINE") return add({line_segment(entity.point(10), entity.point(11))});
    if (type == "ARC" || type == "CIRCLE") return add({read_arc(entity)});
    if (type == "ELLIPSE") return add({read_ellipse(entity)});
    if (type == "SPLINE") return add({read_spline(entity)});
    if (type == "LWPOLYLINE") return add(read_light_polyline(entity));
    if (type == "POLYLINE" && !(entity.whole_number(70) & (16 | 64)))
      return add(read_polyline(entity, records.subspan(1)));
    if (type != "HELIX") {
      ++sketch_.report.skipped[type == "POLYLINE" ? "POLYLINE mesh" : type];
      return;
    }
    sketch_.strokes.push_back(read_helix(entity, placement, sketch_.options));
    sketch_.strokes.back().name = name;
    if (!sketch_.strokes.back().fit_error)
      sketch_.report.notes.push_back(
          fmt::format("the HELIX at line {} is not a rational curve; its spine is the fit that the file holds",
                      entity.line));
  }

  void insert(const DxfRecord& entity, const Placement& outer, const std::vector<std::string>& layers) {
    const auto found = blocks_.find(lower_case(entity.text(2)));
    if (found == blocks_.end()) throw InputError("there is no block " + quoted_text(entity.text(2)));
    const Block& block = found->second;
    if (block.head->whole_number(70) & 4)
      throw InputError("the block " + quoted_text(entity.text(2)) + " is in another file");
    if (std::ranges::count(open_, &block) > 0 || std::ssize(open_) > limits::nesting)
      throw InputError("the block " + quoted_text(entity.text(2)) + " holds itself, or is nested too deeply");
    const Placement turned = outer * object_frame(entity) * Placement::translation(entity.point(10, {})) *
                             Placement::rotation(entity.number(50, 0));
    const Placement scaled =
        Placement::scaling(entity.number(41, 1), entity.number(42, 1), entity.number(43, 1)) *
        Placement::translation(-block.head->point(10, {}));
    const long columns = std::max(1L, entity.whole_number(70)), rows = std::max(1L, entity.whole_number(71));
    const Rational across = entity.number(44, 0), up = entity.number(45, 0);
    open_.push_back(&block);
    for (long row = 0; row < rows; ++row) {
      for (long column = 0; column < columns; ++column) {
        sketch_.visit();
        read_entities(block.entities, turned * Placement::translation({column * across, row * up, 0}) * scaled,
                      layers);
      }
    }
    open_.pop_back();
  }

  Sketch& sketch_;
  std::map<std::string, Block> blocks_;
  std::vector<const Block*> open_;
  std::set<std::string> hidden_;  // layers that are off or frozen
};

}  // namespace

void read_dxf(std::string_view text, Sketch& sketch) { DxfReader(sketch).read(parse_dxf(text)); }

}  // namespace canal::detail
