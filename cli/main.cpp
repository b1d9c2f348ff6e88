#include "allocator.hpp"
#include "command.hpp"
#include "stop.hpp"

#include <canal/io/detail/json_writer.hpp>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <iostream>
#include <span>

namespace canal::cli {
namespace {

/// Put before a value such as "-t^2" or "[0, 1]", which CLI11 would take for an option or a list.
constexpr char literal_mark = '\x01';

/// How long after its time limit a command may still answer by itself.
constexpr double grace_seconds = 1;

const Options common_options{
    {"--json", "", "Print one JSON object on stdout"},
    {"--time-limit", "SECONDS", "Stop with status 3 after this long"},
    {"--jobs", "N", "Threads to use (default: one for each core)"},
};

std::string unmarked(std::string text) {
  std::erase(text, literal_mark);
  return text;
}

/// The arguments in the reversed order that CLI11 takes.
std::vector<std::string> marked_arguments(int argc, char** argv) {
  std::vector<std::string> result;
  for (int i = argc - 1; i > 0; --i) {
    std::string word = argv[i];
    const bool is_option = word.starts_with("--") || word == "-o" || word == "-h";
    if (!is_option && (word.empty() || word[0] == '-' || word[0] == '[')) word.insert(0, 1, literal_mark);
    result.push_back(word);
  }
  return result;
}

void declare(CLI::App& app, const Command& command) {
  CLI::App* sub = app.add_subcommand(command.name, command.summary);
  sub->footer("Example:\n  " + command.example);
  for (const Option& option : command.options + common_options) {
    if (option.value.empty()) {
      sub->add_flag(option.name)->description(option.help)->disable_flag_override();
      continue;
    }
    CLI::Option* added = sub->add_option(option.name)->description(option.help);
    added->option_text(option.name[0] == '-' ? option.value : " ")->expected(option.words);
    if (option.repeats) added->take_all()->allow_extra_args(option.name[0] != '-');
  }
}

Arguments collect(const CLI::App& sub) {
  std::map<std::string, std::vector<std::string>> values;
  for (const CLI::Option* option : sub.get_options()) {
    if (option->count() == 0) continue;
    for (const std::string& value : option->reduced_results())
      values[option->get_name()].push_back(unmarked(value));
  }
  return Arguments(std::move(values));
}

Status report(Status status, const std::string& message, bool json) {
  std::cerr << "canal: " << (status == Status::undecided ? "undecided: " : "error: ") << message << '\n';
  if (json) {
    detail::JsonWriter writer(std::cout);
    writer.object([&] { writer.field(status == Status::undecided ? "undecided" : "error", message); });
  }
  return status;
}

Status run(int argc, char** argv) {
  CLI::App app("Exact geometry of tubes.", "canal");
  app.set_version_flag("--version", "canal " CANAL_VERSION);
  app.footer("Exit status: 0 done or proved, 1 refuted, 2 bad input, 3 undecided within the budget.");
  app.require_subcommand(0, 1);
  std::ranges::sort(commands(), {}, &Command::name);
  const bool names_one = argc > 1 && argv[1][0] != '-';
  const bool json = std::find(argv, argv + argc, std::string_view("--json")) != argv + argc;
  stop_cleanly(json);
  const auto named = names_one ? std::ranges::find(commands(), argv[1], &Command::name) : commands().begin();
  if (named == commands().end())
    return report(Status::bad_input, "there is no command '" + std::string(argv[1]) + "' (see --help)", json);
  const std::span<const Command> declared(named, names_one ? named + 1 : commands().end());
  for (const Command& command : declared) declare(app, command);

  try {
    app.parse(marked_arguments(argc, argv));
    for (const Command& command : declared) {
      if (!app.got_subcommand(command.name)) continue;
      const Arguments arguments = collect(*app.get_subcommand(command.name));
      if (arguments.has("--time-limit"))
        stop_after(std::max(to_double(arguments.number("--time-limit")), 0.0) + grace_seconds);
      const Status status = command.run(arguments);
      if (std::cout.flush()) return status;
      return report(Status::bad_input, "cannot write to the standard output", false);
    }
    std::cerr << app.help();
    return Status::bad_input;
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::done;
  } catch (const CLI::ParseError& error) {
    return report(Status::bad_input, unmarked(error.what()) + " (see --help)", json);
  } catch (const BudgetError& error) {
    return report(Status::undecided, error.what(), json);
  } catch (const std::bad_alloc&) {
    return report(Status::undecided, "the memory ran out", json);
  } catch (const std::exception& error) {
    return report(Status::bad_input, error.what(), json);
  }
}

}  // namespace
}  // namespace canal::cli

int main(int argc, char** argv) try {
  canal::cli::prepare_heap();
  return static_cast<int>(canal::cli::run(argc, argv));
} catch (const std::exception& error) {
  std::cerr << "canal: error: " << error.what() << '\n';
  return static_cast<int>(canal::cli::Status::bad_input);
}
