#include <canal/checker/detail/enclosure.hpp>

#include <canal/checker/detail/real_term.hpp>
#include <canal/checker/detail/work.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace canal::checker::detail {

namespace mp = boost::multiprecision;
/// Of any size. Up to 384 bits it needs no allocation.
using Integer = mp::number<mp::cpp_int_backend<384, 0>, mp::et_off>;

/// The function is within error * 2^exponent of
///
///     2^exponent * sum of c[i][j] s^i (1 - s)^(n - i) u^j (1 - u)^(m - j),      (n, m) = degree.
///
/// So c holds the Bernstein coefficients times their binomials, and a product is a plain convolution.
struct Enclosure::Data {
  std::array<int, 2> degree{};
  std::vector<Integer> c{Integer()};
  Integer error{};
  long exponent = 0, precision = 0;

  int columns() const { return degree[1] + 1; }
};

namespace {

using Data = Enclosure::Data;

Data zeros(std::array<int, 2> degree, long exponent, long precision) {
  return {degree, std::vector<Integer>((degree[0] + 1) * (degree[1] + 1)), 0, exponent, precision};
}

/// The coefficients of the constant 1: products of two binomials.
const Data& one(std::array<int, 2> degree) {
  thread_local std::map<std::array<int, 2>, Data> known;
  if (const auto found = known.find(degree); found != known.end()) return found->second;
  Data f = zeros(degree, 0, 0);
  const int n = degree[0], m = degree[1];
  for (int i = 0, k = 0; i <= n; ++i) {
    f.c[k] = i == 0 ? Integer(1) : f.c[k - m - 1] * (n - i + 1) / i;
    ++k;
    for (int j = 1; j <= m; ++j, ++k) f.c[k] = f.c[k - 1] * (m - j + 1) / j;
  }
  return known.emplace(degree, std::move(f)).first->second;
}

/// The polynomial stays below 2^magnitude units, since its Bernstein coefficients do. Nothing if it is zero.
std::optional<long> magnitude(const Data& f) {
  const auto& binomials = one(f.degree).c;
  std::optional<long> bits;
  for (std::size_t k = 0; k < f.c.size(); ++k) {
    if (!f.c[k].is_zero()) bits = std::max(bits.value_or(0), bit_length(f.c[k]) - bit_length(binomials[k]) + 1);
  }
  return bits;
}

/// Multiplies by 2^bits, and rounds towards zero.
void shift(Integer& n, long bits) {
  const bool negative = n.sign() < 0;
  if (negative) n.backend().negate();
  if (bits > 0) n <<= bits;
  if (bits < 0) n >>= -bits;
  if (negative) n.backend().negate();
}

/// Changes the unit. A change of less than 1 in every c moves the function by less than 1.
void set_exponent(Data& f, long exponent) {
  const long bits = f.exponent - exponent;
  if (bits == 0) return;
  for (Integer& c : f.c) shift(c, bits);
  shift(f.error, bits);
  if (bits < 0) f.error += 2;
  f.exponent = exponent;
}

Enclosure rounded(Data f) {
  const long excess = std::max(magnitude(f).value_or(0), bit_length(f.error)) - f.precision;
  if (excess > 0) set_exponent(f, f.exponent + excess);
  return Enclosure(std::move(f));
}

/// The exact product of the polynomials, with no error set.
Data convolve(const Data& f, const Data& g) {
  Data h = zeros({f.degree[0] + g.degree[0], f.degree[1] + g.degree[1]}, f.exponent + g.exponent,
                 std::max(f.precision, g.precision));
  const auto places = [&](const Data& x) {
    std::vector<int> result(x.c.size());
    for (int k = 0; k < std::ssize(result); ++k) result[k] = k / x.columns() * h.columns() + k % x.columns();
    return result;
  };
  const std::vector<int> in_f = places(f), in_g = places(g);
  const bool is_square = &f == &g;
  Integer term;
  for (std::size_t k = 0; k < f.c.size(); ++k) {
    if (f.c[k].is_zero()) continue;
    if (g.c.size() > 100) check_time();
    for (std::size_t l = is_square ? k + 1 : 0; l < g.c.size(); ++l) {
      h.c[in_f[k] + in_g[l]] += mp::multiply(term, f.c[k], g.c[l]);
    }
  }
  if (is_square) {
    for (Integer& c : h.c) shift(c, 1);
    for (std::size_t k = 0; k < f.c.size(); ++k) h.c[2 * in_f[k]] += mp::multiply(term, f.c[k], f.c[k]);
  }
  return h;
}

bool is_zero(const Data& f) {
  return f.error.is_zero() && std::ranges::all_of(f.c, [](const Integer& c) { return c.is_zero(); });
}

/// Copies of both with the same degrees and unit.
std::pair<Data, Data> aligned(const Data& f, const Data& g) {
  const std::array degree{std::max(f.degree[0], g.degree[0]), std::max(f.degree[1], g.degree[1])};
  const long exponent = is_zero(f) ? g.exponent : is_zero(g) ? f.exponent : std::min(f.exponent, g.exponent);
  const auto convert = [&](const Data& x) {
    if (is_zero(x)) return zeros(degree, exponent, std::max(f.precision, g.precision));
    Data y = x.degree == degree ? x : convolve(x, one({degree[0] - x.degree[0], degree[1] - x.degree[1]}));
    y.error = x.error;
    y.precision = std::max(f.precision, g.precision);
    set_exponent(y, exponent);
    return y;
  };
  return {convert(f), convert(g)};
}

Enclosure add(const Enclosure& f, const Enclosure& g, bool subtract) {
  auto [sum, other] = aligned(f.data(), g.data());
  for (std::size_t k = 0; k < sum.c.size(); ++k) subtract ? sum.c[k] -= other.c[k] : sum.c[k] += other.c[k];
  sum.error += other.error;
  return rounded(std::move(sum));
}

/// The root of a constant that is known not to be negative.
Enclosure root(Data x) {
  set_exponent(x, x.exponent - 2 * x.precision - (x.exponent & 1));
  const Integer lower = integer_sqrt(std::max(x.c[0] - x.error, Integer()));
  return rounded({{}, {lower}, integer_sqrt(x.c[0] + x.error) + 1 - lower, x.exponent / 2, x.precision});
}

Enclosure constant(const Real& x, long precision) {
  if (const auto& surd = x.term().surd) {
    return constant(surd->a, precision) +
           constant(surd->b, precision) * root(constant(surd->radicand, precision).data());
  }
  Integer numerator(x.term().numerator), denominator(x.term().denominator);
  if (denominator == 1) return rounded({{}, {numerator}, 0, 0, precision});
  const long bits = precision + bit_length(denominator) - bit_length(numerator);
  shift(bits > 0 ? numerator : denominator, std::abs(bits));
  return rounded({{}, {numerator / denominator}, 1, -bits, precision});
}

/// x / y for positive integers, to a relative error below 2^-50, or 2^-1000 if it is smaller than that.
double quotient(Integer x, Integer y) {
  const long x_bits = bit_length(x), y_bits = bit_length(y);
  shift(x, 62 - x_bits);
  shift(y, 62 - y_bits);
  return std::ldexp(
      static_cast<double>(x.convert_to<long long>()) / static_cast<double>(y.convert_to<long long>()),
      static_cast<int>(std::max(x_bits - y_bits, -1000L)));
}

}  // namespace

