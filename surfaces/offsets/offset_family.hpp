#pragma once
// A surface together with all its offsets. See docs/offsets.md.

#include <canal/surfaces/laguerre/models.hpp>
#include <canal/surfaces/patchwork/patchwork.hpp>

namespace canal {

namespace detail::offsets {
struct Family;
}
struct OffsetSurface;

struct OffsetOptions {
  /// Coefficients are explicit if a number field of at most this degree holds them, and enclosed otherwise.
  long max_field_degree = 12;
  Budget budget{};
};

/// A surface with a rational unit normal, as formulas in the variables 0 and 1. They may have a common factor.
struct PnFormula {
  /// The dual form. The unit normal is planes.normal / planes.length.
  OrientedPlane<MultiPolynomial> planes;
  HomogeneousSurface points;
  /// For an envelope: the family's parameter t as a function of variable 0, and the range of that variable.
  std::optional<std::pair<RationalFunction, Interval>> parameter{};
};

/// All offsets of one surface, which share their parameters and their rational unit normal. Made by the
/// functions of quadric.hpp, cones.hpp and cyclide.hpp. Copies share their data.
///
///     const OffsetFamily ellipsoid = quadric_offsets(MultiPolynomial::parse("x^2/25 + y^2/16 + z^2/9 - 1"));
///     write("offset.step", ellipsoid.at(1));
class OffsetFamily {
 public:
  explicit OffsetFamily(detail::offsets::Family family);

  /// In words, such as "ellipsoid with semi-axes 5, 4, 3".
  const std::string& description() const;
  /// What a user should know, such as a part that is not real.
  const std::vector<std::string>& remarks() const;

  /// The offset at this distance, and its nets. Throws InputError if it is only a point or a curve.
  OffsetSurface at(const Algebraic& distance, const Budget& budget = {}) const;
  /// One formula for each sheet or piece, with its identities expanded; none if the field would be too large.
  /// The distance is a number, or a polynomial in the variables from 2 on.
  std::vector<PnFormula> formulas(const MultiPolynomial& distance) const;

  /// For the writers.
  const detail::offsets::Family& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::offsets::Family> data_;
};

/// One member of a family.
struct OffsetSurface {
  OffsetFamily family;
  Algebraic distance;
  /// Its evidence is `identity` if every net is a rectangle of parameters of an explicit formula.
  Patchwork patchwork;
  /// Why the whole offset, also past a bound, is singular. It is decided exactly for quadrics and Dupin
  /// cyclides, and always empty for the other families.
  std::optional<std::string> singularity{};
};

}  // namespace canal
