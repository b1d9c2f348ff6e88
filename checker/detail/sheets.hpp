#pragma once
// The sheets of a result of kind "patchwork", and where its nets lie on them.

#include <canal/checker/detail/bivariate.hpp>

#include <map>
#include <mutex>

namespace canal::checker::detail {

/// The surface point / weight.
struct SheetFormula {
  BivariateVector point;
  Bivariate weight;
};

/// A parameter as a quotient of two polynomials of degree at most 1, in an s that runs over [0, 1].
using SheetBox = std::array<Fraction, 2>;

struct SheetEntry {
  std::vector<SheetBox> domain{};
  std::optional<SheetFormula> point{}, normal{};
  bool principal = false;
};

struct NetPlace {
  std::size_t sheet, box;
  /// Of the box's unit square.
  std::array<Range, 2> part;
  /// u and v, in the net's own two parameters.
  SheetBox parameters;
};

/// By the time that a further claim is checked, the nets are proved to tile the domains, to have positive
/// weights and to be within error_bound of any `point`; any `normal` is proved to be a unit normal of it.
struct Sheets {
  /// Throws MalformedError, also if the result is of another kind.
  explicit Sheets(const Document& document);

  Field field;
  std::vector<SheetEntry> sheets;
  /// One for each net.
  std::vector<NetPlace> places;
};

/// Encloses a few polynomials over the square of any net, all multiplied by the same powers of the denominators
/// of u and v. Several threads may use it.
class PolynomialsOnNets {
 public:
  /// The field must outlive it.
  PolynomialsOnNets(const Field& field, std::vector<Bivariate> polynomials);

  std::vector<Enclosure> over(const NetPlace& place, long precision) const;

 private:
  /// For each polynomial, row after row.
  using Coefficients = std::vector<std::vector<std::optional<Enclosure>>>;
  const Coefficients& coefficients(long precision) const;

  const Field& field_;
  std::vector<Bivariate> polynomials_;
  std::array<int, 2> degree_{};
  mutable std::mutex mutex_;
  mutable std::map<long, Coefficients> known_;
};

}  // namespace canal::checker::detail
