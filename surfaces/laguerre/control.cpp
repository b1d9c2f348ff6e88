#include <canal/surfaces/laguerre/control.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/surfaces/laguerre/detail/forms.hpp>
#include <canal/surfaces/laguerre/detail/linear.hpp>
#include <canal/surfaces/laguerre/detail/plane.hpp>

namespace canal {

using namespace detail::laguerre;

namespace {

using Line = OrientedPlane<Algebraic>;

template <class T>
std::array<T, 5> listed(const OrientedPlane<T>& e) {
  return {e.constant, e.normal.x, e.normal.y, e.normal.z, e.length};
}

std::vector<Algebraic> bernstein_on(const Polynomial& p, const Interval& interval, long degree) {
  if (interval.width() == 0) throw InputError("the interval is a single point");
  return to_bernstein(restricted(p, interval), degree).coefficients;
}

/// The sum of the Bezier planes times the Bernstein polynomials.
OrientedPlane<Polynomial> blended(const std::vector<BezierPlane>& planes) {
  if (planes.empty()) throw InputError("there are no Bezier planes");
  const auto coordinate = [&](std::size_t k) {
    Bernstein<Algebraic> p;
    for (const BezierPlane& plane : planes) p.coefficients.push_back(plane[k]);
    return to_polynomial(p);
  };
  return {coordinate(0), {coordinate(1), coordinate(2), coordinate(3)}, coordinate(4)};
}

/// A point of the 3-space that the generalized stereographic projection (18) maps onto the Blaschke cylinder.
/// Up to the order and signs of the coordinates, it is the paper's p.
template <class T>
struct Preimage {
  Vec3<T> z, w;

