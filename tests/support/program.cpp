#include "support/program.hpp"

#include <canal/io/files.hpp>

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace canal::test {
namespace {

std::string shell_word(const std::string& word) {
  std::string result = "'";
  for (const char c : word) result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return result + "' ";
}

}  // namespace

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "canal-test-XXXXXX";
  if (!mkdtemp(pattern.data())) throw std::runtime_error("cannot make a scratch directory");
  directory_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(directory_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::vector<std::string> Scratch::names() const {
  std::vector<std::string> result;
  for (const auto& entry : std::filesystem::directory_iterator(directory_))
    result.push_back(entry.path().filename());
  std::ranges::sort(result);
  return result;
}

Outcome run(const std::vector<std::string>& words) {
  const Scratch scratch;
  std::string command;
  for (const std::string& word : words) command += shell_word(word);
  command += "</dev/null >" + shell_word(scratch.path("out")) + "2>" + shell_word(scratch.path("err"));
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_bytes(scratch.path("out")),
          read_bytes(scratch.path("err"))};
}

Outcome run_canal(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), CANAL_PROGRAM);
  return run(arguments);
}

std::string source_path(const std::string& relative) { return CANAL_SOURCE_DIR "/" + relative; }

}  // namespace canal::test
