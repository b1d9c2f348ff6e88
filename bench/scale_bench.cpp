// Whole commands on coils of growing length and on many short ones, with one thread and with two.

#include "coil.hpp"
#include "comparison.hpp"

#include <future>

namespace canal::bench {
namespace {

using Words = std::vector<std::string>;

Measurement run_with_jobs(Words words, const char* jobs) {
  // Replacing a file makes some file systems wait for the disk.
  if (const auto option = std::ranges::find(words, "-o"); option != words.end()) std::remove(option[1].c_str());
  words.insert(words.begin(), CANAL_PROGRAM);
  words.insert(words.end(), {"--jobs", jobs});
  return run_command(words);
}

/// A shared machine changes its pace, so the runs that are compared follow one another. Two copies of the
/// serial command, run at once, show what the second core is worth at that time.
void print_scale_row(const std::string& name, const std::string& input, const Words& words) {
  std::vector<double> times, gains, ceilings;
  double megabytes = 0;
  for (double total = 0; total < 4 || times.size() < 7; total += times.back()) {
    const Measurement one = run_with_jobs(words, "1"), two = run_with_jobs(words, "2");
    auto copy = std::async(std::launch::async, run_with_jobs, words, "1");
    const double beside_copy = run_with_jobs(words, "1").figure;
    ceilings.push_back(one.figure / beside_copy + one.figure / copy.get().figure);
    gains.push_back(one.figure / two.figure);
    times.push_back(one.seconds);
    megabytes = std::max(one.megabytes, two.megabytes);
  }
  fmt::print("| {} | {} | {:.3g} | {:.0f} | {:.2f} | {:.2f} |\n", name, input, median(times), megabytes,
             median(gains), median(ceilings));
}

void scale() {
  struct Input {
    std::string name;
    TemporaryFile file;
  };
  const Input one{"1", TemporaryFile(".json", coil_problem(1))},
      thousand{"1,000", TemporaryFile(".json", coil_problem(1000))},
      longer{"10,000", TemporaryFile(".json", coil_problem(10000))},
      longest{"100,000", TemporaryFile(".json", coil_problem(100000))},
      many{"400 curves of 25", TemporaryFile(".obj", coil_drawing(400, 25))};
  const auto rows = [](const std::string& name, const Words& command, const std::vector<const Input*>& inputs) {
    for (const Input* input : inputs) {
      Words words = command;
      words.insert(words.end(), {input->file.path, "--radius", "0.5"});
      print_scale_row(input == inputs[0] ? name : "", input->name, words);
    }
  };
  fmt::print(
      "| Command | Spans | CPU, s | MB | Gain of 2 threads | Of 2 copies |\n|---|--:|--:|--:|--:|--:|\n");
  rows("`parametrize`", {"parametrize"}, {&one, &thousand, &longer, &longest, &many});
  rows("`parametrize --no-check`", {"parametrize", "--no-check"}, {&longer, &longest, &many});
  for (const char* extension : {".step", ".json", ".stl"}) {
    const TemporaryFile output(extension);
    rows(fmt::format("`parametrize`, to `{}`", extension), {"parametrize", "-o", output.path},
         {&thousand, &longer});
  }
  rows("`clearance`", {"clearance"}, {&thousand, &longer, &longest, &many});
  for (const Input* input : {&thousand, &longer}) {
    const TemporaryFile result(".json");
    run_with_jobs({"parametrize", input->file.path, "-o", result.path}, "2");
    print_scale_row(input == &thousand ? "`verify`" : "", input->name, {"verify", result.path});
  }
}

}  // namespace
}  // namespace canal::bench

int main() { return canal::bench::main_of(canal::bench::scale); }
