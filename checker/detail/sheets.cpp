#include <canal/checker/detail/sheets.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

Fraction read_projective_range(const Node& node) {
  const auto end = [&](int i, int k) { return read_rational(node.elements(2)[i].elements(2)[k]); };
  if (end(0, 0) * end(1, 1) == end(0, 1) * end(1, 0)) throw MalformedError("a range needs two different ends");
  return {{end(0, 0), end(1, 0) - end(0, 0)}, {end(0, 1), end(1, 1) - end(0, 1)}};
}

std::optional<SheetFormula> read_sheet_formula(const Field& field, const Node* node) {
  if (!node) return std::nullopt;
  const auto part = [&](int i) { return read_bivariate(field, node->elements(4)[i]); };
  return SheetFormula{{part(0), part(1), part(2)}, part(3)};
}

SheetEntry read_sheet(const Field& field, const Node& node) {
  node.allow_only({"domain", "point", "normal", "parameter_lines"});
  SheetEntry sheet;
  for (const Node& box : node.at("domain").elements()) {
    sheet.domain.push_back({read_projective_range(box.at("u")), read_projective_range(box.at("v"))});
  }
  if (sheet.domain.empty()) throw MalformedError("'domain' is empty");
  sheet.point = read_sheet_formula(field, node.find("point"));
  sheet.normal = read_sheet_formula(field, node.find("normal"));
  if (const Node* lines = node.find("parameter_lines")) {
    if (lines->text() != "principal") throw MalformedError("'parameter_lines' can only be 'principal'");
    sheet.principal = true;
  }
  if (!sheet.point && (sheet.normal || sheet.principal)) throw MalformedError("the key 'point' is missing");
  return sheet;
}

NetPlace read_net_place(const Node& node, const std::vector<SheetEntry>& sheets) {
  const std::size_t sheet = node.at("sheet").integer(0, std::ssize(sheets) - 1);
  const std::size_t box = node.at("box").integer(0, std::ssize(sheets[sheet].domain) - 1);
  NetPlace place{sheet, box, {}, {}};
  for (const Axis axis : {along, around}) {
    const Range& part = place.part[axis] = read_range(node.at("part").elements(2)[axis]);
    const auto on_part = [&](const Polynomial& p) {
      return Polynomial{p(part.lower), p(part.upper) - p(part.lower)};
    };
    const Fraction& whole = sheets[sheet].domain[box][axis];
    place.parameters[axis] = {on_part(whole.numerator), on_part(whole.denominator)};
  }
  return place;
}

/// a^k b^(n - k) for each k, where the parameter is a / b.
std::vector<Enclosure> homogeneous_powers(const Fraction& t, Axis axis, int n, long precision) {
  const Enclosure s({1 - axis, axis}, std::array{0.0, 1.0}, {}, precision), unit(1, precision);
  const Enclosure a = compose(t.numerator, 1, s, unit, precision),
                  b = compose(t.denominator, 1, s, unit, precision);
  std::vector<Enclosure> powers(n + 1, unit);
  for (int k = 1; k <= n; ++k) powers[k] = powers[k - 1] * a;
  Enclosure of_b = b;
  for (int k = n - 1; k >= 0; --k, of_b = of_b * b) powers[k] = powers[k] * of_b;
  return powers;
}

}  // namespace

Sheets::Sheets(const Document& document) : field(document.root) {
  if (document.root.at("kind").text() != "patchwork") throw MalformedError("the kind must be 'patchwork'");
  for (const Node& node : document.root.at("sheets").elements()) {
    sheets.push_back(within(indexed("sheets", sheets.size()), [&] { return read_sheet(field, node); }));
  }
  if (sheets.empty()) throw MalformedError("'sheets' is empty");
  for (const Net& net : document.nets) {
    places.push_back(within(indexed("nurbs", places.size()), [&] { return read_net_place(net.rest, sheets); }));
  }
}

PolynomialsOnNets::PolynomialsOnNets(const Field& field, std::vector<Bivariate> polynomials)
    : field_(field), polynomials_(std::move(polynomials)) {
  for (const Bivariate& p : polynomials_) {
    for (const Axis axis : {along, around}) degree_[axis] = std::max(degree_[axis], p.degree(axis));
  }
}

const PolynomialsOnNets::Coefficients& PolynomialsOnNets::coefficients(long precision) const {
  const std::lock_guard lock(mutex_);
  if (const auto found = known_.find(precision); found != known_.end()) return found->second;
  const Enclosure theta = field_.theta(precision);
  Coefficients all;
  for (const Bivariate& p : polynomials_) {
    auto& values = all.emplace_back();
    for (int i = 0; i <= degree_[along]; ++i) {
      check_time();
      for (int j = 0; j <= degree_[around]; ++j) {
        const Polynomial c = p.coefficient(i, j);
        values.push_back(c.degree() < 0 ? std::nullopt : std::optional(evaluate({c}, theta, {}, precision)));
      }
    }
  }
  return known_[precision] = std::move(all);
}

std::vector<Enclosure> PolynomialsOnNets::over(const NetPlace& place, long precision) const {
  const auto u = homogeneous_powers(place.parameters[along], along, degree_[along], precision);
  const auto v = homogeneous_powers(place.parameters[around], around, degree_[around], precision);
  std::vector<Enclosure> result;
  for (const auto& values : coefficients(precision)) {
    Enclosure& sum = result.emplace_back();
    for (std::size_t j = 0; j < v.size(); ++j) {
      check_time();
      Enclosure column;
      for (std::size_t i = 0; i < u.size(); ++i) {
        if (const auto& c = values[i * v.size() + j]) column = column + *c * u[i];
      }
      sum = sum + column * v[j];
    }
  }
  return result;
}

}  // namespace canal::checker::detail
