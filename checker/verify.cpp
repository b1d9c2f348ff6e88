#include <canal/checker/verify.hpp>

#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/work.hpp>

#include <algorithm>
#include <cmath>

namespace canal::checker {
namespace {

using namespace detail;

struct Kind {
  std::string_view name;
  Finding (*check)(const Document&, const Options&);
};

constexpr std::array kinds{Kind{"canal", check_canal}, Kind{"ringed", check_ringed},
                           Kind{"patchwork", check_patchwork}};

/// Further claims, each under a key of its own, which any kind may make.
const std::vector<Kind> claims{
    {"blends", check_blends},         {"implicit", check_implicit},
    {"junction", check_junction},     {"dual", check_dual},
    {"offset", check_offset},         {"circles", check_circle_form},
    {"canal_test", check_canal_test}, {"ring_contours", check_ring_contours},
    {"contour", check_contour},       {"medial", check_medial},
};

const Kind& find_kind(const Node& name) {
  std::string known;
  for (const Kind& kind : kinds) {
    if (kind.name == name.text()) return kind;
    known += (known.empty() ? "" : ", ") + std::string(kind.name);
  }
  throw MalformedError("kind: cannot check " + excerpt(name.text()) + ", only " + known);
}

bool has_formulas(const Node& root) {
  if (root.at("kind").text() != "patchwork") return root.find("exact") != nullptr;
  return std::ranges::all_of(root.at("sheets").elements(),
                             [](const Node& sheet) { return sheet.find("point") != nullptr; });
}

Finding check_all_tied(Finding finding) {
  std::ranges::sort(finding.tied_nets);
  for (const std::size_t net : finding.bare_nets) {
    if (std::ranges::binary_search(finding.tied_nets, net)) continue;
    return {Answer::undecided, "the net has no formula, and no claim ties it to an input", {net}};
  }
  return {};
}

std::vector<std::string> notes_on(const Document& document) {
  std::vector<std::string> notes;
  double largest = 0;
  for (const Net& net : document.nets) {
    for (const auto& axis : net.coordinates) {
      for (const double x : axis) largest = std::max(largest, std::abs(x));
    }
  }
  if (!document.nets.empty() && document.error_bound > 1e-13 * largest) {
    notes.emplace_back("error_bound is above 1e-13 times the largest coordinate");
  }
  if (const Node* evidence = document.root.find("evidence");
      evidence && evidence->text() == "identity" && !has_formulas(document.root)) {
    notes.emplace_back("the evidence 'identity' was not checked, only the rounded nets");
  }
  return notes;
}

Finding check_degree(const Document& document) {
  std::array<int, 2> highest{};
  for (const Net& net : document.nets) {
    for (const int axis : {0, 1}) highest[axis] = std::max(highest[axis], net.degree[axis]);
  }
  if (highest == document.degree) return {};
  return refuted("'degree' is not the highest degree of the nets, [" + std::to_string(highest[0]) + ", " +
                 std::to_string(highest[1]) + "]");
}

}  // namespace

Report verify(std::istream& result, const Options& options) {
  Report report;
  try {
    const TimeLimit limit(options);
    const Document document = read_document(result);
    const Kind& kind = find_kind(document.root.at("kind"));
    report.kind = kind.name;
    report.nets = document.nets.size();
    report.error_bound = document.error_bound;
    report.notes = notes_on(document);

    Finding finding = kind.check(document, options);
    finding.add(check_degree(document));
    for (const Kind& claim : claims) {
      if (finding.answer != Answer::proved || !document.root.find(claim.name)) continue;
      finding.add(within(std::string(claim.name), [&] { return claim.check(document, options); }));
    }
    finding.add(check_all_tied(finding));
    report.answer = finding.answer;
    report.reason = finding.reason;
    report.place = finding.place;
    if (finding.answer == Answer::proved) report.bounds = finding.bounds;
  } catch (const OutOfTime& error) {
    report.reason = error.what();
  }
  return report;
}

}  // namespace canal::checker
