// Each face gets a grid of its own. An edge takes the nodes of the grids on both its sides, and a cell that
// gains vertices in that way becomes a fan about its middle. So neighbours share every vertex of their edge.

#include <canal/surfaces/solid/detail/quilt.hpp>

#include <map>

namespace canal::detail {
namespace {

using VertexId = std::uint32_t;
/// The values of u and of v.
using Grid = std::array<std::vector<double>, 2>;

double distance_to_triangle(const Vector& p, const Vector& a, const Vector& b, const Vector& c) {
  const Vector n = cross(b - a, c - a);
  const auto is_left = [&](const Vector& from, const Vector& to) {
    return dot(cross(to - from, p - from), n) > 0;
  };
  if (is_left(a, b) && is_left(b, c) && is_left(c, a)) return std::abs(dot(p - a, n)) / length(n);
  return std::min({distance_to_segment(p, a, b), distance_to_segment(p, b, c), distance_to_segment(p, c, a)});
}

/// Turns four corners so that the shorter diagonal starts at the first.
template <class Corners, class Place>
void choose_diagonal(Corners& c, const Place& place) {
  if (length(place(c[1]) - place(c[3])) < length(place(c[0]) - place(c[2])))
    std::rotate(c.begin(), c.begin() + 1, c.end());
}

/// The direction in which to halve a cell, if it strays too far. p(i, j) are its points at thirds.
template <class Samples>
std::optional<int> axis_to_halve(const Samples& p, double tolerance) {
  std::array<double, 2> bend{};
  for (int line = 0; line < 4; ++line) {
    for (const int k : {1, 2}) {
      bend[0] = std::max(bend[0], distance_to_segment(p(k, line), p(0, line), p(3, line)));
      bend[1] = std::max(bend[1], distance_to_segment(p(line, k), p(line, 0), p(line, 3)));
    }
  }
  std::array c{p(0, 0), p(3, 0), p(3, 3), p(0, 3)};
  choose_diagonal(c, std::identity());
  const double most = std::max(bend[0], bend[1]);
  double stray = most;
  for (const Vector& x : {p(1, 1), p(1, 2), p(2, 1), p(2, 2)}) {
    stray = std::max(
        stray, std::min(distance_to_triangle(x, c[0], c[1], c[2]), distance_to_triangle(x, c[0], c[2], c[3])));
  }
  if (stray <= tolerance) return std::nullopt;
  if (most > stray / 3) return bend[0] > bend[1] ? 0 : 1;
  return length(p(3, 1) - p(0, 1)) > length(p(1, 3) - p(1, 0)) ? 0 : 1;  // it is twisted
}

Grid grid_of(const NurbsSurface& net, double tolerance, const Budget& budget) {
  for (Grid grid{{{0, 0.5, 1}, {0, 0.5, 1}}};;) {
    Grid finer = grid;
    for (std::size_t i = 0; i + 1 < grid[0].size(); ++i) {
      budget.check();
      std::array<BezierCurve, 4> lines;
      for (int k = 0; k < 4; ++k) lines[k] = line_of(net, 1, std::lerp(grid[0][i], grid[0][i + 1], k / 3.0));
      for (std::size_t j = 0; j + 1 < grid[1].size(); ++j) {
        std::array<Vector, 16> points;
        for (int k = 0; k < 16; ++k)
          points[k] = lines[k / 4](std::lerp(grid[1][j], grid[1][j + 1], k % 4 / 3.0));
        if (const auto axis = axis_to_halve([&](int a, int b) { return points[4 * a + b]; }, tolerance)) {
          const double* cell = &grid[*axis][*axis == 0 ? i : j];
          if (cell[1] - cell[0] > 1e-9) finer[*axis].push_back((cell[0] + cell[1]) / 2);
        }
      }
    }
    if (finer == grid) return grid;
    for (std::vector<double>& values : finer) {
      std::ranges::sort(values);
      values.erase(std::unique(values.begin(), values.end()), values.end());
    }
    grid = std::move(finer);
    require_modest_mesh(2.0 * grid[0].size() * grid[1].size());
  }
}

class QuiltMesher {
 public:
  QuiltMesher(const Quilt& quilt, double tolerance, const Budget& budget)
      : quilt_(quilt), mesh_{quilt.vertices} {
    for (const Quilt::Edge& edge : quilt.edges) {
      on_edge_.push_back({{0, static_cast<VertexId>(edge.from)}, {1, static_cast<VertexId>(edge.to)}});
    }
    std::vector<Grid> grids;
    std::vector<Rim> rims;
    double triangles = 0;
    for (const Quilt::Face& face : quilt.faces) {
      const Grid& grid = grids.emplace_back(grid_of(face.net, tolerance, budget));
      require_modest_mesh(triangles += 2.0 * grid[0].size() * grid[1].size());
      Rim& rim = rims.emplace_back();
      for (int side = 0; side < 4; ++side) rim[side] = place_nodes(face, side, grid[side % 2]);
    }
    for (std::size_t i = 0; i < grids.size(); ++i) {
      budget.check();
      add_face(quilt.faces[i], grids[i], rims[i]);
    }
  }

  Mesh mesh() && { return std::move(mesh_); }

 private:
  /// The vertices at the nodes of each side.
  using Rim = std::array<std::vector<VertexId>, 4>;

  VertexId add_vertex(const Vector& p) {
    mesh_.vertices.push_back(p);
    return mesh_.vertices.size() - 1;
  }

