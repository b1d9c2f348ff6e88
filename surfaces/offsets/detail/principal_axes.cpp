#include <canal/surfaces/offsets/detail/principal_axes.hpp>

#include <canal/core/error.hpp>

namespace canal::detail::offsets {
namespace {

template <class T>
using Symmetric = Vec3<Vec3<T>>;

template <class T>
Symmetric<T> adjugate_of(const Symmetric<T>& m) {
  return {cross(m.y, m.z), cross(m.z, m.x), cross(m.x, m.y)};
}

/// Requires an invertible matrix.
Vec3<Algebraic> solution(const Symmetric<Algebraic>& m, const Vec3<Algebraic>& right) {
  const Symmetric<Algebraic> adjugate = adjugate_of(m);
  return adjugate.map([&](const Vec3<Algebraic>& row) { return dot(row, right); }) / dot(m.x, adjugate.x);
}

/// For a simple eigenvalue, each row is its eigenvector times that vector's coordinate in the row.
template <class Numbers>
Symmetric<typename Numbers::Number> eigenvectors(const Quadric& quadric, int axis, Numbers& numbers) {
  auto m = quadric.matrix.map(
      [&](const Vec3<Algebraic>& row) { return row.map([&](const Algebraic& x) { return numbers(x); }); });
  const auto eigenvalue = numbers(quadric.eigenvalues[quadric.which[axis]]);
  for (int i = 0; i < 3; ++i) m[i][i] -= eigenvalue;
  return adjugate_of(m);
}

int find_pivot(const Quadric& quadric, int axis, const Budget& budget) {
  for (BallNumbers balls{64}; balls.precision <= budget.precision; balls.precision *= 2) {
    budget.check();
    const Symmetric<Ball> m = eigenvectors(quadric, axis, balls);
    for (int i = 0; i < 3; ++i) {
      if (is_positive(4 * abs(m[i][i]) - abs(m.x.x + m.y.y + m.z.z))) return i;
    }
  }
  throw BudgetError("the precision limit was reached while finding the axes of the quadric");
}

[[noreturn]] void refuse_type(const std::string& type, const std::string& reason) {
  throw InputError("the quadric is " + type + ": " + reason);
}

const std::string no_points = "it has no real points", no_surface = "it is not a surface",
                  only_revolution = "only cones and cylinders of revolution have rational offsets",
                  only_planes = "the offset of a plane is a parallel plane";

void read_coefficients(Quadric& q, const MultiPolynomial& equation) {
  if (equation.variable_count() > 3) throw InputError("a quadric has only the variables x, y and z");
  if (equation.degree() != 2) {
    throw InputError("the equation " +
                     (equation.degree() == 1  ? std::string("is that of a plane")
                      : equation.degree() < 1 ? std::string("is constant")
                                              : "has degree " + std::to_string(equation.degree())) +
                     ", and a quadric has degree 2");
  }
  for (const MultiPolynomial::Term& term : equation.terms()) {
    std::vector<int> axes;
    for (int i = 0; i < 3; ++i) axes.insert(axes.end(), term.exponents[i], i);
    if (axes.empty()) {
      q.constant = term.coefficient;
    } else if (axes.size() == 1) {
      q.linear[axes[0]] = term.coefficient / 2;
    } else {
      q.matrix[axes[0]][axes[1]] = q.matrix[axes[1]][axes[0]] = term.coefficient / (axes[0] == axes[1] ? 1 : 2);
    }
  }
}

/// Returns the signs of the eigenvalues, ascending and with multiplicity, and sets `which` in that order.
std::array<int, 3> find_eigenvalues(Quadric& q, const Budget& budget) {
  const Symmetric<Algebraic> adjugate = adjugate_of(q.matrix);
  q.eigenvalues = real_roots(
      Polynomial::from_coefficients({-dot(q.matrix.x, adjugate.x), adjugate.x.x + adjugate.y.y + adjugate.z.z,
                                     -(q.matrix.x.x + q.matrix.y.y + q.matrix.z.z), 1}),
      budget);
  std::array<int, 3> signs{};
  for (int i = 0, axis = 0; axis < 3; ++i) {
    for (long copy = 0; copy < q.eigenvalues[i].multiplicity(); ++copy, ++axis) {
      q.which[axis] = i;
      signs[axis] = q.eigenvalues[i].compare(0);
    }
  }
  return signs;
}

void classify_central(Quadric& q, bool is_definite) {
  q.origin = solution(q.matrix, -q.linear);
  q.level = -(q.constant + dot(q.linear, q.origin));
  if (is_definite) {
    if (q.level < 0) refuse_type("an imaginary ellipsoid", no_points);
    if (q.level == 0) refuse_type("a single point", no_surface);
    q.type = q.eigenvalues.size() == 1 ? QuadricType::sphere : QuadricType::ellipsoid;
    return;
  }
  q.which = {q.which[1], q.which[2], q.which[0]};
  q.type = q.level > 0 ? QuadricType::one_sheet : q.level < 0 ? QuadricType::two_sheets : QuadricType::cone;
  if (q.type == QuadricType::cone && q.is_simple(0)) refuse_type("an elliptic cone", only_revolution);
}

void classify_of_rank_two(Quadric& q, bool is_definite) {
  q.which = {q.which[is_definite ? 1 : 0], q.which[2], q.which[is_definite ? 0 : 1]};
  const Symmetric<Algebraic> adjugate = adjugate_of(q.matrix);
  const Vec3<Algebraic> axis = adjugate[adjugate.x.x != 0 ? 0 : adjugate.y.y != 0 ? 1 : 2];
  const Algebraic slope = dot(q.linear, axis), square = dot(axis, axis);
  // The point of the axis in the plane through 0 across it.
  const Vec3<Algebraic> across = q.linear - slope / square * axis;
  q.origin = solution(q.matrix + axis.map([&](const Algebraic& x) { return x * axis; }), -across);
  q.level = -(q.constant + dot(q.linear, q.origin));
  if (slope != 0) {
    q.type = is_definite ? QuadricType::bowl : QuadricType::saddle;
    q.origin = q.origin + q.level / (2 * slope) * axis;
    q.level = slope * slope / square;
    q.opening = Algebraic(-sign(slope)) * axis;
    return;
  }
  if (!is_definite && q.level == 0) refuse_type("a pair of crossing planes", only_planes);
  if (!is_definite) refuse_type("a hyperbolic cylinder", only_revolution);
  if (q.level < 0) refuse_type("an imaginary cylinder", no_points);
  if (q.level == 0) refuse_type("a line", no_surface);
  if (q.is_simple(0)) refuse_type("an elliptic cylinder", only_revolution);
  q.type = QuadricType::cylinder;
}

[[noreturn]] void refuse_rank_one(const Quadric& q) {
  for (int i = 0; i < 3; ++i) {
    if (cross(q.matrix[i], q.linear) == Vec3<Algebraic>{}) continue;
    refuse_type("a parabolic cylinder", "it is developable, and its offsets are those of a plane curve");
  }
  const int gap = sign(dot(q.linear, q.linear) / (q.matrix.x.x + q.matrix.y.y + q.matrix.z.z) - q.constant);
  if (gap < 0) refuse_type("a pair of imaginary planes", no_points);
  refuse_type(gap == 0 ? "a double plane" : "a pair of parallel planes", only_planes);
}

}  // namespace

Quadric Quadric::of(const MultiPolynomial& equation, const Budget& budget) {
  Quadric q;
  read_coefficients(q, equation);
  const std::array<int, 3> signs = find_eigenvalues(q, budget);
  if (signs[0] + signs[1] + signs[2] < 0) return of(-equation, budget);
  const auto zeros = std::ranges::count(signs, 0);
  if (zeros == 2) refuse_rank_one(q);
  zeros == 0 ? classify_central(q, signs[0] > 0) : classify_of_rank_two(q, signs[0] == 0);
  for (int axis = 0; axis < 3; ++axis) {
    if (q.is_simple(axis)) q.pivot[axis] = find_pivot(q, axis, budget);
  }
  return q;
}

Algebraic FieldNumbers::operator()(const Algebraic& x) {
  const FieldElement* element = FieldElement::of(x);
  if (!element) return x;
  if (element->field->degree() <= most_) field_ = join(field_, element->field, budget_);
  if (element->field->degree() > most_ || field_->degree() > most_) throw BudgetError("the field is too large");
  return FieldElement::make(field_, coordinates(x, field_));
}

Algebraic FieldNumbers::root(const Algebraic& x) {
  budget_.check();
  // The root of an irrational number seldom lies in the field, and is costly to look for. Over a cubic field, a
  // quadric needs at least three of them.
  if (!x.is_rational() && field_ && (field_->degree() == 3 ? 8 : 2) * field_->degree() > most_)
    throw BudgetError("the field is too large");
  return (*this)(sqrt(x));
}

template <class Numbers>
Vec3<Vec3<typename Numbers::Number>> principal_frame(const Quadric& quadric, Numbers& numbers) {
  using Vector = Vec3<typename Numbers::Number>;
  if (quadric.type == QuadricType::sphere) return {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const auto unit = [&](const Vector& v) { return v / numbers.root(dot(v, v)); };
  const auto along = [&](int axis) {
    const int pivot = quadric.pivot[axis];
    const Vector v = eigenvectors(quadric, axis, numbers)[pivot];
    return unit(v / v[pivot]);
  };
  const int first = quadric.is_simple(2) ? 2 : 0, second = (first + 1) % 3;
  Vec3<Vector> frame;
  frame[first] = quadric.is_paraboloid()
                     ? unit(quadric.opening.map([&](const Algebraic& x) { return numbers(x); }))
                     : along(first);
  Vector other;
  other[(quadric.pivot[first] + 1) % 3] = 1;
  frame[second] =
      quadric.is_simple(second) ? along(second) : unit(cross(cross(frame[first], other), frame[first]));
  frame[(first + 2) % 3] = cross(frame[first], frame[second]);
  return frame;
}

template Vec3<Vec3<Ball>> principal_frame(const Quadric&, BallNumbers&);
template Vec3<Vec3<Algebraic>> principal_frame(const Quadric&, FieldNumbers&);

}  // namespace canal::detail::offsets
