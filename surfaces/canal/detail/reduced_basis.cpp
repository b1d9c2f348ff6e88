#include <canal/surfaces/canal/detail/reduced_basis.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>

namespace canal::detail {

using Entry = Complex<Polynomial>;
using Column = Spinor<Polynomial>;

Entry combine(const Entry& p, const Entry& q, const Entry& r, const Entry& s) {
  return {sum_of_products({{p.re, q.re}, {-p.im, q.im}, {r.re, s.re}, {-r.im, s.im}}),
          sum_of_products({{p.re, q.im}, {p.im, q.re}, {r.re, s.im}, {r.im, s.re}})};
}

Column combine(const Entry& p, const Column& z, const Entry& q, const Column& w) {
  return {combine(p, z[0], q, w[0]), combine(p, z[1], q, w[1])};
}

Column scaled(const Complex<Algebraic>& c, const Column& z) { return combine(Entry(c.re, c.im), z, 0, z); }

Matrix<Entry> reduced_basis(const std::vector<Column>& columns, const Budget& budget) {
  Matrix<Entry> basis;  // zero until a column takes the place
  const auto cancel_lead = [&](Column& z, int row) {
    budget.check();
    const Polynomial shift = pow(Polynomial::variable(), degree_of(z[row]) - degree_of(basis[row]));
    const Complex<Algebraic> lead = leading(z[row]);
    z = combine(1, z, Entry(-lead.re * shift, -lead.im * shift), basis[row]);
  };
  for (Column z : columns) {
    while (degree_of(z) >= 0) {
      const int row = degree_of(z[1]) >= degree_of(z[0]) ? 1 : 0;
      if (degree_of(basis[row]) < 0 || degree_of(z) < degree_of(basis[row])) {
        z = std::exchange(basis[row], scaled(1 / leading(z[row]), z));
      } else {
        cancel_lead(z, row);
      }
    }
  }
  // This makes the basis unique, and so its integers short.
  for (const int row : {0, 1}) {
    while (degree_of(basis[1 - row][row]) >= degree_of(basis[row])) cancel_lead(basis[1 - row], row);
  }
  return basis;
}

}  // namespace canal::detail
