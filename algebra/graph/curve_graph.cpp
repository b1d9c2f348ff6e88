#include <canal/algebra/graph/curve_graph.hpp>

#include <canal/algebra/graph/detail/sweep.hpp>
#include <canal/core/error.hpp>

namespace canal {

namespace graphs = detail::graphs;

namespace {

using graphs::Pieces;

constexpr long degree_limit = 100;
constexpr int frame_limit = 24;

void require_variables(const MultiPolynomial& p, int dimension) {
  if (p.variable_count() <= dimension) return;
  throw InputError(dimension == 2
                       ? "a plane curve has only the variables x and y; a space curve needs two equations"
                       : "a space curve has only the variables x, y and z");
}

void require_valid(const graphs::Equations& curve, const GraphOptions& options) {
  const int dimension = static_cast<int>(curve.size()) + 1;
  long degree = 1;
  for (const MultiPolynomial& p : curve) degree *= p.degree();
  if (degree > degree_limit) {
    throw InputError("the curve has degree " + std::to_string(degree) + ", which is above the limit of " +
                     std::to_string(degree_limit));
  }
  for (const auto* list : {&options.region, &options.cuts}) {
    for (const MultiPolynomial& l : *list) {
      require_variables(l, dimension);
      if (l.degree() != 1) throw InputError("a bound or a cut must have degree 1, unlike " + to_string(l));
    }
  }
  for (const Vec3<Algebraic>& point : options.points) {
    const std::vector<Algebraic> at{point.x, point.y, point.z};
    const std::string name = "the point (" + to_string(point.x) + ", " + to_string(point.y) +
                             (dimension == 3 || point.z != 0 ? ", " + to_string(point.z) : "") + ")";
    if ((dimension == 2 && point.z != 0) ||
        std::ranges::any_of(curve, [&](const auto& p) { return p(at) != 0; })) {
      throw InputError(name + " is not exactly on the curve");
    }
    if (std::ranges::any_of(options.region, [&](const auto& l) { return sign(l(at)) < 0; })) {
      throw InputError(name + " is outside the region");
    }
  }
}

/// Each factor once. Over a number field, making it monic can double the length of its coefficients.
MultiPolynomial reduced(const MultiPolynomial& p) { return p.leading() * squarefree_part(p); }

Pieces sweep_in_any_frame(const graphs::Equations& curve, const GraphOptions& options) {
  for (int attempt = 0; attempt < frame_limit; ++attempt) {
    try {
      return graphs::sweep(curve, options, attempt);
    } catch (const graphs::UnluckyFrame&) {
      options.budget.check();
    }
  }
  throw BudgetError("none of " + std::to_string(frame_limit) + " frames proves the graph within " +
                    std::to_string(options.budget.precision) + " bits of precision");
}

/// A coordinate becomes 0 if a ball of 512 bits, with a radius below 2^-256, still holds zero.
Vec3<double> rounded(const graphs::FibrePoint& point, const Budget& budget) {
  const auto is_sharp = [](const Ball& x) {
    return x.accuracy() >= 64 || (!is_nonzero(x) && x.precision() >= 512 && x.radius() < 0x1p-256);
  };
  return point
      .refined([&](const Vec3<Ball>& p) { return is_sharp(p.x) && is_sharp(p.y) && is_sharp(p.z); }, budget)
      .map([](const Ball& x) { return is_nonzero(x) ? to_double(x) : 0.0; });
}

/// Adds the nodes that have a kind as vertices, and returns each vertex's node.
std::vector<std::size_t> add_vertices(CurveGraph& graph, const Pieces& pieces, const Budget& budget) {
  std::vector<std::pair<std::array<double, 3>, std::size_t>> order;
  for (std::size_t i = 0; i < pieces.nodes.size(); ++i) {
    if (pieces.nodes[i].kinds.empty()) continue;
    const Vec3<double> p = rounded(pieces.nodes[i].point, budget);
    order.push_back({{p.x, p.y, p.z}, i});
  }
  std::ranges::sort(order);
  std::vector<std::size_t> nodes;
  for (const auto& [p, index] : order) {
    const Pieces::Node& node = pieces.nodes[index];
    std::vector<VertexKind> kinds = node.kinds;
    if (node.links.empty()) kinds.push_back(VertexKind::isolated);
    std::ranges::sort(kinds);
    kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
    graph.vertices.push_back(
        {CurvePoint(std::make_shared<const graphs::FibrePoint>(node.point)), {p[0], p[1], p[2]}, kinds});
    nodes.push_back(index);
  }
  return nodes;
}

/// Joins the links into edges. Every closed loop has a critical point, so none is missed.
void add_edges(CurveGraph& graph, const Pieces& pieces, const std::vector<std::size_t>& nodes) {
  std::vector<std::size_t> vertex_of(pieces.nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) vertex_of[nodes[i]] = i;
  std::vector<bool> used(pieces.links.size());
  for (std::size_t from = 0; from < nodes.size(); ++from) {
    for (std::size_t link : pieces.nodes[nodes[from]].links) {
      if (used[link]) continue;
      std::size_t at = nodes[from];
      graphs::ArcPath path{{pieces.nodes[at].point}, {}};
      for (;;) {
        used[link] = true;
        const auto& [ends, ranks] = pieces.links[link];
        at = ends[ends[0] == at ? 1 : 0];
        const Pieces::Node& node = pieces.nodes[at];
        path.steps.push_back(ranks);
        path.stops.push_back(node.point);
        if (!node.kinds.empty()) break;
        link = node.links.at(node.links[0] == link ? 1 : 0);
      }
      const std::size_t to = vertex_of[at];
      path.unbounded = {graph.vertices[from].is(VertexKind::unbounded),
                        graph.vertices[to].is(VertexKind::unbounded)};
      const bool unbounded = path.unbounded[0] || path.unbounded[1];
      graph.edges.push_back(
          {from, to, unbounded, CurveArc(std::make_shared<const graphs::ArcPath>(std::move(path)))});
    }
  }
  std::ranges::stable_sort(graph.edges, {},
                           [](const CurveGraph::Edge& edge) { return std::pair(edge.from, edge.to); });
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    for (const std::size_t end : {graph.edges[i].from, graph.edges[i].to})
      graph.vertices[end].edges.push_back(i);
  }
}

void number_components(CurveGraph& graph) {
  std::vector<bool> seen(graph.vertices.size());
  for (std::size_t first = 0; first < seen.size(); ++first) {
    if (seen[first]) continue;
    for (std::vector<std::size_t> waiting{first}; !waiting.empty();) {
      const std::size_t at = waiting.back();
      waiting.pop_back();
      if (seen[at]) continue;
      seen[at] = true;
      graph.vertices[at].component = graph.components;
      for (const std::size_t edge : graph.vertices[at].edges) {
        waiting.push_back(graph.edges[edge].from + graph.edges[edge].to - at);
      }
    }
    ++graph.components;
  }
}

CurveGraph graph_of(const graphs::Equations& curve, const GraphOptions& options) {
  require_valid(curve, options);
  CurveGraph graph{static_cast<int>(curve.size()) + 1};
  if (std::ranges::any_of(curve, [](const MultiPolynomial& p) { return p.degree() == 0; })) return graph;
  const Pieces pieces = sweep_in_any_frame(curve, options);
  add_edges(graph, pieces, add_vertices(graph, pieces, options.budget));
  number_components(graph);
  return graph;
}

}  // namespace

