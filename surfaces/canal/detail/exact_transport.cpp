#include <canal/surfaces/canal/detail/exact_transport.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/algebra/detail/gaussian.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/reduced_basis.hpp>

namespace canal::detail {
namespace {

using Entry = Complex<Polynomial>;
using Number = Complex<Algebraic>;
using Column = Spinor<Polynomial>;

/// z* H w / monic(f), which is a polynomial on the columns z with H z = 0 modulo h.
struct Form {
  Matrix<Entry> hermitian;
  Polynomial monic_f;

  Entry operator()(const Column& z, const Column& w) const {
    const Column image = combine(w[0], hermitian[0], w[1], hermitian[1]);
    const Entry value = combine(conj(z[0]), image[0], conj(z[1]), image[1]);
    return {value.re / monic_f, value.im / monic_f};
  }
};

/// Euclid's algorithm on the form, until its matrix is constant or its first entry is zero.
void reduce(Matrix<Entry>& z, const Form& form, const Budget& budget) {
  for (;;) {
    budget.check();
    Polynomial low = form(z[0], z[0]).re;
    if (low == 0) return;
    Polynomial high = form(z[1], z[1]).re;
    if (high.degree() < low.degree()) {
      std::swap(z[0], z[1]);
      std::swap(low, high);
    }
    if (low == 0 || high.degree() == 0) return;
    const Entry corner = form(z[0], z[1]);
    z[1] = combine(1, z[1], -Entry(divide(corner.re, low).quotient, divide(corner.im, low).quotient), z[0]);
  }
}

/// A number whose norm is the leading coefficient of f, if one is at hand without a new square root.
std::optional<Number> root_of_lead(const Hodograph& v, const Entry& h) {
  const Polynomial f = v.discriminant();
  const long n = f.degree() / 2;
  for (int axis = 0; axis < 3; ++axis) {
    const Number candidate(v.tangent[axis][n], v.tangent[(axis + 1) % 3][n]);
    if (norm(candidate) == f.leading()) return candidate;
  }
  const auto split = [](const Algebraic& x) -> std::optional<Number> {
    if (!x.is_rational() || x == 0) return std::nullopt;
    const auto found = gaussian_factor(x.rational(), 12);
    return found.proved() ? std::optional(Number(found.proof().re, found.proof().im)) : std::nullopt;
  };
  if (auto root = split(f.leading())) return root;
  // f(t) = lead * |h(t)|^2, so any value that is a sum of two rational squares will do.
  for (long size = 1; size <= 12; ++size) {
    for (long above = -size; above <= size; ++above) {
      const Rational t(above, size + 1 - std::abs(above));
      if (const auto root = split(f(t))) return *root / Number(h.re(t), h.im(t));
    }
  }
  return std::nullopt;
}

Matrix<Entry> transport_in(Field field, const Hodograph& v, const HalfFactor& factor,
                           const FieldBudget& limit) {
  const Polynomial f = v.discriminant();
  const auto form_in = [&](const Field& into) {
    const auto entry = [&](const Polynomial& re, const Polynomial& im) { return embed(Entry(re, im), into); };
    return Form{{Column{entry(v.slope + v.tangent.z, 0), entry(v.tangent.x, -v.tangent.y)},
                 Column{entry(v.tangent.x, v.tangent.y), entry(v.slope - v.tangent.z, 0)}},
                embed(monic(f), into)};
  };
  Form form = form_in(field);

  // The columns with H z = 0 modulo h are spanned by h and the adjugate of H, and have the determinant h.
  const Entry h = embed(factor.value(), field);
  const Matrix<Entry> kernel = adjugate(form.hermitian);
  Matrix<Entry> z = reduced_basis({{h, 0}, {0, h}, kernel[0], kernel[1]}, limit.budget);
  reduce(z, form, limit.budget);

  // Two columns on which the form is zero. Its determinant is -lead(f).
  if (form(z[0], z[0]) != 0) {
    std::optional<Number> root = root_of_lead(v, h);
    if (!root) {
      root = sqrt(f.leading());
      field = limit.join(field, common_field({root->re}));
      z = map_entries(z, [&](const Entry& p) { return embed(p, field); });
      form = form_in(field);
    }
    const Entry rho = embed(Entry(root->re, root->im), field), first = form(z[0], z[0]),
                corner = form(z[0], z[1]);
    z = {combine(rho - corner, z[0], first, z[1]), combine(-rho - corner, z[0], first, z[1])};
  }
  const Number corner = leading(form(z[0], z[1]));
  z[1] = scaled(Number(0, 1) / corner, z[1]);
  z[1] = combine(1, z[1], Entry(0, Rational(-1, 2) * form(z[1], z[1]).re), z[0]);
  return z;
}

}  // namespace

Matrix<Complex<Polynomial>> exact_transport(const Hodograph& v, const Field& base, const FieldBudget& limit) {
  const HalfFactor factor = half_factor(v.discriminant(), limit);
  const Field field = limit.join(factor.field(), base);
  try {
    return transport_in(field, v, factor, limit);
  } catch (const BudgetError& error) {
    if (!field || !limit.budget.expired()) throw;
    throw BudgetError(error.what() + (" in a field of degree " + std::to_string(field->degree())));
  }
}

}  // namespace canal::detail
