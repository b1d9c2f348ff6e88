#include <canal/io/blend_problem.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/blend_json.hpp>
#include <canal/io/detail/problem_json.hpp>
#include <canal/io/files.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

namespace canal {
namespace detail {
namespace {

/// Returns action(), and puts the value's place before any error.
template <class Action>
auto at_place_of(const Json& json, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    json.fail(error.what());
  }
}

RationalFunction function_in(const Json& json) {
  const std::string& text = json.text();
  return at_place_of(json, [&] { return RationalFunction::parse(text); });
}

/// The first three of a list of so many numbers.
Point point_in(const Json& list, std::size_t count = 3, const std::string& form = "x, y, z") {
  const std::span<const Json> x = list.elements();
  if (x.size() != count) list.fail("expected [" + form + "], not " + std::to_string(x.size()) + " numbers");
  return {x[0].real(), x[1].real(), x[2].real()};
}

SolidSphere sphere_in(const Json& json) {
  const bool is_object = json.kind() == Json::Kind::object;
  if (is_object) json.allow_only({"centre", "radius"});
  const Point centre = is_object ? point_in(json.at("centre")) : point_in(json, 4, "x, y, z, r");
  const Algebraic radius = (is_object ? json.at("radius") : json.elements()[3]).real();
  if (radius < 0) json.fail("the radius must not be negative");
  return {centre, radius};
}

template <class Enum>
Enum choice_in(const Json* json, const std::vector<std::string>& names) {
  if (!json) return Enum{};
  const auto found = std::ranges::find(names, json->text());
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  json->fail("expected one of " + list);
}

Curve curve_in(const Json& list) {
  if (list.elements().size() != 3) list.fail("expected 3 coordinates");
  return {function_in(list.elements()[0]), function_in(list.elements()[1]), function_in(list.elements()[2])};
}

Rings rings_in(const Json& json) {
  const std::span<const Json> ends = json.at("interval").elements();
  if (ends.size() != 2 || ends[0].rational() >= ends[1].rational())
    json.at("interval").fail("expected two increasing numbers");
  const Interval interval{ends[0].rational(), ends[1].rational()};
  const RationalFunction square = function_in(json.at("radius_squared"));
  if (const Json* spine = json.find("spine")) return Rings::of({curve_in(*spine), square}, interval);
  return {curve_in(json.at("directrix")), curve_in(json.at("orientation")), square, interval};
}

/// Empty if the file is in another format.
std::optional<Json> json_in(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (extension_of(path) != ".json" && (first == std::string::npos || text[first] != '{')) return std::nullopt;
  return Json::parse(text);
}

template <class Action>
auto in_file(const std::filesystem::path& path, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    const std::string message = error.what();
    throw InputError(message.find(path.string()) == std::string::npos ? path.string() + ": " + message
                                                                      : message);
  }
}

Path path_in(const Json& json, const Budget& budget) {
  const Problem problem = to_problem(json, budget);
  if (!problem.tube) json.fail("the tube has no radius");
  return {"", problem.spine, problem.tube};
}

const Point& centre_of(const BlendEnd& end) {
  return std::visit([](const auto& data) -> const Point& { return data.centre; }, end);
}

struct FreeEnd {
  BlendEnd end;
  const Tube* tube = nullptr;
};

/// With derivatives that leave the tubes if `leaving`, and enter them otherwise. The ends that need no reversal
/// come first, so that they win a tie.
std::vector<FreeEnd> free_ends(const EndSource& source, bool leaving) {
  if (source.end) return {{*source.end}};
  std::vector<FreeEnd> ends;
  for (const bool is_last : {leaving, !leaving}) {
    if (source.which == (is_last ? WhichEnd::start : WhichEnd::end)) continue;
    for (const Path& path : source.paths) {
      if (!path.tube || path.branches[is_last] || path.spine.is_closed()) continue;
      const Interval range = path.spine.interval();
      const SphereEnd end = SphereEnd::of(*path.tube, is_last ? range.upper : range.lower);
      ends.push_back({is_last == leaving ? end : end.reversed(), &*path.tube});
    }
  }
  if (ends.empty())
    throw InputError("a tube has no free end to blend from: it is closed, or meets others there");
  return ends;
}

/// Of each list in turn, the end that is nearest to the other lists.
std::vector<BlendEnd> take_nearest(std::vector<std::vector<FreeEnd>> lists, BlendProblem& problem) {
  std::vector<BlendEnd> chosen;
  for (std::vector<FreeEnd>& list : lists) {
    const auto distance = [&](const FreeEnd& end) {
      problem.options.budget.check();
      double sum = 0;
      for (const std::vector<FreeEnd>& others : lists) {
        double least = HUGE_VAL;
        for (const FreeEnd& other : others)
          least = std::min(least, separation(centre_of(end.end), centre_of(other.end)));
        sum += least;
      }
      return sum;
    };
    list = {std::ranges::min(list, {}, distance)};
    chosen.push_back(list[0].end);
    if (list[0].tube) problem.tubes.push_back(*list[0].tube);
  }
  return chosen;
}

class BlendReader {
 public:
  BlendReader(const std::filesystem::path& folder, const Budget& budget) : folder_(folder) {
    problem_.options.budget = budget;
  }

