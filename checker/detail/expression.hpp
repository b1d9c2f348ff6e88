#pragma once
// Exact numbers and functions from their text. All of these throw MalformedError.

#include <canal/checker/detail/document.hpp>
#include <canal/checker/detail/polynomial.hpp>

namespace canal::checker::detail {

/// In lowest terms. It may have + - * /, whole powers, products by juxtaposition, round brackets, decimals,
/// sqrt of a constant, and one letter as the variable.
Fraction parse_function(std::string_view text);
Real parse_constant(std::string_view text);

Real read_rational(const Node& node);

struct Range {
  Real lower = 0, upper = 1;
};

/// Two rationals, of which the first is the smaller.
Range read_range(const Node& node);

}  // namespace canal::checker::detail
