#include <canal/io/detail/clearance_json.hpp>

namespace canal::detail {
namespace {

/// Numbers while a double holds the digits asked for, and strings beyond that.
template <class Values>
void write_numbers(JsonWriter& json, const Values& values, std::size_t count, long digits) {
  json.array([&] {
    for (std::size_t i = 0; i < count; ++i) {
      if (digits > 15) {
        json.value(to_decimal(values[i], digits));
      } else {
        json.value(to_double(values[i]));
      }
    }
  });
}

void write_contact(JsonWriter& json, const Contact& contact, long digits) {
  json.field("limited_by", contact.kind);
  json.key("witness").object([&] {
    write_numbers(json.key("parameters"), contact.parameters, 2, digits);
    write_numbers(json.key("point"), contact.point, 3, digits);
  });
}

}  // namespace

void write_enclosure(JsonWriter& json, std::string_view key, const std::optional<Interval>& x, long digits) {
  if (!x) return json.field(key, nullptr);
  json.key(key).object([&] {
    json.field("lower", to_decimal(x->lower, digits + 3, Rounding::down));
    json.field("upper", to_decimal(x->upper, digits + 3, Rounding::up));
  });
}

void write_fields(JsonWriter& json, const Verdict<SelfIntersection>& verdict) {
  json.field("embedded", verdict.proved() ? "proved" : verdict.refuted() ? "refuted" : "undecided");
  if (verdict.undecided()) json.field("reason", verdict.reason());
  if (!verdict.refuted()) return;
  const auto optional_field = [&](std::string_view key, const std::optional<Rational>& x) {
    return x ? json.field(key, to_decimal(*x, 17, Rounding::down)) : json.field(key, nullptr);
  };
  write_contact(json, verdict.witness().contact, 6);
  optional_field("working_radius", verdict.witness().radius);
  optional_field("working_scale", verdict.witness().scale);
}

void write_fields(JsonWriter& json, const std::optional<RadiusLimit>& limit, long digits) {
  if (!limit) {
    for (const char* key : {"max_radius", "limited_by", "witness"}) json.field(key, nullptr);
    return;
  }
  write_enclosure(json, "max_radius", limit->radius, digits);
  write_contact(json, limit->contact, digits);
}

void write_fields(JsonWriter& json, const Distance& distance, long digits) {
  write_enclosure(json, "distance", distance.gap, digits);
  json.key("witness").object([&] {
    write_numbers(json.key("parameters"), distance.parameters, 2, digits);
    json.key("points").array([&] {
      for (const auto& point : distance.points) write_numbers(json, point, 3, digits);
    });
  });
}

}  // namespace canal::detail
