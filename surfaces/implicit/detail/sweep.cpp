#include <canal/surfaces/implicit/detail/sweep.hpp>

#include <canal/algebra/graph/curve_graph.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

namespace canal::detail::implicit {
namespace {

constexpr int spoke_count = 24;

/// The multiple of `spoke` near 1 at which the ray from the centre leaves the tube.
std::optional<double> exit_along(const Field& field, double outward, const Vector& centre,
                                 const Vector& spoke) {
  double reach = 1;
  for (int i = 0; i < 30 && reach > 0.2 && reach < 4; ++i) {
    const Field::Value f = field(centre + reach * spoke);
    const double slope = dot(f.gradient, spoke), step = f.value / slope;
    if (!(outward * slope > 0)) break;
    reach -= std::clamp(step, -0.25, 0.25);
    if (std::abs(step) < 1e-8) return reach;
  }
  return std::nullopt;
}

/// An ellipse in a plane: its centre, and the symmetric matrix that makes it from the unit circle.
struct FlatOval {
  double x = 0, y = 0;
  Vector matrix;  // the entries 11, 12 and 22

  /// Takes the square root of a symmetric matrix.
  void set_square(const Vector& s) {
    const double root = std::sqrt(s.x * s.z - s.y * s.y);
    matrix = Vector{s.x + root, s.y, s.z + root} / std::sqrt(s.x + s.z + 2 * root);
  }
  double minor_axis() const {
    return (matrix.x + matrix.z) / 2 - std::hypot((matrix.x - matrix.z) / 2, matrix.y);
  }
  FlatOval plus(double k, const FlatOval& b) const { return {x + k * b.x, y + k * b.y, matrix + k * b.matrix}; }
  double size() const { return std::hypot(x, y, length(matrix)); }
};

/// Follows one section through the pencil.
class Sweeper {
 public:
  Sweeper(const MultiPolynomial& f, const Pencil& pencil, const Mouths::Chords& mouth, double tau)
      : anchor_(middle_of(mouth)),
        size_(length(mouth[0][0] - anchor_)),
        sweep_{Field(f, anchor_, size_), pencil},
        tau_(tau) {
    // An ellipse has a quarter of its squared matrix as the second moments of its area.
    const Oval frame = placed({0, 0, {1, 0, 1}}, tau);
    Vector moments;
    double area = 0, flux = 0;
    for (const auto& [from, to] : mouth) {
      const Vector p = from - anchor_, q = to - anchor_;
      const double part = length(cross(p, q)) / 2;
      for (const Vector& corner : {p, q, p + q}) {
        const double a = dot(corner, frame.first), b = dot(corner, frame.second);
        moments = moments + part / 12 * Vector{a * a, a * b, b * b};
      }
      area += part;
      flux += dot(sweep_.field.normal(from), p);
    }
    sweep_.outward = flux > 0 ? 1 : -1;
    oval_.set_square(4 / area * moments);
  }

  static Vector middle_of(const Mouths::Chords& mouth) {
    Vector sum;
    double total = 0;
    for (const auto& [from, to] : mouth) {
      sum = sum + length(to - from) / 2 * (from + to);
      total += length(to - from);
    }
    return sum / total;
  }

  /// From tau = 0 to 1, or the other way. Empty if the tube is lost.
  std::optional<Sweep> run(const Budget& budget) {
    const bool backward = tau_ > 0;
    const auto start = settled(oval_, tau_);
    if (!start) return std::nullopt;
    oval_ = *start;
    for (int i = 0; i <= Track::steps; ++i) {
      budget.check();
      if (!advance(static_cast<double>(backward ? Track::steps - i : i) / Track::steps)) return std::nullopt;
      const Oval oval = placed(oval_, tau_);
      sweep_.centre.samples.push_back(oval.centre);
      sweep_.first.samples.push_back(oval.first);
      sweep_.second.samples.push_back(oval.second);
      sweep_.radius += (oval_.matrix.x + oval_.matrix.z) / 2 / (Track::steps + 1);
    }
    return sweep_;
  }

  std::string place() const { return point_text(placed(oval_, tau_).centre, 10 * size_); }

 private:
  Oval placed(const FlatOval& flat, double tau) const {
    const Cut cut = sweep_.pencil(tau);
    const Vector b = normalized(cross(cut.normal, sweep_.pencil.hinge())), a = cross(b, cut.normal);
    return {anchor_ - cut(anchor_) * cut.normal + flat.x * a + flat.y * b,
            flat.matrix.x * a + flat.matrix.y * b, flat.matrix.y * a + flat.matrix.z * b};
  }

