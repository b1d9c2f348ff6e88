#pragma once

#include <canal/algebra/multi_rational_function.hpp>

namespace canal {

/// factor * sqrt(radicand), for rational functions: a radius whose square is rational.
struct Surd {
  MultiRationalFunction factor, radicand = 1;

  /// Reads an Expression in which sqrt may hold variables, such as "sqrt(1 + t^2)/4". Throws InputError if the
  /// result has another form, as 1 + sqrt(t) has.
  static Surd parse(std::string_view text, const VariableNames& names);
  static std::vector<Surd> parse_tuple(std::string_view text, const VariableNames& names);

  MultiRationalFunction square() const { return factor * factor * radicand; }
  /// The rational function with the same square and the sign of the factor, if there is one.
  std::optional<MultiRationalFunction> rational() const {
    const auto root = square_root(radicand);
    return root ? std::optional(factor * *root) : std::nullopt;
  }
};

}  // namespace canal
