#include <canal/checker/detail/envelope.hpp>

#include <canal/checker/detail/limits.hpp>

#include <algorithm>
#include <cmath>

namespace canal::checker::detail {
namespace {

int highest_degree(const Four<Polynomial>& polynomials) {
  return std::ranges::max(polynomials, {}, &Polynomial::degree).degree();
}

int degree_of(const Fraction& f) { return std::max(f.numerator.degree(), f.denominator.degree()); }

void require_composable(int degree, const Fraction& t) {
  require_at_most(degree * degree_of(t), limits::composed_degree,
                  "the degree of the span after the substitution");
}

Spheres make_spheres(const Span& span, const Four<Polynomial>& direction, const Fraction& t, long precision) {
  const Enclosure x = enclose(t.numerator - span.origin * t.denominator, precision);
  const Enclosure y = enclose(t.denominator, precision);
  const int n = std::max(highest_degree(span.numerators), span.denominator.degree());
  const int k = highest_degree(direction);
  require_composable(n, t);
  Spheres spheres;
  for (int i = 0; i < 4; ++i) {
    (i < 3 ? spheres.centre[i] : spheres.radius) = compose(span.numerators[i], n, x, y, precision);
    (i < 3 ? spheres.tangent[i] : spheres.slope) = compose(direction[i], k, x, y, precision);
  }
  spheres.denominator = compose(span.denominator, n, x, y, precision);
  spheres.speed_squared = dot(spheres.tangent, spheres.tangent);
  return spheres;
}

/// One arc of a net, which lies between two knots in u, as seen from the centres of its spheres.
struct Spokes {
  /// x - m = d / (weight * spheres.denominator), and the bound is e over the same.
  Vector d;
  Enclosure weight, e;
  double error_bound;
  std::array<double, 2> knots;

  Finding finding(const Proof& proof, const char* from, const char* failure) const {
    return to_finding(proof, from, failure, error_bound, knots);
  }
};

/// The radius r of a tube, as `spheres` holds it.
class RationalRadius {
 public:
  RationalRadius(const Spheres& spheres, const Enclosure& bound, long precision)
      : radius_(spheres.radius),
        girth_{spheres.radius * (spheres.speed_squared - square(spheres.slope)),
               Enclosure(8, precision) * bound * spheres.denominator * spheres.speed_squared} {}

  /// |r| (1 - r'^2 / |m'|^2) against 8e.
  const Girth& girth() const { return girth_; }

  Finding check_sphere(const Spokes& arc) const {
    // |d| < |r| + e means excess < |2re| + e^2, and |d| > |r| - e means -excess < max(|2re| - e^2, e^2).
    const Enclosure r = radius_ * arc.weight;
    const Enclosure excess = dot(arc.d, arc.d) - square(r), re2 = (r + r) * arc.e, ee = square(arc.e);
    const Allowance positive{re2 - ee}, negative{-(re2 + ee)};
    Finding finding =
        arc.finding(prove_below(excess, {positive, negative, {-negative.limit, true}, {-positive.limit, true}}),
                    "sphere", "a point is more than error_bound outside its sphere");
    if (finding.answer == Answer::refuted) return finding;
    finding.add(arc.finding(prove_below(-excess, {positive, negative, {ee, true}}), "sphere",
                            "a point is more than error_bound inside its sphere"));
    return finding;
  }

 private:
  Enclosure radius_;
  Girth girth_;
};

/// The radius sqrt(R), with R = p/q. Here `spheres` has the radius 1, and its slope is that of R/2 or zero.
class RootRadius {
 public:
  RootRadius(const Fraction& radius_squared, const Fraction& t, const Spheres& spheres, const Enclosure& bound,
             long precision) {
    const int n = degree_of(radius_squared);
    require_composable(n, t);
    const Enclosure x = enclose(t.numerator, precision), y = enclose(t.denominator, precision);
    const Enclosure p = compose(radius_squared.numerator, n, x, y, precision);
    q_ = compose(radius_squared.denominator, n, x, y, precision);
    scaled_ = p * square(spheres.denominator);
    const Enclosure ee = square(bound), least = ee * q_;
    is_thick_ = prove_positive(q_ * (p - least)).answer == Answer::proved;
    girth_ = {square(p * spheres.speed_squared - q_ * square(spheres.slope)),
              Enclosure(64, precision) * least * (p + least + least) * square(spheres.speed_squared)};
  }

  /// The fourth power of the circle's radius against 64 e^2 (R + 2 e^2).
  const Girth& girth() const { return girth_; }

