#include <canal/io/detail/contour_output.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/enclosed_span.hpp>
#include <canal/surfaces/contour/detail/turning.hpp>

namespace canal::detail {
namespace {

using BranchPoints = std::optional<std::array<Vec3<double>, 2>>;

constexpr long drawing_precision = 128;

Scene::Layer empty_contour_layer(std::string name = "contour") {
  return {std::move(name), {}, {200, 20, 50}, 2.5};
}

/// Empty unless they are real and finite.
BranchPoints branch_points(const Vec3<Ball>& middle, const Ball& radicand, const Vec3<Ball>& spread) {
  if (is_negative(radicand) || !dot(middle, spread).is_finite()) return std::nullopt;
  const auto rounded = [](const Ball& x) { return to_double(x); };
  const Vec3<Ball> side = sqrt(radicand) * spread;
  return std::array{(middle + side).map(rounded), (middle - side).map(rounded)};
}

/// Draws two branches over [0, 1], each from where it becomes real to where it ends.
void trace_branches(const std::function<BranchPoints(const Ball&)>& points, int samples, Scene::Layer& layer) {
  auto& lines = layer.polylines;
  const auto at = [&](double s) { return points(Ball::from_double(s, drawing_precision)); };
  const auto extend = [&](std::array<Vec3<double>, 2> next) {
    auto &first = lines[lines.size() - 2], &second = lines.back();
    // The root is not signed, so the branches change places where it vanishes.
    if (!first.empty() && dot(next[0] - next[1], first.back() - second.back()) < 0) std::swap(next[0], next[1]);
    first.push_back(next[0]);
    second.push_back(next[1]);
  };
  bool was_real = false;
  for (int i = 0; i <= samples; ++i) {
    const double s = static_cast<double>(i) / samples, before = static_cast<double>(i - 1) / samples;
    const BranchPoints next = at(s);
    if (next && !was_real) lines.resize(lines.size() + 2);
    if (i > 0 && next.has_value() != was_real) {
      // Towards their end the branches close like a square root.
      const double inside = was_real ? before : s;
      double end = inside, outside = was_real ? s : before;
      for (int step = 0; step < 20; ++step) (at((end + outside) / 2) ? end : outside) = (end + outside) / 2;
      for (int k = 0; k < 4; ++k) {
        const double part = (was_real ? 3 - k : k) / 4.0;
        if (const BranchPoints near = at(end + part * part * (inside - end))) extend(*near);
      }
    }
    if (next) extend(*next);
    was_real = next.has_value();
  }
}

int samples_for_each(std::size_t spans) { return static_cast<int>(std::max<std::size_t>(16, 160 / spans)); }

}  // namespace

Branches Branches::of(Contour contour, const Interval& interval, const Budget& budget) {
  const auto real = contour.is_real(interval, budget);
  if (real.undecided()) throw BudgetError(real.reason());
  return {std::move(contour), interval, real.refuted() ? std::optional(real.witness()) : std::nullopt};
}

std::string Branches::nature() const {
  return not_real_at ? "not real" : contour.is_rational() ? "rational" : "irrational";
}

void Branches::add_to(Formulas& formulas, const std::string& suffix) const {
  if (contour.is_rational()) {
    const std::array<Curve, 2> both = contour.branches();
    formulas.add("plus" + suffix, both[0]);
    formulas.add("minus" + suffix, both[1]);
    return;
  }
  formulas.comment("The branches are middle +- sqrt(radicand) * spread");
  formulas.add("middle" + suffix, contour.middle);
  formulas.add("radicand" + suffix, RationalFunction(contour.radicand));
  formulas.add("spread" + suffix, contour.spread);
}

void Branches::write_fields(JsonWriter& json) const {
  json.field("interval", std::array{interval.lower, interval.upper});
  json.field("nature", nature());
  if (not_real_at) json.field("not_real_at", *not_real_at);
  json.field("middle", contour.middle);
  json.field("radicand", contour.radicand);
  json.field("spread", contour.spread);
}

std::string plane_text(const Point& normal) {
  const auto [x, y, z] = MultiPolynomial::variables<3>();
  return to_string(primitive(normal.x * x + normal.y * y + normal.z * z));
}

void write_directions(JsonWriter& json, const ContourDirections& directions) {
  json.object([&] {
    json.key("axes").array([&] {
      for (const Direction& axis : directions.axes) {
        json.object([&] {
          json.field("unit", axis.unit().map([](const Ball& x) { return is_nonzero(x) ? to_double(x) : 0; }));
          json.field("vector", axis.vector());
        });
      }
    });
    json.field("circles", directions.circles);
    json.field("cones", directions.cones);
    json.field("all", directions.all);
    if (directions.empty()) json.field("obstacle", directions.obstacle);
  });
}

void add_turned_contour(Formulas& formulas, const RationalContour& contour, std::size_t span,
                        const std::string& suffix) {
  using namespace detail::contour;
  const Tube& tube = contour.tube();
  const TubeSpan spheres = tube.span(span);
  const Interval& t = spheres.interval;
  const auto in_t = [&](const Polynomial& p) {
    return MultiPolynomial(in_spine_parameter(p, t).numerator(), 0);
  };
  const auto add = [&](const std::string& name, const Homogeneous<MultiPolynomial>& x) {
    formulas.add_quotient(name + suffix, {x.point.x, x.point.y, x.point.z}, x.weight);
  };
  const auto on_surface = [&](const Homogeneous<MultiPolynomial>& q) -> Homogeneous<MultiPolynomial> {
    return {q.weight * spheres.centre.map(in_t) + in_t(spheres.radius) * q.point,
            q.weight * in_t(spheres.denominator)};
  };

  formulas.comment("For t in " + to_string(t) + " and all u; the contour c is at u = infinity");
  const auto [spine, radius] = span_formulas(tube, span);
  formulas.add("v" + suffix,
               contour.direction(span).vector().map([](const Algebraic& x) { return RationalFunction(x); }));
  formulas.add("m" + suffix, spine);
  formulas.add("r" + suffix, radius);
  const Track& track = Track::of(contour)[span];
  const Homogeneous<MultiPolynomial> normal = track.normals->exact(track.branch).map(in_t);
  add("n", normal);
  add("c", on_surface(normal));

  // For polynomials, (w, e) is (m', r') without a common factor; a negative scale turns anticlockwise.
  const Hodograph v = hodograph(spheres);
  const auto in_t_rate = [&](const Polynomial& p) { return in_t(p * (1 / t.width())); };
  const auto parts =
      turned(normal, v.tangent.map(in_t_rate), in_t_rate(v.slope), -MultiPolynomial::variable(1));
  add("x", on_surface({parts[0].point + MultiPolynomial(2) * parts[1].point + parts[2].point,
                       parts[0].weight + parts[2].weight}));
}

Scene::Layer contour_layer(const Tube& tube, const std::function<Direction(std::size_t)>& direction) {
  Scene::Layer layer = empty_contour_layer();
  const std::size_t count = tube.spine().spans().size();
  for (std::size_t i = 0; i < count; ++i) {
    const TubeSpan exact = tube.span(i);
    const auto span = enclose<Ball>(exact, drawing_precision);
    const auto velocity = enclose<Ball>(hodograph(exact), drawing_precision);
    const Vec3<Ball> v = direction(i).unit(drawing_precision);
    const auto points = [&](const Ball& s) {
      const auto value = [&](const PolynomialOver<Ball>& p) { return p(s); };
      const contour::ContourTerms<Ball> terms(velocity.tangent.map(value), velocity.slope(s), v);
      const Ball scale = span.radius(s) / span.denominator(s) / terms.weight;
      return branch_points(span.centre.map(value) / span.denominator(s) + scale * terms.middle,
                           terms.discriminant, scale * terms.spread);
    };
    trace_branches(points, samples_for_each(count), layer);
  }
  return layer;
}

Scene::Layer contour_layer(const RationalContour& contour) {
  return contour_layer(contour.tube(), [&](std::size_t span) { return contour.direction(span); });
}

Scene::Layer first_line_layer(std::span<const CanalSurface* const> surfaces) {
  Scene::Layer layer = empty_contour_layer();
  for (const CanalSurface* surface : surfaces) {
    const int samples = samples_for_each(surface->patches().size());
    for (const Patch& patch : surface->patches()) {
      auto& line = layer.polylines.emplace_back(samples + 1);
      for (int i = 0; i <= samples; ++i) line[i] = patch.net(static_cast<double>(i) / samples, 0);
    }
  }
  return layer;
}

Scene::Layer branches_layer(const Branches& branches, std::string name) {
  Scene::Layer layer = empty_contour_layer(std::move(name));
  const auto points = [&](const Ball& s) {
    const Ball t = Ball(branches.interval.lower, drawing_precision) +
                   s * Ball(branches.interval.width(), drawing_precision);
    const auto value = [&](const RationalFunction& f) {
      return to_balls(f.numerator(), drawing_precision)(t) / to_balls(f.denominator(), drawing_precision)(t);
    };
    const Contour& contour = branches.contour;
    return branch_points(contour.middle.map(value), value(contour.radicand), contour.spread.map(value));
  };
  trace_branches(points, 2 * samples_for_each(1), layer);
  return layer;
}

void show_contour(Scene& scene, const Scene::Layer& lines) {
  const Scene::Layer hidden{"hidden contour", {}, {235, 130, 150}, 0.7, true};
  for (const Scene::Layer& empty : {hidden, empty_contour_layer()}) {
    const auto known = std::ranges::find(scene.layers, empty.name, &Scene::Layer::name);
    Scene::Layer& layer = known == scene.layers.end() ? scene.layers.emplace_back(empty) : *known;
    std::ranges::copy(lines.polylines, back_inserter(layer.polylines));
  }
}

}  // namespace canal::detail
