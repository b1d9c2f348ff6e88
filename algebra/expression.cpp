#include <canal/algebra/expression.hpp>

#include <canal/algebra/detail/tokens.hpp>
#include <canal/core/limits.hpp>

#include <algorithm>

namespace canal {

using detail::Token;
using Kind = Token::Kind;

/// Recursive descent. Juxtaposition binds like *, so 1/2t is t/2; -t^2 is -(t^2); ^ groups to the right.
class Expression::Parser {
 public:
  Parser(std::string_view text, std::vector<std::string> variables)
      : text_(text), tokens_(detail::tokenize(text)), variables_(std::move(variables)) {}

  Expression whole() {
    Expression result = element();
    expect_end();
    return result;
  }

  std::vector<Expression> tuple() {
    const std::string_view close = is_bracketed() ? closing(take().text) : "";
    std::vector<Expression> result{element()};
    while (accept(",")) result.push_back(element());
    if (!close.empty()) expect(close);
    expect_end();
    return result;
  }

 private:
  static std::string_view closing(std::string_view open) {
    return open == "(" ? ")" : open == "[" ? "]" : open == "{" ? "}" : "";
  }

  const Token& peek() const { return tokens_[next_]; }
  const Token& take() { return tokens_[next_++]; }
  bool at(std::string_view symbol) const { return peek().kind == Kind::symbol && peek().text == symbol; }
  bool at_bracket() const { return !closing(peek().text).empty(); }
  bool accept(std::string_view symbol) { return at(symbol) && (++next_, true); }
  void emit(Operation operation, const Token& token, Rational operand = 0) {
    steps_.push_back({operation, token.offset, std::move(operand)});
  }

  [[noreturn]] void unexpected(const std::string& wanted) const {
    const std::string found =
        peek().kind == Kind::end ? "the end" : "'" + std::string(peek().text.substr(0, 40)) + "'";
    fail(text_, peek().offset, "expected " + wanted + " but found " + found);
  }
  void expect(std::string_view symbol) {
    if (!accept(symbol)) unexpected("'" + std::string(symbol) + "'");
  }
  void expect_end() const {
    if (peek().kind != Kind::end) unexpected("an operator");
  }

  /// Does the first bracket hold a comma of its own?
  bool is_bracketed() const {
    if (!at_bracket()) return false;
    long depth = 0;
    for (const Token& token : tokens_) {
      if (!closing(token.text).empty()) ++depth;
      if ((token.text == ")" || token.text == "]" || token.text == "}") && --depth == 0) return false;
      if (token.text == "," && depth == 1) return true;
    }
    return false;
  }

  Expression element() {
    sum();
    Expression result;
    result.text_ = text_;
    result.steps_ = std::exchange(steps_, {});
    return result;
  }

  void sum() {
    product();
    while (at("+") || at("-")) {
      const Token& sign = take();
      product();
      emit(sign.text == "+" ? Operation::add : Operation::subtract, sign);
    }
  }

  void product() {
    signed_power();
    while (at("*") || at("/") || at_bracket() || peek().kind == Kind::name) {
      const Token& token = peek();
      if (!accept("*")) accept("/");
      signed_power();
      emit(token.text == "/" ? Operation::divide : Operation::multiply, token);
    }
  }

  void signed_power() {
    if (++depth_ > limits::nesting) {
      fail(text_, peek().offset, "the nesting is deeper than the limit of " + std::to_string(limits::nesting));
    }
    const Token& first = peek();
    if (accept("-") || accept("+")) {
      signed_power();
      if (first.text == "-") emit(Operation::negate, first);
    } else {
      atom();
      exponent();
    }
    --depth_;
  }

  void exponent() {
    const Token& token = peek();
    if (accept("^")) {
      signed_power();
    } else if (token.kind == Kind::superscript) {
      std::string digits;
      while (peek().kind == Kind::superscript) digits += take().text;
      number({Kind::number, digits, token.offset});
    } else {
      return;
    }
    emit(Operation::power, token);
  }

  void atom() {
    if (peek().kind == Kind::number) return number(take());
    if (peek().kind == Kind::name) return name();
    if (!at_bracket()) unexpected("a number, a variable or a bracket");
    const std::string_view close = closing(take().text);
    sum();
    expect(close);
  }

  void number(const Token& token) {
    std::string ascii(token.text);
    if (const auto minus = ascii.find("\u2212"); minus != std::string::npos) {
      ascii[minus] = '-';
      ascii.erase(minus + 1, 2);
    }
    try {
      emit(Operation::number, token, Rational::parse(ascii));
    } catch (const InputError& error) {
      fail(text_, token.offset, error.what());
    }
  }

