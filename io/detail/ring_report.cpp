#include <canal/io/detail/ring_report.hpp>

#include <canal/surfaces/ringed/detail/reduced_rings.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal::detail {
namespace {

/// The highest degree that `canal verify` reads.
constexpr long checkable_degree = 256;

/// The root that is not negative at the end of the interval, if there is a rational one.
std::optional<RationalFunction> signed_radius(const RationalFunction& square, const Interval& interval) {
  const auto root = ringed::rational_root(square);
  if (!root) return std::nullopt;
  const Polynomial sign = root->numerator() * root->denominator();
  Rational s = 1;
  while (sign != 0 && sign(interval.at(s)) == 0) s = s * 15 / 16;
  return sign(interval.at(s)) < 0 ? -*root : *root;
}

/// Adds the definitions of one span, as functions of its parameter.
class SpanScript {
 public:
  SpanScript(Formulas& formulas, RationalFunction parameter, std::string suffix, Interval interval)
      : formulas_(formulas),
        parameter_(std::move(parameter)),
        suffix_(std::move(suffix)),
        interval_(std::move(interval)) {}

  void curve(const std::string& name, const Curve& c) const {
    formulas_.add(name + suffix_, c.map([&](const RationalFunction& f) { return compose(f, parameter_); }));
  }

  void root(const std::string& name, const RationalFunction& square) const {
    const RationalFunction own = compose(square, parameter_);
    if (const auto value = signed_radius(own, interval_)) return formulas_.add(name + suffix_, *value);
    formulas_.add_square_root(name + suffix_, MultiRationalFunction::in_variable(own, 0));
  }

  void contour(const RingContour& contour, const std::string& number) const {
    const Point& v = contour.direction;
    const std::string title =
        "The contour for (" + to_string(v.x) + ", " + to_string(v.y) + ", " + to_string(v.z) + ")";
    formulas_.comment(contour.branches ? title : title + " is d +- k" + number + " o" + number);
    if (contour.branches) {
      curve("cp" + number, (*contour.branches)[0]);
      curve("cm" + number, (*contour.branches)[1]);
    } else {
      root("k" + number, contour.factor_squared);
      curve("o" + number, contour.offset);
    }
  }

 private:
  Formulas& formulas_;
  RationalFunction parameter_;
  std::string suffix_;
  Interval interval_;
};

}  // namespace

std::string radius_text(const RationalFunction& radius_squared, const Interval& interval) {
  const auto root = signed_radius(radius_squared, interval);
  return root ? to_string(*root) : "sqrt(" + to_string(radius_squared) + ")";
}

void write_fields(JsonWriter& json, const Verdict<NotCanal, SphereFamily>& canal) {
  json.field("verdict", canal.proved() ? "proved" : "refuted");
  if (canal.proved()) {
    json.field("spine", canal.proof().spine);
    return json.field("radius_squared", canal.proof().radius_squared);
  }
  const NotCanal& witness = canal.witness();
  json.key("witness").object([&] {
    json.field("reason", witness);
    if (witness.cause != NotCanal::Cause::residual) return;
    json.field("t", witness.at);
    json.field("residual", witness.residual.map([&](const RationalFunction& f) { return f(witness.at); }));
  });
}

void write_fields(JsonWriter& json, const RingReport& report) {
  const Rings& rings = report.rings;
  const RationalFunction& derived =
      rings.spheres || !report.canal.proved() ? rings.radius_squared : report.canal.proof().radius_squared;
  if (derived.degree() > checkable_degree) return;
  if (rings.spheres) {
    json.key("circles").object([&] {
      json.field("directrix", rings.directrix);
      json.field("orientation", rings.orientation);
      json.field("radius_squared", rings.radius_squared);
    });
  } else {
    json.key("canal_test").object([&] { write_fields(json, report.canal); });
  }
  if (report.contours.empty()) return;
  json.key("ring_contours").array([&] {
    for (const RingContour& contour : report.contours) {
      json.object([&] {
        json.field("direction", contour.direction);
        json.field("offset", contour.offset);
        json.field("factor_squared", contour.factor_squared);
        if (contour.branches) json.field("branches", *contour.branches);
      });
    }
  });
}

Formulas ring_formulas(const std::vector<Rings>& spans, const std::vector<RingFormula>& surfaces,
                       const std::optional<RingReport>& report) {
  const RationalFunction t = RationalFunction::variable();
  const bool keeps_t = std::ranges::all_of(surfaces, [&](const RingFormula& x) { return x.parameter == t; });
  const std::string variable = keeps_t ? "t" : "s";
  Formulas formulas({variable, "u"});
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const Rings& rings = spans[i];
    const RingFormula x = surfaces.empty() ? RingFormula{.interval = rings.interval} : surfaces[i];
    const std::string suffix = spans.size() > 1 ? std::to_string(i) : "";
    const SpanScript script(formulas, x.parameter, suffix, x.interval);
    formulas.comment("The circles for " + variable + " in " + to_string(x.interval));
    if (!keeps_t) formulas.add("t" + suffix, x.parameter);
    script.curve("d", rings.directrix);
    script.curve("n", rings.orientation);
    script.root("rho", rings.radius_squared);
    if (const auto spheres = report && report->canal.proved() ? report->canal.proof() : rings.spheres) {
      formulas.comment("They lie on the envelope of these spheres");
      script.curve("m", spheres->spine);
      script.root("r", spheres->radius_squared);
    }
    for (std::size_t k = 0; report && k < report->contours.size(); ++k)
      script.contour(report->contours[k], std::to_string(k + 1));
    if (surfaces.empty()) continue;
    formulas.comment("The surface for all u, over a field of degree " + std::to_string(x.field.degree()));
    const auto point = x.point.map(expanded);
    const MultiPolynomial weight = expanded(x.weight);
    if (x.field.degree() > 1) {
      formulas.add_quotient("x" + suffix, {point.x, point.y, point.z}, weight);
    } else {
      formulas.add("x" + suffix,
                   point.map([&](const MultiPolynomial& p) { return MultiRationalFunction(p, weight); }));
    }
  }
  return formulas;
}

Scene::Layer contour_layer(const RingReport& report) {
  constexpr long steps = 256;
  Scene::Layer layer{"contours", {}, {220, 30, 30}, 2, true};
  for (const RingContour& contour : report.contours) {
    std::array<std::vector<Vec3<double>>, 2> branches;
    for (long i = 0; i <= steps; ++i) {
      // Closer at the ends, where a radius may rise like a square root.
      const Rational s(i * i * (3 * steps - 2 * i), steps * steps * steps);
      const auto value = [&](const RationalFunction& f) { return to_ball(f(report.rings.interval.at(s)), 64); };
      const Vec3<Ball> centre = contour.centre.map(value),
                       reach = sqrt(value(contour.factor_squared)) * contour.offset.map(value);
      for (const int k : {0, 1})
        branches[k].push_back(
            (k == 0 ? centre + reach : centre - reach).map([](const Ball& c) { return to_double(c); }));
    }
    std::ranges::move(branches, std::back_inserter(layer.polylines));
  }
  return layer;
}

}  // namespace canal::detail
