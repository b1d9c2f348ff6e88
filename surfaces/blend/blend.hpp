#pragma once

#include <canal/surfaces/blend/ends.hpp>
#include <canal/surfaces/clearance/embedding.hpp>
#include <canal/surfaces/ringed/ringed_surface.hpp>

namespace canal {

enum class BlendMethod {
  /// A polynomial tube, for any two spheres with real circles. It keeps a constant radius between equal pipes.
  /// If an end is a circle, this stands for `ringed`.
  automatic,
  re,      ///< A rational envelope, whose radius is a square root. [Bizzarri, Lavicka & Kosinka 2016]
  mph,     ///< Its projection along a direction is an MPH curve. [Bizzarri 2014, section 4.4.1]
  biarc,   ///< Two quadratic arcs with rational contours. [ibid., section 4.4.2]
  cubic,   ///< A Ferguson cubic with a rational contour. [ibid.]
  ringed,  ///< A ringed surface, which need not be a canal surface. [ibid., Algorithm 4]
};

/// What the shape parameters are chosen to make least. The first two treat (m, r) as a curve in 4-space.
enum class BlendObjective {
  none,
  length,
  bending,  ///< the integral of the squared curvature over t
  radius,   ///< the integral of r'^2 over t
  normal,   ///< for `ringed`: how far the circles are from normal to the directrix [ibid., (5.59)]
};

/// The names on the command line and in files, in the order of the enumerators.
const std::vector<std::string>& blend_method_names();
const std::vector<std::string>& blend_objective_names();

struct SolidSphere {
  Point centre;
  Algebraic radius;
};

/// A tube stands for all that its spheres sweep. So do Rings that have spheres; others stand for their discs.
using BlendObstacle = std::variant<SolidSphere, Tube, std::vector<Rings>>;

struct BlendOptions {
  BlendMethod method = BlendMethod::automatic;
  /// The method's free parameters; see docs/blends.md. They are chosen if this is empty. With an objective,
  /// the search starts here.
  std::vector<Rational> shape{};
  BlendObjective objective = BlendObjective::none;
  /// May the objective be lowered at the price of a surface that folds over itself?
  bool allow_folds = false;
  /// The direction of the contour for `re` and `mph`, and of the way round obstacles. Chosen if empty.
  std::optional<Point> direction{};
  /// For `ringed`: a P-biarc in place of one P-curve.
  bool p_biarc = false;
  std::vector<BlendObstacle> obstacles{};
  /// The distance from each obstacle must be more than this.
  Rational margin = 0;
  Budget budget{};
};

/// How far the spine or the directrix was moved at one value of t.
struct Displacement {
  Rational at;
  Point by;
};

/// A surface over t from 0 to 1 that is proved to meet both ends with G1 contact.
struct Blend {
  BlendEnd from, to;
  BlendMethod method = BlendMethod::automatic;
  /// A CanalSurface is PN. A RingedSurface whose spans have spheres is PSN along its circles.
  std::variant<CanalSurface, RingedSurface> surface;
  /// The parameters that give this blend again.
  std::vector<Rational> shape{};
  /// The direction in which the silhouette is kept, if the method has one.
  std::optional<Point> direction{};
  /// The value of the objective, if there was one: an estimate.
  std::optional<double> objective{};
  std::vector<Displacement> displacements{};
  /// Holds the least distance from the obstacles, if there were any.
  std::optional<Interval> clearance{};

  /// For a later blend to avoid.
  BlendObstacle obstacle() const {
    if (const auto* canal = std::get_if<CanalSurface>(&surface)) return canal->tube();
    return std::get<RingedSurface>(surface).spans();
  }
};

/// Throws an InputError that says why if an end has no real circle, if the method or the given shape cannot
/// serve, or if no way round the obstacles is found.
Blend blend(const BlendEnd& from, const BlendEnd& to, const BlendOptions& options = {});

/// Is the blend regular and free of self-intersection? One of the method `ringed` is never refuted.
Verdict<SelfIntersection> is_embedded(const Blend& blend, const Budget& budget = {});

}  // namespace canal
