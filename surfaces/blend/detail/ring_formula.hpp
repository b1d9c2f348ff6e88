#pragma once
// The circles of a ringed blend from its ends and its shape, in doubles or exact numbers.
// [Bizzarri 2014, Algorithm 4, (5.53) and (5.54)]

#include <canal/surfaces/blend/detail/p_preimage.hpp>
#include <canal/surfaces/blend/detail/ring_jet.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

namespace canal::detail::ringing {

template <class T>
struct RingShape {
  /// Factors of the derivatives at the two ends.
  std::array<T, 2> speeds{1, 1};
  /// From 0 to 1: how closely the orientation follows the velocity of the directrix at each end. It does so in
  /// length, and in direction too where the end touches a sphere, on which its circle then slides.
  std::array<T, 2> turns{0, 0};
  /// The directrix moves by this at t = peak.
  Vec3<T> displacement{};
  T peak = T(1) / T(2), join = T(1) / T(2);

  template <class F>
  auto map(const F& f) const -> RingShape<decltype(f(peak))> {
    return {{f(speeds[0]), f(speeds[1])}, {f(turns[0]), f(turns[1])}, displacement.map(f), f(peak), f(join)};
  }
};

/// How the orientation n gets a rational unit vector at right angles to it.
template <class T>
struct Projection {
  Vec3<T> axis;
  /// If set, n stays normal to the axis, which is that vector. [ibid., (5.13)] Otherwise n projects along the
  /// axis to a P-curve, and the vector is along n x axis.
  bool is_flat = false;
  bool is_longer = false;  ///< see Winding
};

template <class T>
struct RingEnds {
  std::array<RingJet<T>, 2> jets;
  std::array<std::optional<T>, 2> sphere_offsets;
  T radius_ratio;
  /// The length of the orientation is free, unless it is kept as given.
  bool keeps_lengths;
  bool is_biarc;
  /// Factors that make both orientations about as long as the chord.
  std::array<T, 2> even_scales{1, 1};
};

template <class T>
struct RingArc {
  Vec3<PolynomialOver<T>> directrix, orientation;
  PolynomialOver<T> swell;  ///< the radius over that at t = 0
  PolynomialOver<T> norm;   ///< in proportion to |orientation x axis|, unless the projection is flat
};

template <class F>
auto per_axis(const F& f) {
  return Vec3<decltype(f(0))>{f(0), f(1), f(2)};
}

/// About 1 / sqrt(x), which keeps a number field small.
inline double rough_inverse_root(double x) { return 1 / std::sqrt(x); }
inline Algebraic rough_inverse_root(const Algebraic& x) {
  const double root = rough_inverse_root(to_double(x));
  return simplest_near(root, 1e-7 * root);
}

/// The jets that are interpolated. They have G1 contact with the given ones.
template <class T>
std::array<RingJet<T>, 2> shaped_jets(const RingEnds<T>& ends, const RingShape<T>& shape) {
  std::array<RingJet<T>, 2> jets = ends.jets;
  const Vec3<T> chord = jets[1].centre - jets[0].centre;
  const Vec3<T> first = shape.speeds[0] * jets[0].tangent, last = shape.speeds[1] * jets[1].tangent;
  const Vec3<T> middle =
      T(3) * chord - first - last;  // the second Bezier coefficient of the cubic's derivative
  const std::array<Vec3<T>, 2> bends{T(2) * (middle - first), T(2) * (last - middle)};
  for (int i = 0; i < 2; ++i) {
    RingJet<T>& jet = jets[i];
    const T &speed = shape.speeds[i], &turn = shape.turns[i];
    const T scale = ends.keeps_lengths ? T(1) : turn * speed + (T(1) - turn) * ends.even_scales[i];
    jet = {jet.centre,          scale * jet.normal,       jet.square,
           speed * jet.tangent, speed * scale * jet.turn, speed * jet.growth};
    const Vec3<T>& n = jet.normal;
    const Vec3<T> change =
        (ends.keeps_lengths ? dot(n, n) / dot(n, jet.tangent) * bends[i] : bends[i]) - jet.turn;
    const Vec3<T> along = dot(change, n) / dot(n, n) * n;
    if (!ends.keeps_lengths)
      jet.turn = jet.turn + turn * along - (T(1) - turn) * dot(jet.turn, n) / dot(n, n) * n;
    if (!ends.sphere_offsets[i]) continue;
    const Vec3<T> slide = turn * (change - along);
    jet.turn = jet.turn + slide;
    jet.tangent = jet.tangent + *ends.sphere_offsets[i] / scale * slide;
  }
  return jets;
}

/// Sets the orientation and the norm of each arc.
template <class T>
void orient(std::vector<RingArc<T>>& arcs, const std::array<RingJet<T>, 2>& jets, const RingEnds<T>& ends,
            const Projection<T>& projection, const std::optional<T>& join) {
  const auto& [a, b] = jets;
  const Vec3<T>& v = projection.axis;
  const StretchedPlane<T> plane{dot(v, v)};
  const auto height = [&](const Vec3<T>& x) { return dot(x, v) / plane.stretch; };
  const Vec3<T> real = a.normal - height(a.normal) * v, imaginary = cross(v, real);
  const Vec3<T> real_dual = real / dot(real, real), imaginary_dual = cross(v, real_dual) / plane.stretch;
  const auto projected = [&](const Vec3<T>& x) {
    return Complex<T>(dot(x, real_dual), dot(x, imaginary_dual));
  };

  const EndValues<Complex<T>> x{1, projected(a.turn), projected(b.normal), projected(b.turn)};
  const auto root = plane.root_of_multiple(x.end);
  using std::sqrt;
  const T scale = ends.keeps_lengths ? T(1) / sqrt(root.factor) : rough_inverse_root(root.factor);
  const T gain = scale * scale * root.factor;  // of the last normal
  const auto w = plane.preimage(x, (projection.is_longer ? -scale : scale) * root.value, join);
  const PolynomialOver<T> z =
      EndValues<T>{height(a.normal), height(a.turn), gain * height(b.normal), gain * height(b.turn)}.cubic();
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const PolynomialOver<T> re = w[i].re * w[i].re, im = plane.stretch * (w[i].im * w[i].im);
    const PolynomialOver<T> along = re - im, across = T(2) * (w[i].re * w[i].im);
    arcs[i].orientation = per_axis([&](int k) { return real[k] * along + imaginary[k] * across + v[k] * z; });
    arcs[i].norm = re + im;
  }
}

