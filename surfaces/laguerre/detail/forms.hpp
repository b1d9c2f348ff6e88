#pragma once
// Homogeneous coordinates, for polynomials in one variable or in several.

#include <canal/surfaces/laguerre/models.hpp>

#include <algorithm>
#include <vector>

namespace canal::detail::laguerre {

/// Divides polynomials, not all zero, by their gcd.
template <class P>
void remove_common_factor(std::vector<P*> parts) {
  // The lowest degrees first: most often they prove at once that there is none.
  std::ranges::stable_sort(parts, {}, [](const P* p) { return p->degree(); });
  P common;
  for (const P* p : parts) {
    common = gcd(common, *p);
    if (common.degree() == 0) return;
  }
  for (P* p : parts) *p = *p / common;
}

/// The coordinates of a plane, without a common factor.
template <class P>
OrientedPlane<P> reduced(OrientedPlane<P> e) {
  remove_common_factor<P>({&e.constant, &e.normal.x, &e.normal.y, &e.normal.z, &e.length});
  return e;
}

/// Rational functions times their least common denominator.
template <class F>
auto cleared_list(const std::vector<F>& functions) {
  auto common = functions.front().denominator();
  for (const F& f : functions) common = common * (f.denominator() / gcd(common, f.denominator()));
  std::vector<decltype(common)> result;
  result.reserve(functions.size());
  for (const F& f : functions) result.push_back(f.numerator() * (common / f.denominator()));
  return result;
}

template <class F>
auto cleared(const OrientedPlane<F>& e) {
  const auto c = cleared_list<F>({e.constant, e.normal.x, e.normal.y, e.normal.z, e.length});
  return OrientedPlane<typename decltype(c)::value_type>{c[0], {c[1], c[2], c[3]}, c[4]};
}

/// The common point of three planes by Cramer's rule, with its weight. Their lengths play no part.
template <class T>
std::pair<Vec3<T>, T> common_point(const OrientedPlane<T>& a, const OrientedPlane<T>& b,
                                   const OrientedPlane<T>& c) {
  const Vec3<T> bc = cross(b.normal, c.normal);
  return {cross(a.normal, b.constant * c.normal - c.constant * b.normal) - a.constant * bc, dot(a.normal, bc)};
}

/// The cycle in z = 0 that has contact 0 with three lines, as (x, y, radius), with its weight.
template <class T>
std::pair<Vec3<T>, T> common_cycle(const OrientedPlane<T>& a, const OrientedPlane<T>& b,
                                   const OrientedPlane<T>& c) {
  const auto cyclographic = [](const OrientedPlane<T>& e) {
    return OrientedPlane<T>{e.constant, {e.normal.x, e.normal.y, e.length}};
  };
  return common_point(cyclographic(a), cyclographic(b), cyclographic(c));
}

/// The oriented tangent plane of the inverse of a surface, from its point x and unit normal n.
template <class F>
OrientedPlane<F> inverted(const Vec3<F>& x, const Vec3<F>& n, const Vec3<Algebraic>& centre,
                          const Algebraic& radius_squared) {
  // The differential of an inversion is a multiple of the reflection along the ray.
  const Vec3<F> c{centre.x, centre.y, centre.z}, ray = x - c;
  const F square = dot(ray, ray), height = dot(n, ray);
  const Vec3<F> normal = square * n - (height + height) * ray;
  return {F(radius_squared) * height - dot(normal, c), normal, square};
}

}  // namespace canal::detail::laguerre
