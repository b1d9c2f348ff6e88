#include <canal/surfaces/implicit/detail/contours.hpp>

#include <canal/core/error.hpp>

#include <numeric>

namespace canal::detail::implicit {
namespace {

constexpr int survey_rings = 17, survey_angles = 48;
using NormalRing = std::array<Vector, survey_angles>;

NormalRing normals_round(const Sweep& sweep, double tau) {
  const Oval oval = sweep.oval(tau);
  NormalRing ring;
  for (int k = 0; k < survey_angles; ++k)
    ring[k] = sweep.normal(sweep.point(oval, full_circle * k / survey_angles));
  return ring;
}

/// Where a section turns from facing a viewpoint to facing away, and the lesser extreme of the cosine.
struct Rim {
  double angle = 0, margin = 0;

  Rim(const NormalRing& ring, const Vector& viewpoint) {
    const Vector v = normalized(viewpoint);
    double least = 0, most = 0;
    for (int k = 0; k < survey_angles; ++k) {
      const double here = dot(ring[k], v), next = dot(ring[(k + 1) % survey_angles], v);
      if (here > 0 && next <= 0) angle = full_circle * (k + here / (here - next)) / survey_angles;
      least = std::min(least, here);
      most = std::max(most, here);
    }
    margin = std::min(most, -least);
  }
};

/// A rough picture of one branch.
struct Outlook {
  Vector viewpoint;
  double margin = 1;
  std::vector<double> angles{};

  bool is_axis() const { return dot(viewpoint, viewpoint) == 1; }
  double apart(const Outlook& other) const {
    double least = full_circle;
    for (std::size_t i = 0; i < angles.size(); ++i)
      least = std::min(least, std::abs(std::remainder(angles[i] - other.angles[i], full_circle)));
    return least;
  }
};

/// The directions with coordinates from -2 to 2 that see both sides of every section. Each is followed by its
/// opposite, and z comes before y and x.
std::vector<Outlook> survey(const Sweep& sweep) {
  std::vector<NormalRing> rings(survey_rings);
  for (int i = 0; i < survey_rings; ++i) rings[i] = normals_round(sweep, i / (survey_rings - 1.0));
  std::vector<Outlook> outlooks;
  for (int code = 63; code < 125; ++code) {
    const Vec3<int> whole{code / 25 - 2, code / 5 % 5 - 2, code % 5 - 2};
    if (std::gcd(std::gcd(whole.x, whole.y), whole.z) != 1) continue;
    for (const int sign : {1, -1}) {
      Outlook outlook{whole.map([&](int n) { return static_cast<double>(sign * n); })};
      for (const NormalRing& ring : rings) {
        const Rim rim(ring, outlook.viewpoint);
        outlook.margin = std::min(outlook.margin, rim.margin);
        outlook.angles.push_back(rim.angle);
      }
      if (outlook.margin > 0.05) outlooks.push_back(std::move(outlook));
    }
  }
  return outlooks;
}

/// The angle of the branch in each section is foreseen from the last four, so that it goes straight on where
/// the two branches cross.
std::optional<Track> follow_branch(const Sweep& sweep, const Vector& viewpoint) {
  const Rim rim(normals_round(sweep, 0), viewpoint);
  if (rim.margin < 1e-3) return std::nullopt;
  constexpr std::array<std::array<double, 4>, 4> foresight{{{1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}}};
  const Vector v = normalized(viewpoint);
  std::vector<double> angles;
  Track track;
  for (int i = 0; i <= Track::steps; ++i) {
    const Oval oval{sweep.centre.samples[i], sweep.first.samples[i], sweep.second.samples[i]};
    const auto facing = [&](double angle) { return dot(sweep.normal(sweep.point(oval, angle)), v); };
    double start = i == 0 ? rim.angle : 0;
    for (int k = 0; k < std::min(i, 4); ++k) start += foresight[std::min(i, 4) - 1][k] * angles[i - 1 - k];
    double angle = start, value = facing(angle);
    for (int round = 0; round < 40 && std::abs(value) > 1e-14; ++round) {
      const double next =
          angle - std::clamp(value * 2e-6 / (facing(angle + 1e-6) - facing(angle - 1e-6)), -0.1, 0.1);
      const double reached = facing(next);
      if (std::abs(value) < 1e-10 && !(std::abs(reached) < std::abs(value) / 2)) break;
      angle = next;
      value = reached;
    }
    if (!(std::abs(value) < 1e-8 && std::abs(angle - start) < 0.3)) return std::nullopt;
    angles.push_back(angle);
    track.samples.push_back(sweep.point(oval, angle));
  }
  return track;
}

/// The place in [0, 1] near `tau` where a vector is shortest, by Gauss and Newton's method.
double shortest_place(const std::function<Vector(double)>& miss, double tau, double size) {
  for (int round = 0; round < 40; ++round) {
    const Vector slope = (miss(tau + 1e-5) - miss(tau - 1e-5)) / 2e-5;
    const double step = dot(slope, miss(tau)) / (dot(slope, slope) + 1e-8 * size * size);
    if (!std::isfinite(step)) break;
    const double before = std::exchange(tau, std::clamp(tau - std::clamp(step, -0.05, 0.05), 0.0, 1.0));
    if (std::abs(tau - before) < 1e-10) break;
  }
  return tau;
}

/// The sphere that the two branches of a contour suggest.
struct ContourSphere {
  Vector centre;
  double radius, misfit;
  /// Are both points short of the ends?
  bool is_inner;

