#include "command.hpp"

#include <canal/io/files.hpp>
#include <canal/reproduce/report.hpp>

#include <iostream>

namespace canal::cli::reproduce_command {
namespace {

Status run(const Arguments& arguments) {
  std::optional<reproduce::Source> source;
  if (arguments.has("--source"))
    source = arguments.choose<reproduce::Source>("--source", reproduce::source_names());
  const std::vector<reproduce::Example> chosen = reproduce::select(source, arguments.all("--example"));
  if (arguments.has("--list")) {
    if (arguments.json() || arguments.has("--output")) throw InputError("--list takes neither --json nor -o");
    reproduce::write_list(std::cout, chosen);
    return Status::done;
  }
  for (const std::string& path : arguments.all("--output")) {
    const std::string extension = extension_of(path);
    if (extension != ".html" && extension != ".json")
      throw InputError("a report is .html or .json, not '" + path + "'");
    OutputFiles::require_writable(path);
  }

  const reproduce::Report report = reproduce::run(chosen, arguments.budget());
  OutputFiles files;
  for (const std::string& path : arguments.all("--output")) {
    (extension_of(path) == ".html" ? reproduce::write_html : reproduce::write_json)(files.add(path), report);
  }
  files.commit();
  (arguments.json() ? reproduce::write_json : reproduce::write_table)(std::cout, report);
  return reproduce::count(report, reproduce::Outcome::mismatch) == 0 ? Status::done : Status::refuted;
}

const Registration registration(
    {"reproduce",
     "Recompute the examples of the five papers, and compare them with the printed values",
     {{"--source", "NAME", "Only one source: canal, laguerre, pipes, thesis or envelopes"},
      {"--example", "NUMBER", "Only this example, such as 4.14, or this chapter, such as 4; may be repeated",
       true},
      {"--list", "", "List the examples and compute nothing"},
      {"-o,--output", "OUT", "A report to write: .html, with pictures, or .json", true}},
     "canal reproduce --source thesis --example 4.14",
     run});

}  // namespace
}  // namespace canal::cli::reproduce_command
