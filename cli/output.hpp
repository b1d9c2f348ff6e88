#pragma once
// What the commands that make surfaces share: -o, and the lines of their summaries.

#include "command.hpp"

#include <canal/io/detail/product.hpp>

namespace canal::cli {

/// -o and --mesh-tolerance.
Options output_options();
Option caps_option();
Cap read_caps(const Arguments& arguments);

class Outputs {
 public:
  /// Throws InputError if a file could not be written, so make it before the work.
  explicit Outputs(const Arguments& arguments, const std::string& tolerance_option = "--mesh-tolerance");

  /// Writes all the files or none, and returns a line about each.
  std::vector<std::string> write(const detail::Product& product) const;
  /// Writes the files. Then prints the result for --json, and otherwise calls summary() and lists them.
  void deliver(const detail::Product& product, const std::function<void()>& summary) const;

 private:
  std::vector<std::string> paths_;
  WriteOptions options_;
  bool json_;
};

/// A bound in two digits.
std::string rounded_up(double bound);

void print_line(std::string_view name, std::string_view value);
/// The degree, pieces, evidence and error bound.
void print_lines(const detail::ResultSummary& summary, bool is_tube = true);
void print_written(const std::vector<std::string>& files);

template <class Surface>
void print_surface(const Surface& surface) {
  detail::ResultSummary summary;
  summary.add(surface);
  print_line("method", surface.method());
  print_lines(summary, std::is_same_v<Surface, CanalSurface> || std::is_same_v<Surface, RingedSurface>);
}

}  // namespace canal::cli
