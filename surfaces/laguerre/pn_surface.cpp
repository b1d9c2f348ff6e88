#include <canal/surfaces/laguerre/pn_surface.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/laguerre/detail/forms.hpp>
#include <canal/surfaces/laguerre/detail/partials.hpp>

namespace canal {

using namespace detail::laguerre;

namespace {

using Planes = OrientedPlane<MultiPolynomial>;
using Vector = Vec3<MultiPolynomial>;

/// A multiple of x_u x x_v, without a common factor; zero if x is a curve.
Vector normal_of(const HomogeneousSurface& x) {
  Vector n = cross(direction(x, 0), direction(x, 1));
  if (n != Vector{}) remove_common_factor<MultiPolynomial>({&n.x, &n.y, &n.z});
  return n;
}

HomogeneousSurface meet(const Planes& a, const Planes& b, const Planes& c) {
  auto [point, weight] = common_point(a, b, c);
  return {std::move(point), std::move(weight)};
}

/// The rulings of the envelope of e(u): the point of each that is nearest to the origin, plus v times its unit
/// vector if that is rational, and otherwise N x N' for the unit normal N.
HomogeneousSurface rulings(const Planes& e) {
  const Planes next = partial(e, 0);
  const Vector along = cross(e.normal, next.normal);
  const HomogeneousSurface foot = meet(e, next, {0, along, 0});
  const MultiPolynomial divisor = square_root(dot(along, along)).value_or(e.length * e.length);
  return {divisor * foot.point + MultiPolynomial::variable(1) * foot.weight * along, divisor * foot.weight};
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
  const bool developable = is_zero(across);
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

RationalSurface PnSurface::isotropic() const {
  if (planes_.length == planes_.normal.z) {
    throw InputError("planes with the normal (0, 0, 1) have no point in the isotropic model");
  }
  return to_isotropic(planes_.map([](const MultiPolynomial& p) { return MultiRationalFunction(p); }));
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

bool detail::laguerre::is_seen_to_fold(const Sheet& sheet, const Budget& budget) {
  // The determinant of (x, x_u, x_v, normal) in homogeneous coordinates, with the sign of x_u x x_v . normal.
  const HomogeneousSurface &x = sheet.point, &n = sheet.normal.value();
  const MultiPolynomial density = dot(cross(direction(x, 0), derivative(x.point, 1)) -
                                          derivative(x.weight, 1) * cross(derivative(x.point, 0), x.point),
                                      n.point);
  constexpr long steps = 16;
  const auto at = [](const MultiPolynomial& p, int variable, const ParameterRange& range, long i) {
    const Rational s(2 * i + 1, 2 * steps), below = (1 - s) * range.from[1] + s * range.to[1];
    return below == 0 ? 0 : substitute(p, variable, ((1 - s) * range.from[0] + s * range.to[0]) / below);
  };
  for (const ParameterBox& box : sheet.domain) {
    int side = 0;
    for (long i = 0; i < steps; ++i) {
      budget.check();
      const std::array row{at(density, 0, box.u, i), at(x.weight, 0, box.u, i), at(n.weight, 0, box.u, i)};
      for (long j = 0; j < steps; ++j) {
        int here = 1;
        for (const MultiPolynomial& p : row) here *= sign(at(p, 1, box.v, j).leading());
        if (here * side < 0) return true;
        if (here != 0) side = here;
      }
    }
  }
  return false;
}

}  // namespace canal