  /// Moves the ellipse until the section's distance along its spokes is 1 plus harmonics above the second. So
  /// it depends smoothly on the plane, and a section that is an ellipse is met exactly.
  std::optional<FlatOval> settled(FlatOval flat, double tau) const {
    double before = HUGE_VAL;
    for (int round = 0; round < 60; ++round) {
      const Oval oval = placed(flat, tau);
      double mean = 0, c1 = 0, s1 = 0, c2 = 0, s2 = 0;
      for (int k = 0; k < spoke_count; ++k) {
        const double c = std::cos(full_circle * k / spoke_count), s = std::sin(full_circle * k / spoke_count);
        const Vector spoke = c * oval.first + s * oval.second;
        const auto reach = exit_along(sweep_.field, sweep_.outward, oval.centre, spoke);
        if (!reach) return std::nullopt;
        for (const Cut& side : sweep_.pencil.sides()) {
          if (side(oval.centre + *reach * spoke) < -1e-6 * size_) return std::nullopt;
        }
        const double share = 2 * *reach / spoke_count;
        mean += share / 2, c1 += share * c, s1 += share * s, c2 += share * (c * c - s * s),
            s2 += share * 2 * c * s;
      }
      const Vector m = flat.matrix;
      flat.x += m.x * c1 + m.y * s1;
      flat.y += m.y * c1 + m.z * s1;
      const double p = m.x * (mean + c2) + m.y * s2, q = m.x * s2 + m.y * (mean - c2),
                   r = m.y * (mean + c2) + m.z * s2, s = m.y * s2 + m.z * (mean - c2);
      flat.set_square({p * p + q * q, p * r + q * s, r * r + s * s});
      const double change = std::abs(mean - 1) + std::hypot(c1, s1) + std::hypot(c2, s2);
      if (change < 1e-11 || (change < 1e-7 && (change >= before || change < 1e-4 * before))) return flat;
      before = change;
    }
    return std::nullopt;
  }

  /// Takes steps so short that each section is near the one that was foreseen.
  bool advance(double goal) {
    for (double step = goal - tau_, tries = 0; tau_ != goal; ++tries) {
      if (std::abs(step) < 1e-8 || tries > 400) return false;
      const double next = std::abs(step) < 0.999 * std::abs(goal - tau_) ? tau_ + step : goal;
      const FlatOval foreseen = oval_.plus(next - tau_, velocity_);
      const auto found = foreseen.minor_axis() > 0 ? settled(foreseen, next) : std::nullopt;
      if (!found || !(found->plus(-1, foreseen).size() < 0.3 * foreseen.minor_axis())) {
        step = (next - tau_) / 2;
        continue;
      }
      velocity_ = FlatOval{}.plus(1 / (next - tau_), found->plus(-1, oval_));
      oval_ = *found;
      tau_ = next;
      step *= 2;
    }
    return true;
  }

