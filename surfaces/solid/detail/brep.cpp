#include <canal/surfaces/solid/detail/brep.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/surfaces/nurbs/detail/reduce.hpp>
#include <canal/surfaces/solid/detail/quilt.hpp>

#include <algorithm>
#include <deque>
#include <numbers>

namespace canal::detail {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// A row as one of the bands that meet there sees it: for each arc, its first vertex and its edges.
struct Side {
  std::vector<std::size_t> vertices;
  std::vector<std::vector<std::size_t>> edges;
};

struct Ring {
  Side before, after;
};

/// One column of a band as a curve, or three as a patch.
NurbsSurface columns_of(const NurbsSurface& net, std::size_t first, std::size_t count) {
  NurbsSurface patch{net.degree, {net.knots[0], {0, 0, 0, 1, 1, 1}}, {}, {}};
  patch.points.reserve(net.rows() * count);
  patch.weights.reserve(net.rows() * count);
  for (std::size_t i = 0; i < net.rows(); ++i) {
    for (std::size_t j = first; j < first + count; ++j) {
      patch.points.push_back(net.point(i, j));
      patch.weights.push_back(net.weight(i, j));
    }
  }
  patch.weights = near_one(std::move(patch.weights));
  return patch;
}

class Builder {
 public:
  explicit Builder(const Budget& budget) : budget_(quietly(budget)) {}

  Brep brep() && { return std::move(brep_); }

  /// Returns the loops that a face needs to close its start, and its end.
  std::array<Brep::Loop, 2> add(const std::vector<const Band*>& bands, bool cyclic) {
    const Ring first = sew(cyclic ? bands.back()->last() : bands[0]->first(), bands[0]->first());
    Ring ring = first;
    const std::size_t arcs = bands.size() * first.after.edges.size();  // a guess
    make_room(brep_.edges, 2 * arcs + 16, budget_);
    make_room(brep_.faces, arcs, budget_);
    for (std::size_t i = 0; i < bands.size(); ++i) {
      const Band& band = *bands[i];
      const bool is_last = i + 1 == bands.size();
      Ring next = is_last && cyclic ? first
                                    : sew(band.last(), is_last ? band.last() : bands[i + 1]->first(),
                                          band.kind == Band::Kind::wedge ? &band : nullptr, ring.after);
      if (band.kind == Band::Kind::flat) {
        add_plane(band, ring.after, next.before);
      } else {
        add_patches(band, ring.after, next.before);
      }
      brep_.error_bound = std::max(brep_.error_bound, band.error_bound);
      ring = std::move(next);
    }
    fill_nets();
    return {round(first.after, true), round(ring.before, false)};
  }

 private:
  /// An edge along a band or a face of it, which does not have its control points yet.
  struct Blank {
    const NurbsSurface* net;
    std::size_t column, index;
  };

  void fill_nets() {
    parallel_for(blank_edges_.size(), budget_, [&](std::size_t i) {
      const Blank& blank = blank_edges_[i];
      NurbsSurface line = columns_of(*blank.net, blank.column, 1);
      brep_.edges[blank.index].points = std::move(line.points);
      brep_.edges[blank.index].weights = std::move(line.weights);
    });
    parallel_for(blank_faces_.size(), budget_, [&](std::size_t i) {
      const Blank& blank = blank_faces_[i];
      brep_.faces[blank.index].patch = columns_of(*blank.net, blank.column, 3);
    });
    blank_edges_.clear();
    blank_faces_.clear();
  }

  std::size_t add_vertex(const Vector& p) {
    brep_.vertices.push_back(p);
    return brep_.vertices.size() - 1;
  }

  std::size_t add_edge(std::size_t from, std::size_t to, std::vector<Vector> points,
                       std::vector<double> weights) {
    brep_.edges.push_back({from, to, std::move(points), near_one(std::move(weights))});
    return brep_.edges.size() - 1;
  }

  /// The ring where row `a` ends one band and `b` begins the next. Where a `wedge` that ends in `a` stands
  /// still, the ring shares the vertices and edges of that wedge's `start`.
  Ring sew(const Row& a, const Row& b, const Band* wedge = nullptr, const Side& start = {}) {
    const std::size_t n = a.arcs();
    if (a.is_point()) {
      const Side apex{std::vector(n, add_vertex(a.points[0])), std::vector<std::vector<std::size_t>>(n)};
      return {apex, apex};
    }
    const double gap = 1e-8 * length(a.points[0] - a.vertex(n / 2)) + 4e-15 * length(a.points[0]);
    for (std::size_t shift = 0; shift < n && b.arcs() == n; ++shift) {
      std::size_t matched = 0;
      while (matched < n && length(a.vertex(matched + shift) - b.vertex(matched)) <= gap) ++matched;
      if (matched < n) continue;
      Ring ring;
      ring.before = ring.after = side_of(a, wedge, start);
      std::rotate(ring.after.vertices.begin(), ring.after.vertices.begin() + shift, ring.after.vertices.end());
      std::rotate(ring.after.edges.begin(), ring.after.edges.begin() + shift, ring.after.edges.end());
      return ring;
    }
    return overlay(a, b, gap);
  }

