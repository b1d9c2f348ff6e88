#pragma once

#include <canal/algebra/rational_function.hpp>
#include <canal/core/error.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace canal {

class MultiRationalFunction;
namespace detail {
struct SurdValue;
}

/// A formula as people type it, parsed and ready to be evaluated exactly in any ring.
///
/// It has + - * /, integer powers with ^ or **, products by juxtaposition (2t, 3 t^2, (t+1)(t-1)), any kind of
/// bracket, sqrt of a constant, and decimals such as 0.1 and 1e-3, which mean the rationals they spell.
/// The Unicode signs for minus, times, divide, root and superscript digits are read too.
/// A mistake throws an InputError that gives its column.
class Expression {
 public:
  /// With no `variables`, the first single letter in the text is the variable.
  static Expression parse(std::string_view text, const std::vector<std::string>& variables = {});
  /// Expressions separated by commas, with or without brackets round them all.
  static std::vector<Expression> parse_tuple(std::string_view text,
                                             const std::vector<std::string>& variables = {});

  /// The value where variable i is values[i]. T needs + - * /, a constructor from Algebraic, degree() and
  /// bits(), and an overload `Algebraic constant_value(const T&)`, which is called only at degree zero.
  /// If T has a member formal_root(), that gives sqrt of what is not constant.
  template <class T>
  T evaluate(const std::vector<T>& values) const;

 private:
  enum class Operation { number, variable, negate, root, add, subtract, multiply, divide, power };
  struct Step {
    Operation operation;
    std::size_t offset;  // in the text
    Rational operand;    // a number, or the index of a variable
  };
  class Parser;

  template <class T>
  static T root_of(const T& x);
  template <class T>
  static T apply(Operation operation, const T& x, const T& y);
  /// Refuses an operation whose result would have too many terms. In one variable the degree bounds those.
  static void require_expansion(Operation, const auto&, const auto&) {}
  static void require_expansion(Operation operation, const MultiRationalFunction& x,
                                const MultiRationalFunction& y);
  static void require_expansion(Operation operation, const detail::SurdValue& x, const detail::SurdValue& y);
  static long checked_exponent(const Algebraic& exponent, long degree, long bits);
  static void require_size(long degree, long bits);
  [[noreturn]] static void fail(std::string_view text, std::size_t offset, const std::string& message);

  std::string text_;
  std::vector<Step> steps_;  // in postfix order
};

inline Algebraic constant_value(const RationalFunction& f) { return f.numerator()[0]; }

/// Reads an expression without variables, such as "1/3" or "sqrt(2)/2".
Algebraic parse_constant(std::string_view text);

template <class T>
T Expression::evaluate(const std::vector<T>& values) const {
  std::vector<T> stack;
  for (const Step& step : steps_) {
    try {
      if (step.operation == Operation::number) {
        stack.emplace_back(Algebraic(step.operand));
      } else if (step.operation == Operation::variable) {
        stack.push_back(values.at(step.operand.numerator().to_long()));
      } else if (step.operation == Operation::negate) {
        stack.back() = -stack.back();
      } else if (step.operation == Operation::root) {
        stack.back() = root_of(stack.back());
      } else {
        const T y = std::move(stack.back());
        stack.pop_back();
        stack.back() = apply(step.operation, stack.back(), y);
        require_size(stack.back().degree(), stack.back().bits());
      }
    } catch (const InputError& error) {
      fail(text_, step.offset, error.what());
    }
  }
  return stack.back();
}

template <class T>
T Expression::root_of(const T& x) {
  if (x.degree() <= 0) return T(sqrt(constant_value(x)));
  if constexpr (requires { x.formal_root(); }) return x.formal_root();
  throw InputError("only the square root of a constant is allowed");
}

template <class T>
T Expression::apply(Operation operation, const T& x, const T& y) {
  if (operation == Operation::power && y.degree() > 0) throw InputError("an exponent must be a constant");
  require_expansion(operation, x, y);
  if (operation == Operation::add) return x + y;
  if (operation == Operation::subtract) return x - y;
  if (operation == Operation::multiply) return x * y;
  if (operation == Operation::divide) return x / y;
  const long n = checked_exponent(constant_value(y), x.degree(), x.bits());
  const T one(Algebraic(1));
  return detail::power(n < 0 ? one / x : x, n < 0 ? -n : n, one);
}

}  // namespace canal
