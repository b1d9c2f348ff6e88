#include "output.hpp"
#include "print_option.hpp"
#include "tube_input.hpp"

#include <canal/core/limits.hpp>
#include <canal/io/detail/contour_output.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::contour_command {
namespace {

/// A tube of the result: the one that was given, or a member of its family.
struct Member {
  Tube tube;
  std::optional<RationalContour> rational{};
  std::vector<detail::Branches> branches{};  ///< for each span, if a direction was given
};

struct Answer {
  std::optional<Direction> given{};
  std::optional<ContourDirections> directions{};
  std::vector<Member> members{};
  std::vector<CanalSurface> surfaces{};
  std::string obstacle{};  ///< to a rational contour

  const std::optional<RationalContour>& rational() const { return members.front().rational; }
};

Tube only_tube(const Drawing& drawing) {
  if (drawing.paths.size() != 1 || !drawing.failures.empty())
    throw InputError("the input must hold exactly one curve; --layer may pick it");
  if (!drawing.paths[0].tube) throw InputError("the input has no radius: give --radius");
  return *drawing.paths[0].tube;
}

std::vector<detail::Branches> branches_of(const Tube& tube, const Direction& direction, const Budget& budget) {
  const std::vector<Span>& spans = tube.spine().spans();
  std::vector<detail::Branches> all;
  all.reserve(spans.size());
  for (std::size_t i = 0; i < spans.size(); ++i)
    all.push_back(detail::Branches::of(contour_of(tube, direction.vector(), i), spans[i].interval, budget));
  return all;
}

/// Sets all but the members' surfaces, and returns the tube's own member.
Member examine(const Tube& tube, const Arguments& arguments, Answer& answer) {
  const Budget budget = arguments.budget();
  Member member{tube};
  if (answer.given) {
    member.branches = branches_of(tube, *answer.given, budget);
    const auto is_rational = [](const detail::Branches& span) { return span.contour.is_rational(); };
    if (std::ranges::all_of(member.branches, is_rational)) member.rational.emplace(tube, *answer.given, budget);
    if (!member.rational) answer.obstacle = "the contour for this direction is not rational";
    return member;
  }
  const ContourDirections& directions = answer.directions.emplace(contour_directions(tube, budget));
  if (arguments.has("--axis")) {
    if (directions.axes.empty()) throw InputError("--axis: this tube has no single axes; try --direction");
    const long index = arguments.integer("--axis", 1, 1, std::ssize(directions.axes)) - 1;
    member.rational.emplace(tube, directions.axes[index], budget);
  } else if (!directions.empty() || tube.spine().spans().size() > 1) {
    try {
      member.rational.emplace(tube, budget);
    } catch (const InputError& error) {
      answer.obstacle = error.what();
    }
  } else {
    answer.obstacle = "no direction has a rational contour";
  }
  return member;
}

Answer solve(const Tube& tube, const Arguments& arguments) {
  Answer answer;
  if (arguments.has("--direction")) answer.given = arguments.parse("--direction", Direction::parse);
  Member own = examine(tube, arguments, answer);
  for (const char* option : {"--other-branch", "--shift"}) {
    if (arguments.has(option) && !own.rational) throw InputError(option + (": " + answer.obstacle));
  }
  if (arguments.has("--other-branch")) own.rational = own.rational->other_branch();
  for (const std::string& text : arguments.all("--shift")) {
    const RationalFunction f = Arguments({{"--shift", {text}}}).parse("--shift", [](const std::string& typed) {
      return RationalFunction::parse(typed);
    });
    const RationalContour shifted = own.rational->shifted(std::vector(tube.spine().spans().size(), f));
    Member& member = answer.members.emplace_back(Member{shifted.tube(), shifted});
    if (answer.given) member.branches = branches_of(member.tube, *answer.given, arguments.budget());
  }
  if (answer.members.empty()) answer.members.push_back(std::move(own));

  if (answer.rational()) {
    for (const Member& member : answer.members)
      answer.surfaces.push_back(member.rational->surface(arguments.budget()));
  } else if (arguments.has("--output") || arguments.json()) {
    warn(answer.obstacle + ", so the surface is that of the method even");
    answer.surfaces.push_back(parametrize(tube, {.budget = arguments.budget()}));
  }
  return answer;
}

Formulas formulas_of(const Answer& answer) {
  if (!answer.given && !answer.rational()) throw InputError("nothing to print: " + answer.obstacle);
  Formulas formulas({"t", "u"});
  const std::size_t spans = answer.members[0].tube.spine().spans().size(),
                    count = spans * answer.members.size();
  for (std::size_t k = 0; k < count; ++k) {
    const Member& member = answer.members[k / spans];
    const std::string suffix = count > 1 ? std::to_string(k) : "";
    if (member.rational) detail::add_turned_contour(formulas, *member.rational, k % spans, suffix);
    if (answer.given) member.branches[k % spans].add_to(formulas, suffix);
  }
  return formulas;
}

void write_claims(detail::JsonWriter& json, const Answer& answer) {
  if (answer.given) {
    json.field("direction", answer.given->vector());
    json.key("branches").array([&] {
      for (std::size_t i = 0; i < answer.members.size(); ++i) {
        for (const detail::Branches& span : answer.members[i].branches)
          json.object([&] { json.field("tube", i), span.write_fields(json); });
      }
    });
  }
  if (!answer.rational()) return;
  json.key("net_directions").array([&] {
    for (const CanalSurface& surface : answer.surfaces) {
      for (const Patch& patch : surface.patches()) {
        const Vec3<Ball> unit = answer.rational()->direction(patch.span).unit();
        json.value(unit.map([](const Ball& x) { return is_nonzero(x) ? to_double(x) : 0; }));
      }
    }
  });
}

template <class T, class Text>
std::string tuple_text(const Vec3<T>& v, const Text& text) {
  return fmt::format("({}, {}, {})", text(v.x), text(v.y), text(v.z));
}

/// The unit vector in decimals, after the exact vector if that is short.
std::string direction_text(const Direction& direction, long digits) {
  const std::string exact = tuple_text(direction.vector(), [](const Algebraic& x) { return to_string(x); });
  const std::string unit = tuple_text(direction.unit(bits_for_digits(digits) + 64),
                                      [&](const Ball& x) { return to_decimal(x, digits); });
  return exact.size() > 60 || exact == unit ? unit : exact + ", or as a unit vector " + unit;
}

void print_directions(const ContourDirections& found, long digits) {
  if (found.empty()) print_line("directions", "none: " + found.obstacle);
  if (found.all) print_line("directions", "all whose contour is real");
  for (const Point& normal : found.circles) print_line("great circle", detail::plane_text(normal) + " = 0");
  for (const MultiPolynomial& cone : found.cones) print_line("cone", to_string(cone) + " = 0");
  for (std::size_t i = 0; i < found.axes.size(); ++i)
    print_line(fmt::format("axis {}", i + 1), direction_text(found.axes[i], digits));
}

void print_branches(const std::vector<detail::Branches>& spans) {
  const auto unreal =
      std::ranges::find_if(spans, [](const auto& span) { return span.not_real_at.has_value(); });
  const auto rational =
      std::ranges::count_if(spans, [](const auto& span) { return span.contour.is_rational(); });
  print_line("real", unreal == spans.end() ? "yes" : "no: not at t = " + to_decimal(*unreal->not_real_at, 10));
  print_line("rational", rational == std::ssize(spans) ? "yes"
                         : rational == 0               ? "no"
                                         : fmt::format("on {} of {} spans", rational, spans.size()));
  if (spans.size() > 1) return;
  Formulas formulas({"t"});
  spans[0].add_to(formulas);
  std::cout << formulas.text(Syntax::plain);
}

void print_summary(const Answer& answer, long digits) {
  if (answer.directions) print_directions(*answer.directions, digits);
  if (answer.given) {
    print_line("direction", direction_text(*answer.given, digits));
    if (answer.members.size() == 1) print_branches(answer.members[0].branches);
  } else if (const auto& contour = answer.rational()) {
    print_line("direction", contour->has_one_direction() ? direction_text(contour->direction(), digits)
                                                         : "one for each span");
  } else if (answer.members[0].tube.spine().spans().size() > 1) {
    print_line("each span", answer.obstacle);
  }
  if (answer.surfaces.empty()) return;
  if (answer.members.size() > 1)
    print_line("family", fmt::format("{} tubes with one silhouette", answer.members.size()));
  detail::ResultSummary summary;
  for (const CanalSurface& surface : answer.surfaces) summary.add(surface);
  print_line("method", answer.surfaces[0].method());
  print_lines(summary);
}

Status run(const Arguments& arguments) {
  if (arguments.has("--direction") && arguments.has("--axis"))
    throw InputError("give --direction or --axis, not both");
  const Syntax syntax = read_syntax(arguments);
  const long digits = arguments.integer("--digits", 10, 1, limits::digits);
  const Cap caps = read_caps(arguments);
  const Outputs outputs(arguments);
  const Drawing drawing = read_input(arguments);
  const Answer answer = solve(only_tube(drawing), arguments);
  const Formulas formulas = arguments.has("--print") ? formulas_of(answer) : Formulas({});

  const auto more = [&](detail::JsonWriter& json) {
    if (answer.directions) write_directions(json.key("directions"), *answer.directions);
    if (answer.given || answer.rational()) json.key("contour").object([&] { write_claims(json, answer); });
    write_formulas(json, formulas, syntax);
  };
  detail::Product product = detail::product_of(answer.surfaces, more, caps);
  product.unit = drawing.unit;
  product.annotate = [&, add_spines = product.annotate](Scene& scene) {
    add_spines(scene);
    for (const Member& member : answer.members) {
      if (member.rational) {
        detail::show_contour(scene, detail::contour_layer(*member.rational));
      } else if (answer.given) {
        detail::show_contour(scene,
                             detail::contour_layer(member.tube, [&](std::size_t) { return *answer.given; }));
      }
    }
  };
  if (arguments.has("--print") && !arguments.json()) {
    outputs.write(product);
    std::cout << formulas.text(syntax);
  } else {
    outputs.deliver(product, [&] { print_summary(answer, digits); });
  }
  return Status::done;
}

const Registration registration(
    {"contour", "Find the contour of a tube for a direction, or the directions whose contour is rational",
     tube_options() +
         Options{{"--direction", "X,Y,Z", "Of view, exactly, such as 1,1,sqrt(2); without it they are found"},
                 {"--axis", "N", "Take this one of the axes that are found"},
                 {"--other-branch", "", "Make the surface from the other branch of the contour"},
                 {"--shift", "EXPR",
                  "Move the spine by this function of t times the direction; repeat it for a family", true},
                 {"--digits", "N", "Of unit vectors (default 10)"},
                 caps_option()} +
         output_options() + print_options(),
     R"(canal contour --spine "t, t^2, t^3" --radius 1/4 -o contour.png)", run});

}  // namespace
}  // namespace canal::cli::contour_command
