#pragma once
// The pipes that come from the ways to write |m'|^2 = alpha^2 + beta^2. [Maekawa, Patrikalakis, Sakkalis & Yu
// 1998]

#include <canal/algebra/two_squares.hpp>
#include <canal/surfaces/curves/spine.hpp>

namespace canal {

/// The pipe m + r q, where q is the stereographic normal for one pair (alpha, beta).
struct SquaresPipe {
  Curve spine;
  Algebraic radius;
  /// Of |m'|^2 over its denominator.
  Decomposition squares;
  /// Is (alpha, beta) the decomposition's (b, a)? That gives the same surface with other lines.
  bool swapped = false;

  /// Encloses the point at t and the parameter half_circle(v, c), working with `precision` bits. The balls are
  /// not finite at the isolated parameters where the formula gives 0/0.
  Vec3<Ball> point(const Rational& t, const Rational& v, const Rational& c = 1, long precision = 128) const;
};

/// One pipe for each class of decompositions, in both orders. Throws InputError if there are more than 4096.
std::vector<SquaresPipe> squares_pipes(const Curve& spine, const Algebraic& radius, const Budget& budget = {});

/// The integral over t of the squared torsion of a line u = constant, as a mean over some lines. It is
/// approximate.
struct LineTorsion {
  double mean = 0;
  double error_estimate = 0;
};

/// For `lines` lines that are evenly spaced in the angle 2 atan(u). [ibid., (45)]
LineTorsion line_torsion(const SquaresPipe& pipe, const Interval& range = {0, 1}, int lines = 16,
                         const Budget& budget = {});

struct RankedPipe {
  SquaresPipe pipe;
  LineTorsion torsion;
};

/// All squares_pipes(), the one whose lines twist least first.
std::vector<RankedPipe> rank_by_torsion(const Curve& spine, const Algebraic& radius,
                                        const Interval& range = {0, 1}, int lines = 16,
                                        const Budget& budget = {});

}  // namespace canal
