#include <canal/surfaces/contour/detail/locus.hpp>

#include <canal/algebra/roots.hpp>

namespace canal::detail::contour {
namespace {

constexpr long filter_precision = 512;

Point coordinate_axis(std::size_t i) {
  Point axis;
  axis[i] = 1;
  return axis;
}

/// 3 for the zero vector.
std::size_t first_nonzero(const Point& v) { return v.x != 0 ? 0 : v.y != 0 ? 1 : v.z != 0 ? 2 : 3; }

/// The zeros of a form in the plane of p and q. Empty if it vanishes on the whole plane.
std::optional<std::vector<SurdVector>> zeros_in_plane(const Form& form, const Point& p, const Point& q) {
  const Point image = form * p;
  const Algebraic a = dot(image, p), b = dot(image, q), c = dot(form * q, q);
  if (a == 0 && b == 0 && c == 0) return std::nullopt;
  if (a == 0 && b == 0) return std::vector<SurdVector>{{p}};
  if (a == 0) return std::vector<SurdVector>{{p}, {2 * b * q - c * p}};
  const Algebraic discriminant = b * b - a * c;
  const Point middle = a * q - b * p;
  if (sign(discriminant) < 0) return std::vector<SurdVector>{};
  if (discriminant == 0) return std::vector<SurdVector>{{middle}};
  return std::vector<SurdVector>{{middle, p, discriminant}, {middle, -p, discriminant}};
}

bool is_zero_of(const std::vector<Form>& forms, const Point& v) {
  return std::ranges::all_of(forms, [&](const Form& form) { return dot(form * v, v) == 0; });
}

void add_in_plane(Components& parts, const Point& normal, std::vector<Form> forms) {
  const std::size_t i = first_nonzero(normal);
  const Point p = cross(normal, coordinate_axis((i + 1) % 3)), q = cross(normal, coordinate_axis((i + 2) % 3));
  while (!forms.empty()) {
    const auto zeros = zeros_in_plane(forms.back(), p, q);
    forms.pop_back();
    if (!zeros) continue;
    for (const SurdVector& zero : *zeros) {
      if (forms.empty() || Locus{{}, forms}.holds(zero)) parts.axes.push_back(zero);
    }
    return;
  }
  parts.families.push_back({{normal}});
}

/// The real zeros of a singular form that is not zero: one or two planes, or a line.
std::vector<std::vector<Point>> split(const Form& form) {
  const Point vertex = nonzero_row(adjugate(form));
  if (vertex == Point{}) return {{nonzero_row(form)}};
  const std::size_t i = first_nonzero(vertex), j = (i + 1) % 3, k = (i + 2) % 3;
  const std::vector<SurdVector> zeros = zeros_in_plane(form, coordinate_axis(j), coordinate_axis(k)).value();
  if (zeros.empty()) return {{form[j], form[k]}};
  const Algebraic root = sqrt(zeros[0].radicand);
  const auto plane = [&](const SurdVector& v) { return cross(vertex, v.base + root * v.extra); };
  return {{plane(zeros[0])}, {plane(zeros[1])}};
}

}  // namespace

Point operator*(const Form& form, const Point& v) {
  return {dot(form[0], v), dot(form[1], v), dot(form[2], v)};
}

Form combination(const Form& a, const Algebraic& factor, const Form& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

Form form_of(const Point& p, const Point& q) {
  const auto row = [&](std::size_t i) { return Algebraic(Rational(1, 2)) * (p[i] * q + q[i] * p); };
  return {row(0), row(1), row(2)};
}

Form scalar_form(const Algebraic& factor) { return {{{factor, 0, 0}, {0, factor, 0}, {0, 0, factor}}}; }

Form adjugate(const Form& form) {
  return {cross(form[1], form[2]), cross(form[2], form[0]), cross(form[0], form[1])};
}

Point nonzero_row(const Form& form) {
  return form[0] != Point{} ? form[0] : form[1] != Point{} ? form[1] : form[2];
}

std::vector<Form> singular_members(const Form& a, const Form& b, const Budget& budget) {
  const auto row = [&](std::size_t i) {
    const auto entry = [&](std::size_t j) { return Polynomial::from_coefficients({a[i][j], b[i][j]}); };
    return Vec3<Polynomial>{entry(0), entry(1), entry(2)};
  };
  std::vector<Form> members;
  for (const RealRoot& root : real_roots(dot(row(0), cross(row(1), row(2))), budget))
    members.push_back(combination(a, root.value(), b));
  return members;
}

bool Locus::holds(const SurdVector& axis) const {
  // Balls settle most cases, and spare the number field of the axis.
  const Vec3<Ball> unit = axis.unit(filter_precision);
  const auto times_unit = [&](const Point& p) {
    return dot(p.map([](const Algebraic& x) { return to_ball(x, filter_precision); }), unit);
  };
  const auto misses_plane = [&](const Point& normal) { return is_nonzero(times_unit(normal)); };
  const auto misses_cone = [&](const Form& form) {
    return is_nonzero(dot({times_unit(form[0]), times_unit(form[1]), times_unit(form[2])}, unit));
  };
  if (std::ranges::any_of(normals, misses_plane) || std::ranges::any_of(forms, misses_cone)) return false;
  const Point v = axis.exact();
  return std::ranges::all_of(normals, [&](const Point& normal) { return dot(normal, v) == 0; }) &&
         is_zero_of(forms, v);
}

void Components::add(Locus locus, const Budget& budget) {
  budget.check();
  auto& normals = locus.normals;
  auto& forms = locus.forms;
  std::erase(normals, Point{});
  std::erase(forms, Form{});
  for (std::size_t i = 1; i < normals.size(); ++i) {
    const Point line = cross(normals[0], normals[i]);
    if (line == Point{}) continue;
    const auto holds_line = [&](const Point& normal) { return dot(normal, line) == 0; };
    if (std::all_of(normals.begin() + i + 1, normals.end(), holds_line) && is_zero_of(forms, line))
      axes.push_back({line});
    return;
  }
  if (!normals.empty()) return add_in_plane(*this, normals[0], std::move(forms));
  if (forms.empty()) return families.push_back({});

  const Form last = forms.back(), minors = adjugate(last);
  const Algebraic determinant = dot(last[0], minors[0]);
  if (determinant == 0) {
    forms.pop_back();
    for (const std::vector<Point>& part : split(last)) add({part, forms}, budget);
  } else if (forms.size() > 1) {
    // Two cones meet where one of them meets a singular member of their pencil.
    std::swap(forms.front(), forms.back());
    forms.back() = singular_members(forms.back(), last, budget).front();
    add(std::move(locus), budget);
  } else if (sign(minors[2].z) <= 0 || sign(last[0].x * determinant) <= 0) {  // not definite
    families.push_back(std::move(locus));
  }
}

}  // namespace canal::detail::contour
