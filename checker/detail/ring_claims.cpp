// What a result says of its only family of circles: the keys "circles", "canal_test" and "ring_contours".
// Each claim is a list of identities between rational functions, which are expanded.

#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/rings.hpp>
#include <canal/checker/detail/tube.hpp>

namespace canal::checker::detail {
namespace ring_claims {
namespace {

/// A rational function of t, not in lowest terms.
struct Scalar {
  Polynomial top, bottom{1};

  bool is_zero() const { return top.degree() < 0; }
  Scalar slope() const { return {derivative(top) * bottom - top * derivative(bottom), bottom * bottom}; }

  friend Scalar operator*(const Scalar& f, const Scalar& g) { return {f.top * g.top, f.bottom * g.bottom}; }
  friend Scalar operator-(const Scalar& f, const Scalar& g) {
    return {f.top * g.bottom - g.top * f.bottom, f.bottom * g.bottom};
  }
};

/// Three of them over one denominator.
struct Arrow {
  std::array<Polynomial, 3> top;
  Polynomial bottom{1};

  template <class Entry>
  static Arrow of(const Entry& entry, Polynomial bottom) {
    return {{entry(0), entry(1), entry(2)}, std::move(bottom)};
  }

  bool is_zero() const { return std::max({top[0].degree(), top[1].degree(), top[2].degree()}) < 0; }
  Arrow slope() const {
    return of([&](int i) { return Scalar{top[i], bottom}.slope().top; }, bottom * bottom);
  }
  Scalar dot(const Arrow& w) const {
    return {top[0] * w.top[0] + top[1] * w.top[1] + top[2] * w.top[2], bottom * w.bottom};
  }
  Arrow cross(const Arrow& w) const {
    return of(
        [&](int i) { return top[(i + 1) % 3] * w.top[(i + 2) % 3] - top[(i + 2) % 3] * w.top[(i + 1) % 3]; },
        bottom * w.bottom);
  }

