#include "tube_input.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/io/detail/clearance_json.hpp>
#include <canal/surfaces/clearance/describe.hpp>

#include <fmt/core.h>

#include <iostream>

namespace canal::cli::clearance_command {
namespace {

using detail::JsonWriter;
using detail::write_enclosure;
using detail::write_fields;

struct CurveReport {
  const Path* path;
  Clearance clearance;
  std::optional<RadiusLimits> limits{};
  std::optional<Algebraic> exact{};
  std::optional<Verdict<SelfIntersection>> verdict{};
  std::vector<std::pair<std::string, Distance>> distances{};  // to "sphere" and "plane"
};

struct Report {
  long digits;
  std::vector<CurveReport> curves{};
  std::optional<NearestTubes> spines{}, tubes{};
  std::vector<std::string> failures{};

  /// The least limit of any curve, or of two.
  std::optional<RadiusLimit> overall(std::optional<RadiusLimit> Clearance::*which) const {
    std::optional<RadiusLimit> least;
    const auto include = [&](const RadiusLimit& limit) {
      const Rational lower = least ? std::min(least->radius.lower, limit.radius.lower) : limit.radius.lower;
      if (!least || limit.radius.upper < least->radius.upper) least = limit;
      least->radius.lower = lower;
    };
    for (const CurveReport& curve : curves) {
      if (curve.clearance.*which) include(*(curve.clearance.*which));
    }
    if (spines) {
      const auto& [gap, parameters, points] = spines->distance;
      include(
          {{gap.lower / 2, gap.upper / 2}, {ContactKind::body_body, parameters, (points[0] + points[1]) / 2}});
    }
    return least;
  }

