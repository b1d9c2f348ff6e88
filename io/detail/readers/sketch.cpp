#include <canal/io/detail/readers/sketch.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/surfaces/curves/detail/join.hpp>

#include <algorithm>

namespace canal::detail {
namespace {

constexpr std::size_t max_entities = 1'000'000;

/// Passes attempt(), since it concerns the whole file.
class TooManyEntities : public InputError {
 public:
  TooManyEntities() : InputError("the file expands to more than the limit of 1000000 entities") {}
};

}  // namespace

bool Sketch::wants(const std::vector<std::string>& layers) {
  if (options.layers.empty()) return true;
  bool wanted = false;
  for (const std::string& layer : layers) {
    if (!layer.empty()) layers_.insert(layer);
    for (const std::string& name : options.layers) {
      if (lower_case(name) != lower_case(layer)) continue;
      matched_.insert(name);
      wanted = true;
    }
  }
  return wanted;
}

void Sketch::attempt(const std::string& what, const std::function<void()>& read) {
  options.budget.check();
  try {
    read();
  } catch (const TooManyEntities&) {
    throw;
  } catch (const InputError& error) {
    report.failures.push_back(what + ": " + error.what());
  }
}

void Sketch::visit() {
  options.budget.check();
  require_few(static_cast<double>(++visits_));
}

void Sketch::require_few(double entities) {
  if (entities > max_entities) throw TooManyEntities();
}

void Sketch::add(const std::string& name, const std::vector<NurbsCurve>& curves, const Placement& placement) {
  Stroke stroke{name, {}};
  for (const NurbsCurve& curve : curves) stroke.parts.emplace_back(placement(curve));
  strokes.push_back(std::move(stroke));
}

void Sketch::add_network(const PointList& points, const std::vector<std::vector<std::size_t>>& lines) {
  std::vector<EndNodes> edges;
  edges.reserve(lines.size());
  for (const auto& line : lines) edges.push_back({line.front(), line.back()});
  for (const EdgeChain& chain : unbranched_chains(edges)) {
    PointList run;
    for (const auto& [edge, reversed] : chain.links) {
      const auto& line = lines[edge];
      for (std::size_t i = run.points.empty() ? 0 : 1; i < line.size(); ++i) {
        const std::size_t point = line[reversed ? line.size() - 1 - i : i];
        run.points.push_back(points.points[point]);
        if (!points.radii.empty()) run.radii.push_back(points.radii[point]);
      }
    }
    lists.push_back({"", std::move(run), chain.branches});
  }
}

std::optional<Unit> unit_named(std::string_view name) {
  struct Known {
    const char *name, *others;
    double millimetres;
  };
  static constexpr Known known[] = {{"mm", "millimetre millimeter", 1},
                                    {"cm", "centimetre centimeter", 10},
                                    {"dm", "decimetre decimeter", 100},
                                    {"m", "metre meter", 1e3},
                                    {"km", "kilometre kilometer", 1e6},
                                    {"um", "µm μm micron micrometre micrometer", 1e-3},
                                    {"nm", "nanometre nanometer", 1e-6},
                                    {"angstrom", "Å", 1e-7},
                                    {"inch", "in inches", 25.4},
                                    {"foot", "ft feet", 304.8},
                                    {"yard", "yd", 914.4},
                                    {"mile", "mi", 1609344},
                                    {"mil", "thou", 0.0254},
                                    {"microinch", "uin", 2.54e-5}};
  if (name.size() > 4 && name.ends_with('s') && name != "inches") name.remove_suffix(1);
  for (const auto& [symbol, others, millimetres] : known) {
    if (name == symbol || std::ranges::count(split_words(others), name) > 0) return Unit{symbol, millimetres};
  }
  return std::nullopt;
}

std::optional<RadiusSource> radius_source(const std::vector<std::string>& names, const ReadOptions& options) {
  if (options.radius || !options.radii.empty()) return std::nullopt;
  std::vector<RadiusSource> found;
  std::vector<std::string> found_names;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string name = lower_case(names[i]);
    const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
    const bool diameter = name == "d" || name == "dia" || has("diam");
    const bool radius =
        (name == "r" || name == "rad" || has("radius") || has("radii")) && !has("curv") && !has("bend");
    if (options.radius_from.empty() ? !radius && !diameter : name != lower_case(options.radius_from)) continue;
    found.push_back({i, {1, diameter ? 2 : 1}});
    found_names.push_back(quoted_text(names[i]));
  }
  if (found.size() > 1)
    throw InputError("the radius could be any of " + listed(found_names) + "; choose one with --radius-from");
  if (!found.empty()) return found.front();
  if (options.radius_from.empty()) return std::nullopt;
  throw InputError("there is no column or array " + quoted_text(options.radius_from) +
                   (names.empty() ? "" : ", only " + listed(names)));
}

}  // namespace canal::detail
