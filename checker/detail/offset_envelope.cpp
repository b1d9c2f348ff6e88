// Witnesses on an envelope: a sphere of a family of cones or of spheres, and a normal in which it touches its
// neighbours.

#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/offset_claim.hpp>

#include <algorithm>

namespace canal::checker::detail::offsets {
namespace {

/// Centre, radius and weight, as polynomials in t.
using SphereRow = std::vector<Polynomial>;

/// Without a common factor, and with a monic weight.
SphereRow lowest_terms(SphereRow c) {
  Polynomial common;
  for (const Polynomial& p : c) common = gcd(common, p);
  common = c[4].coefficients().back() * common;
  for (Polynomial& p : c) p = p / common;
  return c;
}

/// Missing coordinates are zero.
SphereRow read_spheres(const Node& claim, const char* key, std::size_t count) {
  const Node& list = claim.at(key);
  return within(key, [&] {
    Four<Fraction> functions;
    std::ranges::transform(list.elements(count), functions.begin(),
                           [](const Node& x) { return parse_function(x.text()); });
    const Span span = to_span(functions);
    SphereRow c(span.numerators.begin(), span.numerators.end());
    c.push_back(span.denominator);
    return lowest_terms(std::move(c));
  });
}

SphereRow sum_of_spheres(const SphereRow& a, const SphereRow& b) {
  SphereRow sum(5);
  for (int k = 0; k < 4; ++k) sum[k] = a[k] * b[4] + b[k] * a[4];
  sum[4] = a[4] * b[4];
  return lowest_terms(std::move(sum));
}

/// The spheres that touch the flank of the moving cutter along its two rims.
std::vector<SphereRow> cutter_spheres(const Node& claim) {
  const SphereRow path = read_spheres(claim, "path", 3), q = read_spheres(claim, "quaternion", 4);
  const std::vector<Real> size = read_constants(claim, "cutter", 3);
  const Polynomial &w = q[0], &x = q[1], &y = q[2], &z = q[3], norm = w * w + x * x + y * y + z * z;
  if (norm.degree() < 0) throw MalformedError("the quaternion is zero");
  const Real slope = (size[1] - size[0]) * inverse(size[2]), secant = sqrt(1 + slope * slope);
  std::vector<SphereRow> spheres;
  for (const int end : {0, 1}) {
    const Real height = end * size[2] + size[end] * slope;
    spheres.push_back(
        sum_of_spheres(path, {2 * height * (x * z + w * y), 2 * height * (y * z - w * x),
                              height * (w * w - x * x - y * y + z * z), size[end] * secant * norm, norm}));
  }
  return spheres;
}

SphereRow cyclide_spheres(const Node& claim) {
  if (claim.find("parabola")) {
    const Real p = read_constants(claim, "parabola", 1)[0], half = p * inverse(2);
    return {{-half, 0, p}, {0, 2 * p}, {}, {half, 0, p}, {1}};
  }
  const std::vector<Real> size = read_constants(claim, "ellipse", 2);
  const Real &a = size[0], &c = size[1];
  return {{a, 0, -a}, {0, 2 * sqrt(a * a - c * c)}, {}, {-c, 0, c}, {1, 0, 1}};
}

int highest_degree_of(const std::vector<Polynomial>& row) {
  return std::ranges::max(row, {}, &Polynomial::degree).degree();
}

struct StatedEnvelope {
  std::vector<SphereRow> spheres;  ///< two families for cones, and one for a canal surface
  Real distance;
  std::optional<Range> interval{};
  bool is_ruled = false;
  /// A multiple of the second sphere less the first; for a ruled surface, a positive one.
  std::vector<Polynomial> direction{Polynomial{1}};

