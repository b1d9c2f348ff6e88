// With the hodograph (w, e) and f = |w|^2 - e^2, a unit vector v has a rational contour if f = g^2 + sigma^2
// for g = w . v and a polynomial sigma. docs/contours.md proves that the search below misses none.

#include <canal/surfaces/contour/detail/span_directions.hpp>

#include <canal/algebra/two_squares.hpp>
#include <canal/core/detail/number_field.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/contour/detail/span_normals.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <fmt/core.h>

namespace canal::detail::contour {
namespace {

/// A space of at most three dimensions that holds the coordinates of w. Its basis is reduced, so the
/// coordinates y of a member are its coefficients at the degrees of the basis.
struct PolynomialSpace {
  std::vector<Polynomial> basis;
  /// w . v has the coordinates y[i] = columns[i] . v.
  std::array<Point, 3> columns;

  /// For a hodograph of degree up to 2 it holds all polynomials of that degree.
  explicit PolynomialSpace(const Hodograph& hodograph) {
    if (hodograph.degree() <= 2) {
      for (long i = 0; i <= hodograph.degree(); ++i) basis.push_back(pow(Polynomial::variable(), i));
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Polynomial next = monic(residual(hodograph.tangent[axis]));
      if (next == 0) continue;
      for (Polynomial& p : basis) p -= p[next.degree()] * next;
      basis.push_back(next);
    }
    for (std::size_t i = 0; i < basis.size(); ++i)
      columns[i] = hodograph.tangent.map([&](const Polynomial& p) { return p[basis[i].degree()]; });
  }

  /// Zero for a member.
  Polynomial residual(Polynomial p) const {
    for (const Polynomial& b : basis) p -= p[b.degree()] * b;
    return p;
  }

  Polynomial member(const Point& y) const {
    Polynomial sum;
    for (std::size_t i = 0; i < basis.size(); ++i) sum += y[i] * basis[i];
    return sum;
  }

  /// The normal of the plane k . y = 0 in the space of directions.
  Point pulled_back(const Point& k) const { return k.x * columns[0] + k.y * columns[1] + k.z * columns[2]; }

  /// The directions whose y is a multiple of p.
  Locus along(const Point& p) const {
    return {{pulled_back({0, p.z, -p.y}), pulled_back({-p.z, 0, p.x}), pulled_back({p.y, -p.x, 0})}};
  }
};

/// The forms P with f = P(basis) that are singular and not negative: the decompositions inside the space.
std::vector<Form> inner_decompositions(const PolynomialSpace& space, const Polynomial& f,
                                       const Budget& budget) {
  struct Row {
    Polynomial value;  // of the form at the basis
    Form form;
  };
  std::vector<Row> rows;
  const auto reduced = [&](Row row) {
    for (const Row& known : rows) {
      const Algebraic factor = -row.value[known.value.degree()] / known.value.leading();
      row = {row.value + factor * known.value, combination(row.form, factor, known.form)};
    }
    return row;
  };
  // The basis traces a plane curve, which lies on at most one conic.
  std::optional<Form> conic;
  const Form unit = scalar_form(1);
  for (std::size_t i = 0; i < space.basis.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      Row row = reduced({space.basis[i] * space.basis[j], form_of(unit[i], unit[j])});
      if (row.value == 0) {
        conic = row.form;
      } else {
        rows.push_back(std::move(row));
      }
    }
  }
  const Row rest = reduced({-f, {}});
  if (rest.value != 0) return {};

