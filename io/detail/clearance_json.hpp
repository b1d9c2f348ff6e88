#pragma once
// Each function writes fields into the object that is open. docs/clearance.md lists them.

#include <canal/io/detail/json_writer.hpp>
#include <canal/surfaces/clearance/distance.hpp>
#include <canal/surfaces/clearance/embedding.hpp>

namespace canal::detail {

/// "embedded": "proved", "refuted" or "undecided"; then "limited_by", "witness", "working_radius" and
/// "working_scale" if it is refuted, or "reason" if it is undecided.
void write_fields(JsonWriter& json, const Verdict<SelfIntersection>& verdict);

/// "max_radius", "limited_by" and "witness", which are null if there is no limit.
void write_fields(JsonWriter& json, const std::optional<RadiusLimit>& limit, long digits);
/// "distance" and "witness".
void write_fields(JsonWriter& json, const Distance& distance, long digits);
/// {"lower": ..., "upper": ...} under that key, or null.
void write_enclosure(JsonWriter& json, std::string_view key, const std::optional<Interval>& x, long digits);

}  // namespace canal::detail
