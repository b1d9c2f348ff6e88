// The triangles of a sphere with holes are faces of a convex hull: that of the vertices round the holes, of
// points spread over the rest, and of a low apex over each hole. The faces at the apexes are left out.

#include <canal/surfaces/solid/detail/hub_mesh.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/solid/detail/quilt.hpp>

#include <numbers>
#include <unordered_map>

namespace canal::detail {
namespace {

using Triangle = std::array<std::uint32_t, 3>;

/// Of points in the unit ball. They are moved to a fine lattice, where each test is exact.
class ConvexHull {
 public:
  /// The first four points must not lie in a plane.
  ConvexHull(const std::vector<Vector>& points, const Budget& budget) {
    for (const Vector& p : points)
      points_.push_back(p.map([](double x) -> std::int64_t { return std::llround(x * 0x1p39); }));
    const std::uint32_t b = sees({0, 1, 2}, 3) ? 2 : 1, c = 3 - b;
    for (const Triangle& corners : {Triangle{0, b, c}, {0, 3, b}, {b, 3, c}, {c, 3, 0}}) add_facet(corners);
    for (std::uint32_t i = 4; i < points.size(); ++i) assign(i, 0);
    for (std::size_t facet = 0; facet < facets_.size(); ++facet) {
      budget.check();
      const auto& outside = facets_[facet].outside;
      if (outside.empty()) continue;
      const Triangle& corners = facets_[facet].corners;
      insert(std::ranges::max(outside, {}, [&](std::uint32_t i) { return height(corners, i); }), facet);
    }
  }

  std::vector<Triangle> triangles() const {
    std::vector<Triangle> result;
    for (const Facet& facet : facets_) {
      if (!facet.is_covered) result.push_back(facet.corners);
    }
    return result;
  }

 private:
  __extension__ using Wide = __int128;

  struct Facet {
    Triangle corners;
    /// Points that see it and wait to be inserted. Each waits at one facet.
    std::vector<std::uint32_t> outside{};
    bool is_covered = false;
  };

  static std::uint64_t key(std::uint64_t from, std::uint64_t to) { return from << 32 | to; }

  Wide height(const Triangle& t, std::uint32_t point) const {
    const auto spoke = [&](std::uint32_t i) {
      return (points_[i] - points_[t[0]]).map([](std::int64_t x) { return Wide(x); });
    };
    return dot(cross(spoke(t[1]), spoke(t[2])), spoke(point));
  }

  bool sees(const Triangle& t, std::uint32_t point) const { return height(t, point) > 0; }

  void add_facet(const Triangle& t) {
    for (int k = 0; k < 3; ++k) left_of_[key(t[k], t[(k + 1) % 3])] = facets_.size();
    facets_.push_back({t});
  }

  void assign(std::uint32_t point, std::size_t first_facet) {
    for (std::size_t i = first_facet; i < facets_.size(); ++i) {
      if (sees(facets_[i].corners, point)) return facets_[i].outside.push_back(point);
    }
  }

  /// Replaces the facets that the point sees by a cone over their horizon.
  void insert(std::uint32_t point, std::size_t seen) {
    std::vector<std::size_t> covered{seen};
    std::vector<Triangle> cone;
    facets_[seen].is_covered = true;
    for (std::size_t i = 0; i < covered.size(); ++i) {
      const Triangle t = facets_[covered[i]].corners;
      for (int k = 0; k < 3; ++k) {
        const std::size_t next = left_of_.at(key(t[(k + 1) % 3], t[k]));
        if (facets_[next].is_covered) continue;
        if (sees(facets_[next].corners, point)) {
          facets_[next].is_covered = true;
          covered.push_back(next);
        } else {
          cone.push_back({t[k], t[(k + 1) % 3], point});
        }
      }
    }
    for (const std::size_t facet : covered) {
      const Triangle& t = facets_[facet].corners;
      for (int k = 0; k < 3; ++k) left_of_.erase(key(t[k], t[(k + 1) % 3]));
    }
    const std::size_t first = facets_.size();
    for (const Triangle& t : cone) add_facet(t);
    for (const std::size_t facet : covered) {
      for (const std::uint32_t other : std::exchange(facets_[facet].outside, {})) assign(other, first);
    }
  }

  std::vector<Vec3<std::int64_t>> points_;
  std::vector<Facet> facets_;
  std::unordered_map<std::uint64_t, std::size_t> left_of_;
};

}  // namespace

void add_hub(Mesh& mesh, const Hub& hub, const std::vector<std::vector<std::uint32_t>>& rings, double tolerance,
             const Budget& budget) {
  constexpr std::uint32_t apex = -1;
  std::vector<Vector> points;
  std::vector<std::uint32_t> vertices;
  const auto add = [&](const Vector& p, std::uint32_t vertex) {
    points.push_back((p - hub.centre) / hub.radius);
    vertices.push_back(vertex);
  };
  std::size_t rim_edges = 0;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const Circle& hole = hub.holes[i].circle;
    const double depth = hub.radius * (1 - std::cos(hub.angle_of(hole)));
    add(hole.centre + (std::min(depth, hole.radius) / 32) * hole.axis, apex);
    for (const std::uint32_t vertex : rings[i]) add(mesh.vertices[vertex], vertex);
    rim_edges += rings[i].size();
  }

  // Fibonacci's spiral. An empty circle has a radius of at most 0.8 steps, or 1.2 beside a hole.
  const double step = std::min(0.4, std::sqrt(2 * tolerance / hub.radius) / 1.2);
  const double count = std::ceil(4 * std::numbers::pi / (step * step));
  require_modest_mesh(mesh.triangles.size() + 2 * count);
  for (long k = 0; k < static_cast<long>(count); ++k) {
    const double z = 1 - (2.0 * k + 1) / count, turn = 2 * std::numbers::pi * std::numbers::phi * k;
    const Vector p{std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z};
    const auto is_near = [&](const Hub::Hole& hole) {
      return angle_between(p, hole.circle.axis) < hub.angle_of(hole.circle) + 0.3 * step;
    };
    if (std::ranges::any_of(hub.holes, is_near)) continue;
    mesh.vertices.push_back(hub.centre + hub.radius * p);
    add(mesh.vertices.back(), mesh.vertices.size() - 1);
  }

  for (const Triangle& t : ConvexHull(points, budget).triangles()) {
    const Triangle corners{vertices[t[0]], vertices[t[1]], vertices[t[2]]};
    if (std::ranges::count(corners, apex) > 0) {
      --rim_edges;
    } else {
      mesh.triangles.push_back(corners);
    }
  }
  if (rim_edges != 0) throw InputError("a hole in the sphere is too small for a mesh of this tolerance");
}

}  // namespace canal::detail
