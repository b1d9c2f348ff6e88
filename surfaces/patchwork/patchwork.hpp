#pragma once

#include <canal/core/evidence.hpp>
#include <canal/surfaces/certify/spheres.hpp>
#include <canal/surfaces/nurbs/nurbs_surface.hpp>

namespace canal {

namespace detail {
struct EnclosedSheet;
}

/// An arc of the projective line: the values ((1 - s) from[0] + s to[0]) / ((1 - s) from[1] + s to[1]) for s in
/// [0, 1]. It may reach infinity, or pass through it.
struct ParameterRange {
  std::array<Rational, 2> from{0, 1}, to{1, 1};

  static ParameterRange between(const Rational& a, const Rational& b) { return {{a, 1}, {b, 1}}; }
  static ParameterRange of(const Interval& x) { return between(x.lower, x.upper); }
  /// From x up to infinity.
  static ParameterRange above(const Rational& x) { return {{x, 1}, {x > 0 ? x : 1, 0}}; }
  /// From minus infinity up to x.
  static ParameterRange below(const Rational& x) { return {{x < 0 ? x : -1, 0}, {x, 1}}; }
  /// Four ranges that go once round: the quarters of a circle, if the parameter is tan(angle/2).
  static std::vector<ParameterRange> whole_line() {
    return {between(0, 1), above(1), below(-1), between(-1, 0)};
  }

  friend bool operator==(const ParameterRange&, const ParameterRange&) = default;
};

/// A rectangle of parameters.
struct ParameterBox {
  ParameterRange u{}, v{};

  /// Each range of u with each range of v.
  static std::vector<ParameterBox> grid(const std::vector<ParameterRange>& u,
                                        const std::vector<ParameterRange>& v);
};

/// The surface point / weight, in the variables 0 and 1. It need not be in lowest terms.
struct HomogeneousSurface {
  Vec3<MultiPolynomial> point{};
  MultiPolynomial weight = 1;

  /// Over the least common denominator.
  static HomogeneousSurface of(const RationalSurface& x);
  /// In lowest terms, which is slow over a large number field.
  RationalSurface reduced() const;
};

/// One formula, and the parameters over which it is taken.
struct Sheet {
  HomogeneousSurface point;
  std::vector<ParameterBox> domain{ParameterBox{}};
  /// A rational unit normal, on either side.
  std::optional<HomogeneousSurface> normal{};
  /// Claims that the parameter lines are lines of curvature.
  bool principal = false;
};

/// One Bezier patch of a sheet. Its net runs over [0, 1] in u and in v.
struct SheetPatch {
  std::size_t sheet = 0, box = 0;
  /// The ranges of s in the two ParameterRanges of the box.
  std::array<Interval, 2> part{};
  NurbsSurface net{};
  /// Bounds the distance of the net from the exact point at the same parameters.
  double error_bound = 0;
};

/// A surface of exact rational sheets, and its rounding to NURBS patches. Copies share their data.
///
///     const Patchwork saddle({{HomogeneousSurface::of(parse_surface("u, v, u v"))}});
///     write("saddle.step", saddle);
class Patchwork {
 public:
  /// Expands the identities behind each `normal` and `principal`, and throws InputError if one fails. It throws
  /// the same at a pole in a domain, and at a base point, where the formula is 0/0 even in lowest terms.
  explicit Patchwork(std::vector<Sheet> sheets, std::string method = "formula", const Budget& budget = {});
  /// For constructions that vouch for their own normals; see detail/enclosed_sheet.hpp.
  Patchwork(std::vector<detail::EnclosedSheet> sheets, std::string method, Evidence evidence,
            const Budget& budget);

  Evidence evidence() const;
  /// The name of the method that made it.
  std::string method() const;
  /// By sheet, and then by box.
  const std::vector<SheetPatch>& patches() const;
  /// The highest degrees of the patches in u and in v.
  std::array<int, 2> degree() const;
  /// The largest bound of the patches: at most 1e-13 times their largest coordinate.
  double error_bound() const;

  std::size_t sheet_count() const;
  const std::vector<ParameterBox>& domain(std::size_t sheet) const;
  /// The sheet as a formula, if its coefficients are explicit.
  const std::optional<Sheet>& formula(std::size_t sheet) const;

  /// Has every sheet a rational unit normal?
  bool has_normal() const;
  /// Encloses the exact point at (u, v), which need not be in the domain. Throws InputError at a pole.
  Vec3<Ball> point(std::size_t sheet, const Rational& u, const Rational& v, long precision = 64) const;
  /// The same for the unit normal. Throws InputError if the sheet has none.
  Vec3<Ball> normal(std::size_t sheet, const Rational& u, const Rational& v, long precision = 64) const;
  /// The exact offset point + distance*normal, with the same normals and parameters.
  /// Throws InputError unless has_normal().
  Patchwork offset(const Algebraic& distance, const Budget& budget = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace canal
