#pragma once
// From a contour to the whole surface, by turning it about the tangents. [Bizzarri 2014, (4.32)]

#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/contour/detail/span_normals.hpp>
#include <canal/surfaces/contour/rational_contour.hpp>

namespace canal::detail::contour {

/// One branch on one span.
struct Track {
  std::shared_ptr<const SpanNormals> normals;
  int branch = 0;

  /// The unit normal at s, in floating point.
  Vec3<double> at(double s) const;

  static const std::vector<Track>& of(const RationalContour& contour) { return *contour.tracks_; }
};

/// The unit normal q, turned clockwise about w by the angle 2 atan(b |w| / (a * scale)), in the form of a
/// NormalField. Any positive scale gives the exact circle, and one near |w| spaces its points evenly.
template <class P>
std::array<Homogeneous<P>, 3> turned(const Homogeneous<P>& q, const Vec3<P>& w, const P& e, const P& scale) {
  const P square = scale * scale, speed_squared = dot(w, w), along = -((e + e) * q.weight);
  return {{{square * q.point, square * q.weight},
           {scale * cross(q.point, w), P()},
           {along * w - speed_squared * q.point, speed_squared * q.weight}}};
}

/// For the direction of the options, or else for one that is found.
RationalContour chosen_contour(const Tube& tube, const ParametrizeOptions& options);

/// The surface of a RationalContour.
class Turning final : public Parametrization {
 public:
  Turning(const RationalContour& contour, const Budget& budget);

  std::optional<NormalField<Ball>> normals(std::size_t piece, long precision) const override;
  std::optional<NormalField<FastBall>> fast_normals(std::size_t piece) const override;
  /// With explicit coefficients, and in the parameter of the span.
  std::array<Homogeneous<Polynomial>, 3> exact_normals(std::size_t piece) const;

 private:
  void add_pieces(const Piece& piece, const Budget& budget);
  template <class T>
  NormalField<T> field(std::size_t piece, const Homogeneous<PolynomialOver<T>>& q, long precision) const;

  std::vector<Track> tracks_;
  Hodographs spans_;
  std::vector<Polynomial> scales_;  // for each piece, in its s
};

}  // namespace canal::detail::contour
