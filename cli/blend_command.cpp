#include "junction.hpp"
#include "output.hpp"
#include "tube_input.hpp"

#include <canal/io/detail/blend_json.hpp>
#include <canal/surfaces/clearance/describe.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::blend_command {
namespace {

using detail::CheckedBlend;
using detail::EndSource;

SolidSphere parse_sphere(const std::string& text) {
  const auto x = parse_form(text, 4, 4, "a centre and a radius, as x,y,z,r");
  if (x[3] < 0) throw InputError("the radius must not be negative");
  return {{x[0], x[1], x[2]}, x[3]};
}

ReadOptions with_radius(const Arguments& arguments, const std::vector<std::string>& names) {
  ReadOptions options{.budget = arguments.budget()};
  for (const std::string& name : names) {
    if (!options.radius && arguments.has(name))
      options.radius =
          arguments.parse(name, [](const std::string& text) { return RationalFunction::parse(text); });
  }
  return options;
}

/// `side` is "--from" or "--to". Unless options give that end, it takes the first of the files.
EndSource read_source(const Arguments& arguments, const std::string& side, std::vector<std::string>& files,
                      BlendProblem& problem) {
  const auto has = [&](const char* suffix) { return arguments.has(side + suffix); };
  if (has("") != has("-tangent")) throw InputError(fmt::format("{0} and {0}-tangent go together", side));
  if (has("-interval") && !has("-spine"))
    throw InputError(fmt::format("{0}-interval goes with {0}-spine", side));
  if (has("")) {
    for (const char* suffix : {"-spine", "-radius", "-end"}) {
      if (has(suffix)) throw InputError(fmt::format("give {0} or {0}{1}, not both", side, suffix));
    }
    const SolidSphere sphere = arguments.parse(side, parse_sphere);
    const auto v = arguments.parse(
        side + "-tangent", [](const std::string& text) { return parse_form(text, 3, 4, "x,y,z or x,y,z,r"); });
    return {SphereEnd{sphere.centre, sphere.radius, {v[0], v[1], v[2]}, v[3]}};
  }
  const ReadOptions options = with_radius(arguments, {side + "-radius", "--radius"});
  EndSource source{.which = arguments.choose<detail::WhichEnd>(side + "-end", detail::which_end_names)};
  if (has("-spine")) {
    if (!options.radius) throw InputError(fmt::format("{0}-spine needs {0}-radius or --radius", side));
    const Spine spine(arguments.parse(side + "-spine", parse_curve), arguments.interval(side + "-interval"));
    source.paths.push_back({"", spine, Tube(spine, *options.radius)});
  } else if (files.empty()) {
    throw InputError(
        fmt::format("an end is missing: give a problem file, two input files, {0} or {0}-spine", side));
  } else {
    source.paths = detail::read_tubes(files.front(), options, problem);
    files.erase(files.begin());
  }
  return source;
}

Options end_options(const std::string& side, const std::string& place) {
  return {{side, "X,Y,Z,R", "The sphere at the " + place + " of the blend"},
          {side + "-tangent", "X,Y,Z[,R]", "Its derivative, the way the blend runs"},
          {side + "-spine", "CURVE", "In place of those, a curve in t"},
          {side + "-interval", "A,B", "The range of that t (default 0,1)"},
          {side + "-radius", "EXPR", "The radius of that curve or file"},
          {side + "-end", "WHICH", "Which of its ends: nearest (default), start or end"}};
}

BlendProblem with_ways(const Arguments& arguments, const std::vector<EndSource>& sources,
                       BlendProblem problem) {
  for (const Option& option : end_options("--from", "") + end_options("--to", "")) {
    if (arguments.has(option.name)) throw InputError(option.name + " does not go with a junction");
  }
  detail::set_ways(sources, problem);
  return problem;
}

BlendProblem read_ends(const Arguments& arguments) {
  std::vector<std::string> files = arguments.all("FILE");
  std::ranges::copy(arguments.all("FILE2"), back_inserter(files));
  if (files.size() == 1 && detail::is_blend_problem(files[0])) {
    for (const Option& option :
         end_options("--from", "") + end_options("--to", "") + Options{{"--radius", "", ""}}) {
      if (arguments.has(option.name)) throw InputError(option.name + " does not go with a problem file");
    }
    return read_blend_problem(files[0], arguments.budget());
  }
  if (arguments.has("--radius") && arguments.has("--from") && arguments.has("--to"))
    throw InputError("--radius goes with curves and files; --from and --to have their own");
  BlendProblem problem{.options = {.budget = arguments.budget()}};
  const bool has_one_file = files.size() == 1;
  if (files.size() > 2) {
    std::vector<EndSource> sources;
    const ReadOptions options = with_radius(arguments, {"--radius"});
    sources.reserve(files.size());
    for (const std::string& file : files) sources.push_back({{}, detail::read_tubes(file, options, problem)});
    return with_ways(arguments, sources, std::move(problem));
  }
  EndSource from = read_source(arguments, "--from", files, problem);
  if (has_one_file && from.paths.size() > 2 && !arguments.has("--to") && !arguments.has("--to-spine")) {
    std::vector<EndSource> sources;
    for (const Path& path : from.paths) sources.push_back({{}, {path}});
    return with_ways(arguments, sources, std::move(problem));
  }
  if (has_one_file && files.empty() && from.paths.size() == 2 && !arguments.has("--to") &&
      !arguments.has("--to-spine")) {
    if (arguments.has("--from-radius") || arguments.has("--to-radius"))
      throw InputError("give --radius for a file that holds both curves");
    const EndSource to{
        {}, {from.paths[1]}, arguments.choose<detail::WhichEnd>("--to-end", detail::which_end_names)};
    from.paths.pop_back();
    detail::add_pair(from, to, problem);
    return problem;
  }
  const EndSource to = read_source(arguments, "--to", files, problem);
  if (!files.empty()) throw InputError("both ends are given, so there is no use for " + files[0]);
  detail::add_pair(from, to, problem);
  return problem;
}

/// What is typed replaces what the file says, and obstacles are added to its own.
void read_options(const Arguments& arguments, BlendProblem& problem) {
  BlendOptions& options = problem.options;
  if (arguments.has("--method")) {
    const auto method = arguments.choose<BlendMethod>("--method", blend_method_names());
    if (std::exchange(options.method, method) != method && !options.shape.empty() &&
        !arguments.has("--shape")) {
      warn("the shape in the file is that of another method, and is not used");
      options.shape.clear();
    }
  }
  if (arguments.has("--optimize"))
    options.objective = arguments.choose<BlendObjective>("--optimize", blend_objective_names());
  if (arguments.has("--shape")) {
    options.shape = arguments.parse("--shape", [](const std::string& text) {
      std::vector<Rational> shape;
      for (const Algebraic& x : parse_numbers(text)) shape.push_back(x.rational());
      return shape;
    });
  }
  if (arguments.has("--direction")) {
    const auto v =
        arguments.parse("--direction", [](const std::string& text) { return parse_form(text, 3, 3, "x,y,z"); });
    options.direction = {v[0], v[1], v[2]};
  }
  options.allow_folds |= arguments.has("--allow-folds");
  options.p_biarc |= arguments.has("--p-biarc");
  for (const std::string name : {"--sphere", "--join-depth"}) {
    if (arguments.has(name) && problem.ways.empty())
      throw InputError(name + " goes with a junction of three ends or more");
    if (arguments.has(name)) problem.joins.clear();
  }
  if (arguments.has("--sphere")) problem.sphere = arguments.parse("--sphere", parse_sphere);
  if (arguments.has("--join-depth")) problem.join_depth = arguments.number("--join-depth");
  if (arguments.has("--margin")) options.margin = arguments.number("--margin");
  for (const std::string& text : arguments.all("--avoid-sphere"))
    options.obstacles.emplace_back(
        Arguments({{"--avoid-sphere", {text}}}).parse("--avoid-sphere", parse_sphere));
  if (arguments.has("--avoid-radius") && !arguments.has("--avoid"))
    throw InputError("--avoid-radius goes with --avoid");
  for (const std::string& file : arguments.all("--avoid")) {
    std::ranges::move(detail::read_obstacles(file, with_radius(arguments, {"--avoid-radius"}), problem),
                      back_inserter(options.obstacles));
  }
}

std::vector<CheckedBlend> make_blends(const BlendProblem& problem, bool check) {
  std::vector<CheckedBlend> blends;
  BlendOptions options = problem.options;
  for (const BlendProblem::Pair& pair : problem.pairs) {
    const std::string name = problem.pairs.size() > 1 ? fmt::format("blend {}: ", blends.size() + 1) : "";
    try {
      blends.push_back({blend(pair.from, pair.to, options)});
    } catch (const InputError& error) {
      throw InputError(name + error.what());
    }
    CheckedBlend& made = blends.back();
    options.obstacles.push_back(made.blend.obstacle());
    if (!check) continue;
    const Verdict<SelfIntersection>& verdict = made.check.emplace(is_embedded(made.blend, options.budget));
    // The radius is given at both ends, so a smaller one is no remedy.
    if (verdict.refuted()) warn(name + "the blend intersects itself: " + describe(verdict.witness().contact));
    if (verdict.undecided()) warn(name + describe(verdict));
  }
  return blends;
}

std::string decimals(const std::vector<Algebraic>& numbers, long digits) {
  std::string text;
  for (const Algebraic& x : numbers) text += (text.empty() ? "" : ",") + to_decimal(x, digits);
  return text;
}

std::string decimals(const Point& p, long digits = 6) { return decimals(std::vector{p.x, p.y, p.z}, digits); }

void print_blend(const CheckedBlend& checked, BlendObjective objective) {
  const Blend& blend = checked.blend;
  const auto centre = [](const BlendEnd& end) {
    return std::visit([](const auto& e) { return decimals(e.centre); }, end);
  };
  const char* normals = blend.method == BlendMethod::re       ? ", PSN along its circles"
                        : blend.method == BlendMethod::ringed ? ""
                                                              : ", PN";
  print_line("blend", fmt::format("from ({}) to ({})", centre(blend.from), centre(blend.to)));
  print_line("method", blend_method_names()[static_cast<std::size_t>(blend.method)] + normals);
  print_line("contact", "G1 at both ends, proved");
  print_line("shape", decimals({blend.shape.begin(), blend.shape.end()}, 17));
  if (blend.direction) {
    const Point& v = *blend.direction;
    const bool is_exact = blend.method == BlendMethod::re || blend.method == BlendMethod::mph;
    print_line("direction",
               is_exact ? to_string(v.x) + "," + to_string(v.y) + "," + to_string(v.z) : decimals(v));
  }
  if (blend.objective) {
    print_line("objective",
               fmt::format("{} {:.9g}", blend_objective_names()[static_cast<std::size_t>(objective)],
                           *blend.objective));
  }
  for (const Displacement& move : blend.displacements)
    print_line("moved", fmt::format("by ({}) at t = {}", decimals(move.by, 4), to_string(move.at)));
  if (blend.clearance)
    print_line("clearance", "at least " + to_decimal(blend.clearance->lower, 4, Rounding::down) + ", proved");
  print_line("check", !checked.check             ? "skipped"
                      : checked.check->proved()  ? "no self-intersection"
                      : checked.check->refuted() ? "failed; see the warning"
                                                 : "undecided; see the warning");
}

Status run(const Arguments& arguments) {
  const bool is_strict = arguments.has("--strict");
  if (is_strict && arguments.has("--no-check")) throw InputError("give --strict or --no-check, not both");
  const Cap caps = read_caps(arguments);
  const Outputs outputs(arguments);
  BlendProblem problem = read_ends(arguments);
  read_options(arguments, problem);
  for (const std::string& note : problem.notes) warn(note);
  if (!problem.ways.empty()) return run_junction(problem, caps, outputs);

  const std::vector<CheckedBlend> blends = make_blends(problem, !arguments.has("--no-check"));
  for (const CheckedBlend& made : blends) {
    if (!is_strict || (made.check && made.check->proved())) continue;
    std::cerr << "canal: the check was not passed, so with --strict no file is written\n";
    if (arguments.json()) detail::product_of(blends, problem, caps).result(std::cout);
    return made.check && made.check->refuted() ? Status::refuted : Status::undecided;
  }
  outputs.deliver(detail::product_of(blends, problem, caps), [&] {
    detail::ResultSummary summary;
    for (const CheckedBlend& made : blends) {
      print_blend(made, problem.options.objective);
      std::visit([&](const auto& surface) { summary.add(surface); }, made.blend.surface);
    }
    print_lines(summary);
  });
  return Status::done;
}

const Registration registration(
    {"blend", "Join two or more tubes, or Hermite data, by an exact surface with G1 contact",
     Options{
         {"FILE", "FILE",
          "A problem file, a file with two or more centre lines, or the first of several files"},
         {"FILE2", "FILE2",
          "The centre line to blend to, in any format that parametrize reads; more make a junction", true}} +
         end_options("--from", "start") + end_options("--to", "end") +
         Options{
             {"--radius", "EXPR", "The radius of both curves or files"},
             {"--method", "NAME",
              fmt::format("One of {} (default auto)", fmt::join(blend_method_names(), ", "))},
             {"--shape", "A,B,...", "The method's free parameters, such as the speeds at the ends"},
             {"--optimize", "WHAT", "Choose them for the least length, bending, radius (its change) or normal"},
             {"--allow-folds", "", "Let that choice make the surface fold over itself"},
             {"--direction", "X,Y,Z", "The direction of the contour, and of the way round obstacles"},
             {"--p-biarc", "", "For ringed: use a P-biarc in place of one P-curve"},
             {"--sphere", "X,Y,Z,R", "The auxiliary sphere of a junction (chosen by default)"},
             {"--join-depth", "L", "How deep its join circles lie, as a fraction of its diameter"},
             {"--avoid", "FILE", "Keep clear of the tubes in an input or result file; may be repeated", true},
             {"--avoid-radius", "EXPR", "The radius of those tubes"},
             {"--avoid-sphere", "X,Y,Z,R", "Keep clear of a sphere; may be repeated", true},
             {"--margin", "D", "Keep more than this distance from them (default 0)"},
             caps_option(),
             {"--no-check", "", "Do not look for self-intersections"},
             {"--strict", "", "Write nothing, and fail, unless the blend is proved free of them"}} +
         output_options(),
     "canal blend --from 0,0,0,1 --from-tangent 1,0,0 --to 8,4,2,2 --to-tangent 0,1,0 -o blend.step", run});

}  // namespace
}  // namespace canal::cli::blend_command