  std::vector<Form> forms = conic ? singular_members(rest.form, *conic, budget) : std::vector{rest.form};
  std::erase_if(forms, [&](const Form& p) {
    const Form minors = adjugate(p);
    return dot(p[0], minors[0]) != 0 || sign(minors[0].x + minors[1].y + minors[2].z) < 0;
  });
  return forms;
}

/// The directions for which P - y y^T / |v|^2 has rank 1. Empty unless P has rank 2.
std::optional<Locus> ellipse_locus(const PolynomialSpace& space, const Form& p) {
  const Form minors = adjugate(p);
  for (std::size_t k = 0; k < 3; ++k) {
    if (minors[k][k] == 0) continue;
    // y lies in the image of P, on an ellipse.
    const std::size_t i = (k + 1) % 3, j = (k + 2) % 3;
    const Point &a = space.columns[i], &b = space.columns[j];
    Form ellipse = combination(scalar_form(-minors[k][k]), p[j][j], form_of(a, a));
    ellipse = combination(combination(ellipse, -2 * p[i][j], form_of(a, b)), p[i][i], form_of(b, b));
    return Locus{{space.pulled_back(minors[k])}, {ellipse}};
  }
  return std::nullopt;
}

/// An algebraic number in the ball that is much shorter than the ball is accurate. It is only a guess.
std::optional<Algebraic> guess_algebraic(const Ball& x, long precision) {
  if (!is_nonzero(x)) return Algebraic(0);
  const long degree = std::min(32L, std::lround(std::sqrt(precision) / 4));
  Qqbar number;
  acb_t z;
  acb_init(z);
  acb_set_arb(z, raw(x));
  const bool found = qqbar_guess(number, z, degree, precision, 0, precision);
  acb_clear(z);
  if (!found || !qqbar_is_real(number)) return std::nullopt;
  if (2 * (qqbar_degree(number) + 1) * qqbar_height_bits(number) > precision) return std::nullopt;
  return from_qqbar(std::move(number));
}

/// Finds the decompositions f = g^2 + sigma^2 with g in the space and sigma outside it. Each class of
/// decompositions has at most one. Balls rule a class out, or else suggest a g that is then tested exactly.
class OuterSearch {
 public:
  OuterSearch(const PolynomialSpace& space, Polynomial f, const Budget& budget)
      : space_(space), f_(std::move(f)), budget_(budget) {
    Form gram = scalar_form(1);
    for (std::size_t i = 0; i < dimension(); ++i) gram[i] = Form(space.columns) * space.columns[i];
    const Form minors = adjugate(gram);
    least_square_ = combination({}, 1 / dot(gram[0], minors[0]), minors);
  }

  /// `known` classes lie inside the space, or have b = 0. Balls rule out none of them.
  std::vector<Locus> run(const TwoSquares& classes, std::size_t known) {
    std::vector<Decomposition> open;
    set_precision(128);
    for (const Decomposition& one : classes) {
      if (is_open(one)) open.push_back(one);
    }
    while (open.size() > known + solutions_.size()) {
      if (2 * precision_ > budget_.precision)
        throw BudgetError("the precision limit was reached while looking for rational contours");
      set_precision(2 * precision_);
      std::erase_if(open, [&](const Decomposition& one) { return !is_open(one); });
    }
    return std::move(loci_);
  }

 private:
  std::size_t dimension() const { return space_.basis.size(); }

  void set_precision(long precision) {
    precision_ = precision;
    basis_.clear();
    for (const Polynomial& p : space_.basis) basis_.push_back(to_balls(p, precision));
  }

  Vec3<Ball> coordinates_of(const PolynomialOver<Ball>& p) const {
    Vec3<Ball> y;
    for (std::size_t i = 0; i < dimension(); ++i) y[i] = p[basis_[i].degree()];
    return y;
  }

  PolynomialOver<Ball> residual(PolynomialOver<Ball> p) const {
    const Vec3<Ball> y = coordinates_of(p);
    for (std::size_t i = 0; i < dimension(); ++i) p = std::move(p) - y[i] * basis_[i];
    return p;
  }

  /// False if the class is proved to give no direction.
  bool is_open(const Decomposition& one) {
    budget_.check();
    const SquarePair pair = one.enclose(precision_, budget_);
    const PolynomialOver<Ball> a = residual(pair.a), b = residual(pair.b);
    Complex<Ball> turn;  // g = (re a + im b) / |turn|
    for (long i = 0; i <= std::max(a.degree(), b.degree()); ++i) {
      const Complex<Ball> other(b[i], -a[i]);
      if (is_positive(norm(other) - norm(turn))) turn = other;
    }
    if (!is_positive(norm(turn))) return true;
    const PolynomialOver<Ball> miss = turn.re * a + turn.im * b;
    if (std::ranges::any_of(miss.coefficients, [](const Ball& c) { return is_nonzero(c); })) return false;

    const Vec3<Ball> y = coordinates_of(turn.re * pair.a + turn.im * pair.b) / sqrt(norm(turn));
    if (!is_positive(dot(y, y))) return true;
    Ball excess = -1;
    for (std::size_t i = 0; i < 3; ++i)
      excess += y[i] * dot(least_square_[i].map([&](const Algebraic& x) { return to_ball(x, precision_); }), y);
    if (is_positive(excess) || (dimension() == 3 && is_negative(excess))) return false;
    try_guess(y);
    return true;
  }

