// From a sketch to a drawing: joining, mending, radii and names.

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/join.hpp>
#include <canal/surfaces/curves/detail/mending.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace canal::detail {
namespace {

/// Spans without gaps, from one stroke.
struct Strand {
  const Stroke* stroke;
  std::vector<Span> spans{};
  double length = 0;
  const NurbsCurve* nurbs = nullptr;  ///< if these are its spans
};

MendTolerance tolerance_for(const ReadOptions& options, double size, const std::optional<Unit>& unit) {
  if (options.mend_tolerance) return {*options.mend_tolerance, *options.mend_tolerance};
  MendTolerance tolerance = MendTolerance::for_size(size);
  if (unit) tolerance.gap = std::min(tolerance.gap, std::max(0.5 / unit->millimetres, size / 1e6));
  return tolerance;
}

/// Leaves out the spans that do not move, and makes exact the circles that have rounded weights.
std::vector<Strand> to_strands(const Stroke& stroke, double size, const MendTolerance& tolerance) {
  std::vector<Strand> strands;
  bool intact = stroke.parts.size() == 1;
  for (const Spine& part : stroke.parts) {
    for (const Span& span : part.spans()) {
      const double length = rough_length(span);
      const bool still = length <= std::min(1e-10 * size, tolerance.gap);
      const auto arc = tolerance.move > 0 ? intended_arc(span) : std::nullopt;
      intact = intact && !still && !arc;
      if (still) continue;
      if (strands.empty() || separation(strands.back().spans.back()(1), span(0)) > tolerance.gap)
        strands.push_back({&stroke});
      strands.back().length += length;
      for (Span& piece : arc ? to_spans(*arc) : std::vector{span})
        strands.back().spans.push_back(std::move(piece));
    }
  }
  if (intact && strands.size() == 1) strands[0].nurbs = stroke.parts[0].nurbs();
  return strands;
}

std::vector<EndNodes> nodes_of(const std::vector<Strand>& strands, double gap) {
  std::vector<std::array<Vec3<double>, 2>> ends;
  std::vector<double> lengths;
  for (const Strand& strand : strands) {
    const Point origin = strands[0].spans[0](0);
    ends.push_back(
        {approximate(strand.spans.front()(0) - origin), approximate(strand.spans.back()(1) - origin)});
    lengths.push_back(strand.length);
  }
  return meeting_ends(ends, lengths, gap);
}

/// Is b drawn over a, span by span, in either direction?
bool is_copy(const Strand& a, const Strand& b) {
  const std::size_t count = a.spans.size();
  const auto matches = [&](bool back) {
    for (std::size_t i = 0; i < count; ++i) {
      const Span &one = a.spans[i], &other = b.spans[back ? count - 1 - i : i];
      for (const Rational& s : {Rational(1, 4), Rational(3, 4)}) {
        if (separation(one(s), other(back ? 1 - s : s)) > 1e-9 * a.length) return false;
      }
    }
    return true;
  };
  return b.spans.size() == count && (matches(false) || matches(true));
}

/// Returns how many it removed.
std::size_t remove_copies(std::vector<Strand>& strands, const std::vector<EndNodes>& nodes,
                          const Budget& budget) {
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> between;
  for (std::size_t i = 0; i < strands.size(); ++i) {
    budget.check();
    auto& earlier = between[std::minmax(nodes[i][0], nodes[i][1])];
    if (std::ranges::any_of(earlier, [&](std::size_t j) { return is_copy(strands[j], strands[i]); })) {
      strands[i].spans.clear();
    } else {
      earlier.push_back(i);
    }
  }
  return std::erase_if(strands, [](const Strand& strand) { return strand.spans.empty(); });
}

/// Leaves out a segment that only bridges a rounding gap between far longer spans, as "close path" often does.
std::vector<Span> without_bridges(const std::vector<Span>& spans, double gap) {
  const std::size_t count = spans.size();
  const bool closed = separation(spans.front()(0), spans.back()(1)) <= gap;
  std::vector<Span> kept;
  for (std::size_t i = 0; i < count; ++i) {
    const auto is_short = [&](double length) {
      return length < gap && 50 * length < std::min(rough_length(spans[(i + 1) % count]),
                                                    rough_length(spans[(i + count - 1) % count]));
    };
    const bool inner = closed || (i > 0 && i + 1 < count);
    if (!inner || spans[i].degree() > 1 || !is_short(rough_length(spans[i]))) kept.push_back(spans[i]);
  }
  return kept;
}

Spine on_unit_interval(NurbsCurve curve) {
  const Rational start = curve.knots[curve.degree], width = curve.knots[curve.points.size()] - start;
  for (Rational& knot : curve.knots) knot = (knot - start) / width;
  return curve;
}

Path to_path(const EdgeChain& chain, const std::vector<Strand>& strands, double gap) {
  std::vector<Span> spans;
  std::string name;
  std::optional<double> fit_error;
  for (const auto& [edge, back] : chain.links) {
    const Strand& strand = strands[edge];
    if (name.empty()) name = strand.stroke->name;
    fit_error = std::max(fit_error, strand.stroke->fit_error);
    if (chain.links.size() == 1 && strand.nurbs)
      return {name, on_unit_interval(*strand.nurbs), {}, chain.branches, fit_error};
    for (std::size_t i = 0; i < strand.spans.size(); ++i)
      spans.push_back(back ? reversed(strand.spans[strand.spans.size() - 1 - i]) : strand.spans[i]);
  }
  return {name, end_to_end(without_bridges(spans, gap)), {}, chain.branches, fit_error};
}

/// The tube that the options ask for, if they give a radius.
std::optional<Tube> chosen_tube(const Spine& spine, const ReadOptions& options) {
  const auto& radii = options.radii;
  if (options.radius && !radii.empty()) throw InputError("give one radius or a list of radii, not both");
  if (options.radius) return Tube(spine, *options.radius);
  if (radii.empty()) return std::nullopt;
  if (radii.size() == 2) {
    const Interval t = spine.interval();
    return Tube(spine, radii[0] + (radii[1] - radii[0]) / t.width() * (Polynomial::variable() - t.lower));
  }
  if (spine.nurbs()) return Tube::with_control_radii(*spine.nurbs(), radii);
  throw InputError(fmt::format("this curve takes 2 radii, for its ends, not {}", radii.size()));
}

/// Mends the path, with its radius if it has one, and returns the largest change.
double mend_path(Path& path, const MendTolerance& tolerance, const Budget& budget) {
  if (!path.tube) {
    const auto [spine, change] = mend(path.spine, tolerance, budget);
    path.spine = spine;
    return change;
  }
  const auto [tube, change] = mend(*path.tube, tolerance, budget);
  path.tube = tube;
  path.spine = tube.spine();
  return change;
}

/// For a path whose parameter is of our making. Its speed may jump at a joint, but that must not put a kink
/// into a radius that is a smooth function of it.
double mend_and_widen(Path& path, const MendTolerance& tolerance, const ReadOptions& options) {
  if (options.radii.size() > 2 && !path.tube) path.tube = chosen_tube(path.spine, options);
  const double change = mend_path(path, tolerance, options.budget);
  if (path.tube || !(path.tube = chosen_tube(path.spine, options)) ||
      path.tube->radius_formula()->is_constant())
    return change;
  const double any = std::numeric_limits<double>::infinity();
  const auto [tube, widened] = mend_radius(*path.tube, {0, any}, any, options.budget);
  path.tube = tube;
  return std::max(change, widened);
}

/// A last point that misses the first by rounding, and by far less than a step, stands for it.
double close_rounded(PointList& list, double gap) {
  auto& points = list.points;
  if (points.size() < 4) return 0;
  const double miss = separation(points.front(), points.back());
  const double step =
      std::min(separation(points[0], points[1]), separation(points.back(), points[points.size() - 2]));
  if (miss > std::min(gap, step / 10)) return 0;
  points.back() = points.front();
  return miss;
}

/// A path with the largest change that mending made to it, or the reason why there is none.
struct Outcome {
  std::optional<Path> path{};
  double change = 0;
  std::string failure{};
};

template <class Make>
Outcome outcome_of(const std::string& name, const Make& make) {
  try {
    return make();
  } catch (const InputError& error) {
    return {.failure = name + ": " + error.what()};
  }
}

Outcome path_through(NamedList named, MendTolerance tolerance, const ReadOptions& options) {
  PointList& list = named.list;
  list.closed = list.closed || options.closed;
  if (options.radius || !options.radii.empty())
    list.radii = options.radii.size() == 2 ? std::vector<Algebraic>() : options.radii;
  const auto negative = std::ranges::find_if(list.radii, [](const Algebraic& r) { return r < 0; });
  if (negative != list.radii.end())
    throw InputError(fmt::format("the radius of point {} is negative", negative - list.radii.begin() + 1));
  const double moved = close_rounded(list, tolerance.gap);
  const PointOptions how{options.polyline, options.smoothing, options.budget};
  const std::optional<Tube> tube = list.radii.empty() ? std::nullopt : std::optional(tube_through(list, how));
  Path path{named.name, tube ? tube->spine() : spine_through(list, how), tube, named.branches};
  // The points are data, so only what arithmetic has rounded is mended, unless more is asked for.
  if (!options.mend_tolerance) tolerance = {1e-9 * tolerance.gap, 1e-9 * tolerance.move};
  const double change = mend_and_widen(path, tolerance, options);
  return {std::move(path), std::max(moved, change)};
}

/// Numbers the paths that share a name.
void name_paths(std::vector<Path>& paths, const std::string& otherwise) {
  std::map<std::string, std::size_t> total, seen;
  for (Path& path : paths) ++total[path.name = path.name.empty() ? otherwise : path.name];
  for (Path& path : paths) {
    if (total[path.name] > 1) path.name = fmt::format("{} {}", path.name, ++seen[path.name]);
  }
}

std::string skipped_kinds(const Drawing& drawing) {
  std::string kinds;
  for (const auto& [kind, count] : drawing.skipped)
    kinds += fmt::format("{}{} {}", kinds.empty() ? "" : ", ", count, kind);
  return kinds;
}

void add_notes(Drawing& drawing) {
  if (!drawing.skipped.empty()) drawing.notes.push_back("skipped " + skipped_kinds(drawing));
  for (const Path& path : drawing.paths) {
    if (path.fit_error)
      drawing.notes.push_back(fmt::format("{} is not a rational curve; its spine is a fit within {:.2g}",
                                          quoted_text(path.name), *path.fit_error));
  }
  if (drawing.largest_change > 0)
    drawing.notes.push_back(
        fmt::format("mended joints that were nearly closed or smooth; the largest change is {:.2g}",
                    drawing.largest_change));
}

}  // namespace

