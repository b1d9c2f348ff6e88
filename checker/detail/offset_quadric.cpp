// Witnesses on a quadric: a foot on it, and the outward normal there.

#include <canal/checker/detail/offset_claim.hpp>

namespace canal::checker::detail::offsets {
namespace {

using RealMatrix = std::array<std::array<Real, 4>, 4>;

/// The symmetric matrix of the equation in (x, y, z, 1), with the sign for which it grows outward: more
/// eigenvalues of its quadratic part are positive than negative.
RealMatrix outward_matrix(const std::vector<Real>& c) {
  constexpr std::array<std::array<int, 4>, 4> place{{{0, 3, 4, 6}, {3, 1, 5, 7}, {4, 5, 2, 8}, {6, 7, 8, 9}}};
  RealMatrix m;
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) m[i][j] = i == j ? 2 * c[place[i][j]] : c[place[i][j]];
  }
  std::array<Real, 3> sums;  // of the products of one, two and three eigenvalues
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    sums = {sums[0] + m[i][i], sums[1] + m[i][i] * m[j][j] - m[i][j] * m[i][j],
            sums[2] + m[0][i] * (m[1][j] * m[2][k] - m[1][k] * m[2][j])};
  }
  // Descartes' rule is exact, since all eigenvalues are real.
  const auto roots_of_sign = [&](int side) {
    int changes = 0, last = 1, factor = 1;
    for (const Real& sum : sums) {
      const int sign = (factor *= -side) * sum.sign();
      if (sign == -last) ++changes, last = sign;
    }
    return changes;
  };
  if (roots_of_sign(-1) > roots_of_sign(1)) {
    for (auto& row : m) {
      for (Real& x : row) x = -x;
    }
  }
  return m;
}

struct StatedMap {
  RealMatrix linear;
  std::vector<Real> shift;
  Real stretch;  ///< bounds how much it magnifies the errors of cycles and of unit normals
};

/// Empty unless the matrix multiplies x^2 + y^2 + z^2 - r^2 by a positive factor.
std::optional<StatedMap> read_map(const Node& claim) {
  const std::vector<Real> a = read_constants(claim, "linear", 16);
  const auto product = [&](int i, int j) {
    return a[i] * a[j] + a[4 + i] * a[4 + j] + a[8 + i] * a[8 + j] - a[12 + i] * a[12 + j];
  };
  const Real factor = product(0, 0);
  if (factor.sign() <= 0) return std::nullopt;
  StatedMap map{{}, read_constants(claim, "shift", 4), 1};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      if (product(i, j) != (i != j ? Real(0) : i < 3 ? factor : -factor)) return std::nullopt;
      map.linear[i][j] = a[4 * i + j];
      map.stretch = map.stretch + a[4 * i + j] * a[4 * i + j] * (1 + inverse(factor));
    }
  }
  return map;
}

std::vector<Enclosure> matrix_times(const RealMatrix& m, const std::vector<Enclosure>& x,
                                    const Claims& claims) {
  std::vector<Enclosure> image(4);
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      if (m[i][j].sign() != 0) image[i] = image[i] + claims.constant(m[i][j]) * x[j];
    }
  }
  return image;
}

struct StatedQuadric {
  RealMatrix matrix;  ///< twice that of the equation F, so that it gives the gradient
  Real curvature;     ///< bounds the norm of the Hessian
  Real distance;
  std::vector<Real> apex{};
  std::optional<StatedMap> map{};

  Finding operator()(Claims& claims) const {
    const Real shrink = map ? inverse(map->stretch) : 1;
    const Enclosure slack = claims.constant(power_of_two(-slack_bits) * shrink);
    std::vector<Enclosure> foot = claims.witness("foot", 4), normal = claims.unit_normal(slack);
    claims.require_weight(foot);

    // With G the gradient, 2F = twice_value / foot[3]^2 and q . G = slope / weight.
    const std::vector<Enclosure> gradient = matrix_times(matrix, foot, claims);
    const Enclosure twice_value = dot(first_three(foot), first_three(gradient)) + foot[3] * gradient[3];
    const Enclosure slope = claims.require_along(first_three(normal), first_three(gradient), slack,
                                                 "a witness's normal is not the outward normal of the quadric");
    const std::string off = "a witness's foot is not on the quadric";
    const Enclosure value = twice_value * normal[3];
    claims.require_below(value, claims.bound_times(-20) * claims.constant(shrink) * slope * foot[3], off);
    claims.require_below(claims.constant(curvature) * value * normal[3], slack * square(slope), off);

    if (!apex.empty()) {
      std::vector<Enclosure> scale = claims.witness("scale", 2);
      claims.require_weight(scale);
      claims.require_positive(scale[0], "a witness's foot is past the apex");
      claims.require_positive(scale[1] + scale[1] - scale[0], "a witness's foot is far past its rim");
      for (int k = 0; k < 3; ++k)
        foot[k] = scale[0] * foot[k] + (scale[1] - scale[0]) * claims.constant(apex[k]) * foot[3];
      foot[3] = scale[1] * foot[3];
    }
    std::vector<Enclosure> cycle{foot[0], foot[1], foot[2], claims.constant(distance) * foot[3]};
    if (map) {
      // (q, -1) goes by the linear part.
      cycle = matrix_times(map->linear, cycle, claims);
      for (int k = 0; k < 4; ++k) cycle[k] = cycle[k] + claims.constant(map->shift[k]) * foot[3];
      normal = matrix_times(map->linear, {normal[0], normal[1], normal[2], -normal[3]}, claims);
      normal[3] = -normal[3];
      claims.require_weight(normal);
    }
    cycle.push_back(foot[3]);
    return claims.finish(cycle, normal);
  }
};

}  // namespace

NetCheck quadric_check(const Node& claim, const Real& distance) {
  const auto refuting = [](const std::string& reason) { return [reason](Claims&) { return refuted(reason); }; };
  StatedQuadric quadric{outward_matrix(read_constants(claim, "coefficients", 10)), 0, distance};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j)
      quadric.curvature = quadric.curvature + quadric.matrix[i][j].sign() * quadric.matrix[i][j];
  }
  if (claim.find("apex")) {
    const std::vector<Real>& x = quadric.apex = read_constants(claim, "apex", 3);
    for (const auto& row : quadric.matrix) {
      if (row[0] * x[0] + row[1] * x[1] + row[2] * x[2] + row[3] != 0)
        return refuting("'apex' is not that of the quadric");
    }
  }
  if (claim.find("linear") && !(quadric.map = read_map(claim))) {
    return refuting("'linear' is not the matrix of a Laguerre transformation");
  }
  return quadric;
}

}  // namespace canal::checker::detail::offsets