  OrientedPlane<T> line() const { return line_of(z.x, z.y, area(z, w)); }
};

/// The value that area(z, w) must have for (z, w) to lie over e.
Algebraic height_over(const Line& e, const Point& z) { return e.constant / e.length * dot(z, z); }

/// The w across z with area(z, w) = height.
Point across(const Point& z, const Algebraic& height) { return height / dot(z, z) * Point{-z.y, z.x}; }

/// The point over `control` whose sum with p lies over `frame`.
Preimage<Algebraic> next_preimage(const Preimage<Algebraic>& p, const Line& frame, const Line& control) {
  const Point f = half_angle(frame), c = half_angle(control);
  const int parallels = (area(p.z, f) == 0) + (area(f, c) == 0) + (area(p.z, c) == 0);
  if (parallels == 1) {
    throw InputError("two of a frame line and its neighbours are parallel, so the third must be parallel too");
  }
  if (parallels == 3) {
    const Algebraic before = area(p.z, p.w), at = height_over(frame, p.z), after = height_over(control, p.z);
    if (before == at || at == after || before == after) {
      throw InputError("two of a frame line and its neighbours are the same line");
    }
    const Algebraic weight = (at - before) / (after - at);
    return {weight * p.z, weight * (p.w + across(p.z, after - before))};
  }
  const Point z = area(f, p.z) / area(c, f) * c, sum = p.z + z;
  const Algebraic own = height_over(control, z), joint = height_over(frame, sum) - area(sum, p.w);
  return {z, (own * sum - joint * z) / area(z, sum)};
}

void require_lines(const ControlLines& lines) {
  if (lines.frame.empty() || lines.control.size() != lines.frame.size() + 1) {
    throw InputError("a control structure needs a frame line between each two control lines, and at least one");
  }
  for (const auto* list : {&lines.control, &lines.frame}) {
    for (const Line& e : *list) {
      if (e.normal.z != 0 || e.length == 0 || dot(e.normal, e.normal) != e.length * e.length) {
        throw InputError("the normal of a line must lie in z = 0 and have the given length, which is not zero");
      }
    }
  }
}

}  // namespace

std::vector<BezierPlane> dual_bezier(const PhCurve& curve, const Interval& interval) {
  std::vector<BezierPlane> lines(curve.dual_degree() + 1);
  const auto coordinates = listed(curve.lines());
  for (std::size_t k = 0; k < coordinates.size(); ++k) {
    const std::vector<Algebraic> b = bernstein_on(coordinates[k], interval, curve.dual_degree());
    for (std::size_t i = 0; i < b.size(); ++i) lines[i][k] = b[i];
  }
  return lines;
}

std::vector<std::vector<BezierPlane>> dual_bezier(const PnSurface& surface, const Interval& u,
                                                  const Interval& v) {
  const auto coordinates = listed(surface.planes());
  long m = 0, n = 0;
  for (const MultiPolynomial& p : coordinates) {
    if (p.variable_count() > 2) throw InputError("a surface with a symbolic constant has no Bezier planes");
    m = std::max(m, p.degree(0));
    n = std::max(n, p.degree(1));
  }
  std::vector planes(m + 1, std::vector<BezierPlane>(n + 1));
  for (std::size_t k = 0; k < coordinates.size(); ++k) {
    std::vector<std::vector<Algebraic>> rows(m + 1);  // each a polynomial in v
    for (const MultiPolynomial& c : coordinates[k].coefficients(1)) {
      const std::vector<Algebraic> b = bernstein_on(to_polynomial(c, 0), u, m);
      for (long i = 0; i <= m; ++i) rows[i].push_back(b[i]);
    }
    for (long i = 0; i <= m; ++i) {
      const std::vector<Algebraic> b = bernstein_on(Polynomial::from_coefficients(rows[i]), v, n);
      for (long j = 0; j <= n; ++j) planes[i][j][k] = b[j];
    }
  }
  return planes;
}

PhCurve from_dual_bezier(const std::vector<BezierPlane>& lines) { return PhCurve(blended(lines)); }

PnSurface from_dual_bezier(const std::vector<std::vector<BezierPlane>>& planes) {
  OrientedPlane<MultiPolynomial> sum{0, {}, 0};
  for (std::size_t i = 0; i < planes.size(); ++i) {
    if (planes[i].size() != planes[0].size()) throw InputError("the rows of Bezier planes differ in length");
    Bernstein<Algebraic> basis{std::vector<Algebraic>(planes.size())};
    basis.coefficients[i] = 1;
    const MultiPolynomial factor(to_polynomial(basis), 0);
    const auto row =
        blended(planes[i]).map([&](const Polynomial& p) { return factor * MultiPolynomial(p, 1); });
    sum = {sum.constant + row.constant, sum.normal + row.normal, sum.length + row.length};
  }
  return PnSurface(sum);
}

Line LineElement::line() const {
  if (point.z != 0 || direction.z != 0) throw InputError("a line element must lie in the plane z = 0");
  if (direction == Point{}) throw InputError("the direction of a line is zero");
  return {area(point, direction), {-direction.y, direction.x, 0}, length(direction)};
}

ControlLines ControlLines::of(const PhCurve& curve, const Interval& interval) {
  // In the form (3), (f z, w) is a preimage if area(z, w) = g.
  const OrientedPlane<Polynomial>& e = curve.lines();
  Vec3<Polynomial> z = half_angle(e, false);
  remove_common_factor<Polynomial>({&z.x, &z.y});
  const Polynomial f = e.length / dot(z, z), t = Polynomial::variable();
  const long m = curve.dual_degree() - std::max(z.x.degree(), z.y.degree());

  // g = q s + r, for the coordinate s of the higher degree; then r is reached with a w of lower degree than s.
  const bool first = z.x.degree() >= z.y.degree();
  const Division parts = divide(e.constant, first ? z.x : -z.y);
  Vec3<Polynomial> w = first ? Vec3<Polynomial>{0, parts.quotient} : Vec3<Polynomial>{parts.quotient, 0};
  const long k = curve.dual_degree() - m;
  std::vector<Polynomial> columns;
  for (long i = 0; i < k; ++i) columns.insert(columns.end(), {-z.y * pow(t, i), z.x * pow(t, i)});
  columns.push_back(-parts.remainder);
  const std::vector<Algebraic> factors = linear_relation(columns);
  for (long i = 0; i < k; ++i) w = w + pow(t, i) * Vec3<Polynomial>{factors[2 * i], factors[2 * i + 1]};

  const auto bezier = [&](const Polynomial& p) { return bernstein_on(p, interval, m); };
  const std::array p{bezier(f * z.x), bezier(f * z.y), bezier(w.x), bezier(w.y)};
  const auto line = [&](long i, long j) {
    const auto sum = [&](std::size_t axis) { return p[axis][i] + p[axis][j]; };
    const Line image = Preimage<Algebraic>{{sum(0), sum(1)}, {sum(2), sum(3)}}.line();
    if (image.length == 0) throw InputError("a control line is undefined; take a shorter interval");
    return image.map([&](const Algebraic& x) { return x / image.length; });
  };
  ControlLines lines;
  for (long i = 0; i <= m; ++i) {
    lines.control.push_back(line(i, i));
    if (i < m) lines.frame.push_back(line(i, i + 1));
  }
  return lines;
}

PhCurve ControlLines::curve() const {
  require_lines(*this);
  const Point start = half_angle(control[0]);
  std::vector<Preimage<Algebraic>> p{{start, across(start, height_over(control[0], start))}};
  p.reserve(control.size());
  for (std::size_t i = 0; i < frame.size(); ++i) p.push_back(next_preimage(p[i], frame[i], control[i + 1]));
  const auto blend = [&](Point Preimage<Algebraic>::*part, std::size_t axis) {
    Bernstein<Algebraic> b;
    for (const Preimage<Algebraic>& point : p) b.coefficients.push_back((point.*part)[axis]);
    return to_polynomial(b);
  };
  constexpr auto z = &Preimage<Algebraic>::z, w = &Preimage<Algebraic>::w;
  return PhCurve(Preimage<Polynomial>{{blend(z, 0), blend(z, 1)}, {blend(w, 0), blend(w, 1)}}.line());
}

std::optional<Cycle<Algebraic>> ControlLines::cycle(std::size_t i) const {
  require_lines(*this);
  if (i >= frame.size()) throw InputError("there is no frame line " + std::to_string(i));
  const auto [c, weight] = common_cycle(control[i], frame[i], control[i + 1]);
  if (weight == 0) return std::nullopt;
  return Cycle<Algebraic>{{c.x / weight, c.y / weight, 0}, c.z / weight};
}

ControlLines ControlLines::transformed(const LaguerreMap& map) const {
  ControlLines image = *this;
  for (auto* list : {&image.control, &image.frame}) {
    for (Line& e : *list) e = map(e);
  }
  return image;
}

}  // namespace canal
