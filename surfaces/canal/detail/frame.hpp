#pragma once
// The rotation-minimizing frame, in floating point. It only guides the choice among exact parametrizations.

#include <canal/surfaces/canal/detail/spinor.hpp>

#include <functional>

namespace canal::detail {

/// A unit tangent with a frame round it, as a spinor of length 1.
using Frame = Spinor<double>;

/// The frame along one span, whose parameter x runs over [0, 1].
class FrameField {
 public:
  FrameField() = default;
  /// `tangent` gives the unit tangent at x. The frame makes a half turn at each of the `pinches`, where the
  /// circle shrinks to a point and the parameter lines cross the axis.
  FrameField(std::function<Vec3<double>(double)> tangent, int samples, std::vector<double> pinches);

  Frame operator()(double x) const;
  /// Parameters between which the tangent turns little.
  std::vector<double> nodes() const;

  /// Turns the fields of consecutive spans so that each starts with the frame that the one before ends with.
  /// A closed spine gives `lengths`, over which the angle by which the last would miss the first is spread.
  static void chain(std::vector<FrameField>& fields, const std::vector<double>& lengths);

 private:
  struct Node {
    double x;
    Frame frame;
  };
  void extend(double to, const Vec3<double>& from_tangent, const Vec3<double>& to_tangent);
  Frame interpolate(double x) const;

  std::function<Vec3<double>(double)> tangent_;
  std::vector<double> pinches_;
  std::vector<Node> nodes_;
  std::array<Frame, 2> own_ends_{};  // before any turn
  Complex<double> turn_ = 1;         // of the spinor, which is half that of the frame
  double phase_rate_ = 0;            // of a further turn along the span
  std::array<Frame, 2> ends_{};      // shared bit for bit with the neighbours
};

/// How far the circle k (cos u/2, sin u/2) is from the standard one.
struct Unevenness {
  double twist = 0;    ///< the largest angle between points of the same u, in radians
  double spacing = 1;  ///< the ratio of the widest to the narrowest spacing
};
Unevenness unevenness(const Matrix<Complex<double>>& k, const Frame& frame);

}  // namespace canal::detail
