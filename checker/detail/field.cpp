#include <canal/checker/detail/field.hpp>

#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/real_term.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

using Row = std::vector<Whole>;

/// A table of whole numbers over one denominator.
struct Cleared {
  std::vector<Row> rows;
  Whole denominator = 1;

  explicit Cleared(const Table& table) {
    for (const Polynomial& p : table) {
      check_time();
      for (const Real& c : p.coefficients()) {
        const Whole& below = c.term().denominator;
        if (denominator % below != 0) denominator *= below / gcd(denominator, below);
      }
    }
    for (const Polynomial& p : table) {
      Row& row = rows.emplace_back();
      for (const Real& c : p.coefficients())
        row.push_back(c.term().numerator * (denominator / c.term().denominator));
    }
  }
};

void add_product(Row& sum, const Row& x, const Row& y) {
  check_time();
  sum.resize(std::max(sum.size(), x.size() + y.size()));
  Whole term;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < y.size(); ++j) sum[i + j] += multiply(term, x[i], y[j]);
  }
}

/// By pseudo-division.
bool is_multiple(Row x, const Row& modulus) {
  while (x.size() >= modulus.size()) {
    check_time();
    const Whole lead = std::move(x.back());
    x.pop_back();
    if (lead.is_zero()) continue;
    if (modulus.back() != 1) {
      for (Whole& c : x) c *= modulus.back();
    }
    for (std::size_t i = 1; i < modulus.size(); ++i) x[x.size() - i] -= lead * modulus[modulus.size() - 1 - i];
  }
  return std::ranges::all_of(x, [](const Whole& c) { return c.is_zero(); });
}

/// p(n / 2^bits) times a positive number that does not depend on n.
Whole value_at(const Row& p, const Whole& n, long bits) {
  check_time();
  Whole value;
  for (long i = std::ssize(p) - 1; i >= 0; --i)
    value = value * n + p[i] * (Whole(1) << bits * (std::ssize(p) - 1 - i));
  return value;
}

/// An n with a root of p in [n, n + 1] / 2^bits, where p changes sign over [0, 1]. A secant proposes twice as
/// many bits, and only a change of sign accepts them.
Whole bracket(const Row& p, long bits) {
  Whole n = 0;
  for (long known = 0, step = 1; known < bits;) {
    step = std::min(step, bits - known);
    const Whole low = value_at(p, n, known), high = value_at(p, n + 1, known), cells = Whole(1) << step;
    if (low.is_zero()) return n << (bits - known);
    const Whole cell = step == 1 ? Whole(value_at(p, 2 * n + 1, known + 1).sign() == low.sign() ? 1 : 0)
                                 : std::min(low * cells / (low - high), cells - 1);
    const Whole finer = n * cells + cell;
    if (value_at(p, finer, known + step).sign() * value_at(p, finer + 1, known + step).sign() <= 0) {
      n = finer;
      known += step;
      step *= 2;
    } else {
      step = std::max(step / 4, 1L);
    }
  }
  return n;
}

/// p on the range, in a parameter that runs over [0, 1].
Polynomial restricted(const Polynomial& p, const Range& range) {
  std::vector<Real> c = shifted(p, range.lower).coefficients();
  Real scale = 1;
  for (Real& x : c) {
    x = x * scale;
    scale = scale * (range.upper - range.lower);
  }
  return Polynomial(std::move(c));
}

Enclosure evaluate_element(const Polynomial& x, const Enclosure& theta, long precision) {
  Enclosure value;
  for (int i = x.degree(); i >= 0; --i) value = value * theta + Enclosure(x.coefficients()[i], precision);
  return value;
}

}  // namespace

Polynomial read_element(const Node& node) {
  require_at_most(std::ssize(node.elements()) - 1, limits::field_degree, "the degree in theta");
  std::vector<Real> coefficients;
  for (const Node& c : node.elements()) coefficients.push_back(read_rational(c));
  return Polynomial(std::move(coefficients));
}

Table read_table(const Node& node) {
  require_at_most(std::ssize(node.elements()) - 1, limits::composed_degree, "the degree in s");
  Table table;
  for (const Node& element : node.elements()) table.push_back(read_element(element));
  return table;
}

Table operator*(const Table& p, const Table& q) {
  Table result(p.size() + q.size());
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (std::size_t j = 0; j < q.size(); ++j) result[i + j] = result[i + j] + p[i] * q[j];
  }
  return result;
}

