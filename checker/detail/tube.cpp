#include <canal/checker/detail/tube.hpp>

#include <canal/checker/detail/limits.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

const std::vector<Node>& coordinates(const Node& node) {
  return node.elements().size() == 2 ? node.elements() : node.elements(3);
}

/// Sets one of the four functions, and widens the common denominator as far as that needs.
void set_function(Span& span, int i, const Fraction& f) {
  const Polynomial common = gcd(span.denominator, f.denominator), extra = f.denominator / common;
  for (Polynomial& p : span.numerators) p = p * extra;
  span.numerators[i] = f.numerator * (span.denominator / common);
  span.denominator = span.denominator * extra;
}

}  // namespace

Span to_span(const Four<Fraction>& functions) {
  Span span;
  for (int i = 0; i < 4; ++i) set_function(span, i, functions[i]);
  return span;
}

std::array<Fraction, 3> read_curve(const Node& node) {
  std::array<Fraction, 3> curve;
  std::ranges::transform(coordinates(node), curve.begin(),
                         [](const Node& x) { return parse_function(x.text()); });
  return curve;
}

Four<Polynomial> velocity(const Span& span) {
  Four<Polynomial> result;
  const Polynomial &d = span.denominator, slope = derivative(d);
  for (int i = 0; i < 4; ++i) {
    const Polynomial& p = span.numerators[i];
    result[i] = d.degree() == 0 ? derivative(p) : derivative(p) * d - p * slope;
  }
  return result;
}

Four<Polynomial> without_common_factor(Four<Polynomial> velocity) {
  Polynomial common;
  for (const Polynomial& p : velocity) common = gcd(common, p);
  if (common.degree() > 0) {
    for (Polynomial& p : velocity) p = p / common;
  }
  return velocity;
}

Tube::Tube(const Node& node) {
  if (const Node* spans = node.find("spans")) {
    node.allow_only({"spans", "name", "comment"});
    if (spans->elements().empty()) throw MalformedError("'spans' is empty");
    for (const Node& span : spans->elements()) within(indexed("spans", last_), [&] { add_formulas(span); });
  } else if (node.at("spine").is_object()) {
    read_spline(node);
  } else {
    add_formulas(node);
  }
}

void Tube::add_formulas(const Node& node) {
  node.allow_only({"spine", "interval", "radius", "name", "comment"});
  const Node* interval = node.find("interval");
  const Range part = interval ? read_range(*interval) : Range();
  if (breaks_.empty()) breaks_.push_back(part.lower);
  if (breaks_.back() != part.lower) throw MalformedError("it does not start where the span before it ends");
  breaks_.push_back(part.upper);
  ++last_;

  Four<Fraction>& functions = formulas_.emplace_back();
  std::ranges::move(read_curve(node.at("spine")), functions.begin());
  functions[3] = parse_function(node.at("radius").text());
}

void Tube::read_spline(const Node& node) {
  node.allow_only({"spine", "interval", "radius", "radii", "name", "comment"});
  const Node& spline = node.at("spine");
  spline.allow_only({"degree", "knots", "points", "weights"});
  const auto read_real = [](const Node& x) { return parse_constant(x.text()); };

  for (const Node& point : spline.at("points").elements()) {
    within(indexed("points", points_.size()),
           [&] { std::ranges::transform(coordinates(point), points_.emplace_back().begin(), read_real); });
  }
  const std::size_t count = points_.size();
  weights_.assign(count, 1);
  if (const Node* weights = spline.find("weights")) {
    std::ranges::transform(weights->elements(count), weights_.begin(), read_real);
    if (std::ranges::any_of(weights_, [](const Real& w) { return w.sign() <= 0; })) {
      throw MalformedError("the weights of a spine must be positive");
    }
  }
  if (const Node* radii = node.find("radii")) {
    if (node.find("radius")) throw MalformedError("it has both 'radius' and 'radii'");
    for (std::size_t i = 0; i < count; ++i) points_[i][3] = read_real(radii->elements(count)[i]);
  } else {
    radius_ = parse_function(node.at("radius").text());
  }

  read_knots(spline, std::ssize(points_));
  if (const Node* interval = node.find("interval")) {
    const Range stated = read_range(*interval);
    if (stated.lower != range().lower || stated.upper != range().upper) {
      throw MalformedError("'interval' is not the range of the knots");
    }
  }
}

void Tube::read_knots(const Node& spline, long count) {
  const Node *knots = spline.find("knots"), *stated = spline.find("degree");
  const long degree = stated  ? stated->integer(1, limits::spline_degree)
                      : knots ? std::ssize(knots->elements()) - count - 1
                              : count - 1;
  require_at_most(degree, limits::spline_degree, "the degree");
  if (degree < 1 || count <= degree) throw MalformedError("the spine has too few points or knots");
  first_ = degree;
  last_ = count;
  if (knots) {
    for (const Node& knot : knots->elements(count + degree + 1)) breaks_.push_back(read_rational(knot));
  } else {
    const Real step = inverse(count - degree);
    for (long i = -degree; i <= count; ++i) breaks_.push_back(std::clamp(i, 0L, count - degree) * step);
  }
  if (!std::is_sorted(breaks_.begin(), breaks_.end()) || breaks_[first_] == breaks_[last_]) {
    throw MalformedError("the knots of a spine must not decrease, and must leave it an interval");
  }
}

std::optional<Span> Tube::span_over(const Range& part) const {
  const std::size_t end = std::upper_bound(breaks_.begin(), breaks_.end(), part.lower) - breaks_.begin();
  if (end <= first_ || end > last_ || breaks_[end] < part.upper) return std::nullopt;
  return formulas_.empty() ? spline_span(end - 1) : to_span(formulas_[end - 1]);
}

Span Tube::spline_span(std::size_t i) const {
  // Cox and de Boor: after step k, basis[j] is the B-spline of degree k that starts at knot i - k + j.
  const Real& origin = breaks_[i];
  std::vector<Polynomial> basis{Polynomial{1}};
  for (std::size_t k = 1; k <= first_; ++k) {
    std::vector<Polynomial> next(k + 1);
    for (std::size_t j = 0; j < k; ++j) {
      const Real &start = breaks_[i + 1 + j - k], scale = inverse(breaks_[i + 1 + j] - start);
      next[j + 1] = Polynomial{(origin - start) * scale, scale} * basis[j];
      next[j] = next[j] + basis[j] - next[j + 1];
    }
    basis = std::move(next);
  }

  Span span{origin, {}, {}};
  for (std::size_t j = 0; j <= first_; ++j) {
    const std::size_t point = i - first_ + j;
    const Polynomial weighted = weights_[point] * basis[j];
    span.denominator = span.denominator + weighted;
    for (int axis = 0; axis < 4; ++axis) {
      span.numerators[axis] = span.numerators[axis] + points_[point][axis] * weighted;
    }
  }
  if (radius_) {
    set_function(span, 3, {shifted(radius_->numerator, origin), shifted(radius_->denominator, origin)});
  }
  return span;
}

}  // namespace canal::checker::detail
