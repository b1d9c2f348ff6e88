#include <canal/surfaces/blend/detail/junction_layout.hpp>

#include <canal/surfaces/solid/detail/band.hpp>

#include <numbers>

namespace canal::detail::ringing {
namespace {

/// An end, in coordinates from the first.
struct Mouth {
  Vector centre, direction;
  double radius;
};

/// The point nearest to the axes of the ends, pulled with a weight towards the points `ahead` of them.
Vector meeting_point(const std::vector<Mouth>& mouths, double ahead, double pull) {
  std::array<Vector, 3> rows{};
  Vector right;
  for (const auto& [p, u, radius] : mouths) {
    for (int k = 0; k < 3; ++k) {
      rows[k] = rows[k] - u[k] * u;
      rows[k][k] += 1 + pull;
    }
    right = right + p - dot(p, u) * u + pull * (p + ahead * u);
  }
  const auto& [a, b, c] = rows;
  return (right.x * cross(b, c) + right.y * cross(c, a) + right.z * cross(a, b)) / dot(a, cross(b, c));
}

/// A cap of the unit sphere.
struct JoinCap {
  Vector axis;
  double angle;
};

constexpr double cap_spacing = 0.12;  // radians between join circles

/// Pushes caps apart that are too near one another. Did that succeed?
bool spread_caps(std::vector<JoinCap>& caps) {
  for (int round = 0; round < 100; ++round) {
    std::vector<Vector> pushes(caps.size());
    bool is_crowded = false;
    for (std::size_t i = 0; i < caps.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const double lack =
            caps[i].angle + caps[j].angle + cap_spacing - angle_between(caps[i].axis, caps[j].axis);
        if (lack <= cap_spacing / 10) continue;
        is_crowded = true;
        const Vector apart = caps[i].axis - caps[j].axis;
        const Vector push =
            0.4 * lack * (length(apart) > 1e-9 ? normalized(apart) : perpendicular(caps[i].axis));
        pushes[i] = pushes[i] + push;
        pushes[j] = pushes[j] - push;
      }
    }
    if (!is_crowded) return true;
    for (std::size_t i = 0; i < caps.size(); ++i) caps[i].axis = normalized(caps[i].axis + pushes[i]);
  }
  return false;
}

struct RoughLayout {
  Vector centre;
  double radius;
  std::vector<JoinCap> caps{};
  double cost = 0;
};

/// Caps that face the ends and are `flare` times as wide at least, and up to twice that where there is room.
bool place_caps(RoughLayout& layout, const std::vector<Mouth>& mouths, double flare) {
  const auto angle_for = [&](double radius) { return std::asin(std::min(radius / layout.radius, 0.85)); };
  std::vector<JoinCap> caps;
  for (const Mouth& mouth : mouths) {
    const Vector from = mouth.centre - layout.centre;
    const double free = std::max(length(from) - layout.radius, 0.0);
    caps.push_back({normalized(from + free / 3 * mouth.direction), angle_for(flare * mouth.radius)});
  }
  if (!spread_caps(caps)) return false;
  layout.caps = caps;
  for (std::size_t i = 0; i < caps.size(); ++i) {
    double room = angle_for(2 * flare * mouths[i].radius) - caps[i].angle;
    for (std::size_t j = 0; j < caps.size(); ++j) {
      const double between = angle_between(caps[i].axis, caps[j].axis) - caps[i].angle - caps[j].angle;
      if (j != i) room = std::min(room, (between - cap_spacing) / 2);
    }
    layout.caps[i].angle += std::max(room, 0.0);
  }
  return true;
}

/// Low if the blends are straight for their length, and widen gently to the sphere.
double cost_of(const RoughLayout& layout, const std::vector<Mouth>& mouths) {
  double cost = 0;
  for (std::size_t i = 0; i < mouths.size(); ++i) {
    const auto& [axis, angle] = layout.caps[i];
    const Mouth& mouth = mouths[i];
    const Vector chord = layout.centre + layout.radius * std::cos(angle) * axis - mouth.centre;
    const double bend =
        std::pow(angle_between(mouth.direction, chord), 2) + std::pow(angle_between(chord, -axis), 2);
    const double stubby = mouth.radius / length(chord), flare = layout.radius * std::sin(angle) / mouth.radius;
    cost += bend * (0.3 + 3 * stubby) + 0.1 * stubby + 0.5 * std::pow(std::log(flare / 1.5), 2) +
            0.1 * std::pow(std::log(std::tan(angle) / 1.4), 2);
  }
  return cost;
}

std::vector<RoughLayout> trial_spheres(const std::vector<Mouth>& mouths) {
  Vector middle;
  for (const Mouth& mouth : mouths) middle = middle + mouth.centre / static_cast<double>(mouths.size());
  const double widest = std::ranges::max(mouths, {}, &Mouth::radius).radius;
  double spread = 3 * widest;
  for (const Mouth& mouth : mouths) spread = std::max(spread, length(mouth.centre - middle));
  std::vector<RoughLayout> spheres;
  for (const auto& [ahead, pull] :
       {std::pair{1.0, 1e-7}, {1, 0.3}, {0.5, 10}, {1, 10}, {2, 1}, {2, 10}, {3.5, 10}}) {
    const Vector centre = meeting_point(mouths, ahead * spread, pull);
    double nearest = HUGE_VAL;
    for (const Mouth& mouth : mouths) nearest = std::min(nearest, length(mouth.centre - centre));
    const auto is_known = [&](const RoughLayout& other) { return length(other.centre - centre) < widest / 10; };
    if (!(nearest < 4 * spread) || std::ranges::any_of(spheres, is_known)) continue;
    for (double radius = 0.9 * widest; radius < 0.9 * nearest && radius < 30 * widest; radius *= 1.18)
      spheres.push_back({centre, radius});
  }
  return spheres;
}

}  // namespace

