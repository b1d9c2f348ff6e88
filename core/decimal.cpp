// Rationals to and from decimal text.

#include <canal/core/detail/flint.hpp>
#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/core/rational.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace canal {
namespace {

/// Removes a leading sign, and says whether it was a minus.
bool take_minus(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const auto digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

Integer join_digits(std::string_view whole, std::string_view fraction) {
  Integer result;
  if (whole.size() + fraction.size() > 18) {
    fmpz_set_str(detail::raw(result), std::string(whole).append(fraction).c_str(), 10);
    return result;
  }
  long value = 0;
  for (const auto part : {whole, fraction}) {
    for (const char digit : part) value = 10 * value + (digit - '0');
  }
  return value;
}

Rational parse_decimal(std::string_view text, std::string_view shown) {
  const auto fail = [&](const std::string& why) {
    return InputError("'" + std::string(shown.substr(0, 40)) + (shown.size() > 40 ? "...' " : "' ") + why);
  };
  const bool minus = take_minus(text);
  const auto whole = take_digits(text);
  std::string_view fraction;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    fraction = take_digits(text);
  }
  long exponent = 0;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    const bool negative = take_minus(text);
    const auto digits = take_digits(text);
    if (digits.empty()) throw fail("is not a number");
    for (const char digit : digits) exponent = std::min(10 * exponent + (digit - '0'), 10 * limits::digits);
    if (negative) exponent = -exponent;
  }
  const long length = whole.size() + fraction.size();
  if (length == 0 || !text.empty()) throw fail("is not a number");
  if (length + std::abs(exponent) > limits::digits) {
    throw fail("has more than the limit of " + std::to_string(limits::digits) + " digits");
  }
  exponent -= static_cast<long>(fraction.size());
  Integer mantissa = join_digits(whole, fraction), scale = 10;
  if (minus) fmpz_neg(detail::raw(mantissa), detail::raw(mantissa));
  if (exponent == 0) return mantissa;
  fmpz_pow_ui(detail::raw(scale), detail::raw(scale), std::abs(exponent));
  return exponent < 0 ? Rational(mantissa, scale) : Rational(mantissa * scale);
}

/// Writes d.ddd * 10^exponent, without an exponent where that reads better.
std::string place_point(std::string digits, long exponent, long precision) {
  digits.erase(digits.find_last_not_of('0') + 1);
  const long length = digits.size();
  if (exponent < -6 || exponent >= std::max(precision, 16L)) {
    if (length > 1) digits.insert(1, ".");
    return digits + "e" + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + digits;
  if (length <= exponent + 1) return digits + std::string(exponent + 1 - length, '0');
  return digits.insert(exponent + 1, ".");
}

}  // namespace

Rational Rational::parse(std::string_view text) {
  const auto slash = text.find('/');
  if (slash == std::string_view::npos) return parse_decimal(text, text);
  return parse_decimal(text.substr(0, slash), text) / parse_decimal(text.substr(slash + 1), text);
}

Rational Rational::from_decimal(double x) {
  if (!std::isfinite(x)) throw InputError("a number is not finite");
  char text[32];
  return parse({text, std::to_chars(text, text + sizeof text, x).ptr});
}

std::string to_decimal(const Rational& x, long digits, Rounding rounding) {
  if (digits < 1) throw InputError("the number of digits must be positive");
  if (sign(x) == 0) return "0";
  const Rational ten = 10, size = abs(x);
  long exponent = std::lround(static_cast<double>(x.numerator().bits() - x.denominator().bits()) * 0.30103);
  while (pow(ten, exponent) > size) --exponent;
  while (pow(ten, exponent + 1) <= size) ++exponent;

  const Rational scaled = x * pow(ten, digits - 1 - exponent);
  const Integer rounded = rounding == Rounding::down ? floor(scaled)
                          : rounding == Rounding::up ? ceil(scaled)
                                                     : floor(abs(scaled) + Rational(1, 2));
  const std::string text = to_string(abs(rounded));
  if (std::ssize(text) > digits) ++exponent;  // 9.99 became 10.0
  return std::string(sign(x) < 0 ? "-" : "") + place_point(text, exponent, digits);
}

}  // namespace canal
