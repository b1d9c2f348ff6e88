#pragma once
// What is known of a family of circles besides its surface, for result files, scripts and pictures.

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/formula.hpp>
#include <canal/surfaces/ringed/parametrize.hpp>
#include <canal/surfaces/ringed/ring_geometry.hpp>
#include <canal/surfaces/solid/scene.hpp>

namespace canal::detail {

struct RingReport {
  Rings rings;
  Verdict<NotCanal, SphereFamily> canal;
  std::vector<RingContour> contours{};
};

/// "verdict", with the spheres or the witness.
void write_fields(JsonWriter& json, const Verdict<NotCanal, SphereFamily>& canal);
/// "circles" or "canal_test", and "ring_contours".
void write_fields(JsonWriter& json, const RingReport& report);

/// The circles of each span, with its surface unless `surfaces` is empty, and what the report adds, if any.
Formulas ring_formulas(const std::vector<Rings>& spans, const std::vector<RingFormula>& surfaces,
                       const std::optional<RingReport>& report);

Scene::Layer contour_layer(const RingReport& report);

/// A rational function, or "sqrt(...)".
std::string radius_text(const RationalFunction& radius_squared, const Interval& interval);

}  // namespace canal::detail
