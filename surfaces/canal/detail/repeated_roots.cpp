#include <canal/surfaces/canal/detail/repeated_roots.hpp>

#include <canal/surfaces/canal/detail/reduced_basis.hpp>

namespace canal::detail {
namespace {

using Entry = Complex<Polynomial>;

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
