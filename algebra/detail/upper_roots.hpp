#pragma once

#include <canal/algebra/roots.hpp>
#include <canal/core/detail/flint.hpp>

#include <complex>

namespace canal::detail::isolation {

/// The roots of a squarefree polynomial above the real axis, by the simultaneous iteration of [Aberth 1973].
/// The real roots are known and the lower ones are mirror images, so only the upper ones move.
class UpperRoots {
 public:
  /// The budget must outlive this.
  UpperRoots(Polynomial squarefree, const Budget& budget);

  std::vector<RealRoot>& reals() { return reals_; }
  /// Boxes above the axis that each hold a root: if they are disjoint, those are all upper roots. Each part of
  /// a box has `accuracy` correct bits, unless it is a real part that holds zero. Continues from the last call.
  std::vector<ComplexBall> enclose(long accuracy);

 private:
  struct Point {
    Acb z;  // exact
    std::complex<double> rough;
    long precision = 64, steps = 0;

    void update();
  };

  /// Approximations that are much nearer to each other than to the rest.
  struct Cluster {
    std::vector<std::size_t> upper;  // those that can move
    long count = 0;                  // with the real ones and the mirror images
    Acb centre;
    double size = 0;  // log2 of about the diameter
  };

  void place_starts();
  void place_real(std::size_t i, long precision);
  void require_coefficients(long precision);
  void add_repulsion(Acb& sum, std::size_t i);
  bool advance(std::size_t i, long accuracy, ComplexBall& box);
  Cluster cluster_around(std::size_t i) const;
  void contract(Cluster cluster);

  Polynomial p_;
  const Budget& budget_;
  std::vector<RealRoot> reals_;
  std::vector<Point> points_;  // the real roots, then the upper ones
  AcbPoly coefficients_, slopes_;
  long coefficient_precision_ = 0;
};

}  // namespace canal::detail::isolation