  ContourSphere(const Field& field, const std::vector<Contour>& branches, double tau) {
    const Vector p = branches[0].track(tau);
    const double place = foot_place(field, p, branches[1], tau);
    const auto both = normal_centres(field, p, branches[1].track(place));
    centre = (both[0] + both[1]) / 2;
    radius = length(p - centre);
    misfit = length(both[0] - both[1]);
    is_inner = std::min(tau, place) > 0 && std::max(tau, place) < 1;
  }
};

/// The Hausdorff distance between the spheres of two contours, each given by its two branches.
std::optional<double> spheres_apart(const Sweep& sweep, const std::array<std::vector<Contour>, 2>& contours) {
  std::optional<double> largest;
  for (const int own : {0, 1}) {
    for (int i = 1; i < 24; ++i) {
      const ContourSphere sphere(sweep.field, contours[own], i / 24.0);
      const auto other = [&](double tau) { return ContourSphere(sweep.field, contours[1 - own], tau); };
      const auto miss = [&](double tau) { return other(tau).centre - sphere.centre; };
      const ContourSphere nearest = other(shortest_place(miss, i / 24.0, sweep.radius));
      if (!sphere.is_inner || !nearest.is_inner) continue;
      const double distance =
          std::hypot(length(nearest.centre - sphere.centre), nearest.radius - sphere.radius);
      largest = std::max({largest.value_or(0), distance, sphere.misfit});
    }
  }
  return largest;
}

const Outlook& clearest(const std::vector<Outlook>& outlooks) {
  if (outlooks.empty()) throw InputError("the tube bends so much that no contour runs along all of it");
  return *std::ranges::max_element(outlooks, {}, &Outlook::margin);
}

}  // namespace

std::vector<double> Contour::critical_places() const {
  std::vector<double> places;
  for (int axis = 0; axis < 3; ++axis) {
    const auto rate = [&](double tau) { return normalized(track.jet(tau)[1])[axis]; };
    std::optional<double> last;  // the latest place with a clear sign
    for (int i = 0; i <= Track::steps; ++i) {
      const double tau = static_cast<double>(i) / Track::steps;
      if (std::abs(rate(tau)) < 1e-5) continue;
      if (last && rate(*last) * rate(tau) < 0) {
        double low = *last, high = tau;
        for (int k = 0; k < 45; ++k) (rate((low + high) / 2) * rate(tau) < 0 ? low : high) = (low + high) / 2;
        places.push_back(low);
      }
      last = tau;
    }
  }
  return places;
}

std::vector<Contour> trace_contours(const Sweep& sweep, const std::vector<Vector>& viewpoints) {
  std::vector<Contour> contours;
  for (const Vector& v : viewpoints) {
    const auto name = [](const Vector& viewpoint) { return point_text(viewpoint, length(viewpoint)); };
    std::optional<Track> track = follow_branch(sweep, v);
    if (!track)
      throw InputError("the contour for the viewpoint " + name(v) + " does not run along the whole tube");
    for (const Contour& other : contours) {
      for (int i = 0; i <= Track::steps; ++i) {
        if (length(track->samples[i] - other.track.samples[i]) > 0.05 * length(sweep.first.samples[i]))
          continue;
        throw InputError("the contours for the viewpoints " + name(other.viewpoint) + " and " + name(v) +
                         " meet; the opposite of one gives its other branch");
      }
    }
    contours.push_back({v, std::move(*track), sweep.field.along(v)});
  }
  return contours;
}

Vector choose_viewpoint(const Sweep& sweep) {
  const std::vector<Outlook> outlooks = survey(sweep);
  const auto axis =
      std::ranges::find_if(outlooks, [](const Outlook& o) { return o.is_axis() && o.margin > 0.3; });
  return axis != outlooks.end() ? axis->viewpoint : clearest(outlooks).viewpoint;
}

std::vector<Vector> choose_three_viewpoints(const Sweep& sweep, bool independent) {
  const std::vector<Outlook> all = survey(sweep);
  const std::size_t n = all.size();
  std::vector<double> apart(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) apart[i * n + j] = all[i].apart(all[j]);
  }
  std::vector<Vector> chosen;
  double best = 1e-3;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        const Outlook &a = all[i], &b = all[j], &c = all[k];
        const double volume = std::abs(dot(cross(a.viewpoint, b.viewpoint), c.viewpoint)) /
                              (length(a.viewpoint) * length(b.viewpoint) * length(c.viewpoint));
        double merit = std::min({apart[i * n + j], apart[i * n + k], apart[j * n + k]}) *
                       std::min({a.margin, b.margin, c.margin}) * (independent ? std::sqrt(volume) : 1);
        if (a.is_axis() && b.is_axis() && c.is_axis() && volume > 0 && merit > 0.25) merit += 10;
        if (merit <= best * (1 + 1e-9)) continue;
        best = merit;
        chosen = {a.viewpoint, b.viewpoint, c.viewpoint};
      }
    }
  }
  if (chosen.empty()) throw InputError("the tube bends so much that no three contours run along all of it");
  return chosen;
}

