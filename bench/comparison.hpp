#pragma once
// Ours beside a peer: each side runs in a process of its own, so that its peak memory is its own.

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace canal::bench {

struct Measurement {
  double seconds = 0;  ///< CPU time, the median of several runs
  double megabytes = 0;
  double figure = 0;  ///< what the work returned
};

inline double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// Waits for a child process, and returns what it used.
inline rusage usage_of(pid_t child) {
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
    throw std::runtime_error("a run failed");
  return usage;
}

inline rusage in_child(const std::function<void()>& body) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    body();
    _exit(0);
  }
  return usage_of(child);
}

/// Times the work that `prepare` returns, for about a second.
inline Measurement measure(const std::function<std::function<double()>()>& prepare) {
  int channel[2];
  if (pipe(channel) != 0) throw std::runtime_error("cannot open a pipe");
  Measurement result;
  const rusage usage = in_child([&] {
    const auto work = prepare();
    const double end = cpu_seconds() + 1;
    std::vector<double> times;
    do {
      const double start = cpu_seconds();
      result.figure = work();
      times.push_back(cpu_seconds() - start);
    } while (cpu_seconds() < end);
    result.seconds = median(times);
    if (write(channel[1], &result, sizeof result) != sizeof result) _exit(1);
  });
  if (read(channel[0], &result, sizeof result) != sizeof result)
    throw std::runtime_error("a run gave no result");
  close(channel[0]);
  close(channel[1]);
  result.megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
  return result;
}

/// One run of a whole command, from its start to its end, with its output discarded. The figure is the wall
/// time.
inline Measurement run_command(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = -1;
  posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  const rusage usage = usage_of(child);
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
  return {static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
              1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
          static_cast<double>(usage.ru_maxrss) / 1024, wall.count()};
}

/// The medians of the runs that fit in `patience` seconds.
inline Measurement measure_command(const std::vector<std::string>& words, double patience = 1) {
  std::vector<double> times, wall_times;
  double megabytes = 0;
  for (double total = 0; total < patience;) {
    const Measurement run = run_command(words);
    times.push_back(run.seconds);
    wall_times.push_back(run.figure);
    megabytes = run.megabytes;
    total += run.seconds + 1e-3;
  }
  return {median(times), megabytes, median(wall_times)};
}

/// The exit status of a benchmark program.
inline int main_of(void (*run)()) noexcept try {
  run();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

inline void print_heading() {
  fmt::print(
      "| Work | canal, ms | Peer, ms | Ratio | canal, MB | Peer, MB | Also |\n|---|--:|--:|--:|--:|--:|---|\n");
}

inline void print_row(const std::string& work, const Measurement& ours, const Measurement& peer,
                      const std::string& also = "") {
  fmt::print("| {} | {:.4g} | {:.5g} | {:.1f} | {:.0f} | {:.0f} | {} |\n", work, 1e3 * ours.seconds,
             1e3 * peer.seconds, peer.seconds / ours.seconds, ours.megabytes, peer.megabytes, also);
}

}  // namespace canal::bench
