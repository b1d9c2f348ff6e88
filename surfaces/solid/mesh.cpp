// A mesh is a sequence of rings with equally many vertices. The rings of a canal surface are placed on its
// circles by angle, not by u, and are carried along without twist, so the strips between them are nearly flat.

#include <canal/surfaces/solid/mesh.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/solid/detail/hub_mesh.hpp>
#include <canal/surfaces/solid/detail/meshes.hpp>
#include <canal/surfaces/solid/detail/quilt.hpp>

#include <atomic>
#include <bit>
#include <numbers>

namespace canal {
namespace {

using namespace detail;
using std::numbers::pi;

/// A circle with the direction of its first vertex.
struct Frame {
  Circle circle;
  Vector zero;

  /// The frame on the next circle, by the least rotation.
  Frame carried_to(Circle next) const {
    if (next.radius == 0) next.axis = circle.axis;
    const Vector sum = circle.axis + next.axis;
    if (dot(sum, sum) < 1e-6) return {next, perpendicular(next.axis)};
    return {next, normalized(zero - (2 * dot(zero, next.axis) / dot(sum, sum)) * sum)};
  }
};

/// The parameter at a fraction of the angle of a quadratic arc with equal end weights.
double arc_parameter(double fraction, double angle) {
  if (fraction == 0 || fraction == 1) return fraction;
  return 0.5 + std::tan((fraction - 0.5) * angle / 2) / (2 * std::tan(angle / 4));
}

bool is_joint(const Band& band) { return band.kind == Band::Kind::leg || band.kind == Band::Kind::wedge; }

Circle first_circle(const Band& band) {
  Circle circle = circle_of(band.first());
  if (circle.radius == 0) circle.axis = circle_of(band.at(0.25)).axis;
  return circle;
}

class Mesher {
 public:
  /// Half of the tolerance is spent round the tube, and half along it.
  Mesher(Mesh& mesh, double radius, double tolerance, const Budget& budget)
      : mesh_(mesh), budget_(quietly(budget)), tolerance_(tolerance / 2) {
    const double half_step = 2 * std::asin(std::sqrt(std::min(tolerance_ / radius, 1.0) / 2));
    require_modest_mesh(2 * pi / half_step);
    count_ = 4 * std::max<std::size_t>(2, std::ceil(pi / half_step / 4));
    step_ = 2 * pi / count_;
    for (std::size_t k = 0; k < count_; ++k) unit_circle_.push_back({std::cos(k * step_), std::sin(k * step_)});
  }

  void add(const Shell& shell) {
    // Solids that overlap share spheres. Each has a turn of its own, so that their meshes share no edges.
    std::uint64_t hash = 0;
    for (const Band& band : shell.bands) {
      const Vector& p = band.net.points.back();
      hash = (hash ^ std::bit_cast<std::uint64_t>(p.x + pi * p.y + 7.7 * p.z + 0.1)) * 0x9e3779b97f4a7c15 + 1;
    }
    turn_ = step_ * (0.05 + 0.4 * std::ldexp(hash >> 40, -24));
    ring_.clear();
    frame_.reset();
    const auto circles =
        parallel_map(shell.bands.size(), budget_, [&](std::size_t i) { return circles_along(shell.bands[i]); });
    std::size_t rings = 1;
    for (const auto& along : circles) rings += along.size();
    make_room(mesh_.vertices, rings * count_, budget_);
    make_room(mesh_.triangles, 2 * rings * count_, budget_);
    for (std::size_t i = 0; i < circles.size(); ++i) {
      budget_.check();
      closing_ = shell.cyclic && i + 1 == circles.size();
      if (is_joint(shell.bands[i])) {
        add_joint(shell.bands[i]);
      } else {
        add_circles(shell.bands[i], circles[i]);
      }
    }
  }

  using Ring = std::vector<std::uint32_t>;

  /// Of the shell that was added last.
  const Ring& end_ring(bool at_start) const { return at_start ? first_ : ring_; }

 private:
  std::vector<Vector> points_on(const Frame& frame) const {
    const Circle& circle = frame.circle;
    const Vector quarter = cross(frame.zero, circle.axis);
    std::vector<Vector> points;
    points.reserve(count_);
    for (const auto& [x, y] : unit_circle_)
      points.push_back(circle.centre + circle.radius * (x * frame.zero + y * quarter));
    return points;
  }

  void add_circles(const Band& band, const std::vector<Circle>& circles) {
    if (!frame_) {
      const Circle circle = first_circle(band);
      const Vector zero =
          ring_.empty() ? perpendicular(circle.axis) : normalized(mesh_.vertices[ring_[0]] - circle.centre);
      frame_ = Frame{circle, Circle{{}, circle.axis, 1}.at(zero, turn_)};
      begin_at(points_on(*frame_));
    }
    for (const Circle& circle : circles) {
      budget_.check();
      frame_ = frame_->carried_to(circle);
      // Only the ends of a shell are points. A ring too small to tell from one is left out.
      const bool ends_band = &circle == &circles.back();
      if (circle.radius > 0 || ends_band) extend_to(points_on(*frame_), ends_band);
    }
  }

