#pragma once
// From families of circles to the output of `canal ring`, and of `canal parametrize` with a radius sqrt(R).

#include "output.hpp"

#include <canal/io/detail/ring_report.hpp>

namespace canal::cli {

/// Parametrizes each chain of spans and writes the result. It reads -o, --caps, --max-twist, --direction,
/// --exact,
/// --max-field-degree, --print and --no-check. A report is about the only span.
Status deliver_rings(const Arguments& arguments, const std::vector<std::vector<Rings>>& chains,
                     const std::optional<detail::RingReport>& report, const std::optional<Unit>& unit = {});

/// Three numbers, as "0, 0, 1".
Point parse_direction(const std::string& text);

/// The lines "canal", and "spine" and "radius" for a proof.
void print_canal_test(const detail::RingReport& report);

/// Is the radius that `canal parametrize` was given the square root of a function?
bool has_root_radius(const Arguments& arguments);
Status parametrize_root_radius(const Arguments& arguments);

}  // namespace canal::cli