std::vector<JunctionLayout> junction_layouts(const std::vector<ExactJet>& ways,
                                             const JunctionOptions& options) {
  const Point& origin = ways[0].centre;
  std::vector<Mouth> mouths;
  mouths.reserve(ways.size());
  for (const ExactJet& way : ways) {
    mouths.push_back({approximate(way.centre - origin), normalized(approximate(way.tangent)),
                      std::sqrt(to_double(way.square))});
  }
  const std::vector<RoughLayout> spheres =
      options.sphere ? std::vector<RoughLayout>{{approximate(options.sphere->centre - origin),
                                                 to_double(options.sphere->radius)}}
                     : trial_spheres(mouths);
  std::vector<RoughLayout> found;
  for (RoughLayout layout : spheres) {
    options.blends.budget.check();
    for (const double flare : {1.2, 0.9, 0.6, 0.3, 0.1}) {
      if (options.join_depth) {
        const double angle = std::acos(to_double(1 - 2 * *options.join_depth));
        for (const Mouth& mouth : mouths)
          layout.caps.push_back({normalized(mouth.centre - layout.centre), angle});
      } else if (!place_caps(layout, mouths, flare)) {
        continue;
      }
      layout.cost = cost_of(layout, mouths);
      if (std::isfinite(layout.cost)) found.push_back(layout);
      if (!options.sphere || options.join_depth) break;
    }
  }
  std::ranges::stable_sort(found, {}, &RoughLayout::cost);

  std::vector<JunctionLayout> layouts;
  for (std::size_t k = 0; k < found.size(); k += 1 + k / 4) {  // the best ones, and a choice of the others
    const RoughLayout& rough = found[k];
    const auto decimals = [&](const Vector& v, int digits) {
      return v.map([&](double x) { return Algebraic(decimal_near(x, rough.radius, digits)); });
    };
    const SolidSphere chosen{decimals(approximate(origin) + rough.centre, 4),
                             decimal_near(rough.radius, rough.radius, 3)};
    JunctionLayout& layout = layouts.emplace_back(JunctionLayout{options.sphere.value_or(chosen), {}});
    for (const auto& [axis, angle] : rough.caps) {
      layout.offsets.push_back(
          decimals(to_double(layout.sphere.radius) * std::cos(angle) * axis, options.join_depth ? 15 : 4));
    }
  }
  return layouts;
}

}  // namespace canal::detail::ringing
