#include <canal/surfaces/laguerre/pn_surface.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/laguerre/detail/forms.hpp>

namespace canal {

using detail::laguerre::cleared;
using detail::laguerre::reduced;
using detail::laguerre::remove_common_factor;

namespace {

using Planes = OrientedPlane<MultiPolynomial>;
using Vector = Vec3<MultiPolynomial>;

Planes partial(const Planes& e, int variable) {
  return e.map([&](const MultiPolynomial& p) { return derivative(p, variable); });
}

/// A multiple of the partial derivative of x.
Vector direction(const HomogeneousSurface& x, int variable) {
  return x.weight * derivative(x.point, variable) - derivative(x.weight, variable) * x.point;
}

/// A multiple of x_u x x_v, without a common factor; zero if x is a curve.
Vector normal_of(const HomogeneousSurface& x) {
  Vector n = cross(direction(x, 0), direction(x, 1));
  if (n != Vector{}) remove_common_factor<MultiPolynomial>({&n.x, &n.y, &n.z});
  return n;
}

/// The common point of three planes, by Cramer's rule.
HomogeneousSurface meet(const Planes& a, const Planes& b, const Planes& c) {
  const Vector bc = cross(b.normal, c.normal);
  return {cross(a.normal, b.constant * c.normal - c.constant * b.normal) - a.constant * bc, dot(a.normal, bc)};
}

/// The rulings of the envelope of e(u): the point of each that is nearest to the origin, plus v times N x N'
/// for the unit normal N.
HomogeneousSurface rulings(const Planes& e) {
  const Planes next = partial(e, 0);
  const Vector along = cross(e.normal, next.normal);
  const HomogeneousSurface foot = meet(e, next, {0, along, 0});
  const MultiPolynomial square = e.length * e.length;
  return {square * foot.point + MultiPolynomial::variable(1) * foot.weight * along, square * foot.weight};
}

}  // namespace

PnSurface::PnSurface(const Planes& planes) {
  if (planes.normal == Vector{}) throw InputError("the planes have no normal: it is zero throughout");
  if (planes.length == 0) throw InputError("the length of the planes' normal is given as zero");
  planes_ = reduced(planes);
  if (dot(planes_.normal, planes_.normal) != planes_.length * planes_.length) {
    throw InputError("the planes' normal does not have the given length");
  }
}

PnSurface::PnSurface(const OrientedPlane<MultiRationalFunction>& planes) : PnSurface(cleared(planes)) {}

PnSurface PnSurface::from_isotropic(const RationalSurface& y) {
  const HomogeneousSurface form = HomogeneousSurface::of(y);
  return PnSurface(canal::from_isotropic(form.point, form.weight));
}

PnSurface PnSurface::from_dual(const MultiPolynomial& a, const MultiPolynomial& b, const MultiPolynomial& c,
                               const MultiPolynomial& f, const MultiPolynomial& g) {
  const Planes sphere = canal::from_isotropic(Vector{a, b, 0}, c);
  return PnSurface(Planes{g, f * sphere.normal, f * sphere.length});
}

PnSurface PnSurface::from_mirror(const RationalSurface& mirror) {
  const HomogeneousSurface x = HomogeneousSurface::of(mirror);
  Vector n = normal_of(x);
  if (n == Vector{}) {
    const Vector t = direction(x, 0);
    if (direction(x, 1) != Vector{} || t == Vector{}) {
      throw InputError("a mirror must be a surface, or a curve in the first parameter");
    }
    // The pencil of planes through each tangent: the vertical one at v = 0, and the one across it at infinity.
    const Vector side{t.y, -t.x, 0};
    const MultiPolynomial v = MultiPolynomial::variable(1);
    n = x.weight * x.weight * side + v * cross(side, t);
  }
  if (n.z == 0) throw InputError("the mirror is parallel to the light, and reflects none of it");
  return PnSurface(anticaustic(-dot(n, x.point), x.weight * n));
}

PnSurface PnSurface::from_points(const RationalSurface& x) {
  const HomogeneousSurface form = HomogeneousSurface::of(x);
  const Vector n = normal_of(form);
  if (n == Vector{}) throw InputError("the parametrization traces a curve or a point, not a surface");
  const auto length = square_root(dot(n, n));
  if (!length) throw InputError("the parametrization is not PN: the length of its normal is not rational");
  return PnSurface(Planes{-dot(n, form.point), form.weight * n, form.weight * *length});
}

HomogeneousSurface PnSurface::points(const Budget& budget) const {
  const Planes across = partial(planes_, 1);
  const bool developable = across == Planes{0, {}, 0};
  HomogeneousSurface x = developable ? rulings(planes_) : meet(planes_, partial(planes_, 0), across);
  if (x.weight == 0) {
    throw InputError(developable ? "the planes are all parallel, so they envelop no surface"
                                 : "the planes' normals cover only a curve of directions, so they envelop no "
                                   "surface; give a developable by planes in the first parameter alone");
  }
  budget.check();
  remove_common_factor<MultiPolynomial>({&x.weight, &x.point.x, &x.point.y, &x.point.z});
  budget.check();
  const MultiPolynomial weight = primitive(x.weight);
  return {MultiPolynomial(weight.leading() / x.weight.leading()) * x.point, weight};
}

PnSurface PnSurface::offset(const MultiPolynomial& distance) const {
  if (distance.degree(0) > 0 || distance.degree(1) > 0) {
    throw InputError("the distance of an offset must not depend on the parameters");
  }
  PnSurface result = *this;
  result.planes_.constant -= distance * planes_.length;
  return result;
}

PnSurface PnSurface::transformed(const LaguerreMap& map) const {
  PnSurface result;
  result.planes_ = map(planes_);
  return result;
}

PnSurface PnSurface::inverted(const Point& centre, const Algebraic& radius_squared,
                              const Budget& budget) const {
  if (radius_squared == 0) throw InputError("the sphere of an inversion needs a radius other than zero");
  const RationalSurface x = points(budget).reduced();
  if (x == RationalSurface{centre.x, centre.y, centre.z}) {
    throw InputError("the surface is a single point, the centre of the inversion");
  }
  return PnSurface(detail::laguerre::inverted(x, normal().reduced(), centre, radius_squared));
}

}  // namespace canal
