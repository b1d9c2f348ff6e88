// docs/blends.md derives the MPH scheme, and names the parameters of all of them.

#include <canal/surfaces/blend/detail/schemes.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

namespace canal::detail::blending {
namespace {

template <class T>
using Poly = PolynomialOver<T>;

template <class T>
double rough(const T& x) {
  if constexpr (std::is_same_v<T, double>) {
    return x;
  } else {
    return to_double(x);
  }
}

/// The cubic with these values and derivatives at 0 and 1.
template <class T>
Poly<T> ferguson(const T& p0, const T& d0, const T& p1, const T& d1) {
  const T step = p1 - p0, cubic = d0 + d1 - T(2) * step;
  Poly<T> p{{p0, d0, step - d0 - cubic, cubic}};
  if constexpr (std::is_same_v<T, Algebraic>) {  // into one field now, and not at each use
    const Polynomial joined = exact_polynomial(p);
    p.coefficients = {joined[0], joined[1], joined[2], joined[3]};
  }
  return p;
}

template <class T>
Vec3<Poly<T>> ferguson(const Vec3<T>& p0, const Vec3<T>& d0, const Vec3<T>& p1, const Vec3<T>& d1) {
  return {ferguson(p0.x, d0.x, p1.x, d1.x), ferguson(p0.y, d0.y, p1.y, d1.y), ferguson(p0.z, d0.z, p1.z, d1.z)};
}

template <class T>
Vec3<Poly<T>> times(const Poly<T>& f, const Vec3<T>& v) {
  return v.map([&](const T& x) { return x == 0 ? Poly<T>() : x == 1 ? f : x * f; });
}

template <class T>
EndOver<T> at_speed(const EndOver<T>& end, const T& speed) {
  return {end.centre, end.radius, speed * end.tangent, speed * end.slope};
}

template <class T>
Arc<T> cubic_arc(const EndOver<T>& from, const EndOver<T>& to) {
  return {{0, 1},
          ferguson(from.centre, from.tangent, to.centre, to.tangent),
          ferguson(from.radius, from.slope, to.radius, to.slope)};
}

/// Each coordinate is the Taylor polynomial of its own end, with the second derivative that makes the two meet.
/// [Bizzarri 2014, (4.86) to (4.89)]
template <class T>
Arcs<T> biarc(const EndOver<T>& from, const EndOver<T>& to, const T& join) {
  const auto parabolas = [&](const T& p0, const T& d0, const T& p1, const T& d1) {
    const T rest = T(1) - join, middle = T(2) * (p1 - p0) - join * d0 - rest * d1;
    const T first = (middle - d0) / (T(2) * join), second = (d1 - middle) / (T(2) * rest);
    return std::array{Poly<T>{{p0, d0, first}}, Poly<T>{{p1 - d1 + second, d1 - T(2) * second, second}}};
  };
  Rational knot;
  if constexpr (std::is_same_v<T, double>) {
    knot = Rational::from_double(join);
  } else {
    knot = join.rational();
  }
  const auto radii = parabolas(from.radius, from.slope, to.radius, to.slope);
  Arcs<T> arcs{{{0, knot}, {}, radii[0]}, {{knot, 1}, {}, radii[1]}};
  for (int axis = 0; axis < 3; ++axis) {
    const auto both = parabolas(from.centre[axis], from.tangent[axis], to.centre[axis], to.tangent[axis]);
    for (const int i : {0, 1}) arcs[i].centre[axis] = both[i];
  }
  return arcs;
}

/// A right-handed orthonormal frame that is rational in its third vector.
template <class T>
struct ViewFrame {
  Vec3<T> first, second, third;

