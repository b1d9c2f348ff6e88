#include <canal/surfaces/canal/detail/repeated_roots.hpp>

namespace canal::detail {
namespace {

using Entry = Complex<Polynomial>;
using Column = Spinor<Polynomial>;

long degree_of(const Entry& p) { return std::max(p.re.degree(), p.im.degree()); }
long degree_of(const Column& c) { return std::max(degree_of(c[0]), degree_of(c[1])); }
/// The last row in which the column has its degree.
int leading_row(const Column& c) { return degree_of(c[1]) >= degree_of(c[0]) ? 1 : 0; }

Complex<Algebraic> leading(const Column& c) {
  const Entry& p = c[leading_row(c)];
  return {p.re[degree_of(p)], p.im[degree_of(p)]};
}

Column times(const Complex<Algebraic>& factor, long power, const Column& c) {
  const Polynomial shift = pow(Polynomial::variable(), power);
  const Entry term(factor.re * shift, factor.im * shift);
  return {term * c[0], term * c[1]};
}

/// A basis of least degrees for the module of rank 2 that the columns span [Mulders & Storjohann 2003].
Matrix<Entry> reduced_basis(const std::vector<Column>& columns, const Budget& budget) {
  std::array<std::optional<Column>, 2> basis;  // by leading row
  for (Column column : columns) {
    while (degree_of(column) >= 0) {
      budget.check();
      column = times(1 / leading(column), 0, column);
      std::optional<Column>& held = basis[leading_row(column)];
      if (!held) {
        held = std::move(column);
        break;
      }
      if (degree_of(column) < degree_of(*held)) std::swap(column, *held);
      const Column multiple = times(1, degree_of(column) - degree_of(*held), *held);
      column = {column[0] - multiple[0], column[1] - multiple[1]};
    }
  }
  return {basis[0].value(), basis[1].value()};
}

/// The product of the factors of f that occur more than once.
Polynomial repeated_part(const Polynomial& f) {
  Polynomial result = 1;
  for (const auto& [factor, multiplicity] : squarefree_factors(f)) {
    if (multiplicity > 1) result *= factor;
  }
  return result;
}

ComplexPolynomial<Algebraic> dense(const Entry& p) {
  ComplexPolynomial<Algebraic> result;
  for (long i = 0; i <= degree_of(p); ++i) result.coefficients.emplace_back(p.re[i], p.im[i]);
  return result;
}

}  // namespace

SimpleRest remove_repeated_roots(const Hodograph& v, const Budget& budget) {
  const Entry planar(v.tangent.x, v.tangent.y);
  const Matrix<Entry> h{{{v.slope + v.tangent.z, conj(planar)}, {planar, v.slope - v.tangent.z}}};
  Matrix<Entry> z{{{1, 0}, {0, 1}}}, g = h;
  Polynomial f = v.discriminant();
  for (Polynomial d = repeated_part(f); d.degree() > 0; d = repeated_part(f /= d * d)) {
    // The w with G w = 0 modulo d are spanned by the multiples of d and the columns of adj G.
    const Matrix<Entry> kernel = product(z, adjugate(g));
    z = reduced_basis({{d * z[0][0], d * z[0][1]}, {d * z[1][0], d * z[1][1]}, kernel[0], kernel[1]}, budget);
    const Matrix<Entry> image = product(h, z);
    const Polynomial scale = norm(determinant(z));
    for (int j = 0; j < 2; ++j) {
      for (int i = 0; i < 2; ++i) {
        const Entry entry = inner(z[i], image[j]);
        g[j][i] = {entry.re / scale, entry.im / scale};
      }
    }
  }
  return {{map_entries(z, dense),
           {degree_of(z[0]), degree_of(z[1])},
           {{{g[0][0].re.coefficients()}, {g[1][1].re.coefficients()}}},
           dense(g[1][0])},
          f};
}

}  // namespace canal::detail
