#pragma once
// Rational surfaces with rational offsets, held as their oriented tangent planes.
// Equation numbers are those of [Peternell & Pottmann 1998].

#include <canal/surfaces/laguerre/models.hpp>
#include <canal/surfaces/patchwork/patchwork.hpp>

namespace canal {

/// A surface with a Pythagorean normal, in dual form: the envelope of a rational family of oriented planes.
///
/// The parameters are the variables 0 and 1. Any later variable is a symbolic constant, such as a distance. If
/// variable 1 does not occur in the planes, the surface is developable and that variable runs along its
/// rulings.
///
///     const auto cyclide = PnSurface::from_isotropic(parse_surface("u, v, u^2 - v^2"));
///     cyclide.offset(MultiPolynomial::variable(2)).points();  // all its offsets at once
class PnSurface {
 public:
  /// Removes any common factor. Throws InputError unless |normal|^2 = length^2 is an identity other than 0 = 0.
  explicit PnSurface(const OrientedPlane<MultiPolynomial>& planes);
  explicit PnSurface(const OrientedPlane<MultiRationalFunction>& planes);

  /// Theorem 1.9: the surface that a rational surface of the isotropic model stands for. A curve, in variable
  /// 0, gives a developable.
  static PnSurface from_isotropic(const RationalSurface& y);
  /// The dual form (5), (g, 2acf, 2bcf, (a^2 + b^2 - c^2) f), of length (a^2 + b^2 + c^2) f.
  static PnSurface from_dual(const MultiPolynomial& a, const MultiPolynomial& b, const MultiPolynomial& c,
                             const MultiPolynomial& f, const MultiPolynomial& g);
  /// Theorem 1.4: the anticaustic of a mirror for light that falls along the z axis. A mirror curve, in
  /// variable 0, gives a canal surface that touches z = 0, with its circles along variable 1.
  static PnSurface from_mirror(const RationalSurface& mirror);
  /// The tangent planes of x, with x_u x x_v or its opposite as the normal. Throws InputError unless x is PN.
  static PnSurface from_points(const RationalSurface& x);

  /// The dual form, without a common factor.
  const OrientedPlane<MultiPolynomial>& planes() const { return planes_; }
  /// The point form, without a common factor: where each plane meets its neighbours. It may trace only a curve
  /// or a point, as the offset of a sphere by minus its radius does. Throws InputError if the planes envelop
  /// nothing that is finite.
  HomogeneousSurface points(const Budget& budget = {}) const;
  /// The unit normal.
  HomogeneousSurface normal() const { return {planes_.normal, planes_.length}; }
  /// The image in the isotropic model.
  RationalSurface isotropic() const;
  /// Points and normal over `domain`, for a Patchwork. Requires a surface without symbolic constants.
  Sheet sheet(std::vector<ParameterBox> domain = {ParameterBox{}}, const Budget& budget = {}) const {
    return {points(budget), std::move(domain), normal()};
  }

  /// The surface moved by `distance` along its normal: a number, or a polynomial in the variables from 2 on.
  PnSurface offset(const MultiPolynomial& distance) const;
  /// Theorem 1.8: the image under a Laguerre transformation.
  PnSurface transformed(const LaguerreMap& map) const;
  /// Remark 1.1: the image under the Moebius inversion in a sphere, with the same parameters. Throws InputError
  /// if the radius is zero.
  PnSurface inverted(const Point& centre, const Algebraic& radius_squared, const Budget& budget = {}) const;

 private:
  PnSurface() = default;

  OrientedPlane<MultiPolynomial> planes_;
};

}  // namespace canal
