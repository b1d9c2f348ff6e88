// Algorithms 2 and 3 of [Bizzarri 2014]: cubics for the contours, a spine m from them, and the first contour c
// turned about its tangents.
//
// On the circle at t, |x - m|^2 - |c - m|^2 has the derivative -2 (c - m) . c' in t, wherever x is. So if that
// is zero, the surface touches the sphere along the whole circle. Two pieces therefore join G1 if they share m,
// c and the direction of m', and if c' is normal to c - m on both sides. The rounding keeps all of that
// exactly.

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/implicit/detail/fits.hpp>

#include <map>

namespace canal::detail::implicit {
namespace {

/// A sphere with its circle, where two pieces meet.
struct Station {
  /// On each contour, the foot point and the derivative there.
  std::vector<std::array<Vector, 2>> feet;
  Vector centre, axis;
};

/// A station as far as the surface needs it.
template <class T>
struct Joint {
  Vec3<T> centre, axis, point, tangent;
};

/// The lengths of c' and m' at both ends of a piece.
template <class T>
using Speeds = std::array<T, 4>;

/// A straight spine may stand still or turn back, so its axis is not taken from m'.
template <class T>
Turning<T> canal_turning(const Joint<T>& a, const Joint<T>& b, const Speeds<T>& speeds, bool is_straight) {
  const Ferguson<T> spine{a.centre, speeds[2] * a.axis, b.centre, speeds[3] * b.axis};
  const Vec3<T> turn = b.axis - a.axis;
  return {spine, is_straight ? Ferguson<T>{a.axis, turn, b.axis, turn} : spine.velocity(),
          Ferguson<T>{a.point, speeds[0] * a.tangent, b.point, speeds[1] * b.tangent}};
}

class CanalFitter {
 public:
  CanalFitter(const Sweep& sweep, std::vector<Contour> contours, const Budget& budget)
      : sweep_(sweep), contours_(std::move(contours)), budget_(budget) {}

  /// The places on the first contour of the ends, and of the foot points of all critical points.
  std::vector<double> first_places() const {
    double start = 0, end = 1;
    std::vector<double> inner;
    for (const Contour& contour : contours_) {
      const auto on_first = [&](double tau) {
        return &contour == &contours_[0] ? tau
                                         : foot_place(sweep_.field, contour.track(tau), contours_[0], tau);
      };
      start = std::max(start, on_first(0));
      end = std::min(end, on_first(1));
      for (const double tau : contour.critical_places()) inner.push_back(on_first(tau));
    }
    if (!(end - start > 0.02))
      throw InputError("no sphere touches the tube in a whole circle between the planes");
    std::ranges::sort(inner);
    std::vector<double> places{start < 1e-7 ? 0 : start};
    for (const double tau : inner) {
      if (std::min(tau - places.back(), end - tau) > 0.01) places.push_back(tau);
    }
    places.push_back(end > 1 - 1e-7 ? 1 : end);
    return places;
  }

  struct Piece {
    Turning<double> turning;
    Speeds<double> speeds;
    bool is_straight;
    Deviation deviation;
  };

  const Piece& piece(double from, double to) {
    auto found = pieces_.find({from, to});
    if (found == pieces_.end())
      found = pieces_.emplace(std::pair(from, to), fitted(station(from), station(to))).first;
    return found->second;
  }

  Fit fit_at(const std::vector<double>& places) {
    Fit fit{places.size() - 1, {}};
    for (const Contour& contour : contours_) fit.source.viewpoints.push_back(contour.viewpoint);
    if (contours_.size() == 2) fit.source.viewpoints.pop_back();
    std::vector<Joint<Polynomial>> joints;
    for (const double tau : places) {
      joints.push_back(exact_joint(station(tau)));
      std::vector<Vector>& vertices = fit.source.vertices.emplace_back();
      for (const auto& foot : station(tau).feet) vertices.push_back(foot[0]);
    }
    for (std::size_t i = 0; i < fit.pieces; ++i) {
      const Piece& part = piece(places[i], places[i + 1]);
      fit.deviation.add(part.deviation, 1.0 / fit.pieces);
      if (!std::isfinite(fit.deviation.largest)) continue;
      Speeds<Polynomial> speeds;
      for (int k = 0; k < 4; ++k) speeds[k] = decimal_near(part.speeds[k], std::abs(part.speeds[k]), 12);
      fit.turnings.push_back(canal_turning(joints[i], joints[i + 1], speeds, part.is_straight));
    }
    return fit;
  }