Drawing Sketch::finish(const std::string& name) {
  for (const std::string& layer : options.layers) {
    if (matched_.contains(layer)) continue;
    throw InputError(
        "there is no layer " + quoted_text(layer) +
        (layers_.empty() ? "; the file has none" : ", only " + listed({layers_.begin(), layers_.end()})));
  }
  if (lists.empty() && (options.polyline || options.closed || options.smoothing > 0))
    report.notes.emplace_back("the options for lists of points have no effect on curves");
  Extent extent;
  std::size_t spans = 0;
  for (const Stroke& stroke : strokes) {
    for (const Spine& part : stroke.parts) {
      extent.add(part);
      spans += part.spans().size();
    }
  }
  for (const NamedList& named : lists) {
    spans += named.list.points.size();
    for (const Point& point : named.list.points) extent.add(approximate(point));
  }
  if (!(extent.size() < 1e120)) throw InputError("the drawing is larger than the limit of 1e120");
  MendTolerance tolerance = tolerance_for(options, extent.size(), report.unit);
  if (has_chord_arcs) tolerance.chord = tolerance.gap;

  std::vector<Strand> strands;
  const auto strands_of = [&](std::size_t i) { return to_strands(strokes[i], extent.size(), tolerance); };
  for (std::vector<Strand>& found : parallel_map(strokes.size(), quietly(options.budget), strands_of)) {
    if (found.empty()) ++report.skipped["curve of no length"];
    std::ranges::move(found, std::back_inserter(strands));
  }
  std::vector<EndNodes> nodes = nodes_of(strands, tolerance.gap);
  if (const std::size_t copies = remove_copies(strands, nodes, options.budget)) {
    report.skipped["copy of another curve"] = copies;
    nodes = nodes_of(strands, tolerance.gap);
  }
  const std::vector<EdgeChain> chains = unbranched_chains(nodes);
  const std::size_t count = chains.size() + lists.size();
  const NestedBudgets budgets = divide(options.budget, count, spans);
  ReadOptions each = options;
  each.budget = budgets.inner;
  std::vector<Outcome> outcomes = parallel_map(count, budgets.outer, [&](std::size_t i) {
    if (i >= chains.size()) {
      i -= chains.size();
      return outcome_of(lists.size() > 1 ? fmt::format("curve {}", i + 1) : name,
                        [&] { return path_through(std::move(lists[i]), tolerance, each); });
    }
    Path path = to_path(chains[i], strands, tolerance.gap);
    return outcome_of(path.name.empty() ? name : path.name, [&] {
      const double change = mend_and_widen(path, tolerance, each);
      return Outcome{std::move(path), change};
    });
  });
  for (std::size_t i = 0; i < count; ++i) {
    auto& [path, change, failure] = outcomes[i];
    if (!path) {
      report.failures.push_back(std::move(failure));
      continue;
    }
    if (i >= chains.size()) report.interpolates = !options.polyline;
    report.largest_change = std::max(report.largest_change, change);
    report.paths.push_back(std::move(*path));
  }

  if (report.paths.empty() && !report.failures.empty()) {
    throw InputError(report.failures[0] +
                     (report.failures.size() > 1
                          ? " (and " + counted(report.failures.size() - 1, "more failure") + ")"
                          : ""));
  }
  if (report.paths.empty())
    throw InputError("the file holds no curve" +
                     (report.skipped.empty() ? "" : ", only " + skipped_kinds(report)));
  name_paths(report.paths, name);
  add_notes(report);
  return std::move(report);
}

Drawing finish_path(Path path, const ReadOptions& options) {
  if (const auto tube = chosen_tube(path.spine, options)) path.tube = tube;
  Drawing drawing;
  if (options.polyline || options.closed || options.smoothing > 0 || !options.layers.empty())
    drawing.notes.emplace_back("the options for layers and lists of points have no effect on a problem file");
  // A single formula has no rounding in it.
  if (path.spine.nurbs() || path.spine.spans().size() > 1) {
    Extent extent;
    extent.add(path.spine);
    drawing.largest_change = mend_path(path, tolerance_for(options, extent.size(), {}), options.budget);
  }
  drawing.paths.push_back(std::move(path));
  add_notes(drawing);
  return drawing;
}

}  // namespace canal::detail
