#include "sphere_input.hpp"

#include "tube_input.hpp"

namespace canal::cli {
namespace {

SphereInput read_file(const Arguments& arguments) {
  // The radius is read apart, since it may hold a square root.
  const Drawing drawing = read_input(Arguments({{"FILE", {arguments.text("FILE")}}}));
  if (drawing.paths.size() != 1 || !drawing.failures.empty())
    throw InputError("the file must hold exactly one curve");
  const Path& path = drawing.paths.front();
  const long count = std::ssize(path.spine.spans());
  if (count > 1 && !arguments.has("--span")) {
    throw InputError("the spine has " + std::to_string(count) +
                     " spans, each with its own formula: choose one with --span");
  }
  const long index = arguments.integer("--span", 0, 0, count - 1);
  const Span& span = path.spine.spans()[index];
  const auto in_t = [&](const RationalFunction& f) {
    return compose(f, (RationalFunction::variable() - span.interval.lower) / span.interval.width());
  };
  SphereInput input{span.curve().map(in_t), span.interval, {}};
  if (path.tube)
    input.given_radius = Surd{MultiRationalFunction::in_variable(in_t(path.tube->span_radius(index)), 0)};
  return input;
}

}  // namespace

const Surd& SphereInput::radius() const {
  if (!given_radius) throw InputError("--radius is required");
  return *given_radius;
}

Options sphere_options() {
  return {{"FILE", "FILE", "A file with one spine, in place of --spine"},
          {"--span", "N", "Which span of that spine, counted from 0"},
          {"--spine", "CURVE", R"(Coordinates as functions of t, such as "t, t^2, t^3")"},
          {"--radius", "EXPR", R"x(A function of t, which may be a square root, such as "sqrt(1 + t^2)/4")x"}};
}

SphereInput read_spheres(const Arguments& arguments) {
  const bool from_file = arguments.has("FILE");
  if (from_file == arguments.has("--spine")) throw InputError("give either a FILE or --spine");
  if (from_file && arguments.has("--interval"))
    throw InputError("--interval goes with --spine, not with a FILE");
  if (!from_file && arguments.has("--span")) throw InputError("--span goes with a FILE");
  SphereInput input =
      from_file ? read_file(arguments)
                : SphereInput{arguments.parse("--spine", parse_curve), arguments.interval("--interval"), {}};
  if (arguments.has("--radius")) {
    input.given_radius = arguments.parse("--radius", [](const auto& text) { return Surd::parse(text, {"t"}); });
  }
  return input;
}

}  // namespace canal::cli
