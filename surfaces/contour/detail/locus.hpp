#pragma once
// Sets of directions that linear and quadratic equations cut out, in exact arithmetic.

#include <canal/surfaces/contour/detail/direction_data.hpp>

namespace canal::detail::contour {

/// A symmetric 3 x 3 matrix, and so a quadratic form.
using Form = std::array<Point, 3>;

Point operator*(const Form& form, const Point& v);
/// a + factor * b
Form combination(const Form& a, const Algebraic& factor, const Form& b);
/// The form (p . v)(q . v).
Form form_of(const Point& p, const Point& q);
/// The form factor * |v|^2.
Form scalar_form(const Algebraic& factor);
Form adjugate(const Form& form);
/// Zero for the zero form.
Point nonzero_row(const Form& form);
/// The singular forms a + x b for real x. Requires that b is regular.
std::vector<Form> singular_members(const Form& a, const Form& b, const Budget& budget);

/// The directions that are orthogonal to all `normals` and zeros of all `forms`.
struct Locus {
  std::vector<Point> normals{};
  std::vector<Form> forms{};

  bool holds(const SurdVector& axis) const;
};

/// A union of loci, in irreducible real parts.
struct Components {
  std::vector<SurdVector> axes{};
  /// Each has one normal, or one regular indefinite form, or neither.
  std::vector<Locus> families{};

  void add(Locus locus, const Budget& budget);
};

}  // namespace canal::detail::contour
