#include <canal/surfaces/solid/detail/hub.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/solid/detail/brep.hpp>
#include <canal/surfaces/solid/detail/sleeve.hpp>

#include <numbers>

namespace canal::detail {
namespace {

using std::numbers::pi;

Sleeve joined(const std::vector<RingedSurface>& chain) {
  if (chain.empty()) throw InputError("an arm needs at least one surface");
  Sleeve whole = sleeve_of(chain[0]);
  for (std::size_t i = 1; i < chain.size(); ++i) {
    Sleeve next = sleeve_of(chain[i]);
    require_same_circle(whole.side.bands.back(), next.side.bands.front());
    std::ranges::move(next.side.bands, std::back_inserter(whole.side.bands));
    whole.ends[1] = next.ends[1];
  }
  return whole;
}

bool lies_on(const Hub& hub, const Circle& circle) {
  const Vector to_centre = circle.centre - hub.centre;
  const double miss = length(cross(to_centre, circle.axis)) +
                      std::abs(std::hypot(length(to_centre), circle.radius) - hub.radius);
  return circle.radius > 0 && miss <= 1e-8 * hub.radius + 1e-13 * length(hub.centre);
}

Hub::Hole hole_of(const Hub& hub, const Shell& side) {
  const Circle first = circle_of(side.bands.front().first()), last = circle_of(side.bands.back().last());
  if (lies_on(hub, first)) return {first, true};
  if (lies_on(hub, last)) return {{last.centre, -last.axis, last.radius}, false};
  throw InputError("the arm from " + to_text(first.centre) + " to " + to_text(last.centre) +
                   " does not end on the sphere");
}

/// The least angle from the edge of a hole to a pole, or to the seam unless the hole holds a pole.
double clearance(const Hub& hub, const Vector& axis, const Vector& seam) {
  double poles = pi, meridian = pi;
  for (const Hub::Hole& hole : hub.holes) {
    const Vector& d = hole.circle.axis;
    const double radius = hub.angle_of(hole.circle), north = angle_between(d, axis),
                 nearer = std::min(north, pi - north);
    poles = std::min({poles, std::abs(north - radius), std::abs(pi - north - radius)});
    if (nearer < radius && pi - nearer > radius) continue;
    const double across =
        dot(d, seam) > 0 ? std::asin(std::min(1.0, std::abs(dot(d, cross(axis, seam))))) : nearer;
    meridian = std::min(meridian, across - radius);
  }
  return meridian < 0 ? std::min(poles, -meridian) - pi : std::min(poles, meridian);
}

}  // namespace

Brep::Sphere sphere_of(const Hub& hub) {
  Brep::Sphere best;
  double widest = -INFINITY;
  for (const Hub::Hole& hole : hub.holes) {
    const Vector& axis = hole.circle.axis;
    for (int k = 0; k < 360; ++k) {
      const Vector seam = Circle{{}, axis, 1}.at(perpendicular(axis), (k + 0.37) * pi / 180);
      const double room = clearance(hub, axis, seam);
      if (room <= widest) continue;
      widest = room;
      best = {{hub.centre, axis, hub.radius}, seam};
    }
  }
  return best;
}

Solid hub_solid(const Vec3<double>& centre, double radius, const std::vector<HubArm>& arms, std::string name) {
  if (!(radius > 0)) throw InputError("the radius of the sphere must be positive");
  if (arms.empty()) return Solid({{sphere(centre, radius)}}, std::move(name));
  Hub hub{centre, radius};
  Boundary boundary;
  for (const HubArm& arm : arms) {
    Sleeve sleeve = joined(arm.chain);
    const Hub::Hole hole = hole_of(hub, sleeve.side);
    for (const Hub::Hole& other : hub.holes) {
      if (angle_between(hole.circle.axis, other.circle.axis) >
          hub.angle_of(hole.circle) + hub.angle_of(other.circle) + 1e-7)
        continue;
      throw InputError("the holes in the sphere about " + to_text(other.circle.centre) + " and " +
                       to_text(hole.circle.centre) + " meet");
    }
    hub.holes.push_back(hole);
    std::vector<Boundary> bodies =
        close_up(std::move(sleeve), std::nullopt,
                 {hole.at_start ? Cap::none : arm.cap, hole.at_start ? arm.cap : Cap::none});
    if (bodies.size() > 1)
      throw InputError("the arm at " + to_text(hole.circle.centre) + " narrows to a point between its ends");
    const Shell& shell = boundary.shells.emplace_back(std::move(bodies[0].shells[0]));
    boundary.closed &= (hole.at_start ? shell.bands.back().last() : shell.bands.front().first()).is_point();
  }
  boundary.hub = std::move(hub);
  return Solid(std::move(boundary), std::move(name));
}

}  // namespace canal::detail
