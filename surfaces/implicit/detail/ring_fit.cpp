// Algorithm 5 of [Bizzarri 2014]: the circles through the cubics of three contours.
//
// Those circles have degree 15, and pieces of them meet at an angle. So they only start the search for a
// directrix, an orientation and a curve that are cubic C1 splines, and that minimize the integral (2.43). A
// surface whose three curves are C1 is C1 itself.

#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/implicit/detail/fits.hpp>

namespace canal::detail::implicit {
namespace {

/// A directrix, an orientation and a curve at one parameter.
using RingData = std::array<Vector, 3>;
/// The same on a piece at t = 0, 1/3, 2/3 and 1.
using RingSamples = std::array<RingData, 4>;

/// The circle through three points. [ibid., (5.67)]
RingData circle_through(const Vector& p, const Vector& q, const Vector& r, const Vector& forward) {
  const Vector a = q - p, b = r - p, n = cross(a, b);
  return {p + cross(dot(a, a) * b - dot(b, b) * a, n) / (2 * dot(n, n)),
          normalized(dot(n, forward) < 0 ? -n : n), p};
}

class RingFitter {
 public:
  RingFitter(const Sweep& sweep, std::vector<Contour> contours, const Budget& budget)
      : sweep_(sweep),
        contours_(std::move(contours)),
        budget_(budget),
        origin_(sweep.centre(0.5)),
        is_round_{sweep.is_round(0), sweep.is_round(1)} {}

  Fit fit_with(std::size_t pieces) const {
    std::vector<RingSamples> samples(pieces);
    for (std::size_t i = 0; i < pieces; ++i) samples[i] = on_contours(1.0 * i / pieces, (i + 1.0) / pieces);
    Fit fit = improved(samples);
    if (Fit other = improved(tilted(pieces)); other.deviation.beats(fit.deviation)) fit = std::move(other);
    for (const Contour& contour : contours_) fit.source.viewpoints.push_back(contour.viewpoint);
    for (std::size_t i = 0; i <= pieces; ++i) {
      std::vector<Vector>& vertices = fit.source.vertices.emplace_back();
      for (const Contour& contour : contours_) vertices.push_back(contour.track(1.0 * i / pieces));
    }
    return fit;
  }

 private:
  /// For each end of a piece, the unknowns are the value and the derivative of each of the three curves.
  static constexpr std::size_t per_knot = 18;

  /// Steps 4 to 10 between two planes of the pencil.
  RingSamples on_contours(double from, double to) const {
    const auto cubics_of = [&](const double* x) {
      std::array<Ferguson<double>, 3> cubics;
      for (int k = 0; k < 3; ++k)
        cubics[k] = contour_cubic(contours_[k].track.jet(from), contours_[k].track.jet(to), x + 2 * k);
      return cubics;
    };
    std::vector<double> stretch(6);
    const auto circle = [&](double t) {
      const auto c = cubics_of(stretch.data());
      return circle_through(c[0](t), c[1](t), c[2](t), sweep_.pencil(std::lerp(from, to, t)).normal);
    };
    const RingData a = circle(0), b = circle(1);
    const Ferguson<double> heading = contour_cubic({a[0], a[1]}, {b[0], b[1]}, stretch.data()).velocity();

    static const std::vector<QuadratureNode> nodes = gauss_nodes();
    const auto misses = [&](std::size_t, const double* x, bool, std::vector<double>& residuals) {  // (5.69)
      const auto c = cubics_of(x);
      for (const auto& [t, weight] : nodes) {
        for (int k = 0; k < 3; ++k) {
          append_contour_misses(sweep_, contours_[k], c[k](t), std::sqrt(weight) / sweep_.radius, residuals);
          if (k == 0) continue;
          // The cosine counts as the distance that it means on this piece, so that it fades under refinement.
          residuals.push_back(std::sqrt(weight) * (to - from) * (to - from) / 2 *
                              dot(normalized(c[0](t) - c[k](t)), normalized(heading(t))));
        }
      }
    };
    least_squares({misses, 6}, stretch, 6, budget_);
    return {a, circle(1.0 / 3), circle(2.0 / 3), b};
  }

  /// The circular sections of the cylinders over the ellipses. They lean out of the planes, about the major
  /// axis. A search that starts in a plane of symmetry would never find them.
  std::vector<RingSamples> tilted(std::size_t pieces) const {
    std::vector<RingSamples> samples(pieces);
    Vector before = contours_[0].track(0) - sweep_.centre(0);
    for (std::size_t i = 0; i <= 3 * pieces; ++i) {
      const double tau = i / (3.0 * pieces);
      const Oval oval = sweep_.oval(tau);
      const double angle = std::atan2(2 * dot(oval.first, oval.second),
                                      dot(oval.first, oval.first) - dot(oval.second, oval.second)) /
                           2;
      Vector major = oval.spoke(angle);
      const double ratio = std::min(1.0, length(oval.spoke(angle + full_circle / 4)) / length(major));
      const Vector normal = sweep_.pencil(tau).normal;
      Vector axis = normal;
      if (ratio < 1 - 1e-6) {
        before = major = dot(major, before) < 0 ? -major : major;
        axis = ratio * normal + std::sqrt(1 - ratio * ratio) * normalized(cross(normal, major));
      }
      const Vector arm = contours_[0].track(tau) - oval.centre;
      const RingData data{oval.centre, axis,
                          oval.centre + length(major) * normalized(arm - dot(arm, axis) * axis)};
      if (i < 3 * pieces) samples[i / 3][i % 3] = data;
      if (i > 0 && i % 3 == 0) samples[i / 3 - 1][3] = data;
    }
    return samples;
  }

