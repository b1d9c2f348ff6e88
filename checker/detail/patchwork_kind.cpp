// Results of kind "patchwork": nets that round explicit formulas. See docs/patchwork.md.

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/sheets.hpp>

#include <algorithm>
#include <cmath>
#include <deque>

namespace canal::checker::detail {
namespace {

/// The indicator function of a rectangle is a signed sum of those of the quadrants at its corners, and these
/// are independent. So parts tile a square exactly if their signed corners add up to its own.
Finding check_tiling(const Sheets& file) {
  using Corners = std::map<std::pair<Real, Real>, long>;
  const auto add = [](Corners& corners, const std::array<Range, 2>& part, long sign) {
    check_time();
    corners[{part[0].lower, part[1].lower}] += sign;
    corners[{part[0].upper, part[1].lower}] -= sign;
    corners[{part[0].lower, part[1].upper}] -= sign;
    corners[{part[0].upper, part[1].upper}] += sign;
  };
  std::map<std::pair<std::size_t, std::size_t>, Corners> boxes;
  for (std::size_t sheet = 0; sheet < file.sheets.size(); ++sheet) {
    for (std::size_t box = 0; box < file.sheets[sheet].domain.size(); ++box) add(boxes[{sheet, box}], {}, -1);
  }
  for (const NetPlace& place : file.places) add(boxes[{place.sheet, place.box}], place.part, 1);
  for (const auto& [box, corners] : boxes) {
    for (const auto& [corner, excess] : corners) {
      if (excess == 0) continue;
      return refuted(std::string(excess < 0 ? "no net covers" : "the nets overlap, or reach past") + " box " +
                     std::to_string(box.second) + " of sheet " + std::to_string(box.first) +
                     " from the corner (" + to_string(corner.first) + ", " + to_string(corner.second) + ")");
    }
  }
  return {};
}

Finding check_bezier_patch(const Net& net) {
  for (const Axis axis : {along, around}) {
    std::vector<double> knots(net.degree[axis] + 1, 0);
    knots.resize(2 * knots.size(), 1);
    if (net.knots[axis] != knots)
      return refuted("the knots are not those of one Bezier patch on the unit square");
  }
  if (std::ranges::min(net.weights) > 0) return {};
  return refuted("a weight is not positive");
}

Finding expand_sheet(const Field& field, const SheetEntry& sheet) {
  if (!sheet.point) return {};
  const BivariateVector& x = sheet.point->point;
  const Bivariate& w = sheet.point->weight;
  if (!is_nonzero(field, w)) return refuted("the weight of the formula is zero");
  if (const auto& n = sheet.normal) {
    if (!is_nonzero(field, n->weight) || !(dot(n->point, n->point) - n->weight * n->weight).is_zero()) {
      return refuted("the normal is not a unit vector");
    }
    const Bivariate support = dot(n->point, x);
    for (const Axis axis : {along, around}) {
      if ((w * dot(n->point, derivative(x, axis)) - derivative(w, axis) * support).is_zero()) continue;
      return refuted(std::string("the normal is not at right angles to the derivative in ") + "uv"[axis]);
    }
  }
  if (!sheet.principal) return {};
  // w^2 times the derivatives. That of x_u in v differs from w^2 x_uv by a tangent.
  const auto tangent = [&](Axis axis) { return w * derivative(x, axis) - derivative(w, axis) * x; };
  const BivariateVector x_u = tangent(along), x_v = tangent(around);
  if (!dot(x_u, x_v).is_zero()) return refuted("the parameter lines are not principal: F is not zero");
  if (dot(sheet.normal ? sheet.normal->point : cross(x_u, x_v), derivative(x_u, around)).is_zero()) return {};
  return refuted("the parameter lines are not principal: M is not zero");
}

/// The net's point less the formula's is gap / w, where limit = error_bound * w.
struct NetGap {
  Vector gap;
  Enclosure limit;

  NetGap(const Net& net, const std::vector<Enclosure>& exact, double error_bound, long precision) {
    const Arc arc = make_arc(net, 0, precision);
    for (int i = 0; i < 3; ++i) gap[i] = arc.point[i] * exact[3] - exact[i] * arc.weight;
    limit = Enclosure({0, 0}, std::array{error_bound}, {}, precision) * exact[3] * arc.weight;
    if (limit.edge(along, Side::lower).edge(around, Side::lower).sign() < 0) limit = -limit;
  }

  /// Bounds each coordinate by itself, which spares the squares.
  std::optional<Proof> quick_proof() const {
    double sum = 0;
    for (const Enclosure& d : gap) {
      const auto above = share_of(d, limit), below = share_of(-d, limit);
      if (!above || !below) return std::nullopt;
      sum += std::max(*above, *below) * std::max(*above, *below);
    }
    const double share = std::sqrt(sum) * (1 + 0x1p-40) + 0x1p-500;
    return share <= 1 ? std::optional(Proof{.share = share}) : std::nullopt;
  }
};

/// The inequalities are strict, so they also show that the formula's weight has no zero.
Finding check_against_formula(const Net& net, const NetPlace& place, const PolynomialsOnNets& formula,
                              double error_bound) {
  const auto gap_at = [&](long precision) {
    return NetGap(net, formula.over(place, precision), error_bound, precision);
  };
  const auto finding_of = [&](const Proof& proof) {
    return to_finding(proof, "formula", "a point is more than error_bound from the formula's point",
                      error_bound, {0, 1});
  };
  for (const long precision : {120, 360}) {
    if (const auto proof = gap_at(precision).quick_proof()) return finding_of(*proof);
  }
  return with_enough_precision([&](long precision) {
    const NetGap d = gap_at(precision);
    return finding_of(prove_below(dot(d.gap, d.gap), {{square(d.limit), true}}));
  });
}

}  // namespace

Finding check_patchwork(const Document& document, const Options& options) {
  const Sheets file(document);
  Finding finding = file.field.check_root();
  finding.add(check_tiling(file));
  std::deque<PolynomialsOnNets> formulas;
  for (std::size_t i = 0; i < file.sheets.size() && finding.answer == Answer::proved; ++i) {
    const auto& x = file.sheets[i].point;
    formulas.emplace_back(file.field, x ? std::vector{x->point[0], x->point[1], x->point[2], x->weight}
                                        : std::vector<Bivariate>());
    finding.add(expand_sheet(file.field, file.sheets[i]));
    if (finding.answer != Answer::proved) finding.reason += ", on sheet " + std::to_string(i);
  }
  if (finding.answer != Answer::proved) return finding;
  return check_nets(document.nets.size(), options, [&](std::size_t i) {
    const NetPlace& place = file.places[i];
    if (Finding shape = check_bezier_patch(document.nets[i]); shape.answer != Answer::proved) return shape;
    if (!file.sheets[place.sheet].point) return Finding{.bare_nets = {i}};
    return check_against_formula(document.nets[i], place, formulas[place.sheet], document.error_bound);
  });
}

}  // namespace canal::checker::detail