/// One arc, or the two of a biarc, in the same t from 0 to 1.
template <class T>
std::vector<RingArc<T>> ring_arcs(const RingEnds<T>& ends, const Projection<T>& projection,
                                  const RingShape<T>& shape) {
  const std::array<RingJet<T>, 2> jets = shaped_jets(ends, shape);
  const RingJet<T>&a = jets[0], &b = jets[1];
  const T &peak = shape.peak, scale = peak * (peak - T(1));
  const PolynomialOver<T> bump = T(1) / (scale * scale * scale) * PolynomialOver<T>{{0, 0, 1, -2, 1}} *
                                 PolynomialOver<T>{{peak * (T(5) * peak - T(3)), T(2) - T(4) * peak}};
  RingArc<T> arc{{}, {}, {}, {{T(1)}}};
  arc.directrix = per_axis([&](int k) {
    return EndValues<T>{a.centre[k], a.tangent[k], b.centre[k], b.tangent[k]}.cubic() +
           shape.displacement[k] * bump;
  });
  const T& ratio = ends.radius_ratio;
  arc.swell =
      EndValues<T>{T(1), a.growth / (T(2) * a.square), ratio, b.growth / (T(2) * b.square) * ratio}.cubic();
  std::vector<RingArc<T>> arcs(ends.is_biarc ? 2 : 1, arc);
  if (projection.is_flat) {
    arcs[0].orientation = per_axis([&](int k) {
      return EndValues<T>{a.normal[k], a.turn[k], b.normal[k], b.turn[k]}.cubic();
    });
  } else {
    orient(arcs, jets, ends, projection, ends.is_biarc ? std::optional(shape.join) : std::nullopt);
  }
  return arcs;
}

}  // namespace canal::detail::ringing