  /// Looks for g = sqrt(square) * member(ratios).
  void try_guess(const Vec3<Ball>& y) {
    std::size_t pivot = 0;
    while (pivot < 2 && !is_nonzero(y[pivot])) ++pivot;
    Point ratios;
    for (std::size_t i = pivot; i < dimension(); ++i) {
      const auto ratio = i == pivot ? Algebraic(1) : guess_algebraic(y[i] / y[pivot], precision_);
      if (!ratio) return;
      ratios[i] = *ratio;
    }
    const Algebraic size = dot(least_square_ * ratios, ratios);
    if (size == 0) return;
    const auto square = dimension() == 3 ? 1 / size : guess_algebraic(y[pivot] * y[pivot], precision_);
    if (!square || sign(*square) <= 0 || *square * size > 1) return;
    if (std::ranges::count(solutions_, std::pair(ratios, *square)) > 0) return;
    const auto sigma = monic_square_root(f_ - *square * pow(space_.member(ratios), 2));
    if (!sigma || space_.residual(*sigma) == 0) return;

    solutions_.emplace_back(ratios, *square);
    const Point& column = space_.columns[pivot];
    loci_.push_back(
        {space_.along(ratios).normals, {combination(scalar_form(-*square), 1, form_of(column, column))}});
  }

  const PolynomialSpace& space_;
  Polynomial f_;
  const Budget& budget_;
  Form least_square_;  // in y: the least |v|^2 that gives it
  long precision_ = 0;
  std::vector<PolynomialOver<Ball>> basis_;
  std::vector<std::pair<Point, Algebraic>> solutions_;
  std::vector<Locus> loci_;
};

/// Adds a locus on which the contour is rational or not real.
void add_where_real(Components& parts, Locus locus, const Hodograph& hodograph, const Budget& budget) {
  const std::size_t before = parts.axes.size();
  parts.add(std::move(locus), budget);
  if (parts.axes.size() > before && !has_rational_contour(hodograph, parts.axes.back())) parts.axes.pop_back();
}

}  // namespace

SpanDirections span_directions(const Hodograph& hodograph, const Interval& interval, const Budget& budget) {
  const Polynomial f = hodograph.discriminant();
  const auto classes = two_squares(f, budget);
  if (classes.undecided()) throw BudgetError(classes.reason());
  if (classes.refuted()) {
    return {{},
            "|m'|^2 - r'^2 is negative at " + place(interval, classes.witness()) +
                ", outside the span, so it is no sum of two squares"};
  }

  SpanDirections result;
  const PolynomialSpace space(hodograph);
  const std::vector<Form> inner = inner_decompositions(space, f, budget);
  for (const Form& form : inner) {
    if (const auto locus = ellipse_locus(space, form)) {
      result.parts.add(*locus, budget);
    } else {
      add_where_real(result.parts, space.along(nonzero_row(form)), hodograph, budget);
    }
  }
  if (hodograph.degree() > 2) {
    const auto root = monic_square_root(f);
    const bool is_outer_square = root && space.residual(*root) != 0;  // then g = 0 will do
    if (is_outer_square) result.parts.add({{space.columns.begin(), space.columns.end()}}, budget);
    for (Locus& locus : OuterSearch(space, f, budget).run(classes.proof(), inner.size() + is_outer_square))
      result.parts.add(std::move(locus), budget);
  }
  if (result.empty()) {
    result.obstacle = fmt::format(
        "in no decomposition of |m'|^2 - r'^2 into two squares (there are {}, up to rotation) is one of them "
        "(m'.v)^2 for a real unit vector v",
        to_string(classes.proof().count()));
  }
  return result;
}

}  // namespace canal::detail::contour