  BlendProblem run(const Json& json) && {
    json.allow_only({"from", "to", "blends", "ends", "sphere", "joins", "join_depth", "method", "shape",
                     "optimize", "allow_folds", "direction", "p_biarc", "obstacles", "margin", "name",
                     "comment"});
    const Json *blends = json.find("blends"), *ends = json.find("ends");
    if ((json.find("from") || json.find("to")) + (blends != nullptr) + (ends != nullptr) != 1)
      json.fail(R"(give "from" and "to", or else "blends", or else "ends")");
    if (ends) {
      add_ways(*ends);
    } else if (blends) {
      if (blends->elements().empty()) blends->fail("the list is empty");
      for (const Json& pair : blends->elements()) {
        pair.allow_only({"from", "to", "name", "comment"});
        add_pair_in(pair);
      }
    } else {
      add_pair_in(json);
    }
    if (const Json* sphere = json.find("sphere")) {
      if (!ends) sphere->fail(R"(it goes with "ends"; a sphere to avoid goes in "obstacles")");
      problem_.sphere = sphere_in(*sphere);
    }
    if (const Json* joins = json.find("joins")) {
      if (!ends) joins->fail(R"(it goes with "ends")");
      for (const Json& join : joins->elements()) problem_.joins.push_back(point_in(join));
    }
    if (const Json* depth = json.find("join_depth")) {
      if (!ends) depth->fail(R"(it goes with "ends")");
      problem_.join_depth = depth->rational();
    }
    read_options(json);
    return std::move(problem_);
  }

 private:
  void add_pair_in(const Json& json) {
    const EndSource from = source_in(json.at("from")), to = source_in(json.at("to"));
    at_place_of(json, [&] { add_pair(from, to, problem_); });
  }

  void add_ways(const Json& list) {
    if (list.elements().size() < 3) list.fail("a junction needs three ends or more");
    std::vector<EndSource> sources;
    for (const Json& end : list.elements()) sources.push_back(source_in(end));
    at_place_of(list, [&] { set_ways(sources, problem_); });
  }

  ReadOptions file_options(const Json& json) const {
    ReadOptions options{.budget = problem_.options.budget};
    if (const Json* radius = json.find("radius")) options.radius = function_in(*radius);
    return options;
  }

  EndSource source_in(const Json& json) {
    if (json.find("spine") || json.find("spans")) return {{}, {path_in(json, problem_.options.budget)}};
    const auto which = [&] { return choice_in<WhichEnd>(json.find("at"), which_end_names); };
    if (const Json* tube = json.find("tube")) {
      json.allow_only({"tube", "at"});
      return {{}, {path_in(*tube, problem_.options.budget)}, which()};
    }
    if (const Json* file = json.find("file")) {
      json.allow_only({"file", "radius", "at"});
      return {{}, read_tubes(folder_ / file->text(), file_options(json), problem_), which()};
    }
    if (json.find("directrix")) {
      json.allow_only({"directrix", "orientation", "radius", "derivatives"});
      const Json& rates = json.at("derivatives");
      rates.allow_only({"directrix", "orientation", "radius"});
      const Json *turn = rates.find("orientation"), *slope = rates.find("radius");
      return {CircleEnd{point_in(json.at("directrix")), point_in(json.at("orientation")),
                        json.at("radius").real(), point_in(rates.at("directrix")),
                        turn ? point_in(*turn) : Point{}, slope ? slope->real() : 0}};
    }
    json.allow_only({"point", "tangent"});
    const Json &point = json.at("point"), &tangent = json.at("tangent");
    const bool has_slope = tangent.elements().size() != 3;
    return {SphereEnd{point_in(point, 4, "x, y, z, r"), point.elements()[3].real(),
                      point_in(tangent, has_slope ? 4 : 3, "x', y', z', r'"),
                      has_slope ? tangent.elements()[3].real() : 0}};
  }

