#pragma once
// The unit normals along the contour of one span, in its parameter s. [Bizzarri 2014, (4.28)]

#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/contour/detail/direction_data.hpp>

namespace canal::detail::contour {

/// The normals are (middle +- sqrt(discriminant) * spread) / weight, for polynomials P of any kind.
template <class P>
struct ContourTerms {
  Vec3<P> spread, middle;
  P weight, discriminant;

  /// For the hodograph (w, e) and a constant v of any length.
  ContourTerms(const Vec3<P>& w, const P& e, const Vec3<P>& v)
      : spread(cross(v, w)),
        middle(e * cross(v, spread)),
        weight(dot(spread, spread)),
        discriminant(weight - e * e * dot(v, v)) {}
};

ContourTerms<Polynomial> contour_terms(const Hodograph& hodograph, const Point& v);

/// The monic q with p = c q^2 for a constant c > 0, if there is one; zero for zero.
std::optional<Polynomial> monic_square_root(const Polynomial& p);

bool has_rational_contour(const Hodograph& hodograph, const SurdVector& v);

using EnclosedNormal = Homogeneous<PolynomialOver<Ball>>;

/// Both branches in lowest terms, with weights that are positive on all of R. Branch 0 takes the root of the
/// discriminant that is positive just after s = 0.
class SpanNormals {
 public:
  /// Requires that the contour is rational if it is real at all, and is empty if it is not.
  static std::shared_ptr<const SpanNormals> make(const Hodograph& hodograph, const Direction& direction);

  const Direction& direction() const { return direction_; }
  /// With 128 bits or more.
  const EnclosedNormal& enclosed(int branch) const { return enclosed_.at(branch); }
  /// Empty if the precision is too low.
  std::optional<EnclosedNormal> enclose(int branch, long precision) const;
  const Homogeneous<Polynomial>& exact(int branch) const;

  SpanNormals(Hodograph hodograph, Direction direction)
      : hodograph_(std::move(hodograph)), direction_(std::move(direction)) {}

 private:
  Hodograph hodograph_;
  Direction direction_;
  long generic_precision_ = 0;  // at which balls prove the degrees; 0 if they do not
  std::array<EnclosedNormal, 2> enclosed_;
  mutable std::array<std::once_flag, 2> once_;
  mutable std::array<Homogeneous<Polynomial>, 2> exact_;
};

}  // namespace canal::detail::contour
