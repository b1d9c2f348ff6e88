#pragma once

#include <canal/surfaces/curves/spine.hpp>

#include <optional>

namespace canal {

/// One span of a tube over a common denominator: spheres with centre / denominator and radius / denominator,
/// where s runs from 0 to 1 as t runs over `interval`.
struct TubeSpan {
  Interval interval;
  Vec3<Polynomial> centre;
  Polynomial radius;
  Polynomial denominator = 1;  ///< positive on [0, 1]

  long degree() const;
};

/// A family of spheres: a spine m(t) and a signed radius r(t). Its envelope is a canal surface.
/// Copies share their data.
class Tube {
 public:
  /// The radius is a number or a function of the spine's parameter t. Throws InputError if it has a pole.
  Tube(Spine spine, RationalFunction radius);
  /// Reads both from expressions in t, as in Tube::parse("t, t^2, t^3", "1/4 + t/8").
  static Tube parse(std::string_view spine, std::string_view radius, const Interval& interval = {0, 1});
  /// One radius for each control point, blended as the points are.
  static Tube with_control_radii(NurbsCurve spine, std::vector<Algebraic> radii);
  /// One radius for each span, as a function of that span's s.
  static Tube with_span_radii(Spine spine, std::vector<RationalFunction> radii);

  const Spine& spine() const { return spine_; }
  /// The radius as one function of t, if it was given so.
  const std::optional<RationalFunction>& radius_formula() const { return formula_; }
  /// The radius at each control point, if it was given so; otherwise empty.
  const std::vector<Algebraic>& control_radii() const { return radii_->at_points; }

  /// The radius on a span, as a function of its s.
  RationalFunction span_radius(std::size_t span) const;
  TubeSpan span(std::size_t span) const;
  Algebraic radius(const Rational& t) const;

  /// The tube with radius r + distance.
  Tube offset(const Algebraic& distance) const;

 private:
  struct Radii {
    std::vector<Algebraic> at_points;
    std::vector<RationalFunction> on_spans;
  };
  Tube(Spine spine, Radii radii);

  Spine spine_;
  std::optional<RationalFunction> formula_;
  std::shared_ptr<const Radii> radii_;
};

}  // namespace canal
