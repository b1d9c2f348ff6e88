#include <canal/surfaces/blend/p_curves.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/p_preimage.hpp>

namespace canal {
namespace {

std::vector<Complex<Polynomial>> preimage_arcs(const PCurveEnds& ends, const std::optional<Algebraic>& join,
                                               Winding winding) {
  if (norm(ends.start) == 0 || norm(ends.end) == 0) {
    throw InputError("a P-curve cannot be interpolated from or to the origin");
  }
  const detail::ringing::StretchedPlane<Algebraic> plane{1};
  const detail::ringing::EndValues<Complex<Algebraic>> x{1, ends.start_tangent / ends.start,
                                                         ends.end / ends.start, ends.end_tangent / ends.start};
  const auto root = plane.root_of_multiple(x.end);
  const Algebraic divisor = (winding == Winding::shorter ? 1 : -1) * sqrt(root.factor);
  std::vector<Complex<Polynomial>> arcs;
  for (const auto& w : plane.preimage(x, root.value / divisor, join)) {
    arcs.emplace_back(Polynomial::from_coefficients(w.re.coefficients),
                      Polynomial::from_coefficients(w.im.coefficients));
  }
  return arcs;
}

}  // namespace

Complex<Polynomial> PCurveArc::curve() const {
  return Complex<Polynomial>(factor.re, factor.im) * (preimage * preimage);
}

Polynomial PCurveArc::norm() const {
  return sqrt(factor.re * factor.re + factor.im * factor.im) *
         (preimage.re * preimage.re + preimage.im * preimage.im);
}

PCurveArc interpolate_p_curve(const PCurveEnds& ends, Winding winding) {
  return {ends.start, preimage_arcs(ends, std::nullopt, winding)[0]};
}

std::array<PCurveArc, 2> interpolate_p_biarc(const PCurveEnds& ends, const Rational& join, Winding winding) {
  if (join <= 0 || join >= 1) throw InputError("the arcs of a biarc must join between 0 and 1");
  const auto arcs = preimage_arcs(ends, Algebraic(join), winding);
  return {{{ends.start, arcs[0], {0, join}}, {ends.start, arcs[1], {join, 1}}}};
}

}  // namespace canal
