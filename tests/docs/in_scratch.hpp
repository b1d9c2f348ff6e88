#pragma once

#include "support/program.hpp"
#include "support/test.hpp"

namespace canal::test {

/// While it lives, the current directory is a new one with a copy of examples/, like the root of the project.
class InScratch {
 public:
  InScratch() {
    std::filesystem::copy(source_path("examples"), scratch_.path("examples"),
                          std::filesystem::copy_options::recursive);
    std::filesystem::current_path(scratch_.path(""));
  }
  InScratch(const InScratch&) = delete;
  InScratch& operator=(const InScratch&) = delete;
  ~InScratch() {
    std::error_code ignored;
    std::filesystem::current_path(before_, ignored);
  }

 private:
  Scratch scratch_;
  std::filesystem::path before_ = std::filesystem::current_path();
};

}  // namespace canal::test