std::string to_string(VertexKind kind) {
  constexpr std::array names{"x-critical", "y-critical", "z-critical", "singular",
                             "isolated",   "boundary",   "prescribed", "unbounded"};
  return names.at(static_cast<std::size_t>(kind));
}

CurveGraph curve_graph(const MultiPolynomial& f, const GraphOptions& options) {
  require_variables(f, 2);
  if (f == 0) throw InputError("the zero polynomial vanishes on the whole plane, not on a curve");
  return graph_of({graphs::shortest_multiple(reduced(f))}, options);
}

CurveGraph curve_graph(const MultiPolynomial& f, const MultiPolynomial& g, const GraphOptions& options) {
  require_variables(f, 3);
  require_variables(g, 3);
  if (f == 0 || g == 0) throw InputError("one equation is 0 = 0, so the two do not define a curve");
  const MultiPolynomial first = reduced(f), second = reduced(g), shared = gcd(first, second);
  if (shared.degree() > 0 && shared.degree() == std::min(first.degree(), second.degree())) {
    throw InputError("the two equations define no curve, but the whole surface " +
                     to_string(primitive(shared)) + " = 0");
  }
  CurveGraph graph = graph_of(
      {graphs::shortest_multiple(first / shared), graphs::shortest_multiple(second / shared)}, options);
  graph.shared_factor = primitive(shared);
  return graph;
}

}  // namespace canal
