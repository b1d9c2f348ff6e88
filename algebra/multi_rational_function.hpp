#pragma once

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/algebra/rational_function.hpp>

namespace canal {

/// A quotient of polynomials in several variables, always in lowest terms with a monic denominator.
class MultiRationalFunction : detail::Operators<MultiRationalFunction> {
 public:
  MultiRationalFunction(long constant = 0) : numerator_(constant) {}
  MultiRationalFunction(const Rational& constant) : numerator_(constant) {}
  MultiRationalFunction(const Algebraic& constant) : numerator_(constant) {}
  MultiRationalFunction(MultiPolynomial p) : numerator_(std::move(p)) {}
  /// Throws InputError if the denominator is zero.
  MultiRationalFunction(const MultiPolynomial& numerator, const MultiPolynomial& denominator);
  MultiRationalFunction(std::floating_point auto) = delete;

  /// f in the given variable. See to_rational_function() for the way back.
  static MultiRationalFunction in_variable(const RationalFunction& f, int variable);
  static MultiRationalFunction variable(int index) { return MultiPolynomial::variable(index); }
  /// Reads an expression such as "2u/(1 + u^2 + v^2)". See Expression for the syntax.
  static MultiRationalFunction parse(std::string_view text, const VariableNames& names = {"x", "y", "z"});
  /// Reads expressions separated by commas.
  static std::vector<MultiRationalFunction> parse_tuple(std::string_view text, const VariableNames& names);

  const MultiPolynomial& numerator() const { return numerator_; }
  const MultiPolynomial& denominator() const { return denominator_; }
  bool is_polynomial() const { return denominator_.degree() == 0; }
  bool is_constant() const { return degree() == 0; }
  /// The degree of the numerator or the denominator, whichever is higher.
  long degree() const { return std::max(numerator_.degree(), denominator_.degree()); }
  long degree(int variable) const {
    return std::max(numerator_.degree(variable), denominator_.degree(variable));
  }
  long bits() const { return std::max(numerator_.bits(), denominator_.bits()); }

  /// Throws InputError where the denominator vanishes.
  Algebraic operator()(const std::vector<Algebraic>& point) const;

  friend MultiRationalFunction operator-(const MultiRationalFunction& f);
  friend MultiRationalFunction operator+(const MultiRationalFunction& f, const MultiRationalFunction& g);
  friend MultiRationalFunction operator-(const MultiRationalFunction& f, const MultiRationalFunction& g);
  friend MultiRationalFunction operator*(const MultiRationalFunction& f, const MultiRationalFunction& g);
  /// Throws InputError if g is zero.
  friend MultiRationalFunction operator/(const MultiRationalFunction& f, const MultiRationalFunction& g);
  friend bool operator==(const MultiRationalFunction& f, const MultiRationalFunction& g);

 private:
  static MultiRationalFunction from_coprime(const MultiPolynomial& numerator,
                                            const MultiPolynomial& denominator);

  MultiPolynomial numerator_, denominator_ = 1;
};

MultiRationalFunction derivative(const MultiRationalFunction& f, int variable);
MultiRationalFunction pow(const MultiRationalFunction& f, long n);
/// f with `value` in place of one variable. Throws InputError if the denominator becomes zero.
MultiRationalFunction substitute(const MultiRationalFunction& f, int variable,
                                 const MultiRationalFunction& value);
/// f with values[i] in place of variable i, all at once. Later variables stay.
/// Throws InputError if the denominator becomes zero.
MultiRationalFunction compose(const MultiRationalFunction& f, const std::vector<MultiRationalFunction>& values);
/// The real rational function with positive leading coefficients whose square is f, if there is one.
std::optional<MultiRationalFunction> square_root(const MultiRationalFunction& f);
/// Throws InputError if another variable occurs.
RationalFunction to_rational_function(const MultiRationalFunction& f, int variable);
std::string to_string(const MultiRationalFunction& f, const VariableNames& names = {"x", "y", "z"});

inline Algebraic constant_value(const MultiRationalFunction& f) { return f.numerator().leading(); }

}  // namespace canal
