// Results of kind "canal": how the nets are laid out along their tubes.

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/identity.hpp>
#include <canal/checker/detail/kinds.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

/// The part of a tube that a net claims.
struct Piece {
  std::size_t tube;
  Range range;
};

Finding check_cover(const std::vector<Tube>& tubes, const std::vector<Piece>& pieces) {
  const auto gap = [](std::size_t tube, const Real& from, const Real& to, Place place) {
    return refuted("no net covers tube " + std::to_string(tube) + " next, from t = " + to_string(from) +
                       " to " + to_string(to),
                   place);
  };
  std::vector<Real> reached;
  reached.reserve(tubes.size());
  for (const Tube& tube : tubes) reached.push_back(tube.range().lower);
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const auto& [tube, range] = pieces[i];
    if (range.lower < tubes[tube].range().lower || tubes[tube].range().upper < range.upper) {
      return refuted("the net reaches past the end of its tube", {i});
    }
    if (reached[tube] < range.lower) return gap(tube, reached[tube], range.lower, {i});
    if (range.lower < reached[tube]) {
      return refuted("the net overlaps an earlier one, from t = " + to_string(range.lower), {i});
    }
    reached[tube] = range.upper;
  }
  for (std::size_t tube = 0; tube < tubes.size(); ++tube) {
    if (reached[tube] < tubes[tube].range().upper)
      return gap(tube, reached[tube], tubes[tube].range().upper, {});
  }
  return {};
}

/// Are these the clamped knots of Bezier segments that run from 0 to 1 and share their ends?
bool is_bezier_chain(const std::vector<double>& knots, std::size_t degree) {
  if (degree == 0 || (knots.size() - 2) % degree != 0 || knots.front() != 0 || knots.back() != 1) return false;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const bool is_step = i % degree == 0 && i > 0 && i + 2 < knots.size();
    if (is_step ? knots[i] >= knots[i + 1] : knots[i] != knots[i + 1]) return false;
  }
  return true;
}

Finding check_shape(const Net& net) {
  if (net.rows != net.degree[along] + 1U || !is_bezier_chain(net.knots[along], net.degree[along])) {
    return refuted("the knots in s are not those of one Bezier segment on [0, 1]");
  }
  if (!is_bezier_chain(net.knots[around], net.degree[around])) {
    return refuted("the knots in u are not those of a chain of Bezier arcs on [0, 1]");
  }
  const std::size_t k =
      std::ranges::find_if(net.weights, [](double w) { return w <= 0; }) - net.weights.begin();
  if (k == net.weights.size()) return {};
  return refuted(indexed("weights", k / net.columns) + indexed("", k % net.columns) + " is not positive");
}

Finding check_substitution(const Fraction& t, const Range& range) {
  const Polynomial &p = t.numerator, &q = t.denominator;
  if (p(0) != range.lower * q(0) || p(1) != range.upper * q(1)) {
    return refuted("the substitution does not take 0 and 1 to the ends of the interval");
  }
  // The slope may touch zero: at an end, or inside without a change of sign.
  Polynomial slope = odd_part(derivative(p) * q - p * derivative(q));
  if (slope(0) == 0) slope = slope / Polynomial{0, 1};
  if (slope(1) == 0) slope = slope / Polynomial{1, -1};
  return with_enough_precision([&](long precision) {
    Finding finding = to_finding(prove_positive(enclose(q(0) * q, precision)), "the substitution has a pole");
    finding.add(to_finding(prove_positive(enclose(slope, precision)), "the substitution decreases"));
    return finding;
  });
}

Finding check_net(const Net& net, const Tube& tube, const Range& range, double error_bound) {
  if (Finding shape = check_shape(net); shape.answer != Answer::proved) return shape;
  const std::optional<Span> span = tube.span_over(range);
  if (!span) return refuted("the net does not lie within one span of its tube");
  const Fraction t = net_parameter(net);
  if (net.rest.find("substitution")) {
    if (Finding finding = check_substitution(t, range); finding.answer != Answer::proved) return finding;
  }
  return check_envelope(net, *span, t, error_bound);
}

}  // namespace

Finding check_canal(const Document& document, const Options& options) {
  std::vector<Tube> tubes;
  for (const Node& node : document.root.at("tubes").elements()) {
    tubes.push_back(within(indexed("tubes", tubes.size()), [&] { return Tube(node); }));
  }
  if (tubes.empty()) throw MalformedError("'tubes' is empty");
  std::vector<Piece> pieces;
  pieces.reserve(document.nets.size());
  for (const Net& net : document.nets) {
    pieces.push_back(within(indexed("nurbs", pieces.size()), [&] {
      const std::size_t tube = net.rest.at("tube").integer(0, std::ssize(tubes) - 1);
      return Piece{tube, read_range(net.rest.at("interval"))};
    }));
  }
  if (Finding cover = check_cover(tubes, pieces); cover.answer != Answer::proved) return cover;
  Finding finding = check_nets(pieces.size(), options, [&](std::size_t i) {
    return within(indexed("nurbs", i), [&] {
      return check_net(document.nets[i], tubes[pieces[i].tube], pieces[i].range, document.error_bound);
    });
  });
  if (finding.answer == Answer::proved) finding.add(check_identities(document, tubes, options));
  return finding;
}

}  // namespace canal::checker::detail
