#pragma once

#include <canal/algebra/rational_function.hpp>
#include <canal/core/budget.hpp>
#include <canal/core/vec3.hpp>

#include <memory>
#include <vector>

namespace canal {

/// An exact point.
using Point = Vec3<Algebraic>;
/// A rational curve.
using Curve = Vec3<RationalFunction>;

/// Reads "t, t^2, t^3", or two coordinates for a curve in the plane z = 0.
Curve parse_curve(std::string_view text);

/// A B-spline or NURBS curve. The knots need not be clamped: the curve runs from knots[degree] to
/// knots[points.size()].
struct NurbsCurve {
  long degree = 3;
  std::vector<Rational> knots{};
  std::vector<Point> points{};
  std::vector<Algebraic> weights{};  ///< positive, one for each point; empty means all 1
};

/// One rational piece of a spine: numerator(s) / denominator(s), where s runs from 0 to 1 as the spine's
/// parameter t runs over `interval`.
struct Span {
  Interval interval;
  Vec3<Polynomial> numerator;
  Polynomial denominator = 1;  ///< positive on [0, 1], in a Spine

  long degree() const;
  /// The same piece as a curve in s.
  Curve curve() const;
  Point operator()(const Algebraic& s) const;
};

/// A piecewise rational curve without poles. Its spans may meet at corners or leave gaps; what needs a
/// smooth curve says so. Copies share their data.
///
/// The constructors throw an InputError that names the cause, such as a pole or knots that decrease.
class Spine {
 public:
  Spine(const Curve& curve, const Interval& interval = {0, 1});
  Spine(NurbsCurve curve, const Budget& budget = {});
  /// Each interval must begin where the one before it ends.
  explicit Spine(std::vector<Span> spans);

  static Spine parse(std::string_view text, const Interval& interval = {0, 1});
  /// A Bezier curve on [0, 1].
  static Spine bezier(std::vector<Point> points, std::vector<Algebraic> weights = {});

  const std::vector<Span>& spans() const { return *spans_; }
  /// The curve that it was made from; null if that was not a NURBS curve.
  const NurbsCurve* nurbs() const { return nurbs_.get(); }
  Interval interval() const;
  /// Do its ends coincide exactly?
  bool is_closed() const;
  /// The span that holds t; the later one at a knot. Throws InputError if t is outside interval().
  std::size_t span_at(const Rational& t) const;
  Point operator()(const Rational& t) const;

 private:
  std::shared_ptr<const NurbsCurve> nurbs_;
  std::shared_ptr<const std::vector<Span>> spans_;
};

}  // namespace canal
