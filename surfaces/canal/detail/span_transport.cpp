#include <canal/surfaces/canal/detail/span_transport.hpp>

#include <canal/algebra/roots.hpp>
#include <canal/core/detail/conjugates.hpp>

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

std::vector<ComplexBall> upper_roots(const Polynomial& f, long precision, const Budget& budget) {
  std::vector<ComplexBall> result;
  for (const ComplexRoot& root : complex_roots(f, precision, budget)) {
    if (is_positive(root.value.im)) result.push_back(root.value);
  }
  return result;
}

/// The same roots in hardware balls, if those still tell them apart.
std::optional<std::vector<Complex<FastBall>>> to_fast_roots(const std::vector<ComplexBall>& roots) {
  std::vector<Complex<FastBall>> result;
  for (const ComplexBall& root : roots) {
    const Complex<FastBall> z(FastBall(root.re), FastBall(root.im));
    if (!is_positive(z.im) || !std::ranges::all_of(result, [&](const auto& w) { return are_apart(z, w); }))
      return std::nullopt;
    result.push_back(z);
  }
  return result;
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
  Hodograph v = result.real.hodograph = rescaled(result.real.hodograph);
  result.discriminant = v.discriminant();
  const long n = v.degree();
  if (result.discriminant.degree() < 2 * n) {
    Rational pole(1, 2);
    while (result.discriminant(pole) == 0) pole /= 2;
    const Polynomial y = Polynomial::variable();
    v = map_hodograph(v, [&](const Polynomial& p) { return compose(p, pole * y + 1, y, n); });
    result.pole = pole;
  }
  result.rest = remove_repeated_roots(v, budget);
  result.has_repeated_roots = result.rest.discriminant.degree() < 2 * n;
  return result;
}

SpanTransport::SpanTransport(const Tube& tube, std::size_t span, const Budget& budget) : span_(span) {
  // Simple roots off the real line prove all at once: f > 0, no common factor, no root at infinity.
  fast_ = enclose<FastBall>(tube, span, 0).velocity();
  const PolynomialOver<FastBall> f = fast_.discriminant();
  if (is_positive(f[0])) fast_roots_ = simple_upper_roots(f);
  if (!fast_roots_) {
    exact_ = std::make_shared<const Exact>(analyse(tube.span(span), budget));
    fast_ = enclose<FastBall>(exact_->real.hodograph, 0);
    fast_roots_ = simple_upper_roots(to_fast_balls(exact_->rest.discriminant));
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
  const auto roots = upper_roots(exact_->rest.discriminant, 112, budget);
  for (const auto& root : roots) mark({to_double(root.re), to_double(root.im)});
  fast_roots_ = to_fast_roots(roots);
}

Vec3<double> SpanTransport::tangent(const Tube& tube, double x) const {
  double scale = 0;
  const Vec3<double> v = fast_.tangent.map([&](const PolynomialOver<FastBall>& p) {
    double value = 0, size = 0;
    for (long i = p.degree(); i >= 0; --i) {
      const FastBall& c = p.coefficients[i];
      value = value * x + c.hi;
      size = size * x + std::abs(c.hi) + c.rad * 1e16;
    }
    scale += size;
    return value;
  });
  if (const double speed = length(v); speed > 1e-5 * scale) return (1 / speed) * v;
  // Too much has cancelled.
  const Hodograph exact = exact_ ? exact_->real.hodograph : hodograph(tube.span(span_));
  const auto at_x = [&](const Polynomial& p) { return to_ball(p(Rational::from_double(x)), 64); };
  return normalized(exact.tangent.map(at_x)).map([](const Ball& c) { return to_double(c); });
}

bool SpanTransport::is_pinched(double x) const {
  return has_repeated_roots() && exact_->discriminant(Rational::from_double(x)) == 0;
}

std::vector<double> SpanTransport::pinches() const {
  std::vector<double> result;
  if (!has_repeated_roots()) return result;
  for (RealRoot root : real_roots(exact_->discriminant, {0, 1})) {
    if (root.multiplicity() % 4 == 2 && root.compare(0) != 0 && root.compare(1) != 0)
      result.push_back(to_double(root));
  }
  return result;
}

std::optional<Unfinished<FastBall>> SpanTransport::start_fast() const {
  if (!fast_roots_) return std::nullopt;
  const auto fast = [](const Algebraic& x) { return to_fast_balls(x)[0]; };
  return Unfinished<FastBall>{
      fast_, exact_ ? exact_->rest.transport.map(fast) : Transport<FastBall>::start(fast_), *fast_roots_};
}

Unfinished<Ball> SpanTransport::start(const Tube& tube, long precision, const Budget& budget) const {
  const auto data = exact_ ? exact_ : std::make_shared<const Exact>(analyse(tube.span(span_), budget));
  return {enclose<Ball>(data->real.hodograph, precision),
          data->rest.transport.map([&](const Algebraic& x) { return to_ball(x, precision); }),
          upper_roots(data->rest.discriminant, precision, budget)};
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
  recipe.reserve(roots.size());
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
    recipe.push_back({best->root, best->pivot});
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
  for (const Step& step : recipe) {
    const auto box =
        std::visit([](const auto& z) { return ComplexBall(to_ball(z.re), to_ball(z.im)); }, step.root);
    std::optional<ComplexBall> match;
    for (const ComplexBall& upper : start.roots) {
      for (const ComplexBall& root : {upper, conj(upper)}) {
        if (!overlaps(root, box)) continue;
        if (match) return std::nullopt;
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