  Vector anchor_;
  double size_;
  Sweep sweep_;
  double tau_;
  FlatOval oval_, velocity_;
};

const char* side_name(int side) { return side == 0 ? "the first plane" : "the second plane"; }

/// What keeps a vertex from being one of a mouth; null if nothing does.
const char* vertex_fault(const CurveGraph::Vertex& vertex) {
  return vertex.is(VertexKind::unbounded)  ? "an unbounded curve"
         : vertex.is(VertexKind::boundary) ? "a curve that runs into the other plane"
         : vertex.is(VertexKind::singular) ? "a curve with a singular point"
                                           : nullptr;
}

void add_mouths(const MultiPolynomial& f, const Wedge& wedge, int side, Mouths& mouths, const Budget& budget) {
  // The plane as a graph over two of the coordinates.
  const Point normal = plane_gradient(wedge[side]);
  int up = 0;
  for (int i = 1; i < 3; ++i) up = abs(normal[i]) > abs(normal[up]) ? i : up;
  std::vector<MultiPolynomial> chart(3);
  for (int i = 0; i < 2; ++i) chart[(up + 1 + i) % 3] = MultiPolynomial::variable(i);
  chart[up] = -compose(wedge[side], chart) / normal[up];

  MultiPolynomial curve = compose(f, chart);
  const MultiPolynomial other = compose(wedge[1 - side], chart);
  GraphOptions options{.budget = budget};
  if (other.degree() > 0) {
    options.region = {other};
    while (const auto rest = exact_quotient(curve, other)) curve = *rest;  // a blend holds the wedge's edge
  } else if (other.leading() < 0) {
    return;
  }
  if (curve.degree() < 1) return;
  const CurveGraph graph = curve_graph(curve, options);

  const Cut cut = Cut::of(wedge[side]);
  const auto lifted = [&](const Vector& p) {
    Vector x;
    x[(up + 1) % 3] = p.x;
    x[(up + 2) % 3] = p.y;
    x[up] = -cut(x) / cut.normal[up];
    return x;
  };
  for (std::size_t component = 0; component < graph.components; ++component) {
    Extent extent;
    const char* fault = nullptr;
    for (const CurveGraph::Vertex& vertex : graph.vertices) {
      if (vertex.component != component || vertex.edges.empty()) continue;
      extent.add(vertex.position);
      if (!fault) fault = vertex_fault(vertex);
    }
    if (fault) mouths.faults.push_back(std::string("the surface meets ") + side_name(side) + " in " + fault);
    if (fault || extent.size() == 0) continue;
    Mouths::Chords& chords = mouths.loops[side].emplace_back();
    for (const CurveGraph::Edge& edge : graph.edges) {
      if (graph.vertices[edge.from].component != component) continue;
      const std::vector<Vector> points = edge.arc.trace(extent.size() / 12, {}, budget);
      for (std::size_t i = 1; i < points.size(); ++i)
        chords.push_back({lifted(points[i - 1]), lifted(points[i])});
    }
  }
}

}  // namespace

Point plane_gradient(const MultiPolynomial& plane) {
  return {derivative(plane, 0).leading(), derivative(plane, 1).leading(), derivative(plane, 2).leading()};
}

Cut Cut::of(const MultiPolynomial& plane) {
  const Point gradient = plane_gradient(plane);
  const Algebraic largest = std::max({abs(gradient.x), abs(gradient.y), abs(gradient.z)});
  const Vector normal = approximate(gradient / largest);
  return {normalized(normal), to_double(plane({0, 0, 0}) / largest) / length(normal)};
}

Pencil::Pencil(const Wedge& wedge)
    : sides_{Cut::of(wedge[0]), Cut::of(wedge[1])},
      angle_(angle_between(sides_[0].normal, -sides_[1].normal)),
      hinge_(std::sin(angle_) < 1e-6 ? any_normal(sides_[0].normal)
                                     : normalized(cross(sides_[0].normal, sides_[1].normal))) {}

Cut Pencil::operator()(double tau) const {
  const auto weight = [&](double share) { return angle_ < 1e-6 ? share : std::sin(share * angle_); };
  const double a = weight(1 - tau), b = weight(tau);
  const Vector normal = a * sides_[0].normal - b * sides_[1].normal;
  return {normalized(normal), (a * sides_[0].offset - b * sides_[1].offset) / length(normal)};
}

std::array<Vector, 2> Track::jet(double tau) const {
  constexpr std::array<double, 8> divisors{-5040, 720, -240, 144, -144, 240, -720, 5040};
  const int start = std::isfinite(tau) ? static_cast<int>(std::clamp(tau * steps - 3, 0.0, steps - 7.0)) : 0;
  const double x = tau * steps - start;
  std::array<Vector, 2> sum{};
  for (int j = 0; j < 8; ++j) {  // Lagrange's basis
    double value = 1 / divisors[j], slope = 0;
    for (int k = 0; k < 8; ++k) {
      if (k == j) continue;
      slope = slope * (x - k) + value;
      value *= x - k;
    }
    const Vector offset = samples[start + j] - samples[start + 3];
    sum = {sum[0] + value * offset, sum[1] + slope * steps * offset};
  }
  return {samples[start + 3] + sum[0], sum[1]};
}

Vector Sweep::point(const Oval& oval, double angle) const {
  const Vector spoke = oval.spoke(angle);
  const auto reach = exit_along(field, outward, oval.centre, spoke);
  if (!reach) {
    throw InputError("the tube changes too abruptly to be followed near " + point_text(oval.centre, radius) +
                     ": try planes that are closer together");
  }
  return oval.centre + *reach * spoke;
}

bool Sweep::is_round(double tau) const {
  const Oval section = oval(tau);
  for (int k = 0; k < 17; ++k) {
    const double reach = length(point(section, full_circle * k / 17) - section.centre);
    if (std::abs(reach / length(section.first) - 1) > 1e-6) return false;
  }
  return true;
}

Mouths find_mouths(const MultiPolynomial& f, const Wedge& wedge, const Budget& budget) {
  Mouths mouths;
  for (const int side : {0, 1}) add_mouths(f, wedge, side, mouths, budget);
  return mouths;
}

std::vector<Sweep> find_tubes(const MultiPolynomial& f, const Wedge& wedge, std::vector<std::string>& faults,
                              const Budget& budget) {
  Mouths mouths = find_mouths(f, wedge, budget);
  faults.insert(faults.end(), mouths.faults.begin(), mouths.faults.end());
  const Pencil pencil(wedge);
  if (!pencil.has_two_sides()) {
    if (mouths.has_loops())
      faults.emplace_back("the planes face the same way, so that no tube runs between them");
    return {};
  }
  std::vector<Sweep> tubes;
  for (const int side : {0, 1}) {
    for (const Mouths::Chords& mouth : mouths.loops[side]) {
      Sweeper sweeper(f, pencil, mouth, side);
      std::optional<Sweep> sweep = sweeper.run(budget);
      if (!sweep) {
        faults.push_back(std::string("the tube from ") + side_name(side) + " cannot be followed past " +
                         sweeper.place() + ", where it closes, branches, turns back or is far from convex");
        continue;
      }
      if (side == 1) {
        for (Track* track : {&sweep->centre, &sweep->first, &sweep->second})
          std::ranges::reverse(track->samples);
        const Vector start = sweep->point(sweep->oval(0), 0);
        const auto is_same = [&](const Sweep& tube) {
          return length(tube.point(tube.oval(0), 0) - start) < 1e-6 * tube.radius;
        };
        if (std::ranges::any_of(tubes, is_same)) continue;
      } else if (mouths.loops[1].size() == 1 && mouths.faults.empty()) {
        mouths.loops[1].clear();  // it is the end of this tube
      }
      sweep->field = Field(f, sweep->centre(0.5), sweep->radius);
      tubes.push_back(std::move(*sweep));
    }
  }
  return tubes;
}

}  // namespace canal::detail::implicit