  /// Of the radius, on all curves and between them.
  Status status() const {
    bool refuted = tubes && tubes->distance.gap.upper <= 0, undecided = tubes && tubes->distance.gap.lower <= 0;
    for (const CurveReport& curve : curves) {
      refuted = refuted || (curve.verdict && curve.verdict->refuted());
      undecided = undecided || (curve.verdict && curve.verdict->undecided());
    }
    return refuted ? Status::refuted : undecided ? Status::undecided : Status::done;
  }
};

/// Four constants, as in "0, 0, 1, 1/2".
std::pair<Point, Algebraic> parse_four(const std::string& text) {
  const auto parts = Expression::parse_tuple(text, {""});
  if (parts.size() != 4) throw InputError("expected four numbers separated by commas");
  const auto value = [&](int i) { return constant_value(parts[i].evaluate<RationalFunction>({})); };
  return {{value(0), value(1), value(2)}, value(3)};
}

CurveReport examine(const Path& path, const Arguments& arguments, long digits, const Budget& budget) {
  CurveReport report{&path, clearance(path.spine, digits, budget)};
  const auto& limit = report.clearance.surface;
  if (arguments.has("--all") && !(limit && limit->contact.kind == ContactKind::corner))
    report.limits = radius_limits(path.spine, digits, budget);
  if (arguments.has("--exact")) report.exact = exact_max_radius(path.spine, budget);
  if (path.tube)
    report.verdict =
        is_embedded(*path.tube, arguments.has("--capped") ? TubeEnds::capped : TubeEnds::open, budget);
  const Tube tube = path.tube.value_or(Tube(path.spine, 0));
  if (arguments.has("--sphere")) {
    const auto [centre, radius] = arguments.parse("--sphere", parse_four);
    report.distances.emplace_back("sphere", distance_to_sphere(tube, centre, radius, digits, budget));
  }
  if (arguments.has("--plane")) {
    const auto [normal, level] = arguments.parse("--plane", parse_four);
    const Point point = normal == Point{} ? normal : level / dot(normal, normal) * normal;
    report.distances.emplace_back("plane", distance_to_plane(tube, point, normal, digits, budget));
  }
  return report;
}

void examine_all(const std::vector<Path>& paths, const Arguments& arguments, Report& report) {
  std::size_t spans = 0;
  for (const Path& path : paths) spans += path.spine.spans().size();
  const detail::NestedBudgets budgets = detail::divide(arguments.budget(), paths.size(), spans);
  std::vector<std::string> failures(paths.size());
  auto curves = detail::parallel_map(paths.size(), budgets.outer, [&](std::size_t i) {
    try {
      return std::optional(examine(paths[i], arguments, report.digits, budgets.inner));
    } catch (const InputError& error) {
      if (paths.size() == 1) throw;
      failures[i] = paths[i].name + ": " + error.what();
      return std::optional<CurveReport>();
    }
  });
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (curves[i]) {
      report.curves.push_back(std::move(*curves[i]));
    } else {
      warn(report.failures.emplace_back(failures[i]));
    }
  }
}

/// Is there a branch at which both paths end?
bool share_a_branch(const Path& a, const Path& b) {
  const auto end = [](const Path& path, int k) {
    return k == 0 ? path.spine.spans().front()(0) : path.spine.spans().back()(1);
  };
  for (const int i : {0, 1}) {
    for (const int j : {0, 1}) {
      if (a.branches.at(i) && b.branches.at(j) && end(a, i) == end(b, j)) return true;
    }
  }
  return false;
}

void measure_between(Report& report, const Budget& budget) {
  std::vector<Tube> spines, tubes;
  for (const CurveReport& curve : report.curves) {
    spines.emplace_back(curve.path->spine, 0);
    if (curve.path->tube) tubes.push_back(*curve.path->tube);
  }
  const auto joined = [&](std::size_t i, std::size_t j) {
    return share_a_branch(*report.curves[i].path, *report.curves[j].path);
  };
  report.spines = nearest_tubes(spines, report.digits, budget, joined);
  if (tubes.size() == spines.size()) report.tubes = nearest_tubes(tubes, report.digits, budget, joined);
}

std::vector<std::pair<std::string, std::optional<RadiusLimit>>> named(const RadiusLimits& limits) {
  return {{"curvature", limits.curvature},
          {"end-end", limits.end_end},
          {"body-body", limits.body_body},
          {"start-body", limits.end_body[0]},
          {"end-body", limits.end_body[1]}};
}

void write_curve(JsonWriter& json, const CurveReport& curve, long digits) {
  const Clearance& clearance = curve.clearance;
  json.field("name", curve.path->name);
  json.field("closed", curve.path->spine.is_closed());
  json.field("planar", clearance.planar);
  write_fields(json, clearance.surface, digits);
  json.key("solid").object([&] { write_fields(json, clearance.solid, digits); });
  const auto radius = clearance.surface ? std::optional(clearance.surface->radius) : std::nullopt;
  if (clearance.planar) write_enclosure(json, "max_offset", radius, digits);
  if (clearance.length) {
    write_enclosure(json, "thickness", radius, digits);
    write_enclosure(json, "length", clearance.length, digits);
    write_enclosure(json, "ropelength", clearance.ropelength, digits);
  }
  if (curve.exact) {
    json.field("exact", *curve.exact);
    json.field("minimal_polynomial", curve.exact->minimal_polynomial());
  }
  if (curve.limits) {
    json.key("limits").object([&] {
      for (const auto& entry : named(*curve.limits))
        json.key(entry.first).object([&] { write_fields(json, entry.second, digits); });
    });
  }
  if (curve.verdict) json.key("check").object([&] { write_fields(json, *curve.verdict); });
  for (const auto& entry : curve.distances)
    json.key(entry.first).object([&] { write_fields(json, entry.second, digits); });
}

void print_json(const Report& report) {
  JsonWriter json(std::cout);
  const auto between = [&](const char* key, const std::optional<NearestTubes>& nearest) {
    if (!nearest) return;
    json.key(key).object([&] {
      json.field("curves", nearest->indices);
      write_fields(json, nearest->distance, report.digits);
    });
  };
  json.object([&] {
    json.field("evidence", "certified");
    if (!report.failures.empty()) json.field("failures", report.failures);
    if (report.curves.size() == 1) return write_curve(json, report.curves[0], report.digits);
    write_fields(json, report.overall(&Clearance::surface), report.digits);
    json.key("solid").object([&] { write_fields(json, report.overall(&Clearance::solid), report.digits); });
    between("between_spines", report.spines);
    between("between_tubes", report.tubes);
    json.key("curves").array([&] {
      for (const CurveReport& curve : report.curves)
        json.object([&] { write_curve(json, curve, report.digits); });
    });
  });
}

class TextPrinter {
 public:
  explicit TextPrinter(long digits) : digits_(digits) {}