 private:
  /// The feet, and the centre on the normal line of the first.
  Station feet_at(double tau) const {
    Station station{{contours_[0].track.jet(tau)}, {}, {}};
    const Vector p = station.feet[0][0];
    for (std::size_t k = 1; k < contours_.size(); ++k) {
      station.feet.push_back(contours_[k].track.jet(foot_place(sweep_.field, p, contours_[k], tau)));
      station.centre = station.centre + normal_centres(sweep_.field, p, station.feet[k][0])[0];
    }
    station.centre = station.centre / (contours_.size() - 1.0);
    return station;
  }

  const Station& station(double tau) {
    if (const auto found = stations_.find(tau); found != stations_.end()) return found->second;
    Station station = feet_at(tau);
    const Vector forward = sweep_.pencil(tau).normal;
    Vector axis;
    if (const auto& feet = station.feet; feet.size() == 3) {
      axis = cross(feet[1][0] - feet[0][0], feet[2][0] - feet[0][0]);
    } else {  // the tangent of the bisector, from the side that has room
      const double step = tau < 0.5 ? 1e-4 : -1e-4;
      axis = 4.0 * (feet_at(tau + step).centre - station.centre) -
             (feet_at(tau + 2 * step).centre - station.centre);
      if (length(axis) < 1e-8 * sweep_.radius) axis = forward;
    }
    axis = normalized(dot(axis, forward) < 0 ? -axis : axis);
    station.axis = length(axis - forward) < 1e-5 ? forward : axis;
    if (!std::isfinite(length(station.axis) + length(station.centre))) {
      throw InputError("no sphere touches the tube near " + point_text(sweep_.centre(tau), sweep_.radius));
    }
    return stations_.emplace(tau, std::move(station)).first->second;
  }

  /// With c' = (c - m) x w, which is normal to c - m however w is rounded.
  Joint<Polynomial> exact_joint(const Station& station) const {
    const Vector arm = station.feet[0][0] - station.centre;
    const Vector w = cross(normalized(station.feet[0][1]), arm) / dot(arm, arm);
    const Vec3<Polynomial> centre = exact_vector(station.centre, sweep_.radius),
                           point = exact_vector(station.feet[0][0], sweep_.radius);
    return {centre, exact_vector(station.axis, 1), point, cross(point - centre, exact_vector(w, length(w)))};
  }

  /// The spine that the points of the contours' cubics suggest: (3.13) for two, and (3.17) for three.
  Vector suggested_centre(const std::array<Vector, 3>& x, const std::array<Vector, 2>& centres) const {
    if (contours_.size() == 2) return (centres[0] + centres[1]) / 2;
    Vector sum;
    for (int k = 0; k < 3; ++k) {
      const Vector& v = contours_[k].viewpoint;
      const Vector dual = cross(contours_[(k + 1) % 3].viewpoint, contours_[(k + 2) % 3].viewpoint);
      sum = sum + dot(v, x[k]) / dot(v, dual) * dual;
    }
    return sum;
  }

