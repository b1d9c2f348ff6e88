#include "support/test.hpp"

namespace canal::test {

std::uint64_t Random::next() {
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's constants; the high bits are good
  return state_ >> 16;
}

long Random::integer(long least, long most) {
  return least + static_cast<long>(next() / 256 % (most - least + 1));
}

double Random::real(double least, double most) {
  return least + (most - least) * static_cast<double>(next()) * 0x1p-48;
}

Rational Random::rational(long size) { return {integer(-size, size), integer(1, size)}; }

Polynomial Random::polynomial(long degree, long size) {
  std::vector<Algebraic> coefficients(degree + 1);
  for (Algebraic& c : coefficients) c = rational(size);
  while (coefficients.back() == 0) coefficients.back() = rational(size);
  return Polynomial::from_coefficients(coefficients);
}

}  // namespace canal::test
