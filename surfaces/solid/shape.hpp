#pragma once

#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/clearance/embedding.hpp>
#include <canal/surfaces/solid/solid.hpp>

namespace canal {

/// How two straight legs of equal radius meet.
enum class Joint {
  round,  ///< the sphere at the corner fills the outside of the turn
  mitre,  ///< both are cut by the plane that bisects them
};

struct ShapeOptions {
  Cap caps = Cap::flat;
  Joint joints = Joint::round;
  /// Makes the tube hollow. Its radius is then the outer one.
  std::optional<Rational> wall{};
  /// Replaces the corners between straight legs by bends of this radius; see filleted().
  std::optional<Rational> fillet{};
  /// Do other tubes meet its start, and its end? Such an end gets a round cap for a flat one.
  std::array<bool, 2> branches{};
  std::string name{};
  ParametrizeOptions parametrize{};
  /// Asks for the surfaces of parametrize_exact(), in fields of at most this degree. Past that or past the
  /// budget a surface stays certified, with a remark.
  std::optional<long> exact_field_degree{};
  /// Look for self-intersections.
  bool check = true;
};

/// Something that a person should know about a place on a tube.
struct Remark {
  std::string text;
  Vec3<double> place;
  std::optional<Vec3<double>> other{};  ///< a second place, to which a picture draws a segment
};

/// All that is made of one tube.
struct Shape {
  std::string name;
  Tube tube;  ///< with its fillets
  /// One for each smooth run, whole, although a joint cuts its end off. Those of the bore follow, if any.
  std::vector<CanalSurface> surfaces{};
  std::vector<Solid> solids{};
  /// Where the tube was split, a stretch left out or the check not passed, and why.
  std::vector<Remark> remarks{};
  /// Is each smooth run regular and free of self-intersection, and clear of the others? Parts that meet at a
  /// corner are not compared within about pi times the radius of it. Empty if no check was asked for.
  std::optional<Verdict<SelfIntersection>> check{};
};

/// Solids for a tube that need not be smooth.
///
/// Straight legs of equal radius join in one solid if they are long enough. At any other corner, or a jump or
/// kink of the radius, solids with round caps overlap. Where radii that were given point by point change
/// faster than the spine moves, that stretch is left out, but for its largest ball if no cap holds that. Throws
/// what parametrize() throws otherwise, and an InputError with the place if the wall or a fillet does not fit.
Shape shape(const Tube& tube, const ShapeOptions& options = {});

/// The tube with a bend at each corner between straight legs. A bend is exactly tangent to both legs. It is a
/// conic, circular to about 1e-14, and exactly so if the legs' directions and lengths are simple rationals.
/// Throws an InputError with the place if a leg is too short, or the bend no wider than the tube.
Tube filleted(const Tube& tube, const Rational& radius);

}  // namespace canal