  Finding check_sphere(const Spokes& arc) const {
    // |sqrt(a) - sqrt(b)| < e means (a - b)^2 < e^2 max(2 (a + b) - e^2, e^2).
    const Enclosure a = q_ * dot(arc.d, arc.d), b = scaled_ * square(arc.weight), ee = q_ * square(arc.e);
    const Enclosure sum = a + b;
    std::vector<Allowance> allowances(is_thick_ ? 1 : 2);
    allowances.front() = {ee * (sum + sum - ee), true};
    if (!is_thick_) allowances.back() = {square(ee), true};
    Proof proof = prove_below(square(a - b), std::move(allowances));
    // Under the second allowance, (a - b)^2 bounds only the fourth power of the distance.
    if (!is_thick_) proof.share = std::nextafter(std::sqrt(proof.share), 2.0);
    return arc.finding(proof, "sphere", "a point is more than error_bound from its sphere");
  }

 private:
  Enclosure q_, scaled_;
  bool is_thick_ = false;  // R > e^2 everywhere
  Girth girth_;
};

/// The plane is (x - m) . m' + r r' = 0.
Finding check_plane(const Spokes& arc, const Spheres& spheres, const char* failure) {
  const Enclosure height = dot(arc.d, spheres.tangent) + spheres.radius * arc.weight * spheres.slope;
  return arc.finding(prove_below(square(height), {{square(arc.e) * spheres.speed_squared, true}}), "plane",
                     failure);
}

/// What is wrong if the planes have no normal, and if a point is not in its plane.
struct PlaneFailures {
  const char *no_normal, *too_far;
};

constexpr PlaneFailures of_spine{"the spine stands still, so there is no characteristic plane",
                                 "a point is more than error_bound from its characteristic plane"};
constexpr PlaneFailures of_directrix{"the orientation is zero",
                                     "a point is more than error_bound from the plane of its circle"};

/// All claims about the points and rows. make_radius(spheres, bound, precision) gives one of the classes above.
template <class MakeRadius>
Finding check_points(const Net& net, const Span& span, Four<Polynomial> direction, const Fraction& t,
                     double error_bound, const PlaneFailures& failures, const MakeRadius& make_radius) {
  if (std::max({direction[0].degree(), direction[1].degree(), direction[2].degree()}) < 0) {
    return refuted(failures.no_normal);
  }
  bool is_reduced = false;
  return with_enough_precision([&](long precision) {
    Spheres spheres = make_spheres(span, direction, t, precision);
    if (!is_reduced && prove_positive(spheres.speed_squared).answer != Answer::proved) {
      direction = without_common_factor(direction);
      is_reduced = true;
      spheres = make_spheres(span, direction, t, precision);
    }
    const Enclosure bound({0, 0}, std::array{error_bound}, {}, precision);
    const auto radius = make_radius(spheres, bound, precision);
    const std::size_t step = net.degree[around];
    const auto& knots = net.knots[around];

    Finding finding;
    std::vector<Arc> arcs;
    for (std::size_t j = 0; j + 1 < net.columns && finding.answer != Answer::refuted; j += step) {
      const Arc& arc = arcs.emplace_back(make_arc(net, j, precision));
      const Spokes spokes{from_centre(arc, spheres),
                          arc.weight,
                          bound * spheres.denominator * arc.weight,
                          error_bound,
                          {knots[j + step], knots[j + step + 1]}};
      finding.add(radius.check_sphere(spokes));
      if (finding.answer != Answer::refuted) finding.add(check_plane(spokes, spheres, failures.too_far));
    }
    if (finding.answer == Answer::proved)
      finding.add(check_rows(net, arcs, spheres, radius.girth(), bound, precision));
    return finding;
  });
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
  return check_points(net, span, velocity(span), substitution, error_bound, of_spine,
                      [](const Spheres& spheres, const Enclosure& bound, long precision) {
                        return RationalRadius(spheres, bound, precision);
                      });
}

Finding check_circles(const Net& net, const RingFamily& family, const Fraction& substitution,
                      double error_bound) {
  const auto span_of = [](const std::array<Fraction, 3>& curve, const Fraction& last) {
    return to_span({curve[0], curve[1], curve[2], last});
  };
  const Fraction& square = family.radius_squared;
  const Four<Polynomial> direction =
      family.orientation
          ? span_of(*family.orientation, {}).numerators
          : velocity(span_of(family.centre, {inverse(2) * square.numerator, square.denominator}));
  return check_points(net, span_of(family.centre, {Polynomial{1}}), direction, substitution, error_bound,
                      family.orientation ? of_directrix : of_spine,
                      [&](const Spheres& spheres, const Enclosure& bound, long precision) {
                        return RootRadius(square, substitution, spheres, bound, precision);
                      });
}

}  // namespace canal::checker::detail