  /// Puts the nodes of a side on its edges. A node takes a vertex that is there already, if that is near.
  std::vector<VertexId> place_nodes(const Quilt::Face& face, int side, std::vector<double> values) {
    std::vector<VertexId> nodes(values.size(), face.corners[side]);
    if (face.sides[side].empty()) return nodes;
    nodes.back() = face.corners[(side + 1) % 4];
    if (side >= 2) {
      std::ranges::reverse(values);
      for (double& t : values) t = 1 - t;
    }
    const BezierCurve curve = side_of(face.net, side);
    auto use = face.sides[side].begin();
    for (std::size_t k = 1; k + 1 < values.size(); ++k) {
      while (use->until < values[k]) ++use;
      const Vector p = curve(values[k]);
      const double t = quilt_.edges[use->edge].curve.locate(p);
      auto& known = on_edge_[use->edge];
      const auto distance = [&](VertexId v) { return length(mesh_.vertices[v] - p); };
      const VertexId nearest =
          std::ranges::min(known.lower_bound(t)->second, std::prev(known.upper_bound(t))->second, {}, distance);
      const double spacing = std::min(length(curve(values[k - 1]) - p), length(curve(values[k + 1]) - p));
      nodes[k] = known.contains(t) || distance(nearest) <= spacing / 20 ? nearest : known[t] = add_vertex(p);
    }
    return nodes;
  }

  /// For each step from a node of a side to the next: its vertices, with both ends.
  std::vector<std::vector<VertexId>> steps_of(const Quilt::Face& face, int side,
                                              const std::vector<VertexId>& nodes) const {
    std::vector<VertexId> chain{nodes[0]};
    for (const Quilt::Use& use : face.sides[side]) {
      chain.pop_back();
      const std::size_t start = chain.size();
      for (const auto& entry : on_edge_[use.edge]) chain.push_back(entry.second);
      if (!use.forward) std::reverse(chain.begin() + start, chain.end());
    }
    std::vector<std::vector<VertexId>> steps;
    auto from = chain.begin();
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      auto to = std::find(from, chain.end(), nodes[k]);
      if (to == chain.end()) to = from;
      steps.emplace_back(from, to + 1);
      from = to;
    }
    return steps;
  }

  void add_face(const Quilt::Face& face, const Grid& grid, const Rim& rim) {
    const std::size_t n = grid[0].size() - 1, m = grid[1].size() - 1;
    std::array<std::vector<std::vector<VertexId>>, 4> steps;
    for (int side = 0; side < 4; ++side) steps[side] = steps_of(face, side, rim[side]);
    const VertexId first_inner = mesh_.vertices.size();
    for (std::size_t i = 1; i < n; ++i) {
      const BezierCurve line = line_of(face.net, 1, grid[0][i]);
      for (std::size_t j = 1; j < m; ++j) add_vertex(line(grid[1][j]));
    }
    const auto node = [&](std::size_t i, std::size_t j) -> VertexId {
      if (j == 0 && i < n) return steps[0][i][0];
      if (i == n && j < m) return steps[1][j][0];
      if (j == m && i > 0) return steps[2][n - i][0];
      if (i == 0) return steps[3][m - j][0];
      return first_inner + (i - 1) * (m - 1) + j - 1;
    };
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < m; ++j) {
        const std::array corners{node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)};
        const std::array on_side{j == 0, i + 1 == n, j + 1 == m, i == 0};
        const std::array step{i, j, n - 1 - i, m - 1 - j};
        std::vector<VertexId> cell;
        for (int k = 0; k < 4; ++k) {
          if (on_side[k]) {
            cell.insert(cell.end(), steps[k][step[k]].begin(), steps[k][step[k]].end() - 1);
          } else {
            cell.push_back(corners[k]);
          }
        }
        // A diagonal across a corner could be that of the next face too.
        if (cell.size() > 4 || std::ranges::count(on_side, true) > 1) {
          const VertexId middle =
              add_vertex(face.net((grid[0][i] + grid[0][i + 1]) / 2, (grid[1][j] + grid[1][j + 1]) / 2));
          for (std::size_t k = 0; k < cell.size(); ++k)
            add_triangle(middle, cell[k], cell[(k + 1) % cell.size()]);
        } else {
          if (cell.size() == 4) choose_diagonal(cell, [&](VertexId v) { return mesh_.vertices[v]; });
          for (std::size_t k = 2; k < cell.size(); ++k) add_triangle(cell[0], cell[k - 1], cell[k]);
        }
      }
    }
  }

  void add_triangle(VertexId a, VertexId b, VertexId c) {
    if (a != b && b != c && c != a) mesh_.triangles.push_back({a, b, c});
  }

  const Quilt& quilt_;
  Mesh mesh_;
  /// For each edge, its vertices by their parameter.
  std::vector<std::map<double, VertexId>> on_edge_;
};

}  // namespace

Mesh mesh_of(const Quilt& quilt, double tolerance, const Budget& budget) {
  const double usual = quilt.size / 1500;
  if (tolerance == 0) tolerance = usual;
  if (tolerance < usual / 100) {  // the count goes as 1 / tolerance, so a coarse grid foretells it
    double bent_cells = 0;
    for (const Quilt::Face& face : quilt.faces) {
      const Grid grid = grid_of(face.net, usual, budget);
      bent_cells += (grid[0].size() - 3.0) * (grid[1].size() - 3.0);
    }
    require_modest_mesh(2 * bent_cells * usual / tolerance);
  }
  // The rest of the tolerance is for what the samples miss, and for nodes that move to a neighbour's.
  return QuiltMesher(quilt, 0.7 * std::max(tolerance, 100 * quilt.error_bound), budget).mesh();
}

}  // namespace canal::detail
