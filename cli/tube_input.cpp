#include "tube_input.hpp"

namespace canal::cli {

Options tube_options() {
  return {{"FILE", "FILE", "A problem file"},
          {"--spine", "CURVE", R"(Coordinates as functions of t, such as "t, t^2, t^3")"},
          {"--interval", "A,B", "The range of t for --spine (default 0,1)"},
          {"--radius", "EXPR", R"(A number or a function of t, such as "1/4 + t/8")"}};
}

Problem read_input(const Arguments& arguments) {
  if (arguments.has("FILE") == arguments.has("--spine")) throw InputError("give either a FILE or --spine");
  if (arguments.has("FILE") && arguments.has("--interval"))
    throw InputError("--interval goes with --spine, not with a FILE");
  Problem problem =
      arguments.has("FILE")
          ? read_problem(arguments.text("FILE"))
          : Problem{{arguments.parse("--spine", parse_curve), arguments.interval("--interval")}, {}};
  if (arguments.has("--radius")) {
    problem.tube =
        Tube(problem.spine,
             arguments.parse("--radius", [](const auto& text) { return RationalFunction::parse(text); }));
  }
  return problem;
}

}  // namespace canal::cli
