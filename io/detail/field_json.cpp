#include <canal/io/detail/field_json.hpp>

namespace canal::detail {

void write_field(JsonWriter& json, const NumberField& field) {
  if (field.degree() == 1) return;
  const Interval interval = field.generator().isolating_interval();
  json.key("field").object([&] {
    json.field("minimal_polynomial", field.generator().minimal_polynomial());
    json.field("interval", std::array{interval.lower, interval.upper});
  });
}

void write_element(JsonWriter& json, const NumberField& field, const Algebraic& x) {
  std::vector<Rational> coordinates = field.coordinates(x);
  while (!coordinates.empty() && coordinates.back() == 0) coordinates.pop_back();
  json.value(coordinates);
}

void write_polynomial(JsonWriter& json, const NumberField& field, const Polynomial& p) {
  json.array([&] {
    for (const Algebraic& c : p.coefficients()) write_element(json, field, c);
  });
}

}  // namespace canal::detail
