#include <canal/surfaces/solid/solid.hpp>

#include <canal/surfaces/solid/detail/sleeve.hpp>

#include <mutex>

namespace canal {
namespace {

std::vector<Solid> capped(detail::Sleeve sleeve, Cap caps) {
  std::vector<Solid> solids;
  for (detail::Boundary& body : detail::close_up(std::move(sleeve), std::nullopt, {caps, caps})) {
    solids.emplace_back(std::move(body));
  }
  return solids;
}

}  // namespace

struct Solid::State {
  std::function<detail::Boundary()> build;
  std::once_flag built;
  detail::Boundary boundary;
};

Solid::Solid(detail::Boundary boundary, std::string name) : Solid(nullptr, boundary.closed, std::move(name)) {
  state_->boundary = std::move(boundary);
}

Solid::Solid(std::function<detail::Boundary()> build, bool is_closed, std::string name)
    : state_(std::make_shared<State>()), is_closed_(is_closed), name_(std::move(name)) {
  state_->build = std::move(build);
}

const detail::Boundary& Solid::boundary() const {
  std::call_once(state_->built, [&] {
    if (state_->build) state_->boundary = state_->build();
    state_->build = nullptr;
  });
  return state_->boundary;
}

std::vector<Solid> to_solids(const CanalSurface& surface, Cap caps) {
  return capped(detail::sleeve_of(surface), caps);
}
std::vector<Solid> to_solids(const RingedSurface& surface, Cap caps) {
  return capped(detail::sleeve_of(surface), caps);
}

}  // namespace canal
