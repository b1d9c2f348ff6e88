#include <canal/checker/detail/real_term.hpp>

#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/work.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

using Term = Real::Term;

Real fraction(Whole numerator, Whole denominator) {
  if (denominator != 1) {
    if (denominator.backend().size() > 16) check_time();
    const Whole common = gcd(abs(numerator), denominator);
    if (common != 1) {
      numerator /= common;
      denominator /= common;
    }
  }
  return Real(Term{std::move(numerator), std::move(denominator)});
}

bool is_plain_zero(const Real& x) { return x.is_rational() && x.term().numerator.is_zero(); }

long height(const Real& x) {
  const auto& surd = x.term().surd;
  return surd ? surd->height : 0;
}

/// A total order on the ways of writing a number. A radicand comes after those of the roots inside it.
int written_order(const Real& x, const Real& y) {
  const Term &p = x.term(), &q = y.term();
  if (&p == &q) return 0;
  if (!p.surd && !q.surd) return (p.numerator * q.denominator).compare(q.numerator * p.denominator);
  if (!p.surd || !q.surd) return p.surd ? 1 : -1;
  if (const int order = written_order(p.surd->radicand, q.surd->radicand)) return order;
  if (const int order = written_order(p.surd->a, q.surd->a)) return order;
  return written_order(p.surd->b, q.surd->b);
}

Real with_root(const Real& a, const Real& b, const Real& radicand) {
  if (is_plain_zero(b)) return a;
  check_time();
  const long chain = 1 + std::max({height(a), height(b), height(radicand)});
  require_at_most(chain, limits::roots, "the number of square roots in a number");
  return Real(Term{0, 1, Surd{a, b, radicand, chain}});
}

/// Both numbers as a + b sqrt(c), where c is the last radicand of either. One must be irrational.
std::pair<Surd, Surd> over_last_root(const Real& x, const Real& y) {
  const auto &p = x.term().surd, &q = y.term().surd;
  const int order = p && q ? written_order(p->radicand, q->radicand) : p ? 1 : -1;
  const Surd last = (order > 0 ? p : q).value_or(Surd{});
  if (order > 0) return {last, {y, 0, last.radicand, 0}};
  return {order == 0 && p ? *p : Surd{x, 0, last.radicand, 0}, last};
}

Real norm(const Surd& x) { return x.a * x.a - x.b * x.b * x.radicand; }

}  // namespace

Real::Real(long n) : Real(Term{n}) {}

Real::Real(Term term) : term_(std::make_shared<const Term>(std::move(term))) {}

Real Real::decimal(std::string_view text) {
  const std::size_t e = std::min(text.find_first_of("eE"), text.size()), point = std::min(text.find('.'), e);
  std::string digits(text.substr(0, e));
  digits.erase(point, 1);
  if (digits.empty() || digits.find('.') != std::string::npos) throw MalformedError("a number is misspelt");
  long exponent = 0;
  for (const char c : text.substr(e)) {
    if (c >= '0' && c <= '9') exponent = std::min(10 * exponent + (c - '0'), 10 * limits::digits);
  }
  require_at_most(std::max(std::ssize(digits), exponent), limits::digits, "the number of digits");
  if (text.find('-', e) != std::string_view::npos) exponent = -exponent;
  exponent -= static_cast<long>(digits.size() - point);
  digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));  // or Boost would read octal
  const Whole value(digits), scale = pow(Whole(10), static_cast<unsigned>(std::abs(exponent)));
  return exponent < 0 ? fraction(value, scale) : fraction(value * scale, 1);
}

bool Real::is_rational() const { return !term_->surd; }

int Real::sign() const {
  const auto& surd = term_->surd;
  if (!surd) return term_->numerator.sign();
  const int a = surd->a.sign(), b = surd->b.sign();
  if (a * b >= 0) return a != 0 ? a : b;
  return a * norm(*surd).sign();
}

long Real::digits() const {
  if (const auto& surd = term_->surd) return surd->a.digits() + surd->b.digits() + surd->radicand.digits();
  return 1 + std::max(bit_length(term_->numerator), bit_length(term_->denominator)) * 3 / 10;
}

Real operator+(const Real& x, const Real& y) {
  if (is_plain_zero(x)) return y;
  if (is_plain_zero(y)) return x;
  if (x.is_rational() && y.is_rational()) {
    const Term &p = x.term(), &q = y.term();
    if (p.denominator == q.denominator) return fraction(p.numerator + q.numerator, p.denominator);
    return fraction(p.numerator * q.denominator + q.numerator * p.denominator, p.denominator * q.denominator);
  }
  const auto [p, q] = over_last_root(x, y);
  return with_root(p.a + q.a, p.b + q.b, p.radicand);
}

Real operator-(const Real& x) {
  if (const auto& surd = x.term().surd) return with_root(-surd->a, -surd->b, surd->radicand);
  return Real(Term{-x.term().numerator, x.term().denominator});
}

Real operator*(const Real& x, const Real& y) {
  if (is_plain_zero(x)) return x;
  if (is_plain_zero(y)) return y;
  if (x.is_rational() && y.is_rational()) {
    const Term &p = x.term(), &q = y.term();
    // A square is in lowest terms already, and a gcd costs far more than a product.
    if (&p == &q) return Real(Term{p.numerator * p.numerator, p.denominator * p.denominator});
    return fraction(p.numerator * q.numerator, p.denominator * q.denominator);
  }
  const auto [p, q] = over_last_root(x, y);
  return with_root(p.a * q.a + p.b * q.b * p.radicand, p.a * q.b + p.b * q.a, p.radicand);
}

Real inverse(const Real& x) {
  const int sign = x.sign();
  if (sign == 0) throw MalformedError("division by zero");
  const auto& surd = x.term().surd;
  if (!surd) return Real(Term{sign * x.term().denominator, abs(x.term().numerator)});
  // Roots need not be independent, as in sqrt(8) + 2 sqrt(2). A zero norm means that both terms are equal.
  const Real n = norm(*surd);
  if (n.sign() == 0) return inverse(surd->a + surd->a);
  return with_root(surd->a, -surd->b, surd->radicand) * inverse(n);
}

Real sqrt(const Real& x) {
  const int sign = x.sign();
  if (sign < 0) throw MalformedError("the square root of a negative number");
  if (sign == 0) return 0;
  if (x.is_rational()) {
    const Whole square = x.term().numerator * x.term().denominator, root = integer_sqrt(square);
    if (root * root == square) return fraction(root, x.term().denominator);
  }
  return with_root(0, 1, x);
}

bool operator<(const Real& x, const Real& y) {
  return (x.is_rational() && y.is_rational() ? written_order(x, y) : (x - y).sign()) < 0;
}

bool operator==(const Real& x, const Real& y) { return written_order(x, y) == 0 || (x - y).sign() == 0; }

long to_exponent(const Real& x) {
  if (!x.is_rational() || x.term().denominator != 1) throw MalformedError("an exponent must be a whole number");
  const Whole most = 1'000'000'000, least = -most;
  return std::clamp(x.term().numerator, least, most).convert_to<long>();
}

std::string to_string(const Real& x) {
  const Term& term = x.term();
  return term.numerator.str() + (term.denominator == 1 ? "" : "/" + term.denominator.str());
}

}  // namespace canal::checker::detail
