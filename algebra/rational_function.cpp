#include <canal/algebra/rational_function.hpp>

#include <canal/core/error.hpp>

namespace canal {

RationalFunction::RationalFunction(const Polynomial& numerator, const Polynomial& denominator) {
  if (denominator.degree() < 0) throw InputError("division by zero");
  if (denominator.degree() == 0) {
    numerator_ = denominator == 1 ? numerator : numerator / denominator;
    return;
  }
  const Polynomial common = gcd(numerator, denominator);
  numerator_ = common == 1 ? numerator : numerator / common;
  denominator_ = common == 1 ? denominator : denominator / common;
  if (denominator_.leading() == 1) return;
  const Polynomial scale = 1 / denominator_.leading();
  numerator_ *= scale;
  denominator_ *= scale;
}

Algebraic RationalFunction::operator()(const Algebraic& t) const {
  const Algebraic divisor = denominator_(t);
  if (divisor == 0) throw InputError("the function has a pole at " + to_string(t));
  return numerator_(t) / divisor;
}

RationalFunction operator-(const RationalFunction& f) {
  RationalFunction result = f;
  result.numerator_ = -f.numerator_;
  return result;
}

RationalFunction operator+(const RationalFunction& f, const RationalFunction& g) {
  if (f.denominator_ == g.denominator_) return {f.numerator_ + g.numerator_, f.denominator_};
  return {f.numerator_ * g.denominator_ + g.numerator_ * f.denominator_, f.denominator_ * g.denominator_};
}

RationalFunction operator-(const RationalFunction& f, const RationalFunction& g) { return f + -g; }

RationalFunction operator*(const RationalFunction& f, const RationalFunction& g) {
  return {f.numerator_ * g.numerator_, f.denominator_ * g.denominator_};
}

RationalFunction operator/(const RationalFunction& f, const RationalFunction& g) {
  return {f.numerator_ * g.denominator_, f.denominator_ * g.numerator_};
}

bool operator==(const RationalFunction& f, const RationalFunction& g) {
  return f.numerator_ == g.numerator_ && f.denominator_ == g.denominator_;
}

RationalFunction derivative(const RationalFunction& f) {
  const Polynomial &p = f.numerator(), &q = f.denominator();
  return {derivative(p) * q - p * derivative(q), q * q};
}

RationalFunction pow(const RationalFunction& f, long n) {
  return detail::power(n < 0 ? 1 / f : f, n < 0 ? 0UL - n : n);
}

RationalFunction compose(const RationalFunction& f, const RationalFunction& g) {
  return {compose(f.numerator(), g.numerator(), g.denominator(), f.degree()),
          compose(f.denominator(), g.numerator(), g.denominator(), f.degree())};
}

RationalFunction restricted(const RationalFunction& f, const Interval& range) {
  if (f.is_constant()) return f;
  return {restricted(f.numerator(), range), restricted(f.denominator(), range)};
}

std::string to_string(const RationalFunction& f, const std::string& variable) {
  if (f.is_polynomial()) return to_string(f.numerator(), variable);
  return std::string("(") + to_string(f.numerator(), variable) + ")/(" + to_string(f.denominator(), variable) +
         ")";
}

}  // namespace canal
