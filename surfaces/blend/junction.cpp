#include <canal/surfaces/blend/junction.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/junction_layout.hpp>
#include <canal/surfaces/blend/detail/ring_embedding.hpp>
#include <canal/surfaces/blend/detail/ringed_blend.hpp>
#include <canal/surfaces/blend/gap.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/solid/detail/hub.hpp>

namespace canal {
namespace {

using detail::ringing::JunctionLayout;

std::string way_name(std::size_t i) { return "way " + std::to_string(i + 1); }

/// Two caps of less than half the sphere are disjoint if the angle between their axes is more than the sum of
/// their own. In cosines, that is a . b r^2 < |a|^2 |b|^2 - |a| |b| rho_a rho_b.
void require_disjoint_caps(const JunctionLayout& layout) {
  const Algebraic square = layout.sphere.radius * layout.sphere.radius;
  for (std::size_t i = 0; i < layout.offsets.size(); ++i) {
    const Point& a = layout.offsets[i];
    if (a == Point{} || dot(a, a) >= square) {
      throw InputError(way_name(i) +
                       ": the centre of a join circle must lie inside the sphere, and not at its centre");
    }
    for (std::size_t j = 0; j < i; ++j) {
      const Point& b = layout.offsets[j];
      const Algebraic heights = dot(a, a) * dot(b, b), room = heights - square * dot(a, b);
      if (room > 0 && room * room > heights * (square - dot(a, a)) * (square - dot(b, b))) continue;
      throw InputError("the join circles of " + way_name(j) + " and " + way_name(i) + " are not disjoint");
    }
  }
}

/// The last part of the blend must lie beyond the plane of its join circle, and the rest outside the sphere.
bool spares_sphere(std::vector<Rings> spans, const SolidSphere& sphere, const Point& offset,
                   const Budget& budget) {
  const auto constant = [](const Algebraic& x) { return Polynomial(x); };
  Rings& last = spans.back();
  const Vec3<Polynomial> axis = offset.map(constant), join = (sphere.centre + offset).map(constant);
  const Polynomial rest = 1 - Polynomial::variable();
  const Polynomial height = dot(detail::ringing::polynomials_of(last.directrix) - join, axis) / rest;
  const Vec3<Polynomial> tilt = cross(detail::ringing::polynomials_of(last.orientation), axis) / rest;
  Interval near = last.interval;
  for (int halvings = 0; detail::ringing::where_tilt_wins(last, height, tilt, near); ++halvings) {
    if (halvings == 10) return false;
    near.lower = near.midpoint();
  }
  last.interval.upper = near.lower;
  if (last.interval.width() == 0) spans.pop_back();
  return spans.empty() || gap(spans, sphere, 1, budget).lower > 0;
}

Junction junction_about(const JunctionLayout& layout, const std::vector<BlendEnd>& ways, BlendOptions options) {
  const SolidSphere& sphere = layout.sphere;
  require_disjoint_caps(layout);
  const std::size_t given = options.obstacles.size();
  for (std::size_t k = 0; k < given; ++k) {
    if (gap(sphere, options.obstacles[k], 4, options.budget).lower <= options.margin) {
      throw InputError("the sphere is too near obstacle " + std::to_string(k + 1));
    }
  }
  Junction result{sphere, {}, {}, {}};
  std::optional<Interval> clearance;
  for (std::size_t i = 0; i < ways.size(); ++i) {
    const Point& offset = layout.offsets[i];
    const SphereEnd join{sphere.centre, sphere.radius, -offset, dot(offset, offset) / sphere.radius};
    try {
      result.blends.push_back(detail::blending::ringed_blend(ways[i], join, options));
    } catch (const InputError& error) {
      const std::string others =
          i == 0 ? "" : " (the earlier ways count as obstacles, from " + std::to_string(given + 1) + " on)";
      throw InputError(way_name(i) + ": " + error.what() +
                       (std::string(error.what()).find("obstacle") == std::string::npos ? "" : others));
    }
    const Blend& blend = result.blends.back();
    const std::vector<Rings>& spans = std::get<RingedSurface>(blend.surface).spans();
    if (detail::ringing::where_discs_may_meet(spans, options.budget))
      throw InputError(way_name(i) + ": the blend runs into itself");
    if (!spares_sphere(spans, sphere, offset, options.budget)) {
      throw InputError(way_name(i) + ": the blend runs into the sphere");
    }
    result.joins.push_back(sphere.centre + offset);
    options.obstacles.push_back(blend.obstacle());
    if (!blend.clearance) continue;
    const Interval least = clearance.value_or(*blend.clearance);
    clearance = {std::min(least.lower, blend.clearance->lower), std::min(least.upper, blend.clearance->upper)};
  }
  result.clearance = clearance.value_or(Interval{});
  return result;
}

void require_junction_options(std::size_t count, const JunctionOptions& options) {
  if (count < 3) throw InputError("a junction needs three ends or more");
  if (options.blends.method != BlendMethod::automatic && options.blends.method != BlendMethod::ringed) {
    throw InputError("a junction is made of ringed blends, and takes no other method");
  }
  if (!options.blends.shape.empty())
    throw InputError("a junction takes no shape, since each of its blends has its own");
  if (options.sphere && options.sphere->radius <= 0)
    throw InputError("the radius of the sphere must be positive");
  if (options.join_depth && (*options.join_depth <= 0 || 2 * *options.join_depth >= 1)) {
    throw InputError("the depth of the join circles must lie between 0 and 1/2");
  }
  if (options.joins.empty()) return;
  if (options.join_depth) throw InputError("give the join circles or their depth, not both");
  if (!options.sphere) throw InputError("join circles need their sphere");
  if (options.joins.size() != count) throw InputError("there must be one join circle for each end");
}

}  // namespace

Junction junction(const std::vector<BlendEnd>& ways, const JunctionOptions& options) {
  require_junction_options(ways.size(), options);
  std::vector<detail::ringing::ExactJet> jets;
  for (std::size_t i = 0; i < ways.size(); ++i) {
    jets.push_back(detail::ringing::to_jet(ways[i], way_name(i)));
    if (!options.sphere) continue;
    const Point from = jets[i].centre - options.sphere->centre;
    if (dot(from, from) <= pow(options.sphere->radius, 2))
      throw InputError(way_name(i) + " ends inside the sphere");
  }
  if (options.sphere && !options.joins.empty()) {
    JunctionLayout layout{*options.sphere, {}};
    for (const Point& join : options.joins) layout.offsets.push_back(join - layout.sphere.centre);
    return junction_about(layout, ways, options.blends);
  }
  std::string cause;
  for (const JunctionLayout& layout : junction_layouts(jets, options)) {
    try {
      return junction_about(layout, ways, options.blends);
    } catch (const InputError& error) {
      if (options.sphere && options.join_depth) throw;
      if (cause.empty()) cause = std::string("; in the most promising layout, ") + error.what();
    }
  }
  throw InputError(std::string(options.sphere ? "no join circles were" : "no sphere was") +
                   " found for this junction" +
                   (cause.empty() ? ": the ends leave too little room between them" : cause));
}

Solid to_solid(const Junction& junction, Cap caps) {
  std::vector<detail::HubArm> arms;
  arms.reserve(junction.blends.size());
  for (const Blend& blend : junction.blends) arms.push_back({{std::get<RingedSurface>(blend.surface)}, caps});
  return detail::hub_solid(detail::approximate(junction.sphere.centre), to_double(junction.sphere.radius), arms,
                           "junction");
}

}  // namespace canal
