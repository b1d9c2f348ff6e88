#include "tube_input.hpp"

#include <canal/io/detail/polyline_output.hpp>
#include <canal/io/files.hpp>

#include <fmt/core.h>

#include <iostream>

namespace canal::cli::polyline_command {
namespace {

Status run(const Arguments& arguments) {
  const Rational tolerance = arguments.has("--tolerance") ? arguments.number("--tolerance") : Rational(1, 1000);
  const std::vector<std::string> outputs = arguments.all("--output");
  for (const std::string& path : outputs) {
    detail::require_polyline_format(extension_of(path));
    OutputFiles::require_writable(path);
  }
  const Drawing drawing = read_input(arguments);
  std::vector<Spine> spines;
  spines.reserve(drawing.paths.size());
  for (const Path& path : drawing.paths) spines.push_back(path.spine);

  std::vector<detail::NamedPolyline> lines;
  std::size_t segments = 0;
  Rational deviation = 0;
  for (Polyline& line : polylines(spines, tolerance, arguments.budget())) {
    segments += line.points.size() - 1;
    deviation = std::max(deviation, line.deviation);
    lines.push_back({drawing.paths[lines.size()].name, std::move(line)});
  }
  if (const double error = detail::rounding_error(lines); error > to_double(deviation) / 100)
    warn(fmt::format("rounding moves the written points by up to {:.2g}; the proof is for the exact points",
                     error));

  OutputFiles files;
  for (const std::string& path : outputs) detail::write_polylines(files.add(path), extension_of(path), lines);
  files.commit();
  if (arguments.json() || outputs.empty())
    detail::write_polylines(std::cout, arguments.json() ? ".json" : ".txt", lines);
  if (!arguments.json()) {
    std::cerr << fmt::format("{} segment{}, proved to lie within {} of the spine and to keep its {} type\n",
                             segments, segments == 1 ? "" : "s", to_decimal(deviation, 3, Rounding::up),
                             lines.size() == 1 ? "knot" : "link");
  }
  return drawing.failures.empty() ? Status::done : Status::refuted;
}

Options spine_options() {
  Options options = tube_options();
  std::erase_if(options, [](const Option& option) {
    return option.name.starts_with("--radi") || option.name == "--diameter";
  });
  return options;
}

const Registration registration(
    {"polyline", "Approximate a spine by a polyline that is proved to have its knot type",
     spine_options() +
         Options{{"--tolerance", "T", "The largest distance from the spine (default 0.001)"},
                 {"-o,--output", "OUT", "Write .json, .obj, .csv or .txt; without it, print the points", true}},
     R"(canal polyline --spine "t^3 - 3t, t^4 - 4t^2, t^5 - 10t" --interval -2.2,2.2 --tolerance 0.5 -o knot.obj)",
     run});

}  // namespace
}  // namespace canal::cli::polyline_command
