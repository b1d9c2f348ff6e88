// The claim `blends`: each has G1 contact with its two ends, and between its spans.

#include <canal/checker/detail/contact.hpp>
#include <canal/checker/detail/kinds.hpp>

namespace canal::checker::detail {
namespace {

Finding check_blend_ends(const Node& blend, const CircleJet& first, const CircleJet& last) {
  Finding finding =
      check_contact(within("from", [&] { return read_end(blend.at("from")); }), first, "the start");
  finding.add(check_contact(last, within("to", [&] { return read_end(blend.at("to")); }), "the end"));
  return finding;
}

/// The nets are known to cover the tube in order, each within one span.
Finding check_tube_blend(const Node& blend, const Document& document) {
  const std::vector<Node>& tubes = document.root.at("tubes").elements();
  const long index = blend.at("tube").integer(0, std::ssize(tubes) - 1);
  const Tube tube(tubes[index]);
  std::vector<std::pair<Real, Span>> spans;  // each with its first t
  for (const Net& net : document.nets) {
    if (net.rest.at("tube").integer(0, std::ssize(tubes) - 1) != index) continue;
    const Range range = read_range(net.rest.at("interval"));
    if (spans.empty() || !tube.span_over({spans.back().first, range.upper}))
      spans.emplace_back(range.lower, tube.span_over(range).value_or(Span()));
  }
  Finding finding = check_blend_ends(blend, jet_of(spans.at(0).second, tube.range().lower),
                                     jet_of(spans.back().second, tube.range().upper));
  for (std::size_t i = 1; i < spans.size(); ++i) {
    const Real& t = spans[i].first;
    finding.add(
        check_contact(jet_of(spans[i - 1].second, t), jet_of(spans[i].second, t), "t = " + to_string(t)));
  }
  return finding;
}

Finding check_ringed_blend(const Node& blend, const std::vector<RingFamily>& rings) {
  const std::vector<Node>& place = blend.at("spans").elements(2);
  const long first = place[0].integer(0, std::ssize(rings) - 1);
  const auto spans = std::span(rings).subspan(first, place[1].integer(1, std::ssize(rings) - first));
  Finding finding = check_blend_ends(blend, jet_of(spans.front(), spans.front().range.lower),
                                     jet_of(spans.back(), spans.back().range.upper));
  finding.add(check_joins(spans));
  return finding;
}

}  // namespace

Finding check_blends(const Document& document, const Options& /*options*/) {
  const std::string& kind = document.root.at("kind").text();
  if (kind != "canal" && kind != "ringed") throw MalformedError("a blend must be of kind canal or ringed");
  const std::vector<RingFamily> rings = kind == "ringed" ? read_rings(document) : std::vector<RingFamily>();
  const std::vector<Node>& blends = document.root.at("blends").elements();
  for (std::size_t i = 0; i < blends.size(); ++i) {
    Finding finding = within(indexed("", i), [&] {
      return kind == "ringed" ? check_ringed_blend(blends[i], rings) : check_tube_blend(blends[i], document);
    });
    if (finding.answer == Answer::proved) continue;
    finding.reason = indexed("blends", i) + " has no G1 contact: " + finding.reason;
    return finding;
  }
  return {};
}

}  // namespace canal::checker::detail
