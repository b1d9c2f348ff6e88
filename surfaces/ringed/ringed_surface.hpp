#pragma once

#include <canal/surfaces/canal/canal_surface.hpp>
#include <canal/surfaces/ringed/rings.hpp>

namespace canal {

namespace detail {
struct RingParametrization;
}

/// An exact rational parametrization of a chain of families of circles, and its rounding to NURBS patches.
/// A canal surface whose radius is a square root is one. Copies share their data.
class RingedSurface {
 public:
  RingedSurface(std::vector<Rings> spans, detail::RingParametrization exact, const Budget& budget);

  /// Each interval begins where the one before it ends.
  const std::vector<Rings>& spans() const;
  /// `approximate` if the circles are themselves a fit to another surface.
  Evidence evidence() const;
  /// The name of the method that made it.
  std::string method() const;
  /// In order along the directrix.
  const std::vector<Patch>& patches() const;
  /// Is the last circle the first?
  bool is_closed() const;
  /// The highest degrees of the patches, along the directrix and round it.
  std::array<int, 2> degree() const;
  /// The largest bound of the patches on their distance from the exact circles.
  double error_bound() const;

  /// A parametrization of one span in t and u, if its coefficients are explicit. As u runs through the reals
  /// to infinity, it goes once round the circle. Where the circles are real only on a part of the line,
  /// parametrize() puts the s of a RingFormula in the place of t.
  std::optional<RationalSurface> formula(std::size_t span) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Turns curves[i] about the axes of the circles of spans[i]. [Bizzarri 2014, (2.30) and (5.4)]
///
/// Throws InputError unless each curve lies on its circles for every t, which is expanded as an identity; and
/// at a pole.
RingedSurface rotate_curves(std::vector<Rings> spans, const std::vector<Curve>& curves,
                            const Budget& budget = {});

}  // namespace canal
