#pragma once
// The part of `canal blend` that joins three ends or more.

#include "output.hpp"

#include <canal/io/blend_problem.hpp>

namespace canal::cli {

/// The problem has ways, and all options of the command line.
Status run_junction(const BlendProblem& problem, Cap caps, const Outputs& outputs);

}  // namespace canal::cli