  long index_of(std::string_view name) const {
    const auto found = std::ranges::find(variables_, name);
    return found == variables_.end() ? -1 : found - variables_.begin();
  }

  void name() {
    Token& token = tokens_[next_];
    if (token.text == "sqrt" || token.text == "Sqrt") {
      ++next_;
      if (!at_bracket() && peek().kind != Kind::number) unexpected("a bracket");
      atom();
      return emit(Operation::root, token);
    }
    if (variables_.empty() && token.text.size() == 1) variables_.emplace_back(token.text);
    if (index_of(token.text) >= 0) return emit(Operation::variable, token, index_of(take().text));
    if (!std::ranges::all_of(token.text, [&](const char& letter) { return index_of({&letter, 1}) >= 0; })) {
      unknown_name(token);
    }
    // A product of letters, such as xy: take the first and leave the rest.
    emit(Operation::variable, token, index_of(token.text.substr(0, 1)));
    token.text.remove_prefix(1);
    ++token.offset;
  }

  [[noreturn]] void unknown_name(const Token& token) const {
    std::string allowed;
    for (const std::string& variable : variables_) {
      if (!variable.empty()) allowed.append(variable).append(", ");
    }
    fail(text_, token.offset,
         "unknown name '" + std::string(token.text.substr(0, 40)) + "': only " + allowed +
             "numbers and sqrt of a constant are allowed");
  }

  std::string_view text_;
  std::vector<Token> tokens_;
  std::vector<std::string> variables_;
  std::vector<Step> steps_;
  std::size_t next_ = 0;
  long depth_ = 0;
};

Expression Expression::parse(std::string_view text, const std::vector<std::string>& variables) {
  return Parser(text, variables).whole();
}

std::vector<Expression> Expression::parse_tuple(std::string_view text,
                                                const std::vector<std::string>& variables) {
  return Parser(text, variables).tuple();
}

void Expression::require_size(long degree, long bits) {
  const auto require = [](long value, long limit, const char* what) {
    if (value > limit) throw InputError(what + std::string(" is above the limit of ") + std::to_string(limit));
  };
  const long digits = bits * 3 / 10;
  require(degree, limits::degree, "the degree");
  require(digits, limits::digits, "the number of digits");
  require(digits * degree, limits::total_digits, "the number of digits in all coefficients");
}

long Expression::checked_exponent(const Algebraic& exponent, long degree, long bits) {
  if (!exponent.is_rational() || !exponent.rational().is_integer()) {
    throw InputError("an exponent must be an integer; for a root of a constant write sqrt");
  }
  const Rational cap = 100 * limits::digits;  // past every limit, and far from overflow
  const long n = std::clamp(exponent.rational(), -cap, cap).numerator().to_long();
  require_size(degree * std::abs(n), bits * std::abs(n));
  return n;
}

void Expression::fail(std::string_view text, std::size_t offset, const std::string& message) {
  const auto is_continuation = [](char c) { return (c & 0xc0) == 0x80; };
  const auto characters = [&](std::string_view part) {
    return part.size() - std::ranges::count_if(part, is_continuation);
  };
  const std::string_view before = text.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  const auto line = std::ranges::count(before, '\n') + 1;

  // Show at most 40 bytes on either side, in whole characters.
  std::size_t first = std::max(line_start, offset - std::min<std::size_t>(offset, 40));
  std::size_t last = std::min({text.find_first_of("\r\n", offset), text.size(), offset + 40});
  while (first < offset && is_continuation(text[first])) ++first;
  while (last < text.size() && last < offset + 44 && is_continuation(text[last])) ++last;
  std::string excerpt(text.substr(first, last - first));
  std::ranges::replace_if(
      excerpt, [](unsigned char c) { return c < ' '; }, ' ');

  throw InputError((line > 1 ? "line " + std::to_string(line) + ", column " : "column ") +
                   std::to_string(characters(before.substr(line_start)) + 1) + ": " + message + "\n  " +
                   excerpt + "\n  " + std::string(characters(before.substr(first)), ' ') + "^");
}

Algebraic parse_constant(std::string_view text) {
  // No name is empty, so none matches.
  return constant_value(Expression::parse(text, {""}).evaluate<RationalFunction>({}));
}

RationalFunction RationalFunction::parse(std::string_view text, const std::string& variable) {
  const auto names = variable.empty() ? std::vector<std::string>() : std::vector{variable};
  return Expression::parse(text, names).evaluate<RationalFunction>({RationalFunction::variable()});
}

Polynomial Polynomial::parse(std::string_view text) {
  const RationalFunction f = RationalFunction::parse(text, "");
  if (!f.is_polynomial()) throw InputError("the expression is not a polynomial: it divides by its variable");
  return f.numerator();
}

}  // namespace canal
