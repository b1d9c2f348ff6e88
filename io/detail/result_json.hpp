#pragma once
// The parts of a result file, for the writers of each kind.

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/detail/result_summary.hpp>
#include <canal/io/result.hpp>

namespace canal::detail {

/// Writes further keys of the top level, such as what a blend claims of its ends. It may be empty.
using MoreFields = std::function<void(JsonWriter&)>;

/// The keys that every result has, but for `nurbs`.
void write_head(JsonWriter& json, std::string_view kind, std::string_view method, const ResultSummary& summary);
void write_fields(JsonWriter& json, const NurbsSurface& net);

void write_result(std::ostream& out, std::span<const CanalSurface> surfaces, const MoreFields& more);
void write_result(std::ostream& out, std::span<const RingedSurface> surfaces, const MoreFields& more);
void write_result(std::ostream& out, const Patchwork& surface, const MoreFields& more);
/// `jobs` is as in Budget.
void write_result(std::ostream& out, const Model& model, int jobs);

}  // namespace canal::detail