Field::Field(const Node& piece) {
  if (const Node* field = piece.find("field")) {
    modulus_ = read_element(field->at("minimal_polynomial"));
    range_ = read_range(field->at("interval"));
    if (modulus_.degree() < 1) throw MalformedError("the minimal polynomial is constant");
  }
  if (const Node* roots = piece.find("square_roots")) square_roots_ = read_table(*roots);
  require_at_most(std::ssize(square_roots_), limits::roots, "the number of square roots");
}

Finding Field::check_root() const {
  const Polynomial p = restricted(modulus_, range_);
  if (p(0).sign() * p(1).sign() >= 0)
    return refuted("the minimal polynomial does not change sign over its interval");
  const Polynomial slope = p(1).sign() * derivative(p);
  Finding finding = with_enough_precision([&](long precision) {
    return to_finding(prove_positive(enclose(slope, precision)),
                      "the minimal polynomial turns within its interval");
  });
  finding.place = {};
  return finding;
}

bool Field::vanishes(const std::vector<Product>& sum) const {
  std::vector<Row> total;
  Whole denominator = 1;
  for (const auto& [factor, left, right] : sum) {
    Cleared x(*left);
    const Cleared y(*right);
    // Both the total and x go over a common denominator.
    const Whole below = x.denominator * y.denominator, common = gcd(denominator, below);
    const auto scale = [](std::vector<Row>& rows, const Whole& k) {
      for (Row& row : rows) {
        for (Whole& c : row) c *= k;
      }
    };
    scale(total, below / common);
    scale(x.rows, factor * denominator / common);
    denominator *= below / common;
    total.resize(std::max(total.size(), x.rows.size() + y.rows.size()));
    for (std::size_t i = 0; i < x.rows.size(); ++i) {
      for (std::size_t j = 0; j < y.rows.size(); ++j) add_product(total[i + j], x.rows[i], y.rows[j]);
    }
  }
  const Row modulus = Cleared({modulus_}).rows[0];
  return std::ranges::all_of(total, [&](const Row& row) { return is_multiple(row, modulus); });
}

Enclosure Field::theta(long precision) const {
  if (modulus_.degree() == 1) return {-modulus_(0) * inverse(modulus_.coefficients()[1]), precision};
  const Whole n = bracket(Cleared({restricted(modulus_, range_)}).rows[0], precision);
  const Enclosure fraction(Real(Real::Term{n}) * inverse(Real(Real::Term{Whole(1) << precision})), precision);
  return Enclosure(range_.lower, precision) +
         Enclosure(range_.upper - range_.lower, precision) * widened(fraction, -precision);
}

// The root is a rational multiple of a product of the stated ones.
std::optional<Polynomial> Field::square_root(const Polynomial& square) const {
  for (const auto& [known, root] : known_roots_) {
    if ((known - square).degree() < 0) return root;
  }
  std::vector<Polynomial> products{Polynomial{1}};
  for (const Polynomial& root : square_roots_) {
    for (std::size_t i = 0, count = products.size(); i < count; ++i)
      products.push_back(reduced(products[i] * root));
  }
  for (const Polynomial& y : products) {
    const Polynomial y2 = reduced(y * y);
    if (y2.degree() != square.degree() || y2.degree() < 0) continue;
    const Real ratio = square.coefficients().back() * inverse(y2.coefficients().back());
    if (ratio.sign() < 0 || !sqrt(ratio).is_rational() || (ratio * y2 - square).degree() >= 0) continue;
    for (long precision = 128; precision <= limits::precision; precision *= 4) {
      if (const int sign = evaluate_element(y, theta(precision), precision).sign()) {
        return known_roots_.emplace_back(square, sign * sqrt(ratio) * y).second;
      }
    }
  }
  return std::nullopt;
}

std::optional<Polynomial> Field::lift(const Real& x) const {
  const auto& surd = x.term().surd;
  if (!surd) return Polynomial{x};
  const auto a = lift(surd->a), b = lift(surd->b), square = lift(surd->radicand);
  const auto root = square ? square_root(*square) : std::nullopt;
  if (!a || !b || !root) return std::nullopt;
  return reduced(*a + *b * *root);
}

std::optional<Table> Field::lift(const Polynomial& p) const {
  Table table;
  for (const Real& c : p.coefficients()) {
    const auto element = lift(c);
    if (!element) return std::nullopt;
    table.push_back(*element);
  }
  return table;
}

Enclosure evaluate(const Table& table, const Enclosure& theta, const Enclosure& s, long precision) {
  Enclosure value;
  for (auto row = table.rbegin(); row != table.rend(); ++row)
    value = value * s + evaluate_element(*row, theta, precision);
  return value;
}

}  // namespace canal::checker::detail
