#include "tube_input.hpp"

#include <canal/io/files.hpp>
#include <canal/io/result.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli {
namespace {

ParametrizeOptions read_options(const Arguments& arguments) {
  ParametrizeOptions options{.budget = arguments.budget()};
  const auto& names = method_names();
  options.method =
      static_cast<Method>(std::ranges::find(names, arguments.choice("--method", names)) - names.begin());
  if (arguments.has("--max-twist")) options.max_twist = to_double(arguments.number("--max-twist"));
  return options;
}

void print_summary(const CanalSurface& surface) {
  const auto [along, round] = surface.degree();
  std::cout << fmt::format("surface      {}, method {}\n", surface.is_closed() ? "closed" : "open",
                           surface.method())
            << fmt::format("degree       {} along the spine, {} round it\n", along, round)
            << fmt::format("pieces       {}\n", surface.patches().size())
            << fmt::format("evidence     {}\n", to_string(surface.evidence()))
            << fmt::format("error bound  {}\n",
                           to_decimal(Rational::from_double(surface.error_bound()), 2, Rounding::up));
}

Status run(const Arguments& arguments) {
  const ParametrizeOptions options = read_options(arguments);
  const auto outputs = arguments.all("--output");
  for (const std::string& path : outputs) {
    if (extension_of(path) != ".json")
      throw InputError("cannot tell the format of '" + path + "' from its extension");
    OutputFiles::require_writable(path);
  }
  const Drawing drawing = read_input(arguments);
  std::vector<CanalSurface> surfaces;
  for (const Path& path : drawing.paths) {
    if (!path.tube) throw InputError("the input has no radius: give --radius");
    surfaces.push_back(parametrize(*path.tube, options));
  }

  OutputFiles files;
  for (const std::string& path : outputs) write_result(files.add(path), surfaces);
  files.commit();
  if (arguments.json()) {
    write_result(std::cout, surfaces);
  } else {
    for (const CanalSurface& surface : surfaces) print_summary(surface);
    for (const std::string& path : outputs) std::cout << "wrote        " << path << '\n';
  }
  return drawing.failures.empty() ? Status::done : Status::refuted;
}

const Registration registration(
    {"parametrize", "Turn a spine and a radius into an exact NURBS surface",
     tube_options() +
         Options{
             {"--method", "NAME", fmt::format("One of {} (default even)", fmt::join(method_names(), ", "))},
             {"--max-twist", "DEGREES",
              "How far even lines may stray from the rotation-minimizing frame (default 10)"},
             {"-o,--output", "OUT", "A file to write, in the format of its extension; may be repeated", true}},
     R"(canal parametrize --spine "t, t^2, t^3" --radius "1/4 + t/8" -o tube.step -o tube.json)", run});

}  // namespace
}  // namespace canal::cli
