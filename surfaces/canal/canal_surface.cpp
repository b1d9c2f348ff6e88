#include <canal/surfaces/canal/canal_surface.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/rounding.hpp>

namespace canal {
namespace {

using detail::Parametrization;
using detail::Piece;

/// Encloses q(t, u) with `precision` working bits; empty if those are too few.
std::optional<Vec3<Ball>> enclose_normal(const Tube& tube, const Parametrization& exact, const Rational& t,
                                         const Rational& u, long precision) {
  const Interval& span = tube.spine().spans()[tube.spine().span_at(t)].interval;
  const auto piece =
      std::ranges::partition_point(
          exact.pieces, [&](const Piece& p) { return detail::spine_parameter(tube, p, p.from) <= t; }) -
      1;
  const auto field = exact.normals(piece - exact.pieces.begin(), precision);
  if (!field) return std::nullopt;

  const Rational local = (t - span.lower) / span.width();
  const Ball x = piece->substitution ? piece->substitution->inverse(local, precision) : Ball(local, precision);
  const Ball s =
      (x - Ball::from_double(piece->from, precision)) / Ball::from_double(piece->to - piece->from, precision);
  const detail::Homogeneous<Ball> sum = detail::evaluate(*field, s, u, precision);
  return sum.point / sum.weight;
}

std::vector<Patch> joined(std::vector<std::vector<Patch>> parts, const Budget& budget) {
  std::vector<std::size_t> starts{0};
  for (const auto& part : parts) starts.push_back(starts.back() + part.size());
  std::vector<Patch> patches = detail::room_for<Patch>(starts.back(), budget);
  patches.resize(starts.back());
  detail::parallel_for(parts.size(), detail::quietly(budget), [&](std::size_t i) {
    std::vector<Patch> part = std::move(parts[i]);
    std::ranges::move(part, patches.begin() + starts[i]);
  });
  return patches;
}

}  // namespace

CanalSurface::CanalSurface(Tube tube, std::shared_ptr<const Parametrization> exact, const Budget& budget)
    : tube_(std::move(tube)), exact_(std::move(exact)) {
  const auto is_zero = [&](const Piece& piece) { return tube_.span_radius(piece.span) == 0; };
  if (std::ranges::all_of(exact_->pieces, is_zero)) throw InputError("the radius is zero everywhere");

  auto rounded = detail::parallel_map(exact_->pieces.size(), budget,
                                      [&](std::size_t i) { return round_piece(tube_, *exact_, i, budget); });
  std::vector<Patch> patches = joined(std::move(rounded), budget);
  if (exact_->shares_rows) detail::share_rows(patches, exact_->closed, budget);
  patches_ = std::make_shared<const std::vector<Patch>>(std::move(patches));
}

Evidence CanalSurface::evidence() const { return exact_->evidence; }
std::string CanalSurface::method() const { return exact_->method; }
bool CanalSurface::is_closed() const { return exact_->closed; }

std::array<int, 2> CanalSurface::degree() const {
  int highest = 0;
  for (const Patch& patch : patches()) highest = std::max(highest, patch.net.degree[0]);
  return {highest, 2};
}

double CanalSurface::error_bound() const {
  return std::ranges::max_element(patches(), {}, &Patch::error_bound)->error_bound;
}

Vec3<Ball> CanalSurface::point(const Rational& t, const Rational& u, long precision) const {
  const Vec3<Ball> q = normal(t, u, precision);
  const auto ball = [&](const Algebraic& x) { return to_ball(x, precision + 32); };
  return tube_.spine()(t).map(ball) + ball(tube_.radius(t)) * q;
}

Vec3<Ball> CanalSurface::normal(const Rational& t, const Rational& u, long precision) const {
  if (!Interval{0, 1}.contains(u)) throw InputError("u = " + to_string(u) + " is outside [0, 1]");
  if (precision < 2) throw InputError("the precision must be at least 2 bits");
  const auto is_accurate = [&](const Ball& x) { return (x + 4).accuracy() >= precision + 8; };
  for (long bits = precision + 96; bits <= 2 * precision + Budget().precision; bits *= 2) {
    const auto q = enclose_normal(tube_, *exact_, t, u, bits);
    if (q && is_accurate(q->x) && is_accurate(q->y) && is_accurate(q->z)) return *q;
  }
  throw BudgetError("the precision limit was reached while evaluating the surface");
}

CanalSurface CanalSurface::offset(const Algebraic& distance, const Budget& budget) const {
  return {tube_.offset(distance), exact_, budget};
}

}  // namespace canal