  Side side_of(const Row& row, const Band* wedge, const Side& start) {
    const auto still = [&](std::size_t column) { return wedge && wedge->stands_still(column); };
    Side side;
    for (std::size_t j = 0; j < row.arcs(); ++j) {
      side.vertices.push_back(still(2 * j) ? start.vertices[j] : add_vertex(row.vertex(j)));
    }
    for (std::size_t j = 0; j < row.arcs(); ++j) {
      const auto p = row.points.begin() + 2 * j;
      const auto w = row.weights.begin() + 2 * j;
      side.edges.push_back(still(2 * j + 1)
                               ? start.edges[j]
                               : std::vector{add_edge(side.vertices[j], side.vertices[(j + 1) % row.arcs()],
                                                      {p, p + 3}, {w, w + 3})});
    }
    return side;
  }

  /// Cuts the circle at the vertices of both rows.
  Ring overlay(const Row& a, const Row& b, double gap) {
    const Circle circle = circle_of(a);
    const Vector zero = normalized(a.points[0] - circle.centre);
    struct Cut {
      double angle;
      std::size_t vertex;
    };
    std::vector<Cut> cuts;
    const auto cut_at = [&](const Row& row) {
      Side side;
      for (std::size_t j = 0; j < row.arcs(); ++j) {
        const Vector &p = row.vertex(j), spoke = p - circle.centre;
        const auto near = [&](const Cut& cut) { return length(brep_.vertices[cut.vertex] - p) <= gap; };
        const auto found = std::ranges::find_if(cuts, near);
        side.vertices.push_back(found == cuts.end() ? add_vertex(p) : found->vertex);
        if (found != cuts.end()) continue;
        cuts.push_back({std::atan2(dot(spoke, cross(zero, circle.axis)), dot(spoke, zero)), side.vertices[j]});
      }
      return side;
    };
    Ring ring{cut_at(a), cut_at(b)};
    std::ranges::sort(cuts, {}, &Cut::angle);
    cuts.push_back({cuts[0].angle + full_turn, cuts[0].vertex});

    const std::size_t first_edge = brep_.edges.size(), count = cuts.size() - 1;
    for (std::size_t k = 0; k < count; ++k) {
      const double half = (cuts[k + 1].angle - cuts[k].angle) / 2, weight = std::cos(half);
      const Vector middle =
          Circle{circle.centre, circle.axis, circle.radius / weight}.at(zero, cuts[k].angle + half);
      const std::size_t from = cuts[k].vertex, to = cuts[k + 1].vertex;
      add_edge(from, to, {brep_.vertices[from], middle, brep_.vertices[to]}, {1, weight, 1});
    }
    for (Side* side : {&ring.before, &ring.after}) {
      std::size_t k = std::ranges::find(cuts, side->vertices[0], &Cut::vertex) - cuts.begin();
      for (std::size_t j = 1; j <= side->vertices.size(); ++j) {
        auto& edges = side->edges.emplace_back();
        for (; cuts[k].vertex != side->vertices[j % side->vertices.size()]; k = (k + 1) % count) {
          edges.push_back(first_edge + k);
        }
      }
    }
    return ring;
  }

  static void follow(Brep::Loop& loop, const std::vector<std::size_t>& edges, bool forward) {
    for (std::size_t i = 0; i < edges.size(); ++i)
      loop.push_back({edges[forward ? i : edges.size() - 1 - i], forward});
  }

  static Brep::Loop round(Side side, bool forward) {
    Brep::Loop loop;
    if (!forward) std::ranges::reverse(side.edges);
    for (const auto& arc : side.edges) follow(loop, arc, forward);
    return loop;
  }

  void add_plane(const Band& band, const Side& start, const Side& end) {
    std::vector<Brep::Loop> loops{round(start, false), round(end, true)};
    Circle plane = circle_of(band.first());
    if (const Circle other = circle_of(band.last()); other.radius > plane.radius) {
      plane = {other.centre, -other.axis, other.radius};
      std::swap(loops[0], loops[1]);
    }
    if (loops[1].empty()) loops.pop_back();
    brep_.faces.push_back({plane, {}, std::move(loops)});
  }

