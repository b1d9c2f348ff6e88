#pragma once
// What a construction gives to become a Patchwork, if it has no explicit coefficients or proves its own normal.

#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/patchwork/patchwork.hpp>

namespace canal::detail {

/// The sum of F[j](u) v^j. A form in (a, b), such as a NormalField, is one with v = b/a, and
/// ParameterRange::whole_line() takes it once round. The degrees must be the true ones in a parameter that
/// reaches infinity: if all leading coefficients were zero, there would be base points.
using BallSurface = std::vector<Homogeneous<PolynomialOver<Ball>>>;

/// Encloses the same exact surface at every precision, up to a factor. It may return nothing, or balls that
/// are too wide, to be asked again with more bits. Called from several threads, and kept by the Patchwork.
using SurfaceEnclosure = std::function<std::optional<BallSurface>(long precision)>;

struct EnclosedSheet {
  SurfaceEnclosure point;
  std::vector<ParameterBox> domain;
  SurfaceEnclosure normal{};
  /// Encloses point + distance*normal. If it is empty, the two weights are multiplied, which raises the degree.
  std::function<std::optional<BallSurface>(const Algebraic& distance, long precision)> offset{};
  std::optional<Sheet> formula{};

  /// Takes the sheet's claims on trust.
  static EnclosedSheet of(Sheet sheet);
};

/// point + distance*normal, over the point's weight if the normal's divides it.
HomogeneousSurface offset_of(const HomogeneousSurface& point, const HomogeneousSurface& normal,
                             const Algebraic& distance);

}  // namespace canal::detail
