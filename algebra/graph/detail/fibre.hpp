#pragma once
// The points of a curve on one line or plane u = constant of the sweep.

#include <canal/algebra/graph/detail/abscissa.hpp>

namespace canal::detail::graphs {

/// Coordinates (u, v, w) of space, by the linear forms that they are and the basis that they refer to.
struct Frame {
  /// One of a sequence in which only finitely many frames satisfy any one algebraic condition.
  static Frame number(int attempt, int dimension);

  /// The point or vector with these coordinates.
  Vec3<Ball> operator()(const Ball& u, const Ball& v, const Ball& w) const;

  std::array<Vec3<Rational>, 3> forms, basis;
};

/// A real point of a fibre, by its ranks among the real roots of the projections to (u, v) and to (u, w).
using Ranks = std::array<std::size_t, 2>;

/// The distinct roots of one projection at u.
struct Slice {
  std::shared_ptr<const Family> curve;
  std::shared_ptr<const Family> repeated{};  ///< at u, its gcd with its derivative; null if that is 1
  std::vector<ComplexBall> roots{};          ///< disjoint; the real ones first, in increasing order
  std::size_t real = 0;
};

class Fibre {
 public:
  /// There is one slice for a plane curve, and two in space.
  Fibre(std::shared_ptr<const Frame> frame, Abscissa u, std::vector<Slice> slices, const Budget& budget);

  /// The same curve's fibre at a value where no projection has a repeated root.
  Fibre regular_at(const Rational& u, const Budget& budget) const;
  /// Doubles the precision, at least. The real roots keep their ranks.
  void refine(const Budget& budget);

  long precision() const { return at_.precision(); }
  Abscissa& abscissa() { return u_; }
  const Abscissa& abscissa() const { return u_; }
  const Ball& u() const { return at_; }
  const std::vector<Slice>& slices() const { return slices_; }
  /// v for side 0, and w for side 1.
  const Ball& root(std::size_t side, const Ranks& point) const { return slices_[side].roots[point[side]].re; }
  Vec3<Ball> position(const Ranks& point) const;

 private:
  void solve(long precision, const Budget& budget);

  std::shared_ptr<const Frame> frame_;
  Abscissa u_;
  Ball at_;
  std::vector<Slice> slices_;
};

struct FibrePoint {
  std::shared_ptr<const Fibre> fibre;
  Ranks ranks;

  /// Its position, from a finer copy of the fibre until that is `good`.
  template <class Good>
  Vec3<Ball> refined(const Good& good, const Budget& budget) const {
    Vec3<Ball> position = fibre->position(ranks);
    for (std::optional<Fibre> finer; !good(position); position = finer->position(ranks)) {
      if (!finer) finer = *fibre;
      finer->refine(budget);
    }
    return position;
  }
};

/// An edge, as the points where it passes the fibres of the sweep.
struct ArcPath {
  std::vector<FibrePoint> stops;
  std::vector<Ranks> steps;         ///< of the arc between each stop and the next
  std::array<bool, 2> unbounded{};  ///< does it go on to infinity before the first stop, and after the last?
};

/// The quotient of p by a divisor.
PolynomialOver<Ball> quotient(PolynomialOver<Ball> p, const PolynomialOver<Ball>& divisor);

inline bool is_nonzero(const ComplexBall& z) { return canal::is_nonzero(z.re) || canal::is_nonzero(z.im); }

}  // namespace canal::detail::graphs