  double unit(int curve) const { return curve == 1 ? 1 : sweep_.radius; }
  Vector shift(int curve) const { return curve == 1 ? Vector{} : origin_; }

  /// The piece that starts at these unknowns. `convert` takes a vector and its size.
  template <class T, class Convert>
  Turning<T> turning_of(const double* x, const Convert& convert) const {
    const auto cubic = [&](int curve) {
      const auto read = [&](std::size_t i, const Vector& base) {
        const double* v = x + 6 * curve + i;
        return convert(base + unit(curve) * Vector{v[0], v[1], v[2]}, unit(curve));
      };
      return Ferguson<T>{read(0, shift(curve)), read(3, {}), read(per_knot, shift(curve)),
                         read(per_knot + 3, {})};
    };
    return {cubic(0), cubic(1), cubic(2)};
  }
  Turning<double> turning_of(const double* x) const {
    return turning_of<double>(x, [](const Vector& v, double) { return v; });
  }

  /// The cubics through the samples, with the mean of the two derivatives at each join.
  std::vector<double> unknowns_of(const std::vector<RingSamples>& samples) const {
    std::vector<double> x(per_knot * (samples.size() + 1));
    for (std::size_t i = 0; i < samples.size(); ++i) {
      for (const int end : {0, 1}) {
        const double share = i + end == 0 || i + end == samples.size() ? 1 : 0.5;
        for (int curve = 0; curve < 3; ++curve) {
          const auto p = [&](int k) {
            return (samples[i][end == 0 ? k : 3 - k][curve] - shift(curve)) / unit(curve);
          };
          const Vector slope = (end == 0 ? share : -share) * (9.0 * p(1) - 5.5 * p(0) - 4.5 * p(2) + p(3));
          double* v = &x[per_knot * (i + end) + 6 * curve];
          for (int axis = 0; axis < 3; ++axis) {
            v[axis] = p(0)[axis];
            v[3 + axis] += slope[axis];
          }
        }
      }
    }
    return x;
  }

  Fit improved(const std::vector<RingSamples>& samples) const {
    const std::size_t pieces = samples.size();
    HeightResiduals heights(sweep_);
    const auto misses = [&](std::size_t i, const double* x, bool nearby, std::vector<double>& residuals) {
      const Turning<double> piece = turning_of(x);
      heights.append(piece, nearby, residuals);
      // Weak ties on what does not change the surface: the axis is a unit vector, the pivot is the centre, and
      // that keeps pace with the planes.
      for (const double t : {0.0, 0.3, 0.7, 1.0}) {
        const Vector pivot = piece.pivot(t), axis = piece.axis(t);
        residuals.insert(residuals.end(),
                         {0.01 * (length(axis) - 1), 0.01 * dot(piece.curve(t) - pivot, axis) / sweep_.radius,
                          0.01 * sweep_.pencil((i + t) / pieces)(pivot) / sweep_.radius});
      }
    };
    Linkage problem{misses, 2 * per_knot, pieces, per_knot};
    for (const int end : {0, 1}) {  // an end that is a circle stays where it is
      for (std::size_t k = 0; k < per_knot && is_round_[end]; ++k) {
        if (k % 6 < 3) problem.fixed.push_back(end * pieces * per_knot + k);
      }
    }
    std::vector<double> x = unknowns_of(samples);
    least_squares(problem, x, 60, budget_);

    Fit fit{pieces, {}};
    for (std::size_t i = 0; i < pieces; ++i)
      fit.deviation.add(deviation_of(sweep_.field, turning_of(&x[i * per_knot])), 1.0 / pieces);
    for (std::size_t i = 0; i < pieces && std::isfinite(fit.deviation.largest); ++i)
      fit.turnings.push_back(turning_of<Polynomial>(&x[i * per_knot], exact_vector));
    return fit;
  }

  const Sweep& sweep_;
  std::vector<Contour> contours_;
  const Budget& budget_;
  Vector origin_;
  std::array<bool, 2> is_round_;
};

}  // namespace

Fit fit_rings(const Sweep& sweep, const FitGoal& goal) {
  const RingFitter fitter(
      sweep,
      trace_contours(sweep, goal.viewpoints.empty() ? choose_three_viewpoints(sweep, false) : goal.viewpoints),
      goal.budget);
  Refinement refinement(goal, 128);
  std::size_t pieces = goal.pieces;
  while (refinement.wants_more_than(fitter.fit_with(pieces))) pieces = next_count(pieces);
  return std::move(refinement).best();
}

}  // namespace canal::detail::implicit
