#pragma once

#include <canal/io/read.hpp>

#include "support/program.hpp"
#include "support/spine_checks.hpp"

namespace canal::test {

inline Drawing read_as(const std::string& name, const std::string& content, const ReadOptions& options = {}) {
  return read(Scratch().write(name, content), options);
}

/// The spine of a drawing that must have one path and no failure.
inline Spine only_spine(const Drawing& drawing) {
  REQUIRE(drawing.paths.size() == 1);
  CHECK(drawing.failures.empty());
  return drawing.paths[0].spine;
}

inline std::string joined(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + "\n";
  return text;
}

}  // namespace canal::test