std::array<Vector, 2> normal_centres(const Field& field, const Vector& p, const Vector& q) {
  const auto meet = [&](const Vector& from, const Vector& chord) {
    const Vector gradient = field(from).gradient;
    return from + dot(chord, chord) / (2 * dot(chord, gradient)) * gradient;
  };
  return {meet(p, q - p), meet(q, p - q)};
}

double foot_place(const Field& field, const Vector& p, const Contour& contour, double start) {
  const auto miss = [&](double tau) {
    const auto both = normal_centres(field, p, contour.track(tau));
    return both[0] - both[1];
  };
  return shortest_place(miss, start, length(p - contour.track(start)));
}

std::optional<double> canal_defect(const Sweep& sweep) {
  std::optional<double> largest;
  try {
    const std::vector<Outlook> all = survey(sweep);
    const Outlook& first = clearest(all);
    const std::vector<Contour> own = trace_contours(sweep, {first.viewpoint, -first.viewpoint});
    for (const int turns :
         {1, 2}) {  // a quarter turn away, and an eighth, since a square passes the first test
      const Vector v = std::ranges::max_element(all, {}, [&](const Outlook& o) {
                         return o.margin * std::abs(std::sin(turns * o.apart(first))) *
                                length(cross(normalized(o.viewpoint), first.viewpoint));
                       })->viewpoint;
      if (cross(first.viewpoint, v) != Vector{})
        largest = std::max(largest, spheres_apart(sweep, {own, trace_contours(sweep, {v, -v})}));
    }
  } catch (const InputError&) {
    return largest;
  }
  return largest;
}

}  // namespace canal::detail::implicit
