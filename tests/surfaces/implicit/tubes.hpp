#pragma once
// Implicit tubes for the tests and the benchmark.

#include <canal/surfaces/certify/implicitize.hpp>
#include <canal/surfaces/implicit/approximate.hpp>

namespace canal::test {

struct ImplicitTube {
  MultiPolynomial f;
  Wedge between;

  static ImplicitTube parse(const char* f, const char* first, const char* second) {
    return {MultiPolynomial::parse(f), {MultiPolynomial::parse(first), MultiPolynomial::parse(second)}};
  }
  ImplicitTube blended_to(const char* other, const Rational& weight) const {
    return {implicit_blend(f, MultiPolynomial::parse(other), between, weight, 2), between};
  }
  Approximation operator()(const ApproximationOptions& options = {}) const {
    return approximate(f, between, options);
  }
};

inline ImplicitTube envelope_of(const char* spine, const char* radius, const char* first, const char* second) {
  ImplicitTube tube = ImplicitTube::parse("0", first, second);
  tube.f = implicitize(parse_curve(spine), Surd::parse(radius, {"t"})).polynomial;
  return tube;
}

/// Example 3.4, 3.5, 3.13 or 5.18 of [Bizzarri 2014].
inline ImplicitTube thesis_tube(const std::string& number) {
  if (number == "3.4")
    return ImplicitTube::parse("y^2 + z^2 - x^2 + 2x - 4", "x + 2", "2 - x")
        .blended_to("y^2 + z^2 - 2", {1, 4});
  if (number == "3.5") {
    return ImplicitTube::parse("y^2 + z^2 - 2", "x + 2", "3 sqrt(2) - x - z")
        .blended_to("sqrt(2) ((x - z)^2 + 2y^2 - 2)", {7, 10});
  }
  if (number == "3.13") return envelope_of("2t, t, t^2", "1 - t", "8x + 4y - 12z + 47", "13 - 8x - 4y - 4z");
  return ImplicitTube::parse("y^2 + z^2 - 9", "x", "10 - x - y").blended_to("(x - y - 6)^2 + 2z^2 - 8", {1, 2});
}

}  // namespace canal::test