  /// The unknowns are the logarithms of the speeds over the chords: of the spine, and then of each contour.
  Piece fitted(const Station& a, const Station& b) const {
    const auto joint = [](const Station& s) {
      return Joint<double>{s.centre, s.axis, s.feet[0][0], normalized(s.feet[0][1])};
    };
    const Vector stride = b.centre - a.centre;
    const double chord = length(b.feet[0][0] - a.feet[0][0]);
    const bool is_straight = length(b.axis - a.axis) + length(cross(stride, a.axis)) / sweep_.radius < 1e-7;
    const auto speeds_of = [&](const double* x) {
      const double advance = std::copysign(length(stride), dot(stride, a.axis));
      return Speeds<double>{chord * std::exp(x[2]), chord * std::exp(x[3]), advance * std::exp(x[0]),
                            advance * std::exp(x[1])};
    };
    const auto turning_of = [&](const double* x) {
      return canal_turning(joint(a), joint(b), speeds_of(x), is_straight);
    };

    // (3.12) or (3.23) with w = 1, and the distance of the suggested spine from one with the right tangents.
    static const std::vector<QuadratureNode> nodes = gauss_nodes();
    const auto contour_misses = [&](std::size_t, const double* x, bool, std::vector<double>& residuals) {
      std::array<Ferguson<double>, 3> cubics;
      for (std::size_t k = 0; k < contours_.size(); ++k)
        cubics[k] = contour_cubic(a.feet[k], b.feet[k], x + 2 + 2 * k);
      const Ferguson<double> spine = turning_of(x).pivot;
      for (const QuadratureNode& node : nodes) {
        const double scale = std::sqrt(node.weight) / sweep_.radius;
        const auto append = [&](const Vector& v) {
          residuals.insert(residuals.end(), {scale * v.x, scale * v.y, scale * v.z});
        };
        std::array<Vector, 3> points;
        std::array<Vector, 2> centres;
        for (std::size_t k = 0; k < contours_.size(); ++k) {
          points[k] = cubics[k](node.x);
          append_contour_misses(sweep_, contours_[k], points[k], scale, residuals);
          if (k == 0) continue;
          centres = normal_centres(sweep_.field, points[0], points[k]);
          append(centres[0] - centres[1]);
        }
        if (!is_straight) append(suggested_centre(points, centres) - spine(node.x));
      }
    };
    HeightResiduals heights(sweep_);
    const auto surface_misses = [&](std::size_t, const double* x, bool nearby, std::vector<double>& residuals) {
      heights.append(turning_of(x), nearby, residuals);
      // A spine that nearly stops at an end gains a little, and crumples the surface there.
      const double penalty = is_straight ? 1 : 1 + std::pow(x[0], 4) + std::pow(x[1], 4);
      for (double& residual : residuals) residual *= penalty;
    };

    // The objectives have several minima on a long piece.
    std::optional<Piece> best;
    for (const double lean : {0.0, 0.7, -0.7}) {
      if (best && chord < sweep_.radius) break;
      std::vector<double> x(2 + 2 * contours_.size());
      for (std::size_t k = lean < 0 ? 1 : 0; k < x.size(); k += 2) x[k] = std::abs(lean);
      least_squares({contour_misses, x.size()}, x, 15, budget_);
      x.resize(4);
      least_squares({surface_misses, 4}, x, 30, budget_);
      const Turning<double> turning = turning_of(x.data());
      const Piece found{turning, speeds_of(x.data()), is_straight, deviation_of(sweep_.field, turning)};
      if (!best || found.deviation.beats(best->deviation, 0.99)) best = found;
    }
    return *best;
  }

  const Sweep& sweep_;
  std::vector<Contour> contours_;
  const Budget& budget_;
  std::map<double, Station> stations_;
  std::map<std::pair<double, double>, Piece> pieces_;
};

}  // namespace

Fit fit_canal(const Sweep& sweep, int contours, const FitGoal& goal) {
  std::vector<Vector> v = goal.viewpoints;
  if (v.empty())
    v = contours == 1 ? std::vector{choose_viewpoint(sweep)} : choose_three_viewpoints(sweep, true);
  if (contours == 1) {
    v.push_back(-v[0]);
  } else if (std::abs(dot(cross(normalized(v[0]), normalized(v[1])), normalized(v[2]))) < 1e-6) {
    throw InputError("the three viewpoints must be linearly independent");
  }
  CanalFitter fitter(sweep, trace_contours(sweep, v), goal.budget);
  std::vector<double> places = fitter.first_places();
  const auto halve = [&](std::size_t i) {
    places.insert(places.begin() + i + 1, (places[i] + places[i + 1]) / 2);
  };
  while (std::ssize(places) <= goal.pieces) {
    std::size_t longest = 0;
    for (std::size_t i = 1; i + 1 < places.size(); ++i)
      longest = places[i + 1] - places[i] > places[longest + 1] - places[longest] ? i : longest;
    halve(longest);
  }
  Refinement refinement(goal, 400);
  while (refinement.wants_more_than(fitter.fit_at(places))) {
    for (std::size_t i = places.size() - 1; i-- > 0;) {
      if (!fitter.piece(places[i], places[i + 1]).deviation.meets(goal.distance)) halve(i);
    }
  }
  return std::move(refinement).best();
}

}  // namespace canal::detail::implicit
