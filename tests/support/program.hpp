#pragma once
// Running the built program, and scratch files.

#include <canal/io/detail/json.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace canal::test {

/// A new directory that is removed with its content.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return directory_ / name; }
  /// Writes a file and returns its path.
  std::string write(const std::string& name, const std::string& content) const;
  /// The sorted names of its files.
  std::vector<std::string> names() const;

 private:
  std::filesystem::path directory_;
};

struct Outcome {
  int status;
  std::string out, err;

  detail::Json json() const { return detail::Json::parse(out); }
};

/// Runs a program, found on the PATH, with these words as they are. The status is 127 if it is missing.
Outcome run(const std::vector<std::string>& words);
/// Runs `canal`.
Outcome run_canal(std::vector<std::string> arguments);

/// The path of a file of the project, such as "tests/io/data/arc.dxf".
std::string source_path(const std::string& relative);

}  // namespace canal::test