  /// Those after the first, so close that the strips between them are within the tolerance. A joint has none.
  std::vector<Circle> circles_along(const Band& band) {
    std::vector<Circle> circles;
    if (is_joint(band)) return circles;
    const Circle first = first_circle(band);
    advance(band, 0, 1, {first, perpendicular(first.axis)}, circles);
    return circles;
  }

  Frame advance(const Band& band, double from, double to, const Frame& start, std::vector<Circle>& circles) {
    const Frame end = start.carried_to(circle_of(band.at(to)));
    if (const double middle = (from + to) / 2; to - from > 1e-9 && !is_straight(band, from, to, start, end))
      return advance(band, middle, to, advance(band, from, middle, start, circles), circles);
    budget_.check();
    require_modest_mesh(2.0 * count_ * ++strips_);
    circles.push_back(end.circle);
    return end;
  }

  bool is_straight(const Band& band, double from, double to, const Frame& start, const Frame& end) const {
    if (start.circle.radius == 0 && end.circle.radius == 0 && to - from > 0.25) return false;
    const bool is_large = std::min(start.circle.radius, end.circle.radius) > 1e-3 * tolerance_;
    if (is_large && dot(start.circle.axis, end.circle.axis) < 0.9) return false;
    const long parts = std::max(4L, 2 * std::lround(band.net.degree[0] * (to - from) / 2));
    for (int i = 1; i < parts; ++i) {
      const Frame between = start.carried_to(circle_of(band.at(from + (to - from) * i / parts)));
      for (int k = 0; k < 8; ++k) {
        const auto on = [&](const Frame& frame) { return frame.circle.at(frame.zero, k * pi / 4); };
        if (distance_to_segment(on(between), on(start), on(end)) > 0.85 * tolerance_) return false;
      }
    }
    return true;
  }

  void add_joint(const Band& band) {
    const auto points_at = [&](double s) {
      const Row row = band.at(s);
      const std::size_t quarter = count_ / 4;
      std::vector<Vector> points;
      for (std::size_t k = 0; k < count_; ++k) {
        const std::size_t j = 2 * (k / quarter);
        const double u = arc_parameter(static_cast<double>(k % quarter) / quarter, pi / 2);
        const double w1 = std::numbers::sqrt2 * u * (1 - u), w2 = u * u, sum = (1 - u) * (1 - u) + w1 + w2;
        const Vector& p = row.points[j];
        points.push_back(p + (w1 * (row.points[j + 1] - p) + w2 * (row.points[j + 2] - p)) / sum);
      }
      return points;
    };
    frame_.reset();
    std::vector<Vector> before = points_at(0);
    begin_at(before);
    if (band.kind == Band::Kind::leg) return extend_to(points_at(1), true);
    const double angle = 2 * std::acos(band.net.weight(1, 0) / band.net.weight(0, 0));
    const int parts = std::ceil(angle / step_);
    for (int i = 1; i <= parts; ++i) {
      const std::vector<Vector> points = points_at(arc_parameter(static_cast<double>(i) / parts, angle));
      Ring next = ring_;
      for (std::size_t k = 0; k < count_; ++k) {
        if (points[k] != before[k]) next[k] = add_vertex(points[k]);
      }
      add_strip(std::move(next));
      before = points;
    }
  }

  std::uint32_t add_vertex(const Vector& p) {
    mesh_.vertices.push_back(p);
    return mesh_.vertices.size() - 1;
  }

  Ring add_ring(const std::vector<Vector>& points) {
    if (points[0] == points[count_ / 2]) return Ring(count_, add_vertex(points[0]));
    Ring ring;
    ring.reserve(count_);
    for (const Vector& p : points) ring.push_back(add_vertex(p));
    return ring;
  }

  /// Renumbers a ring to start nearest to `points`, which lie on the same curve. Is it then ahead of them?
  bool align(Ring& ring, const std::vector<Vector>& points) const {
    const auto distance = [&](std::uint32_t v, std::size_t k) { return length(mesh_.vertices[v] - points[k]); };
    const auto nearest = std::ranges::min_element(ring, {}, [&](auto v) { return distance(v, 0); });
    std::rotate(ring.begin(), nearest, ring.end());
    return distance(ring[0], 1) < distance(ring[0], count_ - 1);
  }

  void begin_at(const std::vector<Vector>& points) {
    if (ring_.empty()) {
      first_ = ring_ = add_ring(points);
    } else {
      ahead_ = align(ring_, points);
    }
  }

  void extend_to(const std::vector<Vector>& points, bool ends_band) {
    if (!closing_ || !ends_band) return add_strip(add_ring(points));
    ahead_ = !align(first_, points);
    add_strip(first_);
  }

