// Results of the kinds "canal" and "ringed": how the nets are laid out along their families of circles.

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/identity.hpp>
#include <canal/checker/detail/kinds.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

/// The tubes or the families of circles along which the nets lie.
struct Tracks {
  const char* key;   ///< under which a net names its own
  std::string noun;  ///< for one of them
  std::vector<Range> ranges{};
};

/// The part of a track that a net claims.
struct Stretch {
  std::size_t track;
  Range range;
};

Finding check_cover(const Tracks& tracks, const std::vector<Stretch>& stretches) {
  const auto gap = [&](std::size_t track, const Real& from, const Real& to, Place place) {
    return refuted("no net covers " + tracks.noun + " " + std::to_string(track) +
                       " next, from t = " + to_string(from) + " to " + to_string(to),
                   place);
  };
  const std::vector<Range>& ranges = tracks.ranges;
  std::vector<Real> reached;
  reached.reserve(ranges.size());
  for (const Range& range : ranges) reached.push_back(range.lower);
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const auto& [track, range] = stretches[i];
    if (range.lower < ranges[track].lower || ranges[track].upper < range.upper) {
      return refuted("the net reaches past the end of its " + tracks.noun, {i});
    }
    if (reached[track] < range.lower) return gap(track, reached[track], range.lower, {i});
    if (range.lower < reached[track]) {
      return refuted("the net overlaps an earlier one, from t = " + to_string(range.lower), {i});
    }
    reached[track] = range.upper;
  }
  for (std::size_t track = 0; track < ranges.size(); ++track) {
    if (reached[track] < ranges[track].upper) return gap(track, reached[track], ranges[track].upper, {});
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

using CheckPoints = std::function<Finding(const Net& net, const Stretch& stretch, const Fraction& t)>;

/// Proves that well-formed nets cover the tracks, and passes each to `check_points` with its t(s).
Finding check_layout(const Document& document, const Tracks& tracks, const Options& options,
                     const CheckPoints& check_points) {
  std::vector<Stretch> stretches;
  stretches.reserve(document.nets.size());
  for (const Net& net : document.nets) {
    stretches.push_back(within(indexed("nurbs", stretches.size()), [&] {
      const std::size_t track = net.rest.at(tracks.key).integer(0, std::ssize(tracks.ranges) - 1);
      return Stretch{track, read_range(net.rest.at("interval"))};
    }));
  }
  if (Finding cover = check_cover(tracks, stretches); cover.answer != Answer::proved) return cover;
  const auto check_net = [&](const Net& net, const Stretch& stretch) {
    if (Finding shape = check_shape(net); shape.answer != Answer::proved) return shape;
    const Fraction t = net_parameter(net);
    if (net.rest.find("substitution")) {
      if (Finding finding = check_substitution(t, stretch.range); finding.answer != Answer::proved)
        return finding;
    }
    return check_points(net, stretch, t);
  };
  return check_nets(stretches.size(), options, [&](std::size_t i) {
    return within(indexed("nurbs", i), [&] { return check_net(document.nets[i], stretches[i]); });
  });
}

}  // namespace

RingFamily read_ring_family(const Node& node) {
  RingFamily family;
  if (const Node* spine = node.find("spine")) {
    node.allow_only({"spine", "radius_squared", "interval", "name", "comment"});
    family.centre = read_curve(*spine);
  } else {
    node.allow_only({"directrix", "orientation", "radius_squared", "interval", "name", "comment"});
    family.centre = read_curve(node.at("directrix"));
    family.orientation = read_curve(node.at("orientation"));
  }
  family.radius_squared = parse_function(node.at("radius_squared").text());
  if (const Node* interval = node.find("interval")) family.range = read_range(*interval);
  return family;
}

std::vector<RingFamily> read_rings(const Document& document) {
  std::vector<RingFamily> families;
  for (const Node& node : document.root.at("rings").elements()) {
    families.push_back(within(indexed("rings", families.size()), [&] { return read_ring_family(node); }));
  }
  if (families.empty()) throw MalformedError("'rings' is empty");
  return families;
}

Finding check_canal(const Document& document, const Options& options) {
  std::vector<Tube> tubes;
  Tracks tracks{"tube", "tube"};
  for (const Node& node : document.root.at("tubes").elements()) {
    tubes.push_back(within(indexed("tubes", tubes.size()), [&] { return Tube(node); }));
    tracks.ranges.push_back(tubes.back().range());
  }
  if (tubes.empty()) throw MalformedError("'tubes' is empty");
  Finding finding =
      check_layout(document, tracks, options, [&](const Net& net, const Stretch& stretch, const Fraction& t) {
        const std::optional<Span> span = tubes[stretch.track].span_over(stretch.range);
        if (!span) return refuted("the net does not lie within one span of its tube");
        return check_envelope(net, *span, t, document.error_bound);
      });
  if (finding.answer == Answer::proved) finding.add(check_identities(document, tubes, options));
  return finding;
}

Finding check_ringed(const Document& document, const Options& options) {
  if (document.root.find("exact")) throw MalformedError("a result of kind 'ringed' has no 'exact'");
  const std::vector<RingFamily> families = read_rings(document);
  Tracks tracks{"rings", "family"};
  tracks.ranges.reserve(families.size());
  for (const RingFamily& family : families) tracks.ranges.push_back(family.range);
  return check_layout(document, tracks, options,
                      [&](const Net& net, const Stretch& stretch, const Fraction& t) {
                        return check_circles(net, families[stretch.track], t, document.error_bound);
                      });
}

}  // namespace canal::checker::detail
