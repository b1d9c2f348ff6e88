#pragma once
// PH curves that approximate or interpolate [Peternell & Pottmann 1998, examples 2.1 to 2.3].
//
// They are those of Theorem 1.10: a curve of class m is the graph, in the isotropic plane, of a function with a
// numerator of degree m and a denominator of degree m - 2. A zero of that denominator is a pole.

#include <canal/surfaces/laguerre/control.hpp>

namespace canal {

/// So many tangents in common, gathered at one parameter: 1 is the same tangent line, 2 adds the point, and 3
/// the osculating circle.
struct CurveContact {
  Rational at;
  long count = 1;
};

/// The PH curve of class at most m that has these contacts with any rational curve x in z = 0. Their counts
/// must add up to 2m - 1, from 3 to 63, and their parameters must increase.
///
/// The normal is to the left of x. The result's parameter is 0 at the first contact, and 1 at the last if there
/// are several. Throws InputError if x has an inflection, a cusp or a pole from the first to the last, or if no
/// such curve exists.
PhCurve fit_ph(const Curve& x, const std::vector<CurveContact>& contacts, const Budget& budget = {});

/// The real PH curves of class 3, at most four, that go through two line elements at t = 0 and t = 1 and touch
/// a cycle anywhere. The normal is to the left of the directions, so a cycle on that side has a negative
/// radius. Those with a pole on [0, 1] come last, and of the rest those that touch it on [0, 1] come first.
/// Throws InputError if the directions are the same, or if the data are so special that there are infinitely
/// many.
std::vector<PhCurve> fit_ph(const LineElement& from, const LineElement& to, const Cycle<Algebraic>& cycle,
                            const Budget& budget = {});

}  // namespace canal
