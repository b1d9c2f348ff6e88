#pragma once
// Running a printed script in SymPy.

#include "program.hpp"

namespace canal::test {

/// What the script prints, or the error that ends it. Needs Debian's python3-sympy, or SymPy in any python3.
inline std::string run_sympy(const std::string& script) {
  const Scratch scratch;
  const std::string path = scratch.write("script.py", script);
  Outcome outcome = run({"/usr/bin/python3", path});
  if (outcome.status == 127 || outcome.err.find("No module named") != std::string::npos) {
    outcome = run({"python3", path});
  }
  return outcome.status == 0 ? outcome.out : outcome.err;
}

}  // namespace canal::test
