// The claim `contour`: the branches for a direction, and the nets' lines u = 0. See docs/contours.md.

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/kinds.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace contour_claim {
namespace {

/// The first three entries are a vector, and the last is ignored.
Polynomial inner(const Four<Polynomial>& x, const Four<Polynomial>& y) {
  return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

bool vanishes(const Polynomial& p) { return p.degree() < 0; }

Four<Polynomial> read_direction(const Node& node) {
  Four<Polynomial> v;
  for (int i = 0; i < 3; ++i) v[i] = Polynomial{parse_constant(node.elements(3)[i].text())};
  return v;
}

/// |x cross y|^2
Polynomial area_squared(const Four<Polynomial>& x, const Four<Polynomial>& y) {
  return inner(x, x) * inner(y, y) - inner(x, y) * inner(x, y);
}

/// Over one denominator, and in t - origin.
Span read_vector(const Node& node, const Real& origin) {
  const auto [x, y, z] = read_curve(node);
  Span curve = to_span({x, y, z, {}});
  for (Polynomial& p : curve.numerators) p = shifted(p, origin);
  curve.denominator = shifted(curve.denominator, origin);
  return curve;
}

/// Both branches lie on the sphere, the characteristic plane and the plane through m that is normal to v. These
/// meet in two points at most, and in just one if the line of the two planes touches the sphere.
Finding check_branch_points(const Node& entry, const Span& tube, const Four<Polynomial>& v,
                            const Polynomial& radicand_in_t) {
  const Span middle = read_vector(entry.at("middle"), tube.origin);
  const Span spread = read_vector(entry.at("spread"), tube.origin);
  const Polynomial radicand = shifted(radicand_in_t, tube.origin), &radius = tube.numerators[3];
  const Polynomial &a = middle.denominator, &b = spread.denominator, &d = tube.denominator;
  const Four<Polynomial> w = velocity(tube), &p = spread.numerators;
  Four<Polynomial> x;  // middle - m, over a d
  for (int i = 0; i < 3; ++i) x[i] = middle.numerators[i] * d - tube.numerators[i] * a;

  if (vanishes(area_squared(w, v))) return refuted("the direction is zero, or the spine runs along it");
  if (!vanishes(inner(x, v)) || !vanishes(inner(p, v)))
    return refuted("the normal along a branch is not orthogonal to the direction");
  if (!vanishes(inner(x, w) + radius * a * w[3]) || !vanishes(inner(p, w)))
    return refuted("a branch is not in the characteristic plane");
  const Polynomial excess =
      b * b * (inner(x, x) - radius * radius * a * a) + radicand * inner(p, p) * a * a * d * d;
  if (!vanishes(inner(x, p)) || !vanishes(excess)) return refuted("a branch is not on the sphere");
  if (vanishes(inner(p, p)) && !vanishes(radicand)) return refuted("the spread is zero, but not the radicand");
  return {};
}

Finding check_nature(const Node& entry, const Polynomial& radicand, const Range& range) {
  if (radicand.degree() > 0 && gcd(radicand, derivative(radicand)).degree() > 0)
    return refuted("the radicand is not squarefree");
  const std::string& nature = entry.at("nature").text();
  if (nature == "not real") {
    const Real t = read_rational(entry.at("not_real_at"));
    if (t < range.lower || range.upper < t || radicand(t).sign() >= 0)
      return refuted("the radicand is not negative at 'not_real_at', or that is outside the interval");
    return {};
  }
  if (nature != "rational" && nature != "irrational")
    throw MalformedError("'nature' must be 'rational', 'irrational' or 'not real'");
  if ((nature == "rational") != (radicand.degree() < 1)) return refuted("the contour is not " + nature);
  if (vanishes(radicand)) return {};

  // Its roots are simple, so it may vanish at the ends alone.
  Polynomial inside = radicand;
  if (inside(range.lower) == 0) inside = inside / Polynomial{-range.lower, 1};
  if (inside(range.upper) == 0) inside = inside / Polynomial{range.upper, -1};
  return with_enough_precision([&](long precision) {
    const Enclosure t = enclose({range.lower, range.upper - range.lower}, precision);
    return to_finding(prove_positive(compose(inside, inside.degree(), t, Enclosure(1, precision), precision)),
                      "the contour is not real");
  });
}

Finding check_branches(const Node& entry, const std::vector<Tube>& tubes, const Four<Polynomial>& v) {
  entry.allow_only({"tube", "interval", "nature", "not_real_at", "middle", "radicand", "spread"});
  const Range range = read_range(entry.at("interval"));
  const auto span = tubes[entry.at("tube").integer(0, std::ssize(tubes) - 1)].span_over(range);
  if (!span) return refuted("the branches do not lie within one span of their tube");
  const Fraction radicand = parse_function(entry.at("radicand").text());
  if (radicand.denominator.degree() > 0) throw MalformedError("'radicand' must be a polynomial");
  const Polynomial polynomial = radicand.numerator / radicand.denominator;
  Finding finding = check_branch_points(entry, *span, v, polynomial);
  if (finding.answer == Answer::proved) finding.add(check_nature(entry, polynomial, range));
  return finding;
}

/// Along u = 0, ((x - m) . v)^2 < 4 e^2 + 2^-100 r^2, which allows for the rounding of the unit vector v.
Finding check_first_line(const Net& net, const Span& span, const Four<Polynomial>& v, double error_bound) {
  const Real excess = inner(v, v)(0) - 1;
  if (Real::decimal("1e-28") < excess * excess) return refuted("its direction is not a unit vector");
  const Fraction t = net_parameter(net);
  const Polynomial height = inner(span.numerators, v);
  const int degree = std::max({height.degree(), span.numerators[3].degree(), span.denominator.degree()});
  return with_enough_precision([&](long precision) {
    const auto along_net = [&](const Polynomial& p) {
      return compose(p, degree, enclose(t.numerator - span.origin * t.denominator, precision),
                     enclose(t.denominator, precision), precision);
    };
    const auto number = [&](double x) { return Enclosure({0, 0}, std::array{x}, {}, precision); };
    const Arc arc = make_arc(net, 0, precision);
    const Vector unit{enclose(v[0], precision), enclose(v[1], precision), enclose(v[2], precision)};
    const Enclosure weight = arc.weight.edge(around, Side::lower), denominator = along_net(span.denominator);
    const Enclosure off =
        dot(arc.point, unit).edge(around, Side::lower) * denominator - along_net(height) * weight;
    const Enclosure limit = square(number(2 * error_bound) * denominator * weight) +
                            square(number(0x1p-50) * along_net(span.numerators[3]) * weight);
    return to_finding(prove_below(square(off), {{limit, true}}),
                      "its line u = 0 is not the contour for its direction");
  });
}

Finding check_all(const Document& document, const Options& options) {
  if (document.root.at("kind").text() != "canal") throw MalformedError("the kind must be 'canal'");
  const Node& claim = document.root.at("contour");
  claim.allow_only({"direction", "branches", "net_directions"});
  std::vector<Tube> tubes;
  for (const Node& node : document.root.at("tubes").elements()) tubes.emplace_back(node);

  Finding finding;
  std::optional<Four<Polynomial>> direction;
  if (claim.find("direction") || claim.find("branches")) {
    direction = read_direction(claim.at("direction"));
    const std::vector<Node>& entries = claim.at("branches").elements();
    for (std::size_t i = 0; i < entries.size() && finding.answer == Answer::proved; ++i)
      finding.add(
          within(indexed("branches", i), [&] { return check_branches(entries[i], tubes, *direction); }));
  }
  const Node* units = claim.find("net_directions");
  if (!units || finding.answer != Answer::proved) return finding;
  return check_nets(document.nets.size(), options, [&](std::size_t i) {
    const Net& net = document.nets[i];
    const Four<Polynomial> unit = read_direction(units->elements(document.nets.size())[i]);
    if (direction &&
        Real::decimal("1e-30") * inner(*direction, *direction)(0) < area_squared(unit, *direction)(0))
      return refuted("its direction is not that of the branches");
    const Tube& tube = tubes[net.rest.at("tube").integer(0, std::ssize(tubes) - 1)];
    return check_first_line(net, tube.span_over(read_range(net.rest.at("interval"))).value(), unit,
                            document.error_bound);
  });
}

}  // namespace
}  // namespace contour_claim

Finding check_contour(const Document& document, const Options& options) {
  return contour_claim::check_all(document, options);
}

}  // namespace canal::checker::detail
