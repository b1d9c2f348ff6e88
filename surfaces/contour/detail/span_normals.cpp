#include <canal/surfaces/contour/detail/span_normals.hpp>

#include <canal/algebra/detail/square_roots.hpp>
#include <canal/surfaces/canal/detail/enclosed_span.hpp>

namespace canal::detail::contour {
namespace {

using Balls = PolynomialOver<Ball>;

constexpr long first_precision = 128;

/// The power series of sqrt(p) up to `degree`, given its constant term.
template <class T>
PolynomialOver<T> root_series(const PolynomialOver<T>& p, const T& first, long degree) {
  std::vector<T> root{first};
  root.reserve(degree + 1);
  const T inverse = T(1) / (first + first);
  for (long k = 1; k <= degree; ++k) {
    T rest = p[k];
    for (long i = 1; i < k; ++i) rest -= root[i] * root[k - i];
    root.push_back(rest * inverse);
  }
  return {std::move(root)};
}

ContourTerms<Balls> enclose_terms(const Hodograph& hodograph, const Vec3<Ball>& v, long precision) {
  const EnclosedHodograph<Ball> balls = enclose<Ball>(hodograph, precision);
  return {balls.tangent, balls.slope, v.map([](const Ball& x) { return Balls{{x}}; })};
}

/// The quotient and the remainder, by formal degrees.
std::pair<Balls, Balls> divide_balls(Balls p, const Balls& q) {
  Balls quotient;
  quotient.coefficients.resize(std::max(p.degree() - q.degree() + 1, 0L));
  for (long k = quotient.degree(); k >= 0; --k) {
    const Ball& factor = quotient.coefficients[k] = p.coefficients.back() / q.coefficients.back();
    p.coefficients.pop_back();
    for (long i = 0; i < q.degree(); ++i) p.coefficients[k + i] -= factor * q.coefficients[i];
  }
  return {std::move(quotient), std::move(p)};
}

/// A monic multiple of gcd(p, q): the last of Euclid's remainders whose degree is proved.
Balls multiple_of_gcd(Balls p, Balls q) {
  for (;;) {
    Balls rest = divide_balls(std::move(p), q).second;
    if (!is_nonzero(rest[rest.degree()])) return (1 / q[q.degree()]) * q;
    p = std::exchange(q, std::move(rest));
  }
}

/// The factors that cancel in the two branches have degrees that add up to that of the weight, or more. So
/// multiples of them with just that sum are the factors themselves.
std::optional<std::array<EnclosedNormal, 2>> generic_normals(const Hodograph& hodograph,
                                                             const Direction& direction, long precision) {
  precision += 64 + 32 * hodograph.degree();
  const ContourTerms<Balls> terms = enclose_terms(hodograph, direction.unit(precision), precision);
  const long degree = terms.weight.degree();
  if (!is_positive(terms.discriminant[0]) || !is_positive(terms.weight[degree])) return std::nullopt;
  const Vec3<Balls> side =
      root_series(terms.discriminant, sqrt(terms.discriminant[0]), degree / 2) * terms.spread;

  std::array<EnclosedNormal, 2> normals{
      {{terms.middle + side, terms.weight}, {terms.middle - side, terms.weight}}};
  for (EnclosedNormal& normal : normals) {
    const Vec3<Balls>& q = normal.point;
    const Balls common = multiple_of_gcd(Ball(23) * q.x + Ball(37) * q.y + Ball(59) * q.z, normal.weight);
    normal = normal.map([&](const Balls& p) { return divide_balls(p, common).first; });
  }
  if (normals[0].weight.degree() + normals[1].weight.degree() != degree) return std::nullopt;
  return normals;
}

bool is_rational_for(const Hodograph& hodograph, const Point& v) {
  const ContourTerms<Polynomial> terms = contour_terms(hodograph, v);
  return terms.weight != 0 && monic_square_root(terms.discriminant);
}

Homogeneous<Polynomial> exact_normal(const Hodograph& hodograph, Point v, int branch) {
  const Algebraic factor = sqrt_beside(contour_terms(hodograph, v).discriminant.leading(), {&v.x, &v.y, &v.z});
  const ContourTerms<Polynomial> terms = contour_terms(hodograph, v);
  Polynomial root = factor * monic_square_root(terms.discriminant).value();
  long lowest = 0;
  while (lowest < root.degree() && root[lowest] == 0) ++lowest;
  if ((sign(root[lowest]) < 0) == (branch == 0)) root = -root;

  const Homogeneous<Polynomial> normal{terms.middle + root * terms.spread, terms.weight};
  const Polynomial common =
      normal.weight.leading() * gcd(gcd(gcd(normal.weight, normal.point.x), normal.point.y), normal.point.z);
  return normal.map([&](const Polynomial& p) { return p / common; });
}

}  // namespace

ContourTerms<Polynomial> contour_terms(const Hodograph& hodograph, const Point& v) {
  return {hodograph.tangent, hodograph.slope, {v.x, v.y, v.z}};
}

std::optional<Polynomial> monic_square_root(const Polynomial& p) {
  if (p == 0) return p;
  if (p.degree() % 2 != 0 || sign(p.leading()) < 0) return std::nullopt;
  const Polynomial square = monic(p);
  PolynomialOver<Algebraic> series{square.coefficients()};  // at infinity
  std::ranges::reverse(series.coefficients);
  series = root_series(series, Algebraic(1), p.degree() / 2);
  std::ranges::reverse(series.coefficients);
  Polynomial root = Polynomial::from_coefficients(std::move(series.coefficients));
  return root * root == square ? std::optional(std::move(root)) : std::nullopt;
}

bool has_rational_contour(const Hodograph& hodograph, const SurdVector& v) {
  const Balls p = enclose_terms(hodograph, v.unit(first_precision), first_precision).discriminant;
  if (is_negative(p[0])) return false;
  if (is_positive(p[0])) {
    const Balls root = root_series(p, sqrt(p[0]), p.degree() / 2), miss = root * root - p;
    if (std::ranges::any_of(miss.coefficients, [](const Ball& c) { return is_nonzero(c); })) return false;
  }
  return is_rational_for(hodograph, v.exact());
}

std::shared_ptr<const SpanNormals> SpanNormals::make(const Hodograph& hodograph, const Direction& direction) {
  const auto normals = std::make_shared<SpanNormals>(hodograph, direction);
  // The second try is for rounded input that is nearly special, whose number fields are the slowest.
  for (const long precision : {first_precision, 8 * first_precision}) {
    auto generic = generic_normals(hodograph, direction, precision);
    if (!generic) continue;
    normals->generic_precision_ = precision;
    normals->enclosed_ = std::move(*generic);
    return normals;
  }
  if (!is_rational_for(hodograph, direction.vector())) return nullptr;
  for (const int branch : {0, 1}) normals->enclosed_[branch] = *normals->enclose(branch, first_precision);
  return normals;
}

std::optional<EnclosedNormal> SpanNormals::enclose(int branch, long precision) const {
  if (generic_precision_ == 0)
    return exact(branch).map([&](const Polynomial& p) { return to_balls(p, precision); });
  const auto normals = generic_normals(hodograph_, direction_, std::max(precision, generic_precision_));
  return normals ? std::optional(normals->at(branch)) : std::nullopt;
}

const Homogeneous<Polynomial>& SpanNormals::exact(int branch) const {
  std::call_once(once_.at(branch),
                 [&] { exact_[branch] = exact_normal(hodograph_, direction_.vector(), branch); });
  return exact_[branch];
}

}  // namespace canal::detail::contour
