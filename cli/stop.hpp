#pragma once
// Ending the program at once, without leaving a partial file.

namespace canal::cli {

/// From now on Ctrl-C, SIGTERM and SIGHUP remove the unfinished output before they end the program.
void stop_cleanly_on_signals();

/// From now on an allocation that fails inside GMP or FLINT ends the program with status 3.
void stop_when_memory_runs_out(bool json);

/// Ends the program with status 3 after this long. The library checks its budget between steps, but one step of
/// exact arithmetic cannot be interrupted.
void stop_after(double seconds, bool json);

}  // namespace canal::cli
