#pragma once
// Columns of two complex polynomials with exact coefficients, and the modules that they span.

#include <canal/surfaces/canal/detail/spinor.hpp>

namespace canal::detail {

inline long degree_of(const Complex<Polynomial>& p) { return std::max(p.re.degree(), p.im.degree()); }
inline long degree_of(const Spinor<Polynomial>& z) { return std::max(degree_of(z[0]), degree_of(z[1])); }
inline Complex<Algebraic> leading(const Complex<Polynomial>& p) {
  return {p.re[degree_of(p)], p.im[degree_of(p)]};
}

/// p*q + r*s
Complex<Polynomial> combine(const Complex<Polynomial>& p, const Complex<Polynomial>& q,
                            const Complex<Polynomial>& r, const Complex<Polynomial>& s);
/// p*z + q*w
Spinor<Polynomial> combine(const Complex<Polynomial>& p, const Spinor<Polynomial>& z,
                           const Complex<Polynomial>& q, const Spinor<Polynomial>& w);
Spinor<Polynomial> scaled(const Complex<Algebraic>& c, const Spinor<Polynomial>& z);

/// The Popov basis of the module of rank 2 that the columns span [Mulders & Storjohann 2003]. It has the least
/// degrees. Column k is monic in row k, where it has its full degree and the other column has a lower one.
Matrix<Complex<Polynomial>> reduced_basis(const std::vector<Spinor<Polynomial>>& columns, const Budget& budget);

}  // namespace canal::detail