  void print(const Report& report) const {
    for (const CurveReport& curve : report.curves) {
      if (report.curves.size() > 1) std::cout << curve.path->name << ":\n";
      print(curve);
      if (report.curves.size() > 1) std::cout << '\n';
    }
    if (report.curves.size() == 1) return;
    std::cout << "all curves:\n";
    const auto between = [&](const char* label, const std::optional<NearestTubes>& nearest) {
      if (!nearest) return;
      const auto side = [&](int k) {
        return report.curves[nearest->indices.at(k)].path->name +
               " at t = " + to_decimal(nearest->distance.parameters.at(k), 6);
      };
      line(label, enclosure(nearest->distance.gap));
      line("", (nearest->distance.gap.upper < 0 ? "an overlap of " : "from ") + side(0) +
                   (nearest->distance.gap.upper < 0 ? " and " : " to ") + side(1));
    };
    between("between spines", report.spines);
    between("between tubes", report.tubes);
    const auto overall = report.overall(&Clearance::surface);
    line("largest radius", overall ? enclosure(overall->radius) : "no limit");
  }

 private:
  static void line(const std::string& label, const std::string& text) {
    std::cout << fmt::format("{:<16}{}\n", label, text);
  }

  std::string enclosure(const Interval& x) const {
    if (x.lower == x.upper) return to_decimal(x.lower, digits_ + 3);
    return fmt::format("{}  in [{}, {}]", to_decimal(x.midpoint(), digits_),
                       to_decimal(x.lower, digits_ + 2, Rounding::down),
                       to_decimal(x.upper, digits_ + 2, Rounding::up));
  }

  void print(const std::string& label, const std::optional<RadiusLimit>& limit) const {
    if (!limit) return line(label, "no limit");
    line(label, enclosure(limit->radius));
    const bool crosses = limit->radius.upper == 0 && limit->contact.kind == ContactKind::body_body;
    line("", (crosses ? "the spine crosses itself" : to_string(limit->contact.kind)) + ": " +
                 describe(limit->contact));
  }

  void print(const CurveReport& curve) const {
    const auto& [surface, solid, planar, length, ropelength] = curve.clearance;
    print("largest radius", surface);
    if (curve.exact) line("exactly", to_string(*curve.exact));
    if (solid && solid->contact.kind != surface->contact.kind) {
      print("with caps", solid);
    } else if (!length) {
      line("with caps", "the same");
    }
    if (planar && surface)
      line("largest offset",
           to_decimal(surface->radius.midpoint(), digits_) + "  (to both sides, in the spine's plane)");
    if (length) line("thickness", to_decimal(surface->radius.midpoint(), digits_));
    if (length) line("length", enclosure(*length));
    if (ropelength) line("ropelength", enclosure(*ropelength));
    if (curve.limits) {
      for (const auto& [name, limit] : named(*curve.limits)) {
        if (!length || limit) print(name, limit);
      }
    }
    for (const auto& [name, distance] : curve.distances)
      line("to the " + name, enclosure(distance.gap) + ", at t = " + to_decimal(distance.parameters[0], 6));
    if (curve.verdict)
      line(curve.verdict->proved()    ? "proved"
           : curve.verdict->refuted() ? "refuted"
                                      : "undecided",
           describe(*curve.verdict));
  }

  long digits_;
};

Status run(const Arguments& arguments) {
  Report report{arguments.integer("--digits", 12, 1, 1000)};
  for (const char* option : {"--sphere", "--plane"}) {
    if (arguments.has(option)) arguments.parse(option, parse_four);
  }
  const Drawing& drawing = until_exit(read_input(arguments));
  report.failures = drawing.failures;
  examine_all(drawing.paths, arguments, report);
  if (report.curves.empty()) throw InputError("none of the curves could be measured");
  measure_between(report, arguments.budget());
  if (arguments.json()) {
    print_json(report);
  } else {
    TextPrinter(report.digits).print(report);
  }
  return report.failures.empty() ? report.status() : Status::refuted;
}

const Registration registration(
    {"clearance", "Enclose the largest radius that works, and prove or refute a given one",
     tube_options() +
         Options{{"--digits", "N", "Significant digits (default 12)"},
                 {"--all", "", "Also give each limit by itself: curvature, end-end, body-body, end-body"},
                 {"--exact", "", "Also give the radius as an algebraic number, for spans of low degree"},
                 {"--capped", "", "Check a constant radius for the solid with flat caps"},
                 {"--sphere", "X,Y,Z,R", "Enclose the distance to this sphere"},
                 {"--plane", "A,B,C,D", "Enclose the distance to the plane Ax + By + Cz = D"}},
     R"(canal clearance --spine "t, t^2, t^3" --interval -1,1 --radius 0.4)", run});

}  // namespace
}  // namespace canal::cli::clearance_command
