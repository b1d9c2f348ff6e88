#include <canal/surfaces/clearance/detail/exact_pairs.hpp>

namespace canal::detail::proximity {
namespace {

Vec3<MultiPolynomial> in_variable(const Vec3<Polynomial>& v, int variable) {
  return v.map([&](const Polynomial& p) { return MultiPolynomial(p, variable); });
}

/// m(x) - m(y), times both denominators.
Vec3<MultiPolynomial> chord(const Chain& a, const Chain& b, const PairBox& box) {
  const Span &first = a.spine().spans()[box.first], &second = b.spine().spans()[box.second];
  return MultiPolynomial(second.denominator, 1) * in_variable(first.numerator, 0) -
         MultiPolynomial(first.denominator, 0) * in_variable(second.numerator, 1);
}

std::array<MultiPolynomial, 2> normal_conditions(const Chain& chain, const PairBox& box) {
  Vec3<MultiPolynomial> d = chord(chain, chain, box);
  if (box.first == box.second) d = d / (MultiPolynomial::variable(0) - MultiPolynomial::variable(1));
  return {dot(d, in_variable(chain.direction(box.first).tangent, 0)),
          dot(d, in_variable(chain.direction(box.second).tangent, 1))};
}

template <class Number>
std::vector<std::array<Number, 2>> all_points(SystemSolutions<Number> solutions) {
  solutions.points.insert(solutions.points.end(), solutions.curve_points.begin(), solutions.curve_points.end());
  return std::move(solutions.points);
}

std::vector<PlacePair> solve(const MultiPolynomial& f, const MultiPolynomial& g, const PairBox& box,
                             long precision, const Budget& budget) {
  std::vector<PlacePair> pairs;
  for (const auto& [x, y] : all_points(solve_system(f, g, box.x, box.y, precision, budget)))
    pairs.push_back({Place{box.first, 2 * x - 1}, Place{box.second, 2 * y - 1}});
  return pairs;
}

/// Polynomials with the same common zeros, of which none is a linear combination of the others.
std::vector<MultiPolynomial> independent(std::vector<MultiPolynomial> rest) {
  std::vector<MultiPolynomial> basis;
  for (MultiPolynomial& p : rest) {
    for (const MultiPolynomial& pivot : basis) {
      const auto leading = pivot.terms().front();
      for (const auto& term : p.terms()) {
        if (term.exponents == leading.exponents) p -= term.coefficient / leading.coefficient * pivot;
      }
    }
    if (p != 0) basis.push_back(p);
  }
  return basis;
}

}  // namespace

std::optional<PlacePair> find_crossing(const Chain& a, const Chain& b, const PairBox& box, long precision,
                                       const Budget& budget) {
  const Vec3<MultiPolynomial> d = chord(a, b, box);
  std::vector<MultiPolynomial> f = independent({d.x, d.y, d.z});
  if (f.size() == 3) {
    // Two of the equations often show that there is no crossing, and they are far cheaper than all three.
    const auto two = solve_system(f[0], f[1], box.x, box.y, precision, budget);
    const auto misses = [&](const std::array<Ball, 2>& point) {
      return is_nonzero(evaluate<Ball>(f[2], {point[0], point[1]},
                                       [&](const Algebraic& c) { return to_ball(c, precision); }));
    };
    if (two.curve_points.empty() && std::ranges::all_of(two.points, misses)) return std::nullopt;
    f[1] = f[1] * f[1] + f[2] * f[2];
  }
  f.resize(2);
  const auto pairs = solve(f[0], f[1], box, precision, budget);
  return pairs.empty() ? std::nullopt : std::optional(pairs.front());
}

std::vector<PlacePair> double_normals(const Chain& chain, const PairBox& box, long precision,
                                      const Budget& budget) {
  const auto [f, g] = normal_conditions(chain, box);
  return solve(f, g, box, precision, budget);
}

Ball chord_length(const Chain& chain, const PlacePair& pair, long precision) {
  const auto at = [&](const Place& p) { return chain.piece(p.span, precision).at(p.u, 0).value.centre; };
  return length(at(pair[0]) - at(pair[1]));
}

std::vector<Algebraic> exact_double_normals(const Chain& chain, const PairBox& box, const Ball& longest,
                                            const Budget& budget) {
  const long precision = 2 * longest.precision();
  const auto [f, g] = normal_conditions(chain, box);
  const auto near = [](const Place& place, const Interval& side) {
    const Interval s = scaled(place.u + 1, -1).bounds();
    return Interval{std::max(s.lower, side.lower), std::min(s.upper, side.upper)};
  };
  std::vector<Algebraic> squares;
  for (const PlacePair& pair : solve(f, g, box, precision, budget)) {
    if (is_positive(chord_length(chain, pair, precision) - longest)) continue;  // exact numbers are dear
    for (const auto& [x, y] :
         all_points(solve_system_exact(f, g, near(pair[0], box.x), near(pair[1], box.y), budget))) {
      const Point d = chain.spine().spans()[box.first](x) - chain.spine().spans()[box.second](y);
      if (d != Point{}) squares.push_back(dot(d, d));
    }
  }
  return squares;
}

}  // namespace canal::detail::proximity
