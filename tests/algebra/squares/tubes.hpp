#pragma once
// Tubes for the tests of explicit surfaces.

#include <canal/io/problem.hpp>

namespace canal::test {

inline constexpr const char* nurbs_torus = R"json({"spine": {"degree": 2, "knots": [0,0,0,1,1,2,2,3,3,4,4,4],
  "points": [[1,0], [1,1], [0,1], [-1,1], [-1,0], [-1,-1], [0,-1], [1,-1], [1,0]],
  "weights": [1, "sqrt(2)/2", 1, "sqrt(2)/2", 1, "sqrt(2)/2", 1, "sqrt(2)/2", 1]}, "radius": 0.25})json";

struct ExactCase {
  const char* problem;
  long field_degree;  ///< at most
};

inline constexpr ExactCase exact_cases[]{
    // A torus, a cone, a PH cubic, a planar pipe, and a squared speed of (t^2 + 1)^2 + (3t)^2.
    {R"json({"spine": "(1 - t^2)/(1 + t^2), 2t/(1 + t^2)", "interval": [-1, 2], "radius": 0.25})json", 1},
    {R"({"spine": "0, 0, t", "radius": "1 + 3t/5"})", 1},
    {R"({"spine": "t - t^3/3, t^2, 0", "radius": 0.2})", 1},
    {R"({"spine": "t, t^5 - t^2", "radius": 0.1})", 1},
    {R"({"spine": "t^3/3 - t, t^2, 3t^2/2", "radius": 0.1})", 1},
    // No circle of this cylinder has a rational point.
    {R"({"spine": "t, t, t", "radius": 1})", 2},
    {nurbs_torus, 2},
    {R"json({"spine": "t, sqrt(2) t^2, t^3", "radius": "sqrt(3)/8"})json", 16},
    {R"json({"spine": "t, sqrt(1 + sqrt(2)) t^2", "radius": 0.1})json", 4},
    // Real only near the interval; closing to a point at its end; and to a point inside it.
    {R"({"spine": "t, 0, 0", "radius": "1 + t^2/4"})", 4},
    {R"({"spine": "t, 0, 0", "radius": "1 + t^2/2"})", 1},
    {R"({"spine": "t, t^2, 0", "interval": [-1, 1], "radius": "2 + t"})", 1},
    // Generic: a rational conic, a cubic spline and a quartic.
    {R"json({"spine": "t/(2 + t), t^2/(2 + t), 1/(2 + t)", "radius": "1/10 + t/(40 + 20t)"})json", 12},
    {R"({"spine": {"degree": 3, "points": [[0,0,0], [1.1,0,0.3], [2,1,0], [3,1,1], [4,0.3,2]]},
         "radii": [0.2, 0.3, 0.3, 0.2, 0.1]})",
     12},
    {R"({"spine": "3t + t^4/4, t^2 - t^4/4, t^3/3 + t^2/2", "radius": "1/4 + t/8"})", 20},
};

}  // namespace canal::test
