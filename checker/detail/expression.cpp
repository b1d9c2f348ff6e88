#include <canal/checker/detail/expression.hpp>

#include <canal/checker/detail/limits.hpp>

#include <algorithm>
#include <bit>

namespace canal::checker::detail {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

long degree(const Fraction& f) { return std::max(f.numerator.degree(), f.denominator.degree()); }

/// Refuses f if its power to `growth` would pass a limit on digits, since those grow in proportion.
void require_few_digits(const Fraction& f, double growth) {
  double total = 0;
  for (const Polynomial* p : {&f.numerator, &f.denominator}) {
    for (const Real& c : p->coefficients()) {
      const double digits = c.digits() < 30 ? c.digits() : growth * c.digits();  // few may not grow at all
      require_at_most(digits, limits::digits, "the number of digits");
      total +=
          digits * (p->degree() > 0 && c.digits() >= 30 ? (growth * p->degree() + 1) / (p->degree() + 1) : 1);
    }
  }
  require_at_most(total, limits::total_digits, "the number of digits in all coefficients");
}

Fraction within_limits(Fraction f) {
  require_at_most(degree(f), limits::degree, "the degree");
  require_few_digits(f, 1);
  return f;
}

Fraction operator+(const Fraction& f, const Fraction& g) {
  if (f.denominator.coefficients() == g.denominator.coefficients()) {
    return within_limits({f.numerator + g.numerator, f.denominator});
  }
  return within_limits(
      {f.numerator * g.denominator + g.numerator * f.denominator, f.denominator * g.denominator});
}

Fraction operator-(const Fraction& f) { return {Real(-1) * f.numerator, f.denominator}; }

Fraction operator*(const Fraction& f, const Fraction& g) {
  return within_limits({f.numerator * g.numerator, f.denominator * g.denominator});
}

/// The denominator stays monic, so that a constant has the denominator 1.
Fraction reciprocal(const Fraction& f) {
  if (f.numerator.degree() < 0) throw MalformedError("division by zero");
  const Real scale = inverse(f.numerator.coefficients().back());
  return {scale * f.denominator, scale * f.numerator};
}

Fraction raised(const Fraction& f, long n) {
  if (n < 0) return raised(reciprocal(f), -n);
  require_at_most(degree(f) * n, limits::degree, "the degree");
  require_at_most(n, 4 * limits::digits, "the exponent");
  Fraction power{{1}};
  for (int bit = std::bit_width<unsigned long>(n); bit-- > 0;) {
    power = (n >> bit) % 2 == 0 ? power * power : power * power * f;
    require_few_digits(power, static_cast<double>(n) / (n >> bit));
  }
  return power;
}

Real constant(const Fraction& f) {
  if (degree(f) > 0) throw MalformedError("expected a constant");
  return f.numerator(0);
}

/// Recursive descent that evaluates as it goes. -t^2 is -(t^2), 1/2t is t/2, and ^ groups to the right.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  Fraction whole() {
    try {
      Fraction f = sum();
      if (!rest().empty()) throw MalformedError("expected an operator");
      return f;
    } catch (const MalformedError& error) {
      throw MalformedError(excerpt(text_) + ", column " + std::to_string(next_ + 1) + ": " + error.what());
    }
  }

 private:
  char at(std::size_t i) const { return i < text_.size() ? text_[i] : '\0'; }

  std::string_view rest() {
    next_ = std::min(text_.find_first_not_of(" \t\r\n", next_), text_.size());
    return text_.substr(next_);
  }

  bool accept(std::string_view word) {
    if (!rest().starts_with(word)) return false;
    next_ += word.size();
    return true;
  }

  Fraction sum() {
    for (Fraction f = product();;) {
      if (accept("+")) {
        f = f + product();
      } else if (accept("-")) {
        f = f + -product();
      } else {
        return f;
      }
    }
  }

  Fraction product() {
    for (Fraction f = factor();;) {
      if (accept("/")) {
        f = f * reciprocal(factor());
      } else if (accept("*") || at(next_) == '(' || is_letter(at(next_))) {
        f = f * factor();
      } else {
        return f;
      }
    }
  }

  Fraction factor() {
    require_at_most(++depth_, limits::nesting, "the nesting");
    Fraction f = accept("-") ? -factor() : accept("+") ? factor() : power();
    --depth_;
    return f;
  }

  Fraction power() {
    Fraction base = atom();
    return accept("^") || accept("**") ? raised(base, to_exponent(constant(factor()))) : base;
  }

  Fraction atom() {
    if (accept("(")) return bracket();
    if (accept("sqrt")) {
      if (!accept("(")) throw MalformedError("expected '('");
      return {{sqrt(constant(bracket()))}};
    }
    const char c = at(next_);
    if (is_digit(c) || c == '.') return {{number()}};
    if (!is_letter(c)) throw MalformedError("expected a number, the variable or '('");
    if (is_letter(at(next_ + 1)) || (variable_ != '\0' && variable_ != c)) throw MalformedError("unknown name");
    variable_ = text_[next_++];
    return {{0, 1}};
  }

  Fraction bracket() {
    Fraction f = sum();
    if (!accept(")")) throw MalformedError("expected ')'");
    return f;
  }

  Real number() {
    const std::size_t first = next_;
    while (is_digit(at(next_)) || at(next_) == '.') ++next_;
    if (at(next_) == 'e' || at(next_) == 'E') {
      std::size_t digit = next_ + (at(next_ + 1) == '+' || at(next_ + 1) == '-' ? 2 : 1);
      while (is_digit(at(digit))) next_ = ++digit;
    }
    return Real::decimal(text_.substr(first, next_ - first));
  }

  std::string_view text_;
  std::size_t next_ = 0;
  long depth_ = 0;
  char variable_ = '\0';
};

}  // namespace

Fraction parse_function(std::string_view text) {
  Fraction f = Parser(text).whole();
  const Polynomial common = gcd(f.numerator, f.denominator);
  return common.degree() == 0 ? f : Fraction{f.numerator / common, f.denominator / common};
}

Real parse_constant(std::string_view text) {
  const Fraction f = Parser(text).whole();
  if (degree(f) > 0) throw MalformedError(excerpt(text) + " is not a constant");
  return constant(f);
}

Real read_rational(const Node& node) {
  Real x = parse_constant(node.text());
  if (!x.is_rational()) throw MalformedError(excerpt(node.text()) + " is not written as a rational");
  return x;
}

Range read_range(const Node& node) {
  Range range{read_rational(node.elements(2)[0]), read_rational(node.elements(2)[1])};
  if (!(range.lower < range.upper)) throw MalformedError("an interval must start before it ends");
  return range;
}

}  // namespace canal::checker::detail
