#include <canal/algebra/graph/detail/fibre.hpp>

#include <canal/core/detail/flint.hpp>

#include <numbers>

namespace canal::detail::graphs {
namespace {

using Guess = Complex<double>;

/// Aberth's iteration in doubles, as a start for Arb. Empty if it overflows.
std::vector<ComplexBall> guess_roots(const PolynomialOver<Ball>& p) {
  const long n = p.degree();
  const auto f = p.map([&](const Ball& c) { return to_double(c / p.coefficients.back()); });
  const auto slope = derivative(f);
  const double centre = -f[n - 1] / n;
  double radius = std::pow(std::abs(f(centre)), 1.0 / n);
  if (!(radius > 1e-6 * std::abs(centre))) radius = 1e-3 * (1 + std::abs(centre));
  std::vector<Guess> roots(n);
  for (long i = 0; i < n; ++i) {
    const double angle = 2 * std::numbers::pi * (i + 0.3) / n + 0.1;
    roots[i] = {centre + radius * std::cos(angle), radius * std::sin(angle)};
  }
  bool settled = false;
  for (long round = 0; round < 40 + 2 * n && !settled; ++round) {
    settled = true;
    for (Guess& z : roots) {
      Guess repulsion;
      for (const Guess& w : roots) {
        if (&w != &z) repulsion = repulsion + 1 / (z - w);
      }
      const Guess value = f(z), step = value / (slope(z) - value * repulsion);
      z = z - step;
      settled = settled && norm(step) <= 1e-20 * (norm(z) + radius * radius);
    }
  }
  std::vector<ComplexBall> result;
  for (const Guess& z : roots) {
    if (!std::isfinite(norm(z))) return {};
    result.emplace_back(Ball::from_double(z.re, 64), Ball::from_double(z.im, 64));
  }
  return result;
}

/// Tries to isolate the roots of a real polynomial, starting from the slice's own if it has any.
bool isolate(const PolynomialOver<Ball>& p, Slice& slice, long precision) {
  const long n = p.degree();
  if (p.coefficients.back().accuracy() < 8) return false;
  if (slice.roots.empty()) slice.roots = guess_roots(p);

  AcbPoly poly;
  acb_poly_fit_length(poly, n + 1);
  for (long i = 0; i <= n; ++i) acb_set_arb(poly->coeffs + i, raw(p.coefficients[i]));
  _acb_poly_set_length(poly, n + 1);
  std::vector<Acb> start(slice.roots.size()), found(n);
  static_assert(sizeof(Acb) == sizeof(acb_struct));
  for (std::size_t i = 0; i < start.size(); ++i) {
    acb_set_arb_arb(start[i], raw(slice.roots[i].re.midpoint()), raw(slice.roots[i].im.midpoint()));
  }
  slice.roots.clear();
  const acb_struct* initial = start.empty() ? nullptr : static_cast<acb_struct*>(start[0]);
  if (acb_poly_find_roots(found[0], poly, initial, 2 * n + precision / 2, precision) < n) return false;

  std::vector<ComplexBall> real, others;
  Acb mirror;
  for (const Acb& z : found) {
    ComplexBall root(Ball(Rational(0), precision), Ball(Rational(0), precision));
    arb_set(raw(root.re), &z->real);
    if (arb_contains_zero(&z->imag)) {  // it is real if its conjugate can be no other root
      acb_conj(mirror, z);
      if (std::ranges::any_of(found, [&](const Acb& w) { return &w != &z && acb_overlaps(mirror, w); })) {
        return false;
      }
      real.push_back(std::move(root));
    } else {
      arb_set(raw(root.im), &z->imag);
      others.push_back(std::move(root));
    }
  }
  std::ranges::sort(real, [](const ComplexBall& a, const ComplexBall& b) {
    return arf_cmp(arb_midref(raw(a.re)), arb_midref(raw(b.re))) < 0;
  });
  slice.real = real.size();
  slice.roots = std::move(real);
  slice.roots.insert(slice.roots.end(), others.begin(), others.end());
  return true;
}

}  // namespace

PolynomialOver<Ball> quotient(PolynomialOver<Ball> p, const PolynomialOver<Ball>& divisor) {
  const long n = divisor.degree();
  auto& c = p.coefficients;
  for (long i = p.degree(); i >= n; --i) {
    c[i] /= divisor.coefficients[n];
    for (long j = 0; j < n; ++j) c[i - n + j] -= c[i] * divisor.coefficients[j];
  }
  c.erase(c.begin(), c.begin() + n);
  return p;
}

Frame Frame::number(int attempt, int dimension) {
  const auto grown = [&](long base) { return pow(Rational(base), attempt); };
  const Rational a = 3 * grown(2) + 2, b = -4 * grown(3) - 3, c = grown(5) + 1, d = -grown(7) - 2;
  Frame frame;
  frame.forms = {{{1, a, b}, {0, 1, c}, {0, 1, d}}};
  if (dimension == 2) frame.forms = {{{1, a, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int i = 0; i < 3; ++i) {
    const Vec3<Rational> normal = cross(frame.forms[(i + 1) % 3], frame.forms[(i + 2) % 3]);
    frame.basis[i] = normal / dot(frame.forms[i], normal);
  }
  return frame;
}

Vec3<Ball> Frame::operator()(const Ball& u, const Ball& v, const Ball& w) const {
  const long precision = std::max(u.precision(), v.precision());
  const auto axis = [&](int i) { return basis[i].map([&](const Rational& c) { return Ball(c, precision); }); };
  return u * axis(0) + v * axis(1) + w * axis(2);
}

Fibre::Fibre(std::shared_ptr<const Frame> frame, Abscissa u, std::vector<Slice> slices, const Budget& budget)
    : frame_(std::move(frame)), u_(std::move(u)), slices_(std::move(slices)) {
  budget.check();
  solve(128, budget);
}

Fibre Fibre::regular_at(const Rational& u, const Budget& budget) const {
  std::vector<Slice> slices;
  slices.reserve(slices_.size());
  for (const Slice& slice : slices_) slices.push_back({slice.curve});
  return {frame_, Abscissa(u), std::move(slices), budget};
}

void Fibre::refine(const Budget& budget) { solve(doubled(precision(), budget), budget); }

void Fibre::solve(long precision, const Budget& budget) {
  for (;; precision = doubled(precision, budget)) {
    at_ = u_.enclose(precision, budget);
    const auto is_solved = [&](Slice& slice) {
      PolynomialOver<Ball> p = slice.curve->at(at_);
      if (slice.repeated) p = quotient(std::move(p), slice.repeated->at(at_));
      return isolate(p, slice, precision);
    };
    if (std::ranges::all_of(slices_, is_solved)) return;
  }
}

Vec3<Ball> Fibre::position(const Ranks& point) const {
  return (*frame_)(at_, root(0, point), slices_.size() == 2 ? root(1, point) : Ball());
}

}  // namespace canal::detail::graphs