Enclosure::Enclosure() : Enclosure(Data()) {}

Enclosure::Enclosure(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

Enclosure::Enclosure(const Real& x, long precision) : Enclosure(constant(x, precision)) {}

Enclosure::Enclosure(std::array<int, 2> degree, std::span<const double> values, std::span<const double> factors,
                     long precision) {
  Data f = one(degree);
  std::vector<long> exponents(f.c.size());
  std::optional<long> least;
  for (std::size_t k = 0; k < f.c.size(); ++k) {
    for (const double x : {values[k], factors.empty() ? 1 : factors[k]}) {
      int exponent = 0;
      f.c[k] *= static_cast<long long>(std::ldexp(std::frexp(x, &exponent), 53));
      exponents[k] += exponent - 53;
    }
    if (!f.c[k].is_zero()) least = std::min(least.value_or(exponents[k]), exponents[k]);
  }
  f.exponent = least.value_or(0);
  f.precision = precision;
  for (std::size_t k = 0; k < f.c.size(); ++k) shift(f.c[k], exponents[k] - f.exponent);
  *this = rounded(std::move(f));
}

int Enclosure::sign() const {
  const Data& f = data();
  const auto& binomials = one(f.degree).c;
  const int first = f.c[0].sign();
  for (std::size_t k = 0; k < f.c.size(); ++k) {
    if (f.c[k].sign() != first || abs(f.c[k]) <= f.error * binomials[k]) return 0;
  }
  return first;
}

Enclosure Enclosure::half(Axis axis, Side side) const {
  // A line of c is a form p(a, b) in a = 1 - s and b = s. Its lower half is p(2a + b, b) / 2^n: a Taylor shift.
  Data f = data();
  const int n = f.degree[axis], step = axis == along ? f.columns() : 1,
            across = axis == along ? 1 : f.columns();
  for (int line = 0; line <= f.degree[1 - axis]; ++line) {
    check_time();
    const auto c = [&](int i) -> Integer& {
      return f.c[line * across + (side == Side::lower ? i : n - i) * step];
    };
    for (int last = n; last > 0; --last) {
      for (int i = 1; i <= last; ++i) c(i) += c(i - 1);
    }
    for (int i = 0; i <= n; ++i) shift(c(i), n - i);
  }
  shift(f.error, n);
  f.exponent -= n;
  return rounded(std::move(f));
}

Enclosure Enclosure::edge(Axis axis, Side side) const {
  const Data& f = data();
  Data line =
      zeros({axis == along ? 0 : f.degree[0], axis == along ? f.degree[1] : 0}, f.exponent, f.precision);
  const int end = side == Side::lower ? 0 : f.degree[axis];
  for (int k = 0; k < std::ssize(line.c); ++k) {
    line.c[k] = f.c[axis == along ? end * f.columns() + k : k * f.columns() + end];
  }
  line.error = f.error;
  return Enclosure(std::move(line));
}

Enclosure operator+(const Enclosure& f, const Enclosure& g) { return add(f, g, false); }

Enclosure operator-(const Enclosure& f, const Enclosure& g) { return add(f, g, true); }

Enclosure operator*(const Enclosure& f, const Enclosure& g) {
  const Data &x = f.data(), &y = g.data();
  Data product = convolve(x, y);
  product.error = x.error * y.error;
  if (const auto bits = magnitude(x)) product.error += y.error << *bits;
  if (const auto bits = magnitude(y)) product.error += x.error << *bits;
  return rounded(std::move(product));
}

Enclosure widened(const Enclosure& f, long exponent) {
  return f + Enclosure(Data{.error = 1, .exponent = exponent, .precision = f.data().precision});
}

std::optional<double> share_of(const Enclosure& f, const Enclosure& g) {
  if (g.data().c.front().sign() <= 0 || g.data().c.back().sign() <= 0) return std::nullopt;
  auto [most, least] = aligned(f.data(), g.data());
  const auto& binomials = one(most.degree).c;
  double share = 0;
  Integer slack;
  for (std::size_t k = 0; k < binomials.size(); ++k) {
    most.c[k] += mp::multiply(slack, most.error, binomials[k]);
    least.c[k] -= mp::multiply(slack, least.error, binomials[k]);
    if (least.c[k].sign() <= 0 || most.c[k] >= least.c[k]) return std::nullopt;
    if (most.c[k].sign() > 0) share = std::max(share, quotient(most.c[k], least.c[k]));
  }
  return std::min(1.0, share * (1 + 0x1p-40));
}

Enclosure compose(const Polynomial& p, int degree, const Enclosure& x, const Enclosure& y, long precision) {
  Enclosure value, power(1, precision);
  for (int i = degree; i >= 0; --i) {
    check_time();
    if (i < degree) {
      value = value * x;
      power = power * y;
    }
    if (i <= p.degree()) value = value + Enclosure(p.coefficients()[i], precision) * power;
  }
  return value;
}

Enclosure enclose(const Polynomial& p, long precision) {
  const Enclosure s({1, 0}, std::array{0.0, 1.0}, {}, precision);
  return compose(p, p.degree(), s, Enclosure(1, precision), precision);
}

}  // namespace canal::checker::detail
