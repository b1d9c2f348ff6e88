// Runs each line of a code block that starts with "canal " or "$ canal ". It must end with status 0, or with
// the one in its comment "# status N". The lines below a "$" must be in its output, where "..." stands for any
// text.

#include "in_scratch.hpp"

#include <canal/io/files.hpp>

#include <sstream>

namespace canal::test {
namespace {

namespace fs = std::filesystem;

struct ShownCommand {
  std::string line;
  std::vector<std::string> output{};
};

std::vector<ShownCommand> commands_in(const std::string& page) {
  std::vector<ShownCommand> commands;
  std::istringstream lines(page);
  bool is_output = false;
  for (std::string line; std::getline(lines, line);) {
    const bool is_code = line.starts_with("    ");
    line.erase(0, line.find_first_not_of(' '));
    if (!commands.empty() && commands.back().line.ends_with('\\')) {
      commands.back().line += "\n" + line;
    } else if (is_code && ((line.starts_with("canal ") && !is_output) || line.starts_with("$ canal "))) {
      is_output = line.starts_with('$');
      commands.push_back({line.substr(line.find("canal "))});
    } else if ((is_output = is_output && is_code)) {
      commands.back().output.push_back(line);
    }
  }
  return commands;
}

bool shows(const std::string& output, std::string_view line) {
  for (std::size_t at = 0;;) {
    const std::size_t dots = line.find("...");
    at = output.find(line.substr(0, dots), at);
    if (at == output.npos || dots == line.npos) return at != output.npos;
    line.remove_prefix(dots + 3);
  }
}

std::vector<fs::path> pages() {
  std::vector<fs::path> all{source_path("README.md"), source_path("CONTRIBUTING.md")};
  for (const auto& entry : fs::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") all.push_back(entry.path());
  }
  return all;
}

TEST_CASE("the commands of the manual do what it shows") {
  std::size_t count = 0;
  for (const fs::path& page : pages()) {
    const InScratch scratch;
    for (const ShownCommand& command : commands_in(read_text(page))) {
      const Outcome outcome = run({"bash", "-c", "PATH=$0:$PATH; " + command.line, CANAL_PROGRAM_DIR});
      INFO(page.filename().string(), ": ", command.line, "\n", outcome.out.substr(0, 2000), outcome.err);
      const std::size_t comment = command.line.find("# status ");
      CHECK(outcome.status == (comment == std::string::npos ? 0 : command.line.at(comment + 9) - '0'));
      for (const std::string& line : command.output)
        CHECK_MESSAGE(shows(outcome.out + outcome.err, line), line);
      ++count;
    }
  }
  CHECK(count > 20);
}

TEST_CASE("the example of each command's help works, and stops at a time limit without leaving a file") {
  const InScratch scratch;
  REQUIRE(run_canal({"parametrize", "examples/spline.json", "-o", "tube.json"}).status == 0);
  const auto files = [] { return std::distance(fs::directory_iterator("."), {}); };
  const std::string overview = run_canal({"--help"}).out;
  std::istringstream lines(overview.substr(overview.find("Subcommands:\n") + 13));
  int count = 0;
  for (std::string line; std::getline(lines, line) && !line.empty(); ++count) {
    const std::string help = run_canal({line.substr(2, line.find(' ', 2) - 2), "--help"}).out;
    const std::size_t start = help.rfind("  canal ");
    const std::string example = "PATH=$0:$PATH; " + help.substr(start, help.find('\n', start) - start);
    INFO(example);
    const auto before = files();
    CHECK(run({"bash", "-c", example + " --time-limit 0", CANAL_PROGRAM_DIR}).status == 3);
    CHECK(files() == before);
    CHECK(run({"bash", "-c", example, CANAL_PROGRAM_DIR}).status <= 1);
  }
  CHECK(count > 20);
}

TEST_CASE("the links of the manual lead to files") {
  for (const fs::path& page : pages()) {
    const std::string text = read_text(page);
    for (const std::string opening : {"](", "src=\""}) {
      for (std::size_t at = text.find(opening); at != text.npos; at = text.find(opening, at)) {
        at += opening.size();
        const std::string target = text.substr(at, text.find_first_of("#)\"", at) - at);
        if (target.find('.') == target.npos || target.starts_with("http")) continue;
        CHECK_MESSAGE(fs::exists(page.parent_path() / target), page.filename().string(), ": ", target);
      }
    }
  }
}

}  // namespace
}  // namespace canal::test
