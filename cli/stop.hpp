#pragma once
// Ending the program at once, without leaving a partial file.

namespace canal::cli {

/// From now on Ctrl-C, SIGTERM and SIGHUP remove the unfinished output before they end the program.
/// An allocation that fails inside GMP or FLINT does too, with status 3. With `json`, that status is also
/// explained on stdout.
void stop_cleanly(bool json);

/// Ends the program with status 3 after this long. The library checks its budget between steps, but one step of
/// exact arithmetic cannot be interrupted.
void stop_after(double seconds);

}  // namespace canal::cli