  Finding operator()(Claims& claims) const {
    const Enclosure slack = claims.constant(power_of_two(-slack_bits));
    const std::vector<Enclosure> t = claims.witness("parameter", 2), normal = claims.unit_normal(slack);
    const auto at_t = [&](const Polynomial& p, int degree) {
      return compose(p, degree, t[0], t[1], claims.precision);
    };
    if (interval) {
      const Enclosure half = claims.constant((interval->upper - interval->lower) * inverse(2)),
                      one = square(t[1]);
      claims.require_below((t[0] - claims.constant(interval->lower) * t[1]) * t[1] - half * one,
                           (half + half * slack) * one, "a witness's t is outside the interval");
    }

    // The sphere, and then its derivative by the angle atan(t), which holds at infinity too.
    const int degree = std::max(highest_degree_of(spheres.front()), highest_degree_of(spheres.back()));
    const std::vector<Enclosure> mix =
        spheres.size() == 2 ? claims.witness("mix", 2) : std::vector{claims.constant(1)};
    std::vector<Enclosure> cycle(5), velocity(5);
    for (std::size_t i = 0; i < spheres.size(); ++i) {
      for (int k = 0; k < 5; ++k) {
        const Polynomial& p = spheres[i][k];
        cycle[k] = cycle[k] + mix[i] * at_t(p, degree);
        velocity[k] = velocity[k] +
                      mix[i] * at_t(Polynomial{1, 0, 1} * derivative(p) - Polynomial{0, degree} * p, degree);
      }
    }
    for (int k = 0; k < 4; ++k)
      velocity[k] = velocity[k] * cycle[4] - cycle[k] * velocity[4];  // over cycle[4]^2
    claims.require_weight(cycle);

    const int turn = (highest_degree_of(direction) + 1) / 2 * 2;  // even, so that the sign of t[1] is no matter
    std::vector<Enclosure> axis(4);
    for (int k = 0; spheres.size() == 2 && k < 4; ++k) axis[k] = at_t(direction[k], turn);
    if (is_ruled) {
      claims.require_along(first_three(normal), cross_product(first_three(velocity), first_three(axis)), slack,
                           "a witness's normal is not that of the ruled surface");
    } else {
      const auto support = [&](const std::vector<Enclosure>& c) {
        return dot(first_three(c), first_three(normal)) + c[3] * normal[3];
      };
      if (spheres.size() == 2) {
        claims.require_below(square(support(axis)),
                             square(slack * normal[3]) * dot(first_three(axis), first_three(axis)),
                             "a witness's normal is not one of its cone");
      }
      claims.require_below(support(velocity), claims.bound_times(-30) * square(cycle[4]) * normal[3],
                           "a witness's sphere does not touch the envelope there");
    }
    cycle[3] = cycle[3] + claims.constant(distance) * cycle[4];
    return claims.finish(cycle, normal);
  }
};

}  // namespace

NetCheck envelope_check(const Node& claim, const Real& distance) {
  const std::string& kind = claim.at("of").text();
  StatedEnvelope envelope{{}, distance, std::nullopt, kind == "ruled"};
  if (kind == "cyclide") {
    envelope.spheres = {cyclide_spheres(claim)};
    return envelope;
  }
  if (kind == "envelope") {
    envelope.spheres = {read_spheres(claim, "first", 4), read_spheres(claim, "second", 4)};
  } else if (kind == "ruled") {
    const SphereRow directrix = read_spheres(claim, "directrix", 3);
    envelope.spheres = {directrix, sum_of_spheres(directrix, read_spheres(claim, "ruling", 3))};
  } else if (kind == "cutter") {
    envelope.spheres = cutter_spheres(claim);
  } else {
    throw MalformedError("of: cannot check " + excerpt(kind) +
                         ", only quadric, ruled, envelope, cutter and cyclide");
  }
  for (const SphereRow& c : envelope.spheres)
    require_at_most(highest_degree_of(c), limits::degree, "the degree of a family");
  envelope.interval = within("interval", [&] { return read_range(claim.at("interval")); });
  const SphereRow &first = envelope.spheres[0], &second = envelope.spheres[1];
  Four<Polynomial> direction;
  for (int k = 0; k < 4; ++k) direction[k] = second[k] * first[4] - first[k] * second[4];
  if (envelope.is_ruled) {
    const SphereRow ruling = read_spheres(claim, "ruling", 3);
    for (int k = 0; k < 4; ++k) direction[k] = ruling[k] * ruling[4];
  } else {
    direction = without_common_factor(direction);
  }
  envelope.direction.assign(direction.begin(), direction.end());
  if (highest_degree_of(envelope.direction) < 0)
    throw MalformedError("the two spheres are the same, and give no cone");
  return envelope;
}

}  // namespace canal::checker::detail::offsets
