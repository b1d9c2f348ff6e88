#include "stop.hpp"

#include "command.hpp"

#include <canal/core/detail/exhaustion.hpp>
#include <canal/io/detail/staging.hpp>

#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace canal::cli {
namespace {

using namespace std::string_view_literals;

/// A list that only grows, so that a signal handler may read it.
struct Temporary {
  std::string path;
  const Temporary* next;
};
std::atomic<const Temporary*> temporaries = nullptr;
std::atomic<bool> answers_in_json = false;

void remove_temporaries() {
  for (const Temporary* file = temporaries; file; file = file->next) unlink(file->path.c_str());
}

void say(int file, std::string_view text) {
  [[maybe_unused]] const auto ignored = ::write(file, text.data(), text.size());
}

void on_interrupt(int signal) {
  remove_temporaries();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

[[noreturn]] void stop_undecided(std::string_view reason) {
  static std::atomic_flag stopping;
  std::signal(SIGALRM, SIG_IGN);
  while (stopping.test_and_set()) pause();  // another thread is ending the program
  remove_temporaries();
  for (const std::string_view part : {"canal: undecided: "sv, reason, "\n"sv}) say(STDERR_FILENO, part);
  if (answers_in_json) {
    for (const std::string_view part : {"{\"undecided\": \""sv, reason, "\"}\n"sv}) say(STDOUT_FILENO, part);
  }
  _exit(static_cast<int>(Status::undecided));
}

void on_alarm(int /*signal*/) { stop_undecided("the time limit was reached"); }

}  // namespace

void stop_cleanly(bool json) {
  answers_in_json = json;
  detail::when_memory_runs_out([] { stop_undecided("the memory ran out"); });
  detail::before_staging = [](const std::filesystem::path& path) {
    temporaries = new Temporary{path, temporaries};
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, on_interrupt) == SIG_IGN) std::signal(signal, SIG_IGN);  // as under nohup
  }
}

void stop_after(double seconds) {
  const long microseconds = static_cast<long>(std::min(seconds, 1e8) * 1e6);
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  std::signal(SIGALRM, on_alarm);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace canal::cli