  friend Arrow operator*(const Scalar& f, const Arrow& v) {
    return of([&](int i) { return f.top * v.top[i]; }, f.bottom * v.bottom);
  }
  friend Arrow operator-(const Arrow& v, const Arrow& w) {
    return of([&](int i) { return v.top[i] * w.bottom - w.top[i] * v.bottom; }, v.bottom * w.bottom);
  }
};

Scalar to_scalar(const Fraction& f) { return {f.numerator, f.denominator}; }

Arrow to_arrow(const std::array<Fraction, 3>& curve) {
  const Span span = to_span({curve[0], curve[1], curve[2], {}});
  return Arrow::of([&](int i) { return span.numerators[i]; }, span.denominator);
}

Scalar scalar_at(const Node& node, std::string_view key) {
  return to_scalar(parse_function(node.at(key).text()));
}
Arrow arrow_at(const Node& node, std::string_view key) { return to_arrow(read_curve(node.at(key))); }

/// -f'/2
Scalar half_fall(const Scalar& f) { return Scalar{{-inverse(2)}} * f.slope(); }

struct Circles {
  Arrow d, n;
  Scalar square;
};

Circles circles_of(const RingFamily& family) {
  if (!family.orientation) throw MalformedError("it needs a directrix");
  return {to_arrow(family.centre), to_arrow(*family.orientation), to_scalar(family.radius_squared)};
}

RingFamily only_family(const Document& document) {
  std::vector<RingFamily> families = read_rings(document);
  if (families.size() != 1) throw MalformedError("it needs exactly one element in 'rings'");
  return std::move(families[0]);
}

/// Are these the characteristic circles of the spheres about m?
Finding check_spheres(const Circles& circles, const Arrow& m, const Scalar& square) {
  const Arrow tangent = m.slope(), lift = circles.d - m;
  if (tangent.is_zero() || circles.n.is_zero())
    return refuted("the spine stands still, or the orientation is zero");
  if (!tangent.cross(circles.n).is_zero() || !(lift.dot(tangent) - half_fall(square)).is_zero()) {
    return refuted("the circles do not lie in the characteristic planes of the spheres");
  }
  if (!lift.cross(circles.n).is_zero() || !(square - circles.square - lift.dot(lift)).is_zero()) {
    return refuted("the circles do not lie on the spheres");
  }
  return {};
}

/// A sphere that touches along a circle has the centre d + k n, with slip + k turn = 0 and k advance = R'/2.
Finding check_no_spheres(const Circles& circles, const Node& witness) {
  const Arrow &n = circles.n, velocity = circles.d.slope(), slip = velocity.cross(n), turn = n.slope().cross(n);
  const Scalar advance = n.dot(velocity), fall = half_fall(circles.square);
  const Arrow residual = advance * slip - fall * turn;
  if (const Node* stated = witness.find("residual")) {
    const Real t = read_rational(witness.at("t"));
    const auto& values = stated->elements(3);
    bool is_zero = true;
    for (int i = 0; i < 3; ++i) {
      // The denominator may share a root with the numerator.
      const Polynomial common = gcd(residual.top[i], residual.bottom);
      const Real top = (residual.top[i] / common)(t), bottom = (residual.bottom / common)(t);
      if (top != parse_constant(values[i].text()) * bottom)
        return refuted("the witness is not the value of the residual");
      is_zero = is_zero && top == 0;
    }
    return is_zero ? refuted("the residual is zero at the witness") : Finding();
  }
  if (!residual.is_zero()) return {};
  if (advance.is_zero() && (turn.is_zero() || !slip.cross(turn).is_zero())) return {};
  const Scalar top = advance.is_zero() ? slip.dot(turn) : fall,
               bottom = advance.is_zero() ? turn.dot(turn) : advance;
  const Arrow spine = circles.d - top * Scalar{bottom.bottom, bottom.top} * n;
  return spine.slope().is_zero() ? Finding() : refuted("the circles are those of a canal surface");
}

Finding check_contour(const Circles& circles, const Node& node) {
  const Arrow v = arrow_at(node, "direction"), offset = arrow_at(node, "offset");
  if (v.is_zero() || !v.slope().is_zero() || !v.dot(circles.n).is_zero()) {
    return refuted("the direction is not a constant one in the plane of every circle");
  }
  const auto is_rim = [&](const Arrow& spoke, const Scalar& factor) {
    return spoke.dot(v).is_zero() && spoke.dot(circles.n).is_zero() &&
           (factor * spoke.dot(spoke) - circles.square).is_zero();
  };
  if (!is_rim(offset, scalar_at(node, "factor_squared")))
    return refuted("the offset does not lead to the contour");
  const Node* branches = node.find("branches");
  if (!branches) return {};
  const Arrow first = to_arrow(read_curve(branches->elements(2)[0])) - circles.d,
              second = circles.d - to_arrow(read_curve(branches->elements(2)[1]));
  return is_rim(first, {{1}}) && (first - second).is_zero()
             ? Finding()
             : refuted("these are not the two branches of the contour");
}

}  // namespace
}  // namespace ring_claims

Finding check_circle_form(const Document& document, const Options& /*options*/) {
  using namespace ring_claims;
  const RingFamily spheres = only_family(document);
  if (spheres.orientation) throw MalformedError("it needs a spine");
  return check_spheres(circles_of(read_ring_family(document.root.at("circles"))), to_arrow(spheres.centre),
                       to_scalar(spheres.radius_squared));
}

Finding check_canal_test(const Document& document, const Options& /*options*/) {
  using namespace ring_claims;
  const Circles circles = circles_of(only_family(document));
  const Node& test = document.root.at("canal_test");
  const std::string& verdict = test.at("verdict").text();
  if (verdict == "proved")
    return check_spheres(circles, arrow_at(test, "spine"), scalar_at(test, "radius_squared"));
  if (verdict != "refuted") throw MalformedError("the verdict must be 'proved' or 'refuted'");
  return check_no_spheres(circles, test.at("witness"));
}

Finding check_ring_contours(const Document& document, const Options& /*options*/) {
  using namespace ring_claims;
  const RingFamily family = only_family(document);
  const Circles circles =
      circles_of(family.orientation ? family : read_ring_family(document.root.at("circles")));
  Finding finding;
  for (const Node& contour : document.root.at("ring_contours").elements())
    finding.add(check_contour(circles, contour));
  return finding;
}

}  // namespace canal::checker::detail
