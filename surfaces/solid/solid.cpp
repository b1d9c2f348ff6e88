#include <canal/surfaces/solid/solid.hpp>

#include <canal/surfaces/solid/detail/sleeve.hpp>

namespace canal {

Solid::Solid(detail::Boundary boundary, std::string name)
    : boundary_(std::make_shared<const detail::Boundary>(std::move(boundary))), name_(std::move(name)) {}

bool Solid::is_closed() const { return boundary_->closed; }

std::vector<Solid> to_solids(const CanalSurface& surface, Cap caps) {
  const Tube& tube = surface.tube();
  const std::size_t spans = tube.spine().spans().size();
  const auto ends = [&](std::size_t i) { return detail::ends_of(tube.span(i), hodograph(tube.span(i))); };
  detail::Sleeve sleeve{{detail::bands_of(surface, 0, spans), surface.is_closed()},
                        {ends(0)[0], ends(spans - 1)[1]}};
  std::vector<Solid> solids;
  for (detail::Boundary& body : detail::close_up(std::move(sleeve), std::nullopt, {caps, caps})) {
    solids.emplace_back(std::move(body));
  }
  return solids;
}

}  // namespace canal