  explicit ViewFrame(const Vec3<T>& v) : third(v) {
    const T side = rough(v.z) < 0 ? -1 : 1, scale = T(-1) / (side + v.z), mixed = scale * v.x * v.y;
    first = {T(1) + side * scale * v.x * v.x, side * mixed, -side * v.x};
    second = {mixed, side + scale * v.y * v.y, -v.y};
  }
  Vec3<T> local(const Vec3<T>& p) const { return {dot(p, first), dot(p, second), dot(p, third)}; }
  EndOver<T> local(const EndOver<T>& end) const {
    return {local(end.centre), end.radius, local(end.tangent), end.slope};
  }
  Vec3<Poly<T>> global(const Vec3<Poly<T>>& p) const {
    return times(p.x, first) + times(p.y, second) + times(p.z, third);
  }
};

/// [Bizzarri, Lavicka & Kosinka 2016, Algorithm 1], seen along the z axis.
template <class T>
Arc<T> re_arc(const std::array<EndOver<T>, 2>& ends, const std::vector<T>& alpha) {
  const Vec3<T> up{0, 0, 1};
  std::array<Vec3<T>, 2> q, v;
  for (const int i : {0, 1}) {
    const Vec3<T> normal = contour_normal(ends[i], up);
    q[i] = ends[i].centre + ends[i].radius * normal;
    v[i] = alpha[i] * cross(normal, up);  // (13), with its sign corrected
  }
  const Poly<T> x = ferguson(q[0].x, v[0].x, q[1].x, v[1].x), y = ferguson(q[0].y, v[0].y, q[1].y, v[1].y);
  const Poly<T> dx = derivative(x), dy = derivative(y);
  std::array<T, 2> f, df, rise;
  for (const int i : {0, 1}) {
    const Vec3<T>&t = ends[i].tangent, across = cross(v[i], up);
    const Vec3<T> bend{derivative(dx)(T(i)), derivative(dy)(T(i)), 0};
    const T inverse = T(1) / dot(t, v[i]);
    f[i] = ends[i].radius / alpha[i];
    df[i] = inverse * (dot(t, across) - f[i] * dot(t, bend));                    // (16)
    rise[i] = inverse * t.z * (alpha[i] * alpha[i] - f[i] * dot(bend, across));  // (18) and (26)
  }
  const Poly<T> factor = ferguson(f[0], df[0], f[1], df[1]);
  return {{0, 1},
          {x + factor * dy, y - factor * dx, ferguson(q[0].z, rise[0], q[1].z, rise[1])},
          factor,
          {-dy, dx, {}}};
}

// A vector (x', y', r') that is not steeper than light is the product of two pairs w and z.

template <class T>
using Pair = std::array<T, 2>;

/// [Bizzarri 2014, (4.12)]
template <class T>
Vec3<T> pair_product(const Pair<T>& w, const Pair<T>& z) {
  return {w[1] * z[1] - w[0] * z[0], w[0] * z[1] + w[1] * z[0], w[1] * z[0] - w[0] * z[1]};
}

/// A normal of the planar envelope, and its length. The products of w are the vectors orthogonal to this.
template <class T>
Vec3<T> pair_normal(const Pair<T>& w) {
  return {w[0] * w[1] + w[0] * w[1], w[0] * w[0] - w[1] * w[1], w[0] * w[0] + w[1] * w[1]};
}

/// A multiple of the w of h, for which w . z is positive.
template <class T>
Pair<T> first_pair(const Vec3<T>& h) {
  using std::sqrt;
  const T speed = sqrt(h.x * h.x + h.y * h.y - h.z * h.z);
  return rough(h.x) > 0 ? Pair<T>{h.y - h.z, speed + h.x} : Pair<T>{speed - h.x, h.y + h.z};
}

template <class T>
Pair<T> second_pair(const Pair<T>& w, const Vec3<T>& h) {
  const T scale = T(1) / (w[0] * w[0] + w[1] * w[1]);
  return {scale * (w[1] * h.y - w[0] * h.x), scale * (w[1] * h.x + w[0] * h.y)};
}

/// w scaled to about the length of its z, which is sqrt(|(x', y')|), and turned to the side of `guide`.
template <class T>
Pair<T> balanced(const Pair<T>& w, const Vec3<T>& h, const Pair<double>& guide) {
  const double k = rough(w[0]), l = rough(w[1]), size = std::hypot(k, l);
  double side = (k * guide[0] + l * guide[1]) / (size * std::hypot(guide[0], guide[1]));
  if (std::abs(side) < 1e-9) side = k * guide[1] - l * guide[0];
  const double scale = std::copysign(std::sqrt(std::hypot(rough(h.x), rough(h.y))) / size, side);
  if constexpr (std::is_same_v<T, double>) {
    return {scale * k, scale * l};
  } else {
    const T factor = decimal_near(scale, std::abs(scale), 8);
    return {factor * w[0], factor * w[1]};
  }
}

/// A w of the vector c + stretch[0] * changes[0] + stretch[1] * changes[1].
template <class T>
struct MiddlePair {
  Pair<T> w;
  Pair<T> stretch{};
};

std::optional<MiddlePair<double>> middle_pair(const Vec3<double>& c,
                                              const std::array<Vec3<double>, 2>& /*changes*/,
                                              const std::array<Pair<double>, 2>& /*ends*/) {
  return {{first_pair(c)}};
}

/// The w of c itself would double the degree of the field. So w is rounded, and a speed makes up for that.
std::optional<MiddlePair<Algebraic>> middle_pair(const Point& c, const std::array<Point, 2>& changes,
                                                 const std::array<Pair<Algebraic>, 2>& ends) {
  if (ends[0][0] * ends[1][1] == ends[0][1] * ends[1][0] && dot(pair_normal(ends[0]), c) == 0)
    return {{ends[0]}};  // the contour is straight
  for (long precision = 40; precision < 10'000; precision *= 2) {
    const Pair<Ball> near = first_pair(c.map([&](const Algebraic& x) { return to_ball(x, precision); }));
    MiddlePair<Algebraic> middle{{near[0].midpoint().bounds().lower, near[1].midpoint().bounds().lower}};
    const Point normal = pair_normal(middle.w);
    const Pair<Algebraic> effects{dot(normal, changes[0]), dot(normal, changes[1])};
    const Algebraic miss = dot(normal, c);
    if (miss == 0) return middle;
    const int end = abs(effects[1]) > abs(effects[0]) ? 1 : 0;
    if (1'000'000 * abs(miss) >= abs(effects[end])) continue;
    middle.stretch[end] = -miss / effects[end];
    return middle;
  }
  return std::nullopt;
}

template <class T>
Poly<T> integral_from(const T& start, const Poly<T>& p) {
  Poly<T> result{{start}};
  for (int i = 0; i <= p.degree(); ++i) result.coefficients.push_back(p[i] / T(i + 1));
  return result;
}

/// The quintic whose (x', y', r') is the product of quadratic pairs, and whose z is a cubic.
template <class T>
Arcs<T> mph_arcs(std::array<EndOver<T>, 2> ends) {
  const auto place = [&](int i) { return Vec3<T>{ends[i].centre.x, ends[i].centre.y, ends[i].radius}; };
  const auto velocity = [&](int i) { return Vec3<T>{ends[i].tangent.x, ends[i].tangent.y, ends[i].slope}; };
  const Vec3<T> step = place(1) - place(0), lead = step.x == 0 && step.y == 0 ? velocity(0) : step;
  Pair<double> guide = first_pair(Vec3<double>{rough(lead.x), rough(lead.y), 0});
  std::array<Pair<T>, 2> w, z;
  for (const int i : {0, 1}) {
    w[i] = balanced(first_pair(velocity(i)), velocity(i), guide);
    z[i] = second_pair(w[i], velocity(i));
  }
  const std::array changes{T(5) * pair_product(w[1], z[0]) - T(15) * velocity(0),
                           T(5) * pair_product(w[0], z[1]) - T(15) * velocity(1)};
  Vec3<T> c = T(120) * step + changes[0] + changes[1];
  if (!(std::hypot(rough(c.x), rough(c.y)) > (1 + 1e-9) * std::abs(rough(c.z)))) return {};
  const auto middle = middle_pair(c, changes, w);
  if (!middle) return {};
  for (const int i : {0, 1}) {
    const T speed = T(1) + middle->stretch[i];
    c = c + middle->stretch[i] * changes[i];
    z[i] = {speed * z[i][0], speed * z[i][1]};
    ends[i].tangent.z = speed * ends[i].tangent.z;
  }
  const Pair<T> w_sum = balanced(middle->w, c, guide), z_sum = second_pair(w_sum, c);
  const auto quadratics = [](const std::array<Pair<T>, 2>& outer, const Pair<T>& sum) {
    const auto one = [&](int j) {
      const T inner = (sum[j] - T(3) * (outer[0][j] + outer[1][j])) / T(4);
      return to_power_basis(Bernstein<T>{{outer[0][j], inner, outer[1][j]}});
    };
    return Pair<Poly<T>>{one(0), one(1)};
  };
  const Pair<Poly<T>> first = quadratics(w, w_sum);
  const Vec3<Poly<T>> h = pair_product(first, quadratics(z, z_sum)), normal = pair_normal(first);
  const auto& [from, to] = ends;
  return {{{0, 1},
           {integral_from(from.centre.x, h.x), integral_from(from.centre.y, h.y),
            ferguson(from.centre.z, from.tangent.z, to.centre.z, to.tangent.z)},
           integral_from(from.radius, h.z),
           {normal.x, normal.y, {}},
           normal.z}};
}

}  // namespace

template <class T>
Arcs<T> interpolate(BlendMethod method, const EndOver<T>& from, const EndOver<T>& to,
                    const std::vector<T>& shape, const Vec3<T>& direction) {
  const EndOver<T> first = at_speed(from, shape[0]), last = at_speed(to, shape[1]);
  if (method == BlendMethod::biarc) return biarc(first, last, shape[2]);
  if (method == BlendMethod::re || method == BlendMethod::mph) {
    const ViewFrame<T> frame(direction);
    Arcs<T> arcs = method == BlendMethod::re ? Arcs<T>{re_arc<T>({frame.local(from), frame.local(to)}, shape)}
                                             : mph_arcs<T>({frame.local(first), frame.local(last)});
    for (Arc<T>& arc : arcs) {
      arc.centre = frame.global(arc.centre);
      arc.spoke = frame.global(arc.spoke);
    }
    return arcs;
  }
  Arc<T> arc = cubic_arc(first, last);
  if (shape.size() == 8) {  // moves the two inner control points of the spine as a quintic
    arc.centre = arc.centre + times<T>({{0, 0, 10, -30, 30, -10}}, {shape[2], shape[3], shape[4]}) +
                 times<T>({{0, 0, 0, 10, -20, 10}}, {shape[5], shape[6], shape[7]});
  }
  return {std::move(arc)};
}

template Arcs<double> interpolate(BlendMethod, const EndOver<double>&, const EndOver<double>&,
                                  const std::vector<double>&, const Vec3<double>&);

Arcs<Algebraic> interpolate(BlendMethod method, const SphereEnd& from, const SphereEnd& to,
                            const std::vector<Rational>& shape, const Point& direction) {
  return interpolate<Algebraic>(method, {from.centre, from.radius, from.tangent, from.slope},
                                {to.centre, to.radius, to.tangent, to.slope}, {shape.begin(), shape.end()},
                                direction);
}

bool is_admissible(const SphereEnd& end, const Point& direction) {
  const Point across = cross(end.tangent, direction);
  return dot(across, across) > end.slope * end.slope;
}

Curve exact_curve(const Vec3<Poly<Algebraic>>& c) {
  return c.map([](const Poly<Algebraic>& p) { return RationalFunction(exact_polynomial(p)); });
}

SphereFamily to_spheres(const Arc<Algebraic>& arc) {
  const Polynomial f = exact_polynomial(arc.factor);
  const Vec3<Polynomial> n = arc.spoke.map(exact_polynomial);
  const Polynomial square = sum_of_products({{n.x, n.x}, {n.y, n.y}, {n.z, n.z}});
  return {exact_curve(arc.centre), sum_of_products({{sum_of_products({{f, f}}), square}})};
}

Tube to_tube(const Arcs<Algebraic>& arcs) {
  std::vector<Span> spans;
  std::vector<RationalFunction> radii;
  for (const Arc<Algebraic>& arc : arcs) {
    const auto local = [&](const Poly<Algebraic>& p) { return restricted(exact_polynomial(p), arc.interval); };
    spans.push_back({arc.interval, arc.centre.map(local)});
    radii.emplace_back(local(arc.factor));
  }
  const Polynomial radius = exact_polynomial(arcs[0].factor);
  if (std::ranges::all_of(arcs, [&](const auto& arc) { return exact_polynomial(arc.factor) == radius; }))
    return {Spine(std::move(spans)), radius};
  return Tube::with_span_radii(Spine(std::move(spans)), std::move(radii));
}

}  // namespace canal::detail::blending
