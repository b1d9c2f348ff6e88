#include <canal/surfaces/canal/detail/span_transport.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/detail/number_field.hpp>
#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>

namespace canal::detail {
namespace {

template <class F>
Hodograph map_hodograph(const Hodograph& v, const F& f) {
  return {v.tangent.map(f), f(v.slope)};
}

/// A multiple whose largest coefficient is near 1, so that doubles can hold it.
Hodograph rescaled(const Hodograph& v) {
  Algebraic largest;
  for (int axis = 0; axis < 3; ++axis) {
    for (const Algebraic& c : v.tangent[axis].coefficients()) largest = std::max(largest, abs(c));
  }
  const Rational size = to_ball(largest, 16).bounds().upper;
  const Rational scale = pow(Rational(2), size.denominator().bits() - size.numerator().bits());
  return map_hodograph(v, [&](const Polynomial& p) { return scale * p; });
}

/// One root of each conjugate pair, as often as the pair occurs. A real double root is a pair.
std::vector<ComplexBall> paired_roots(const Polynomial& f, long precision, const Budget& budget) {
  std::vector<ComplexBall> result;
  for (const auto& [root, multiplicity] : complex_roots(f, precision, budget)) {
    if (!is_negative(root.im))
      result.insert(result.end(), is_positive(root.im) ? multiplicity : multiplicity / 2, root);
  }
  return result;
}

bool overlap(const ComplexBall& z, const ComplexBall& w) {
  return overlaps(z.re, w.re) && overlaps(z.im, w.im);
}

/// The same roots in hardware balls, if those still tell them apart.
std::optional<std::vector<Complex<FastBall>>> to_fast_roots(const std::vector<ComplexBall>& roots) {
  std::vector<Complex<FastBall>> result;
  for (const ComplexBall& root : roots) {
    const Complex<FastBall> z(FastBall(root.re), FastBall(root.im));
    if (is_nonzero(root.im) && !is_nonzero(z.im)) return std::nullopt;
    for (std::size_t j = 0; j < result.size(); ++j) {
      if (!overlap(root, roots[j]) && !are_apart(z, result[j])) return std::nullopt;
    }
    result.push_back(z);
  }
  return result;
}

/// The root of p in the box, as exact numbers.
Complex<Algebraic> exact_root(const Polynomial& p, const ComplexBall& box) {
  Polynomial rational = field_norm(p);
  rational /= gcd(rational, derivative(rational));
  if (rational.degree() > limits::field_degree) throw BudgetError("a repeated root has too high a degree");
  std::vector<Qqbar> roots(rational.degree());
  qqbar_roots_fmpz_poly(roots[0], integer_multiple(rational), 0);
  std::vector<Complex<Algebraic>> found;
  for (const Qqbar& root : roots) {
    ComplexBall enclosure;
    qqbar_get_arb_re(raw(enclosure.re), root, box.re.precision());
    qqbar_get_arb_im(raw(enclosure.im), root, box.re.precision());
    if (!overlap(enclosure, box)) continue;
    Qqbar re, im;
    qqbar_re_im(re, im, root);
    found.emplace_back(from_qqbar(std::move(re)), from_qqbar(std::move(im)));
  }
  if (found.size() != 1) throw BudgetError("a repeated root could not be identified");
  return found.front();
}

/// Removes the roots of `repeated` exactly. They can force a step on the column of higher degree, which is
/// sound only if the other entry of the row is known to be zero.
Transport<Algebraic> remove_exactly(const Hodograph& v, const Polynomial& repeated, long precision,
                                    const Budget& budget) try {
  const auto dense = [](const Polynomial& p) { return PolynomialOver<Algebraic>{p.coefficients()}; };
  auto transport = Transport<Algebraic>::start({v.tangent.map(dense), dense(v.slope)});
  for (const ComplexBall& box : paired_roots(repeated, precision, budget)) {
    budget.check();
    const Complex<Algebraic> root = exact_root(repeated, box);
    const auto row = transport.row_at(root);
    const int p = transport.degree[0] <= transport.degree[1] ? 0 : 1;
    if (row[p] == 0) {
      transport.remove(root, 1 - p, std::nullopt);
    } else {
      transport.remove(root, p, row[1 - p] / row[p]);
    }
  }
  return transport;
} catch (const InputError& field_too_large) {
  throw BudgetError(field_too_large.what());
}

/// A step that is proved to be allowed, and the size of its multiple.
template <class T>
struct Move {
  Complex<T> root, multiple;
  int pivot;
  double size;
};

template <class T>
std::optional<Move<T>> move_at(const Transport<T>& transport, const Complex<T>& root,
                               std::optional<int> pivot = {}) {
  const Spinor<T> row = transport.row_at(root);
  const std::array norms{norm(row[0]), norm(row[1])};
  const auto& degree = transport.degree;
  const int p =
      pivot.value_or(degree[0] != degree[1] ? degree[1] < degree[0] : to_double(norms[1] - norms[0]) > 0);
  if (!is_positive(norms[p])) return std::nullopt;
  const Complex<T> multiple = row[1 - p] * conj(row[p]) / norms[p];
  return Move<T>{root, multiple, p, magnitude(multiple.re) + magnitude(multiple.im)};
}

}  // namespace

SpanTransport::Exact SpanTransport::analyse(const TubeSpan& span, const Budget& budget) {
  Exact result;
  result.real = real_hodograph(span, budget);
  result.charted = result.real.hodograph = rescaled(result.real.hodograph);
  result.discriminant = result.charted.discriminant();
  const long n = result.charted.degree();
  if (result.discriminant.degree() < 2 * n) {
    Rational pole(1, 2);
    while (result.discriminant(pole) == 0) pole /= 2;
    const Polynomial y = Polynomial::variable();
    result.charted =
        map_hodograph(result.charted, [&](const Polynomial& p) { return compose(p, pole * y + 1, y, n); });
    result.discriminant = result.charted.discriminant();
    result.pole = pole;
  }
  result.repeated = 1;
  for (const auto& [factor, multiplicity] : squarefree_factors(result.discriminant)) {
    if (multiplicity > 1) result.repeated *= pow(factor, multiplicity);
  }
  return result;
}

SpanTransport::SpanTransport(const Tube& tube, std::size_t span, const Budget& budget) : span_(span) {
  const TubeSpan exact_span = tube.span(span);
  // Simple roots off the real line prove all at once: f > 0, no common factor, no root at infinity.
  fast_ = enclose<FastBall>(exact_span, 0).velocity();
  const PolynomialOver<FastBall> f = fast_.discriminant();
  if (is_positive(f[0])) fast_roots_ = simple_upper_roots(f);
  if (!fast_roots_) {
    exact_ = std::make_shared<const Exact>(analyse(exact_span, budget));
    fast_ = enclose<FastBall>(exact_->real.hodograph, 0);
    if (!has_repeated_roots()) fast_roots_ = simple_upper_roots(to_fast_balls(exact_->discriminant));
  }
  tangent_degree_ = fast_.degree();

  const auto mark = [&](Complex<double> root) {
    if (exact_ && exact_->pole) root = Complex<double>(to_double(*exact_->pole)) + 1 / root;
    if (root.re > 0 && root.re < 1 && std::abs(root.im) < 0.25) landmarks_.push_back(root.re);
  };
  if (fast_roots_) {
    for (const auto& root : *fast_roots_) mark({root.re.hi, root.im.hi});
    return;
  }
  const auto roots = paired_roots(exact_->discriminant, 112, budget);
  for (const auto& root : roots) mark({to_double(root.re), to_double(root.im)});
  fast_roots_ = to_fast_roots(roots);
}

std::shared_ptr<const SpanTransport::Exact> SpanTransport::exact(const Tube& tube, const Budget& budget) const {
  return exact_ ? exact_ : std::make_shared<const Exact>(analyse(tube.span(span_), budget));
}

Vec3<double> SpanTransport::tangent(const Tube& tube, double x) const {
  Vec3<double> v;
  double scale = 0;
  for (int axis = 0; axis < 3; ++axis) {
    double size = 0;
    for (long i = fast_.tangent[axis].degree(); i >= 0; --i) {
      const FastBall& c = fast_.tangent[axis].coefficients[i];
      v[axis] = v[axis] * x + c.hi;
      size = size * x + std::abs(c.hi) + c.rad * 1e16;
    }
    scale += size;
  }
  if (const double speed = length(v); speed > 1e-5 * scale) return (1 / speed) * v;
  // Too much has cancelled.
  const Hodograph exact = exact_ ? exact_->real.hodograph : hodograph(tube.span(span_));
  const auto at_x = [&](const Polynomial& p) { return to_ball(p(Rational::from_double(x)), 64); };
  return normalized(exact.tangent.map(at_x)).map([](const Ball& c) { return to_double(c); });
}

bool SpanTransport::is_pinched(double x) const {
  return has_repeated_roots() && exact_->real.hodograph.discriminant()(Rational::from_double(x)) == 0;
}

std::vector<double> SpanTransport::pinches() const {
  std::vector<double> result;
  if (!has_repeated_roots()) return result;
  for (RealRoot root : real_roots(exact_->real.hodograph.discriminant(), {0, 1})) {
    if (root.multiplicity() % 4 == 2 && root.compare(0) != 0 && root.compare(1) != 0)
      result.push_back(to_double(root));
  }
  return result;
}

std::optional<Unfinished<FastBall>> SpanTransport::start_fast() const {
  if (!fast_roots_) return std::nullopt;
  const bool charted = exact_ && exact_->pole;
  return Unfinished<FastBall>{
      fast_, Transport<FastBall>::start(charted ? enclose<FastBall>(exact_->charted, 0) : fast_), *fast_roots_};
}

Unfinished<Ball> SpanTransport::start(const Tube& tube, long precision, bool exact_start,
                                      const Budget& budget) const {
  const auto data = exact(tube, budget);
  const auto v = enclose<Ball>(data->real.hodograph, precision);
  if (!exact_start) {
    return {v, Transport<Ball>::start(enclose<Ball>(data->charted, precision)),
            paired_roots(data->discriminant, precision, budget)};
  }
  // A fixed precision keeps the order of the roots, and so the result, the same in every call.
  const auto transport = remove_exactly(data->charted, data->repeated, 256, budget);
  return {v, transport.map([&](const Algebraic& x) { return to_ball(x, precision); }),
          paired_roots(data->discriminant / data->repeated, precision, budget)};
}

template <class T>
Matrix<ComplexPolynomial<T>> SpanTransport::in_span_parameter(Transport<T> transport) const {
  transport.finish();
  if (!exact_ || !exact_->pole) return std::move(transport.z);
  // Each column times (x - pole)^degree. Unequal degrees do no harm, since G then has a zero diagonal.
  for (int j = 0; j < 2; ++j) {
    for (ComplexPolynomial<T>& entry : transport.z[j]) {
      entry.coefficients.resize(transport.degree[j] + 1);
      std::ranges::reverse(entry.coefficients);
      entry = restricted(entry, T::from_double(-to_double(*exact_->pole), 64), T(1));
    }
  }
  return std::move(transport.z);
}

template <class T>
std::optional<Finished<T>> SpanTransport::finish(const Unfinished<T>& start,
                                                 const std::vector<bool>& conjugate) const {
  Transport<T> transport = start.transport;
  std::vector<Complex<T>> roots = start.roots;
  for (std::size_t i = 0; i < roots.size(); ++i) {
    if (conjugate[i]) roots[i] = conj(roots[i]);
  }
  Recipe recipe;
  while (!roots.empty()) {
    // A huge multiple means a pivot that is zero but for rounding in the input.
    constexpr double huge = 1e9;
    std::optional<Move<T>> best;
    std::size_t chosen = 0;
    for (std::size_t k = 0; k < 2 * roots.size() && !(best && best->size < huge); ++k) {
      const auto move = move_at(transport, k % 2 == 0 ? roots[k / 2] : conj(roots[k / 2]));
      if (!move || (best && best->size <= move->size)) continue;
      best = move;
      chosen = k / 2;
    }
    if (!best) return std::nullopt;
    transport.remove(best->root, best->pivot, best->multiple);
    recipe.steps.push_back({{to_ball(best->root.re), to_ball(best->root.im)}, best->pivot});
    roots.erase(roots.begin() + chosen);
  }
  return Finished<T>{in_span_parameter(std::move(transport)), std::move(recipe)};
}

template std::optional<Finished<Ball>> SpanTransport::finish(const Unfinished<Ball>&,
                                                             const std::vector<bool>&) const;
template std::optional<Finished<FastBall>> SpanTransport::finish(const Unfinished<FastBall>&,
                                                                 const std::vector<bool>&) const;

std::optional<Matrix<ComplexPolynomial<Ball>>> SpanTransport::repeat(Unfinished<Ball> start,
                                                                     const Recipe& recipe) const {
  for (const Step& step : recipe.steps) {
    std::optional<ComplexBall> match;
    for (const ComplexBall& upper : start.roots) {
      for (const ComplexBall& root : {upper, conj(upper)}) {
        if (!overlap(root, step.root)) continue;
        if (match && !overlap(root, *match)) return std::nullopt;
        match = root;
      }
    }
    const auto move = move_at(start.transport, match.value(), step.pivot);
    if (!move) return std::nullopt;
    start.transport.remove(move->root, move->pivot, move->multiple);
  }
  return in_span_parameter(std::move(start.transport));
}

}  // namespace canal::detail