  /// Joins the current ring to the next, by the diagonals that span the smaller angle.
  void add_strip(Ring next) {
    const auto add_triangle = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
      if (a != b && b != c && c != a) mesh_.triangles.push_back({a, b, c});
    };
    for (std::size_t k = 0; k < count_; ++k) {
      const std::size_t l = k + 1 < count_ ? k + 1 : 0;
      add_triangle(ring_[k], next[k], ahead_ ? next[l] : ring_[l]);
      add_triangle(ahead_ ? ring_[k] : next[k], next[l], ring_[l]);
    }
    require_modest_mesh(mesh_.triangles.size());
    ring_ = std::move(next);
  }

  Mesh& mesh_;
  Budget budget_;
  double tolerance_, step_ = 0, turn_ = 0;
  std::size_t count_ = 0;
  std::vector<std::array<double, 2>> unit_circle_;
  std::atomic<std::size_t> strips_ = 0;
  Ring first_, ring_;
  std::optional<Frame> frame_;
  bool ahead_ = false, closing_ = false;
};

double largest_radius(const Band& band) {
  if (band.kind == Band::Kind::wedge) return 0;
  if (band.kind == Band::Kind::leg) {
    const Vector axis = normalized(band.net.point(1, 0) - band.net.point(0, 0));
    return length(cross(band.net.point(0, 4) - band.net.point(0, 0), axis)) / 2;
  }
  const int parts = 2 * band.net.degree[0];
  double largest = 0;
  for (int i = 0; i <= parts; ++i)
    largest = std::max(largest, circle_of(band.at(static_cast<double>(i) / parts)).radius);
  return largest;
}

double largest_radius(const Shell& shell, const Budget& budget) {
  const auto of_band = [&](std::size_t i) { return largest_radius(shell.bands[i]); };
  double largest = 0;
  for (const double radius : parallel_map(shell.bands.size(), quietly(budget), of_band))
    largest = std::max(largest, radius);
  return largest;
}

void add_hub_with_arms(Mesh& mesh, const Boundary& boundary, double tolerance, const Budget& budget) {
  const Hub& hub = *boundary.hub;
  std::vector<double> radii;
  radii.reserve(boundary.shells.size());
  for (const Shell& arm : boundary.shells) radii.push_back(largest_radius(arm, budget));
  if (tolerance == 0) tolerance = std::ranges::max(radii) / 100;
  require_modest_mesh(18 * hub.radius / tolerance);
  std::vector<Mesher::Ring> rings;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    Mesher mesher(mesh, radii[i], tolerance, budget);
    mesher.add(boundary.shells[i]);
    rings.push_back(mesher.end_ring(hub.holes[i].at_start));
  }
  add_hub(mesh, hub, rings, tolerance, budget);
}

}  // namespace

void detail::require_modest_mesh(double triangles) {
  if (triangles <= 5e7) return;
  throw InputError("the mesh would have more than 50 million triangles: choose a larger tolerance");
}

Mesh to_mesh(const Solid& solid, double tolerance, const Budget& budget) {
  if (!(tolerance >= 0)) throw InputError("the tolerance of a mesh must be positive");
  const Boundary& boundary = solid.boundary();
  if (boundary.quilt || boundary.hub) {
    Mesh mesh = boundary.quilt ? mesh_of(*boundary.quilt, tolerance, budget) : Mesh();
    if (boundary.hub) add_hub_with_arms(mesh, boundary, tolerance, budget);
    mesh.name = solid.name();
    return mesh;
  }
  const double radius = largest_radius(boundary.shells[0], budget);
  if (radius == 0) throw InputError("the tube is too thin to be told from its spine in doubles");
  if (tolerance == 0) tolerance = radius / 100;
  if (boundary.wall) tolerance = std::min(tolerance, *boundary.wall / 4);
  if (tolerance < 1e-4 * radius) {  // the count goes as 1 / tolerance, so a coarse mesh foretells it
    const double coarse = 1e-2 * radius;
    const Mesh trial = to_mesh(Solid({{boundary.shells[0]}}), coarse, budget);
    const double rings = trial.vertices.size() / 32.0, finer = std::sqrt(coarse / tolerance);
    const double bent_rings = std::max(0.0, rings - 1 - boundary.shells[0].bands.size());
    require_modest_mesh(32 * finer * (rings + bent_rings * finer));
  }

  Mesh mesh{.name = solid.name()};
  Mesher mesher(mesh, radius, tolerance, budget);
  mesher.add(boundary.shells[0]);
  const std::size_t outer = mesh.triangles.size();
  if (boundary.shells.size() > 1) mesher.add(boundary.shells[1]);
  for (std::size_t i = outer; i < mesh.triangles.size(); ++i)
    std::swap(mesh.triangles[i][1], mesh.triangles[i][2]);
  return mesh;
}

std::vector<Mesh> detail::to_meshes(const std::vector<Solid>& solids, double tolerance, const Budget& budget) {
  std::size_t bands = 0;
  for (const Solid& solid : solids) {
    for (const Shell& shell : solid.boundary().shells) bands += shell.bands.size();
  }
  const NestedBudgets budgets = divide(quietly(budget), solids.size(), bands);
  return parallel_map(solids.size(), budgets.outer,
                      [&](std::size_t i) { return to_mesh(solids[i], tolerance, budgets.inner); });
}

}  // namespace canal
