#include "command.hpp"

#include <canal/checker/verify.hpp>
#include <canal/io/detail/json_writer.hpp>
#include <canal/io/files.hpp>

#include <fmt/core.h>

#include <fstream>
#include <iostream>
#include <sstream>

namespace canal::cli::verify_command {
namespace {

using checker::Answer;
using checker::Report;

const char* name_of(Answer answer) {
  return answer == Answer::proved ? "proved" : answer == Answer::refuted ? "refuted" : "undecided";
}

/// A large file is read as it goes, and must be UTF-8. A small one may have any encoding.
Report verify_file(const std::string& path, const checker::Options& options) {
  std::error_code error;
  const auto bytes = std::filesystem::file_size(path, error);
  if (!error && bytes > (1U << 25)) {
    if (std::ifstream file(path, std::ios::binary); file) return checker::verify(file, options);
  }
  std::istringstream text(read_text(path));
  return checker::verify(text, options);
}

void print_json(const Report& report) {
  detail::JsonWriter json(std::cout);
  json.object([&] {
    json.field("verdict", name_of(report.answer));
    if (!report.kind.empty()) {
      json.field("kind", report.kind);
      json.field("nets", report.nets);
      json.field("error_bound", report.error_bound);
    }
    if (report.answer == Answer::proved) {
      json.key("bounds").object([&] {
        for (const checker::Bound& bound : report.bounds) json.field(bound.from, bound.distance);
      });
    } else {
      if (report.answer == Answer::undecided) json.field("undecided", report.reason);
      json.key(report.answer == Answer::refuted ? "witness" : "place").object([&] {
        if (report.answer == Answer::refuted) json.field("reason", report.reason);
        if (report.place.net) json.field("net", *report.place.net);
        if (report.place.s) json.field("s", *report.place.s);
        if (report.place.u) json.field("u", *report.place.u);
      });
    }
    json.field("notes", report.notes);
  });
}

void print_text(const Report& report) {
  if (report.answer == Answer::proved) {
    std::cout << fmt::format("proved: {} {} within error_bound {}\n", report.nets,
                             report.nets == 1 ? "net" : "nets", report.error_bound);
    for (const checker::Bound& bound : report.bounds) {
      // The factor keeps it a bound when it is rounded to three digits.
      std::cout << fmt::format("  distance from the {}: at most {:.3}\n", bound.from, bound.distance * 1.006);
    }
  } else {
    std::cout << fmt::format("{}: {}\n", name_of(report.answer), report.reason);
    if (const auto& [net, s, u] = report.place; net) {
      std::cout << fmt::format("  in net {}{}{}\n", *net, s ? fmt::format(", at s = {}", *s) : "",
                               u ? fmt::format(", u = {}", *u) : "");
    }
  }
  for (const std::string& note : report.notes) std::cout << fmt::format("note: {}\n", note);
}

Status run(const Arguments& arguments) {
  const std::string& path = arguments.text("RESULT");
  const Budget budget = arguments.budget();
  try {
    const Report report = verify_file(path, {budget.deadline, budget.jobs, budget.progress});
    (arguments.json() ? print_json : print_text)(report);
    if (report.answer == Answer::proved) return Status::done;
    return report.answer == Answer::refuted ? Status::refuted : Status::undecided;
  } catch (const checker::MalformedError& error) {
    throw InputError(path + ": " + error.what());
  }
}

const Registration registration({"verify",
                                 "Prove or refute the claims of a result file, with independent arithmetic",
                                 {{"RESULT", "RESULT", "A result file, as written by -o RESULT.json"}},
                                 "canal verify tube.json",
                                 run});

}  // namespace
}  // namespace canal::cli::verify_command