  void add_obstacle(const Json& json) {
    std::vector<BlendObstacle>& list = problem_.options.obstacles;
    if (const Json* sphere = json.find("sphere")) {
      json.allow_only({"sphere", "name", "comment"});
      list.emplace_back(sphere_in(*sphere));
    } else if (const Json* file = json.find("file")) {
      json.allow_only({"file", "radius", "name", "comment"});
      std::ranges::move(read_obstacles(folder_ / file->text(), file_options(json), problem_),
                        back_inserter(list));
    } else if (json.find("spine") || json.find("spans")) {
      if (const auto tube = path_in(json, problem_.options.budget).tube) list.emplace_back(*tube);
    } else {
      json.fail(R"(an obstacle has a "sphere", a "spine" or a "file")");
    }
  }

  void read_options(const Json& json) {
    BlendOptions& options = problem_.options;
    options.method = choice_in<BlendMethod>(json.find("method"), blend_method_names());
    options.objective = choice_in<BlendObjective>(json.find("optimize"), blend_objective_names());
    if (const Json* shape = json.find("shape")) {
      for (const Json& x : shape->elements()) options.shape.push_back(x.rational());
    }
    if (const Json* folds = json.find("allow_folds")) options.allow_folds = folds->boolean();
    if (const Json* direction = json.find("direction")) options.direction = point_in(*direction);
    if (const Json* biarc = json.find("p_biarc")) options.p_biarc = biarc->boolean();
    if (const Json* margin = json.find("margin")) options.margin = margin->rational();
    if (const Json* obstacles = json.find("obstacles")) {
      for (const Json& obstacle : obstacles->elements()) add_obstacle(obstacle);
    }
  }

  const std::filesystem::path& folder_;
  BlendProblem problem_;
};

}  // namespace

std::vector<Path> read_tubes(const std::filesystem::path& path, const ReadOptions& options,
                             BlendProblem& problem) {
  return in_file(path, [&] {
    if (const auto json = json_in(path); json && json->find("format")) {
      if (!json->find("tubes")) throw InputError("this result has no tubes with a rational radius");
      if (options.radius) throw InputError("a result has its own radius");
      std::vector<Path> paths;
      for (const Json& tube : json->at("tubes").elements()) paths.push_back(path_in(tube, options.budget));
      return paths;
    }
    if (is_blend_problem(path))
      throw InputError("expected a tube, or the result of a blend and not its problem");
    Drawing drawing = read(path, options);
    if (!drawing.failures.empty()) throw InputError(drawing.failures.front());
    if (!std::ranges::all_of(drawing.paths, [](const Path& one) { return one.tube.has_value(); }))
      throw InputError("the file has no radius: give one");
    for (const std::string& note : drawing.notes) problem.notes.push_back(path.string() + ": " + note);
    if (drawing.unit && problem.unit && drawing.unit->name != problem.unit->name)
      throw InputError("its unit is " + drawing.unit->name + ", but that of another file is " +
                       problem.unit->name);
    if (drawing.unit) problem.unit = drawing.unit;
    return std::move(drawing.paths);
  });
}

std::vector<BlendObstacle> read_obstacles(const std::filesystem::path& path, const ReadOptions& options,
                                          BlendProblem& problem) {
  return in_file(path, [&] {
    std::vector<BlendObstacle> obstacles;
    if (const auto json = json_in(path); json && json->find("format") && json->find("rings")) {
      for (const Json& rings : json->at("rings").elements())
        obstacles.emplace_back(std::vector{rings_in(rings)});
      return obstacles;
    }
    for (const Path& one : read_tubes(path, options, problem)) {
      if (one.tube) obstacles.emplace_back(*one.tube);
    }
    return obstacles;
  });
}

bool is_blend_problem(const std::filesystem::path& path) {
  return in_file(path, [&] {
    const std::optional<Json> json = json_in(path);
    if (!json || json->find("spine") || json->find("spans") || json->find("format")) return false;
    return !json->find("shape") || json->at("shape").kind() != Json::Kind::object;
  });
}

void set_ways(const std::vector<EndSource>& sources, BlendProblem& problem) {
  std::vector<std::vector<FreeEnd>> lists(sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) lists[i] = free_ends(sources[i], true);
  problem.ways = take_nearest(std::move(lists), problem);
}

void add_pair(const EndSource& from, const EndSource& to, BlendProblem& problem) {
  const std::vector<BlendEnd> ends = take_nearest({free_ends(from, true), free_ends(to, false)}, problem);
  problem.pairs.push_back({ends[0], ends[1]});
}

}  // namespace detail

BlendProblem parse_blend_problem(std::string_view json, const std::filesystem::path& folder,
                                 const Budget& budget) {
  return detail::BlendReader(folder, budget).run(detail::Json::parse(std::string(json)));
}

BlendProblem read_blend_problem(const std::filesystem::path& path, const Budget& budget) {
  return detail::in_file(path,
                         [&] { return parse_blend_problem(read_text(path), path.parent_path(), budget); });
}

}  // namespace canal
