#pragma once
// From a field of cycles and unit normals to the points and planes of all its offsets.

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/surfaces/laguerre/models.hpp>
#include <canal/surfaces/offsets/detail/form.hpp>

namespace canal::detail::offsets {

/// The functions, by name, from which a checker can tell where on the input a point of the surface comes from.
template <class T>
using Witnesses = std::vector<std::pair<std::string, Forms<T>>>;

/// For each (u, v), a cycle (m, r) and the unit normal q in which it touches the surface:
///
///     m = centre / (shared weight),    r = radius / weight,    q = normal / (shared length),
///     m . q + r = support / (support_weight shared length).
template <class T>
struct Elements {
  Vec3<Form<T>> centre{};
  Form<T> radius{}, weight = 1;
  Vec3<Form<T>> normal{};
  Form<T> length = 1, shared = 1;
  Form<T> support{}, support_weight = 1;
  /// A quotient of two forms, quadratic in v, that runs from 0 to 1 over the part that is asked for.
  Forms<T> level{};
  Witnesses<T> witnesses{};

  Forms<T> unit_normal() const { return {normal.x, normal.y, normal.z, shared * length}; }
};

/// The offset at the distance d has the points (point + d step) / point[3], and the planes with the constant
/// plane[0] + d plane[5], the normal plane[1..3] and the length plane[4].
template <class T>
struct Chart {
  Forms<T> point, step, normal, plane, level;
  Witnesses<T> witnesses;
};

/// The points m + (r + d) q. T is Algebraic or Ball.
template <class T>
Chart<T> chart_of(const Elements<T>& e);
/// The same after a Laguerre transformation, whose numbers `lift` takes into T.
template <class T>
Chart<T> chart_of(const Elements<T>& e, const LaguerreMap& map, const std::function<T(const Algebraic&)>& lift);

Chart<Ball> to_balls(const Chart<Algebraic>& chart, long precision);
MultiPolynomial expanded(const Form<Algebraic>& f);

/// Expands that q is a unit vector, and that its plane touches the cycle and the cycle's neighbours in u and v.
/// So q is normal to every offset. Throws Error otherwise.
void require_identities(const Elements<Algebraic>& e);

/// A change of parameters: u = u[0] / u[1], and v = v[0] / v[1].
struct Warp {
  std::array<Form<Ball>, 2> u, v;
};

Forms<Ball> warped(const Forms<Ball>& forms, const Warp& warp);

}  // namespace canal::detail::offsets
