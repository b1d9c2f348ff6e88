#pragma once

#include <canal/algebra/multi_rational_function.hpp>

namespace canal {

/// The language of a printed formula. `plain` is the one that Expression reads.
enum class Syntax { plain, sympy, maple, mathematica, latex };

/// Named results, to be printed as a script that a computer algebra system runs as it stands, or as LaTeX.
///
///     Formulas formulas({"t"});
///     formulas.add("r", RationalFunction::parse("1/4 + t/8"));
///     std::cout << formulas.text(Syntax::mathematica);  // r = 1/8*t + 1/4;
///
/// An irrational coefficient is printed in square roots if it was built from them. Otherwise it is a polynomial
/// in a generator `theta` of its field, which the script defines first. A name is a letter followed by letters
/// and digits; anything else throws InputError. One that the target reserves, such as N, gets a 0 appended
/// there.
class Formulas {
 public:
  explicit Formulas(VariableNames variables);

  /// Makes one of the variables stand for a number: the only root of the rational p in `isolating`.
  /// Printing throws InputError if there is not exactly one.
  void define_root(const std::string& variable, const Polynomial& p, const Interval& isolating);
  /// A line that the target ignores.
  void comment(std::string line);

  void add(const std::string& name, const MultiRationalFunction& value);
  /// A function of the first variable.
  void add(const std::string& name, const RationalFunction& value);
  void add(const std::string& name, const Algebraic& value);
  void add(const std::string& name, const std::vector<MultiRationalFunction>& vector);
  void add(const std::string& name, const Vec3<MultiRationalFunction>& vector);
  void add(const std::string& name, const Vec3<RationalFunction>& vector);
  /// A vector over one denominator, or a scalar if there is one numerator. Nothing is cancelled, which spares a
  /// gcd over a large field.
  void add_quotient(const std::string& name, const std::vector<MultiPolynomial>& numerators,
                    const MultiPolynomial& denominator);
  /// sqrt(square)
  void add_square_root(const std::string& name, const MultiRationalFunction& square);
  /// A polynomial in the first variable, with decimal coefficients.
  void add_rounded(const std::string& name, const PolynomialOver<Ball>& value, long digits);

  /// One line for each definition, in the order they were made.
  std::string text(Syntax syntax) const;

 private:
  struct Entry {
    enum class Kind { comment, root, quotients, square_root, rounded } kind;
    std::string name;  // or the comment
    std::vector<MultiPolynomial> numerators{}, denominators{};
    Interval interval{};
    std::vector<std::string> decimals{};
    bool is_vector = false;
  };
  class Printer;

  VariableNames variables_;
  std::vector<Entry> entries_;
};

}  // namespace canal
