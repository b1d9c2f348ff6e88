// The quadratic normal field of a cubic. [Peternell & Pottmann 1997, section 3.1]

#include <canal/surfaces/constructions/known_curve.hpp>

#include <canal/algebra/detail/square_roots.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {
namespace {

using Matrix = Vec3<Point>;  // of rows

Vec3<Polynomial> constant(const Point& p) { return {p.x, p.y, p.z}; }

std::vector<Algebraic*> with_coordinates(std::vector<Algebraic*> numbers,
                                         std::initializer_list<Point*> points) {
  for (Point* p : points) numbers.insert(numbers.end(), {&p->x, &p->y, &p->z});
  return numbers;
}

/// The eigenvalues of a symmetric matrix, in increasing order. The numbers `beside` move to their field.
Point eigenvalues(const Matrix& matrix, std::vector<Algebraic*> beside) {
  Vec3<Vec3<Polynomial>> shifted = matrix.map(constant);
  for (int i = 0; i < 3; ++i) shifted[i][i] -= Polynomial::variable();
  const Polynomial characteristic = monic(dot(shifted.x, cross(shifted.y, shifted.z)));
  Algebraic largest = real_roots(characteristic).back().value();
  const Polynomial rest = characteristic / (Polynomial::variable() - largest);
  Algebraic mean = -rest[1] / 2;
  beside.insert(beside.end(), {&largest, &mean});
  const Algebraic gap = detail::sqrt_beside(mean * mean - rest[0], beside);
  return {mean - gap, mean + gap, largest};
}

/// Requires a simple eigenvalue.
Point eigenvector(Matrix matrix, const Algebraic& value) {
  for (int i = 0; i < 3; ++i) matrix[i][i] -= value;
  Point result;
  for (int i = 0; result == Point{}; ++i) result = cross(matrix[i], matrix[(i + 1) % 3]);
  return result;
}

}  // namespace

Weighted<Polynomial> cubic_pipe_normal(const Curve& m) {
  for (int i = 0; i < 3; ++i) {
    if (!m[i].is_polynomial() || m[i].degree() > 3) throw InputError("the spine is not a polynomial cubic");
  }
  Vec3<Polynomial> tangent = detail::Cleared<Polynomial>(detail::moving_tangent(m)).numerator;
  const auto coefficient = [&](long i) { return tangent.map([&](const Polynomial& p) { return p[i]; }); };
  Point a = coefficient(0), b = coefficient(1), c = coefficient(2);
  if (dot(a, cross(b, c)) == 0) {
    for (const Point& n : {cross(a, b), cross(b, c), cross(c, a)}) {
      if (n != Point{}) return {constant(normalized(n)), 1};
    }
    return {constant(normalized(detail::perpendicular(a != Point{} ? a : b != Point{} ? b : c))), 1};
  }

  // The planes x . m'(t) = 0 touch the cone 4 (a . x)(c . x) = (b . x)^2, which has one positive eigenvalue.
  Matrix cone;
  for (int i = 0; i < 3; ++i) cone[i] = 2 * a[i] * c + 2 * c[i] * a - b[i] * b;
  const Point l = eigenvalues(cone, with_coordinates({}, {&a, &b, &c, &cone.x, &cone.y, &cone.z}));
  Point axis = eigenvector(cone, l[2]), major = l[0] == l[1] ? axis : eigenvector(cone, l[1]),
        dual = axis / dot(axis, axis);

  // A plane normal to the axis cuts it in an ellipse. The feet of the perpendiculars from a focus to the
  // ellipse's tangents lie on its major circle, and the plane is placed so that this circle is on the unit
  // sphere.
  Algebraic height = l[1] / ((l[1] - l[2]) * dot(axis, axis)),
            aside = l[2] * (l[1] - l[0]) / (l[0] * (l[1] - l[2]) * dot(major, major)),  // both squared, so far
      kappa = l[0] * (l[2] - l[1]) / (l[1] * l[2]);
  const auto all = with_coordinates({&height, &aside, &kappa}, {&a, &b, &c, &axis, &major, &dual});
  for (Algebraic* length : {&height, &aside}) *length = detail::sqrt_beside(*length, all);
  for (int i = 0; i < 3; ++i) tangent[i] = Polynomial::from_coefficients({a[i], b[i], c[i]});
  const auto focus = constant(height * axis + aside * major),
             other_focus = constant(height * axis - aside * major);

  // The foot is focus - (m' . focus) across / |across|^2, and |across|^2 = kappa (m' . focus)(m' .
  // other_focus).
  const Vec3<Polynomial> across = tangent - dot(tangent, constant(axis)) * constant(dual);
  const Polynomial weight = kappa * dot(tangent, other_focus);
  return {weight * focus - across, weight};
}

}  // namespace canal