  void add_patches(const Band& band, const Side& start, const Side& end) {
    const std::size_t n = start.vertices.size();
    std::vector<std::vector<std::size_t>> lines(n);
    for (std::size_t j = 0; j < n; ++j) {
      if (band.stands_still(2 * j)) continue;
      lines[j] = {brep_.edges.size()};
      blank_edges_.push_back({&band.net, 2 * j, brep_.edges.size()});
      brep_.edges.push_back({start.vertices[j], end.vertices[j], {}, {}});
    }
    for (std::size_t j = 0; j < n; ++j) {
      if (band.stands_still(2 * j + 1)) continue;
      Brep::Loop loop;
      loop.reserve(4);
      follow(loop, lines[j], true);
      follow(loop, end.edges[j], true);
      follow(loop, lines[(j + 1) % n], false);
      follow(loop, start.edges[j], false);
      blank_faces_.push_back({&band.net, 2 * j, brep_.faces.size()});
      brep_.faces.emplace_back().loops.push_back(std::move(loop));
    }
  }

  Budget budget_;
  Brep brep_;
  std::vector<Blank> blank_edges_, blank_faces_;
};

/// Weights that vary much along a column mean poles near the patch. The fixed quadrature rules of CAD systems
/// then miss its volume by up to 1e-4.
bool is_uneven(const NurbsSurface& net) {
  for (std::size_t j = 0; j < net.columns(); ++j) {
    double least = INFINITY, most = 0;
    for (std::size_t i = 0; i < net.rows(); ++i) {
      least = std::min(least, net.weight(i, j));
      most = std::max(most, net.weight(i, j));
    }
    if (most > 3 * least) return true;
  }
  return false;
}

Band within(BoundedNet part, const Band& whole) {
  return {std::move(part.net), whole.kind, std::nextafter(whole.error_bound + part.error, INFINITY)};
}

/// Appends the band, halved up to `depth` times where it is uneven.
void append_even(const Band& band, int depth, std::deque<Band>& parts) {
  if (depth == 0 || !is_uneven(band.net)) return parts.push_back(band);
  for (const double from : {0.0, 0.5})
    append_even(within(part(band.net, from, from + 0.5), band), depth - 1, parts);
}

std::array<Brep::Loop, 2> add_shell(Builder& builder, const Shell& shell, const Budget& budget) {
  std::deque<Band> parts;
  std::vector<const Band*> bands;
  for (const Band& band : shell.bands) {
    budget.check();
    if (band.net.degree[0] <= cad_degree && !is_uneven(band.net)) {
      bands.push_back(&band);
      continue;
    }
    const std::size_t first = parts.size();
    for (BoundedNet& lowered : reduced(band.net, cad_degree, band.error_bound, budget)) {
      append_even(within(std::move(lowered), band), 4, parts);
    }
    for (std::size_t i = first; i < parts.size(); ++i) bands.push_back(&parts[i]);
  }
  return builder.add(bands, shell.cyclic);
}

Brep brep_of(const Quilt& quilt) {
  Brep brep{quilt.vertices, {}, {}, quilt.error_bound};
  for (const auto& [from, to, curve] : quilt.edges)
    brep.edges.push_back({from, to, curve.points, near_one(curve.weights)});
  for (const Quilt::Face& face : quilt.faces) {
    Brep::Loop loop;
    for (const auto& side : face.sides) {
      for (const Quilt::Use& use : side) loop.push_back({use.edge, use.forward});
    }
    brep.faces.push_back({std::nullopt, face.net, {std::move(loop)}});
    brep.faces.back().patch.weights = near_one(face.net.weights);
  }
  return brep;
}

Brep brep_of(const Hub& hub, const std::vector<Shell>& arms, const Budget& budget) {
  Builder builder(budget);
  Brep::Face sphere{std::nullopt, {}, {}, sphere_of(hub)};
  for (std::size_t i = 0; i < arms.size(); ++i) {
    sphere.loops.push_back(add_shell(builder, arms[i], budget)[hub.holes[i].at_start ? 0 : 1]);
  }
  Brep brep = std::move(builder).brep();
  brep.faces.push_back(std::move(sphere));
  return brep;
}

}  // namespace

std::vector<Brep> to_breps(const Boundary& boundary, const Budget& budget) {
  if (boundary.quilt) return {brep_of(*boundary.quilt)};
  if (boundary.hub) return {brep_of(*boundary.hub, boundary.shells, budget)};
  std::vector<Brep> breps;
  for (const Shell& shell : boundary.shells) {
    Builder builder(budget);
    add_shell(builder, shell, budget);
    breps.push_back(std::move(builder).brep());
  }
  return breps;
}

}  // namespace canal::detail
