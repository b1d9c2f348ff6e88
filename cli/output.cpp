#include "output.hpp"

#include <canal/io/files.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli {

Options output_options() {
  return {{"-o,--output", "OUT",
           "A file to write: .json .step .iges .stl .obj .ply .gltf .glb .png or .html; may be repeated", true},
          {"--mesh-tolerance", "T",
           "How far a mesh may stray from the surface (default 1/100 of a tube's radius, or 1/1500 of another "
           "surface's size)"}};
}

Option caps_option() { return {"--caps", "KIND", "flat (default), round or none"}; }

Cap read_caps(const Arguments& arguments) { return arguments.choose<Cap>("--caps", {"flat", "round", "none"}); }

Outputs::Outputs(const Arguments& arguments, const std::string& tolerance_option)
    : paths_(arguments.all("--output")),
      options_{.tolerance = to_double(arguments.positive(tolerance_option).value_or(0)),
               .budget = arguments.budget()},
      json_(arguments.json()) {
  for (const std::string& path : paths_) {
    format_of(path);
    OutputFiles::require_writable(path);
  }
}

std::vector<std::string> Outputs::write(const detail::Product& product) const {
  OutputFiles files;
  std::vector<std::string> lines;
  for (const std::string& path : paths_) {
    const Written written = detail::write(files.add(path), format_of(path), product, options_);
    std::string& line = lines.emplace_back(path);
    if (written.triangles > 0) line += fmt::format(" ({} triangles)", written.triangles);
    if (written.error_bound)
      line += fmt::format(" ({} faces, error bound {})", written.faces, rounded_up(*written.error_bound));
  }
  files.commit();
  return lines;
}

void Outputs::deliver(const detail::Product& product, const std::function<void()>& summary) const {
  const std::vector<std::string> files = write(product);
  if (json_) return product.result(std::cout);
  summary();
  print_written(files);
}

std::string rounded_up(double bound) { return to_decimal(Rational::from_double(bound), 2, Rounding::up); }

void print_line(std::string_view name, std::string_view value) {
  std::cout << fmt::format("{:12} {}\n", name, value);
}

void print_lines(const detail::ResultSummary& summary, bool is_tube) {
  const auto [along, round] = summary.degree;
  print_line("degree", is_tube ? fmt::format("{} along the spine, {} round it", along, round)
                               : fmt::format("{} by {}", along, round));
  print_line("pieces", std::to_string(summary.patches));
  print_line("evidence", to_string(summary.evidence));
  print_line("error bound", rounded_up(summary.error_bound));
}

void print_written(const std::vector<std::string>& files) {
  for (const std::string& file : files) print_line("wrote", file);
}

}  // namespace canal::cli
