#include "tube_input.hpp"

namespace canal::cli {

Options tube_options() {
  return {{"FILE", "FILE", "A problem file"},
          {"--spine", "CURVE", R"(Coordinates as functions of t, such as "t, t^2, t^3")"},
          {"--interval", "A,B", "The range of t for --spine (default 0,1)"},
          {"--radius", "EXPR", R"(A number or a function of t, such as "1/4 + t/8")"}};
}

Drawing read_input(const Arguments& arguments) {
  if (arguments.has("FILE") == arguments.has("--spine")) throw InputError("give either a FILE or --spine");
  if (arguments.has("FILE") && arguments.has("--interval"))
    throw InputError("--interval goes with --spine, not with a FILE");
  ReadOptions options;
  if (arguments.has("--radius"))
    options.radius =
        arguments.parse("--radius", [](const auto& text) { return RationalFunction::parse(text); });
  if (arguments.has("FILE")) return read(arguments.text("FILE"), options);
  Path path{"spine", {arguments.parse("--spine", parse_curve), arguments.interval("--interval")}};
  if (options.radius) path.tube = Tube(path.spine, *options.radius);
  return {{path}};
}

}  // namespace canal::cli
