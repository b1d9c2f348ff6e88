#include <canal/checker/detail/envelope.hpp>

#include <canal/checker/detail/limits.hpp>

#include <algorithm>
#include <cmath>

namespace canal::checker::detail {
namespace {

int highest_degree(const Four<Polynomial>& polynomials) {
  return std::ranges::max(polynomials, {}, &Polynomial::degree).degree();
}

Spheres make_spheres(const Span& span, const Four<Polynomial>& direction, const Fraction& t, long precision) {
  const Enclosure x = enclose(t.numerator - span.origin * t.denominator, precision);
  const Enclosure y = enclose(t.denominator, precision);
  const int n = std::max(highest_degree(span.numerators), span.denominator.degree());
  const int k = highest_degree(direction);
  require_at_most(n * std::max(t.numerator.degree(), t.denominator.degree()), limits::composed_degree,
                  "the degree of the span after the substitution");
  Spheres spheres;
  for (int i = 0; i < 4; ++i) {
    (i < 3 ? spheres.centre[i] : spheres.radius) = compose(span.numerators[i], n, x, y, precision);
    (i < 3 ? spheres.tangent[i] : spheres.slope) = compose(direction[i], k, x, y, precision);
  }
  spheres.denominator = compose(span.denominator, n, x, y, precision);
  spheres.speed_squared = dot(spheres.tangent, spheres.tangent);
  return spheres;
}

/// Bounds the distances of one arc, which lies between two knots in u, from its spheres and their planes.
Finding check_arc(const Arc& arc, const Spheres& spheres, const Enclosure& bound, double error_bound,
                  std::array<double, 2> knots) {
  Finding finding;
  const auto record = [&](const Proof& proof, const char* from, const char* failure) {
    finding.add(to_finding(proof, from, failure, error_bound, knots));
  };

  // x - m, r and the bound e, over their common denominator.
  const Vector d = from_centre(arc, spheres);
  const Enclosure r = spheres.radius * arc.weight, e = bound * spheres.denominator * arc.weight;

  // |d| < |r| + e means excess < |2re| + e^2, and |d| > |r| - e means -excess < max(|2re| - e^2, e^2).
  const Enclosure excess = dot(d, d) - square(r), re2 = (r + r) * e, ee = square(e);
  const Allowance positive{re2 - ee}, negative{-(re2 + ee)};
  record(prove_below(excess, {positive, negative, {-negative.limit, true}, {-positive.limit, true}}), "sphere",
         "a point is more than error_bound outside its sphere");
  if (finding.answer == Answer::refuted) return finding;
  record(prove_below(-excess, {positive, negative, {ee, true}}), "sphere",
         "a point is more than error_bound inside its sphere");
  if (finding.answer == Answer::refuted) return finding;

  // The characteristic plane is (x - m) . m' + r r' = 0.
  const Enclosure height = dot(d, spheres.tangent) + r * spheres.slope;
  record(prove_below(square(height), {{ee * spheres.speed_squared, true}}), "plane",
         "a point is more than error_bound from its characteristic plane");
  return finding;
}

}  // namespace

Finding to_finding(const Proof& proof, const char* from, const char* failure, double error_bound,
                   std::array<double, 2> knots) {
  Finding finding = to_finding(proof, failure);
  if (proof.answer == Answer::proved) {
    finding.bounds = {{from, std::min(error_bound, std::nextafter(proof.share * error_bound, HUGE_VAL))}};
  } else {
    finding.place.u = std::lerp(knots[0], knots[1], proof.point[around]);
  }
  return finding;
}

Fraction net_parameter(const Net& net) {
  if (const Node* substitution = net.rest.find("substitution")) {
    return within("substitution", [&] { return parse_function(substitution->text()); });
  }
  const Range range = read_range(net.rest.at("interval"));
  return {{range.lower, range.upper - range.lower}};
}

Arc make_arc(const Net& net, std::size_t column, long precision) {
  const auto block = [&](const std::vector<double>& all) {
    std::vector<double> part;
    for (std::size_t first = column; first < all.size(); first += net.columns) {
      part.insert(part.end(), &all[first], &all[first] + net.degree[around] + 1);
    }
    return part;
  };
  const std::vector<double> weights = block(net.weights);
  const auto weighted = [&](int i) {
    return Enclosure(net.degree, block(net.coordinates[i]), weights, precision);
  };
  return {{weighted(0), weighted(1), weighted(2)}, Enclosure(net.degree, weights, {}, precision)};
}

Vector from_centre(const Arc& arc, const Spheres& spheres) {
  const auto axis = [&](int i) { return arc.point[i] * spheres.denominator - spheres.centre[i] * arc.weight; };
  return {axis(0), axis(1), axis(2)};
}

Finding check_envelope(const Net& net, const Span& span, const Fraction& substitution, double error_bound) {
  Four<Polynomial> direction = velocity(span);
  if (std::max({direction[0].degree(), direction[1].degree(), direction[2].degree()}) < 0) {
    return refuted("the spine stands still, so there is no characteristic plane");
  }
  bool is_reduced = false;
  return with_enough_precision([&](long precision) {
    Spheres spheres = make_spheres(span, direction, substitution, precision);
    if (!is_reduced && prove_positive(spheres.speed_squared).answer != Answer::proved) {
      direction = without_common_factor(direction);
      is_reduced = true;
      spheres = make_spheres(span, direction, substitution, precision);
    }
    const Enclosure bound({0, 0}, std::array{error_bound}, {}, precision);
    const std::size_t step = net.degree[around];
    const auto& knots = net.knots[around];

    Finding finding;
    std::vector<Arc> arcs;
    for (std::size_t j = 0; j + 1 < net.columns && finding.answer != Answer::refuted; j += step) {
      arcs.push_back(make_arc(net, j, precision));
      finding.add(check_arc(arcs.back(), spheres, bound, error_bound, {knots[j + step], knots[j + step + 1]}));
    }
    if (finding.answer == Answer::proved) finding.add(check_rows(net, arcs, spheres, bound, precision));
    return finding;
  });
}

}  // namespace canal::checker::detail
