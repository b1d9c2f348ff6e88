#pragma once
// Fits of rational surfaces to one tube. Each is made in floating point and then rounded to rationals in a way
// that keeps its joins exactly G1.

#include <canal/surfaces/implicit/detail/contours.hpp>

namespace canal::detail::implicit {

/// Ferguson's cubic on [0, 1], over doubles or polynomials. [Bizzarri 2014, (2.39)]
template <class T>
struct Ferguson {
  Vec3<T> start, leave, end, arrive;

  Vec3<T> operator()(const T& t) const {
    const T rest = T(1) - t;
    return start + (t * t * (T(1) + rest + rest)) * (end - start) + (t * rest) * (rest * leave - t * arrive);
  }
  Ferguson velocity() const {
    const Vec3<T> chord = T(6) * (end - start);
    return {leave, chord - T(4) * leave - T(2) * arrive, arrive, T(2) * leave + T(4) * arrive - chord};
  }
};

/// One piece of a ringed surface: `curve` turns about the line through `pivot` along `axis`. [ibid., (2.37)]
template <class T>
struct Turning {
  Ferguson<T> pivot, axis, curve;
};

/// The circle of a piece at t.
Oval circle_at(const Turning<double>& piece, double t);

/// Estimates of the largest distance from the surface, and of the mean of its square.
struct Deviation {
  double largest = 0, integral = 0;
  /// Do circles cross one another?
  bool folds = false;

  /// Takes in a part, which has this share of the parameters.
  void add(const Deviation& part, double share) {
    *this = {std::max(largest, part.largest), integral + share * part.integral, folds || part.folds};
  }
  bool meets(double distance) const { return !folds && largest <= distance; }
  /// No fold is better than a fold, and otherwise the distance must be below `factor` times the other.
  bool beats(const Deviation& other, double factor = 1) const {
    return std::isfinite(largest) && (folds != other.folds ? other.folds : largest < factor * other.largest);
  }
};

Deviation deviation_of(const Field& field, const Turning<double>& piece);

/// The residuals of the integral (2.43) over a piece, in units of the tube's radius, for a Linkage.
class HeightResiduals {
 public:
  explicit HeightResiduals(const Sweep& sweep) : sweep_(sweep) {}
  void append(const Turning<double>& piece, bool nearby, std::vector<double>& residuals);

 private:
  struct Sample {
    Vector point, normal;
    double height;
  };
  const Sweep& sweep_;
  std::vector<Sample> samples_;
};

/// Appends the residuals of (2.42) at one point of a curve, times `weight`.
void append_contour_misses(const Sweep& sweep, const Contour& contour, const Vector& x, double weight,
                           std::vector<double>& residuals);
/// The cubic between two places of a contour, whose tangents are exp(stretch[i]) times as long as the chord.
Ferguson<double> contour_cubic(const std::array<Vector, 2>& from, const std::array<Vector, 2>& to,
                               const double* stretch);

/// The vector with 13 digits at the magnitude of `size`, as constants.
Vec3<Polynomial> exact_vector(const Vector& v, double size);

/// A fit of whole circles, or of sheets.
struct Fit {
  std::size_t pieces = 0;
  Deviation deviation{HUGE_VAL, HUGE_VAL, true};
  Approximation::Source source{};
  std::vector<Turning<Polynomial>> turnings{};
  /// Polynomial Bezier patches.
  std::vector<NurbsSurface> sheets{};
};

struct FitGoal {
  /// For the estimate of the largest distance; infinite if there is to be no refinement.
  double distance;
  int pieces;
  std::vector<Vector> viewpoints;
  Budget budget;
};

/// Keeps the best of ever finer fits, and says when to stop.
class Refinement {
 public:
  Refinement(const FitGoal& goal, std::size_t most_pieces) : goal_(goal.distance), most_pieces_(most_pieces) {}

  /// False once the goal is met, or more pieces have ceased to help.
  bool wants_more_than(Fit fit);
  /// Throws InputError if no fit was finite.
  Fit best() &&;

 private:
  double goal_;
  std::size_t most_pieces_;
  Fit best_;
  std::vector<std::pair<std::size_t, double>> history_;
};

/// 1, 2, 3, 4, 6, 9, 13, ...
inline std::size_t next_count(std::size_t count) { return std::max(count + 1, count * 3 / 2); }

/// Algorithm 2 for one contour, and Algorithm 3 for three.
Fit fit_canal(const Sweep& sweep, int contours, const FitGoal& goal);
/// Algorithm 5.
Fit fit_rings(const Sweep& sweep, const FitGoal& goal);
Fit fit_sections(const Sweep& sweep, const FitGoal& goal);

/// Piece i runs from t = i to i + 1.
RingedSurface to_ringed_surface(const std::vector<Turning<Polynomial>>& pieces, const std::string& method,
                                const Budget& budget);
Patchwork to_patchwork(const std::vector<NurbsSurface>& sheets, const Budget& budget);

}  // namespace canal::detail::implicit
