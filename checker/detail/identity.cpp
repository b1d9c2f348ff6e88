#include <canal/checker/detail/identity.hpp>

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/field.hpp>
#include <canal/checker/detail/limits.hpp>

#include <algorithm>
#include <cmath>

namespace canal::checker::detail {
namespace {

/// A table for each power of u.
using Form = std::array<Table, 3>;

/// An element of `exact`.
struct Piece {
  Field field;
  std::size_t first_net;
  std::vector<Real> breaks{};
  Fraction parameter;
  Four<Form> normal{};  // the weight is last
  std::array<Form, 3> point{};
  Table denominator;

  Piece(const Node& node, std::size_t nets)
      : field(node),
        first_net(node.at("first_net").integer(0, static_cast<long>(nets) - 1)),
        parameter(parse_function(node.at("parameter").text())),
        denominator(read_table(node.at("denominator"))) {
    for (const Node& s : node.at("breaks").elements()) breaks.push_back(read_rational(s));
    if (breaks.size() < 2 || first_net + breaks.size() - 1 > nets) {
      throw MalformedError("'breaks' does not fit the nets");
    }
    const auto read_form = [](const Node& form) {
      const auto& tables = form.elements(3);
      return Form{read_table(tables[0]), read_table(tables[1]), read_table(tables[2])};
    };
    std::ranges::transform(node.at("normal").elements(3), normal.begin(), read_form);
    std::ranges::transform(node.at("point").elements(3), point.begin(), read_form);
    normal[3] = read_form(node.at("weight"));
  }
};

/// The numerator of p(t) over the denominator of t to the power `degree`.
Polynomial substituted(const Polynomial& p, int degree, const Fraction& t) {
  Polynomial value, power{1};
  for (int i = degree; i >= 0; --i) {
    value = value * t.numerator + (i <= p.degree() ? p.coefficients()[i] * power : Polynomial());
    power = power * t.denominator;
  }
  return value;
}

int parameter_degree(const Fraction& t) { return std::max(t.numerator.degree(), t.denominator.degree()); }

/// The span in the piece's parameter s.
Span in_parameter(Span span, const Fraction& t) {
  int degree = span.denominator.degree();
  for (const Polynomial& p : span.numerators) degree = std::max(degree, p.degree());
  require_at_most(degree * parameter_degree(t), limits::composed_degree,
                  "the degree of the span after the substitution");
  const Fraction local{t.numerator - span.origin * t.denominator, t.denominator};
  for (Polynomial& p : span.numerators) p = substituted(p, degree, local);
  return {0, span.numerators, substituted(span.denominator, degree, local)};
}

bool is_unit(const Piece& piece) {
  std::array<std::vector<Product>, 5> by_power;
  for (int i = 0; i < 4; ++i) {
    const Form& q = piece.normal[i];
    for (int k = 0; k < 3; ++k) {
      for (int l = k; l < 3; ++l) by_power[k + l].push_back({(i < 3 ? 1 : -1) * (l > k ? 2 : 1), &q[k], &q[l]});
    }
  }
  return std::ranges::all_of(by_power, [&](const auto& sum) { return piece.field.vanishes(sum); });
}

/// With x = m + r q, the sphere is dot(q, q) = 1 and the characteristic plane is dot(q, m') + r' = 0.
Finding expand(const Piece& piece, const Span& span) {
  if (!is_unit(piece)) return refuted("the exact normal is not a unit vector");
  const Field& field = piece.field;
  const Four<Polynomial> direction = velocity(span);
  const auto below = field.lift(span.denominator);
  Four<Table> sphere, tangent;
  for (int i = 0; i < 4; ++i) {
    const auto numerator = field.lift(span.numerators[i]), slope = field.lift(direction[i]);
    if (!below || !numerator || !slope) return refuted("'square_roots' does not give the numbers of the tube");
    sphere[i] = piece.denominator * *numerator;
    tangent[i] = *slope;
  }
  for (int k = 0; k < 3; ++k) {
    std::vector<Product> height(4);
    for (int i = 0; i < 4; ++i) height[i] = {1, &tangent[i], &piece.normal[i][k]};
    if (!field.vanishes(height)) return refuted("the exact normal does not lead to the characteristic plane");
    for (int i = 0; i < 3; ++i) {
      if (!field.vanishes({{-1, &*below, &piece.point[i][k]},
                           {1, &sphere[i], &piece.normal[3][k]},
                           {1, &sphere[3], &piece.normal[i][k]}})) {
        return refuted("the exact point is not the point of the sphere that has the exact normal");
      }
    }
  }
  return {};
}

/// The weights a^2, ab and b^2 of the powers of u = b/a, on the arc between two knots of a net within one
/// quarter. There (a, b) is linear between two unit vectors, at 45 degrees times the number of the quarter.
std::array<Enclosure, 3> circle_weights(double from, double to, long precision) {
  const int quarter = static_cast<int>(4 * from);
  const Real half = sqrt(inverse(2));
  const std::array<Real, 5> cosine{1, half, 0, -half, -1}, sine{0, half, 1, half, 0};
  const Enclosure u({0, 1}, std::array{from, to}, {}, precision);
  const Enclosure fraction = Enclosure(4, precision) * u - Enclosure(quarter, precision);
  const auto between = [&](const std::array<Real, 5>& ends) {
    return Enclosure(ends[quarter], precision) +
           Enclosure(ends[quarter + 1] - ends[quarter], precision) * fraction;
  };
  const Enclosure a = between(cosine), b = between(sine);
  return {a * a, a * b, b * b};
}

/// Proves that the net is within error_bound of the piece, where s is linear in the net's parameter.
Finding compare(const Piece& piece, const Polynomial& s, const Net& net, double error_bound, long precision) {
  const Enclosure theta = piece.field.theta(precision), along = enclose(s, precision);
  const auto value = [&](const Table& table) { return evaluate(table, theta, along, precision); };
  Four<std::array<Enclosure, 3>> forms;
  for (int k = 0; k < 3; ++k) {
    for (int i = 0; i < 3; ++i) forms[i][k] = value(piece.point[i][k]);
    forms[3][k] = value(piece.denominator) * value(piece.normal[3][k]);
  }
  const Enclosure bound({0, 0}, std::array{error_bound}, {}, precision);
  const std::size_t step = net.degree[around];
  Finding finding;
  for (std::size_t j = 0; j + 1 < net.columns && finding.answer == Answer::proved; j += step) {
    const double from = net.knots[around][j + step], to = net.knots[around][j + step + 1];
    if (4 * to > std::floor(4 * from) + 1)
      return refuted("an arc of the net is not within a quarter of the circle");
    const auto mix = circle_weights(from, to, precision);
    const Arc arc = make_arc(net, j, precision);
    const Enclosure weight = dot(mix, forms[3]);
    const auto gap = [&](int i) { return arc.point[i] * weight - dot(mix, forms[i]) * arc.weight; };
    const Vector d{gap(0), gap(1), gap(2)};
    const Proof proof = prove_below(dot(d, d), {{square(bound * weight * arc.weight), true}});
    finding.add(to_finding(proof, "formula", "a point is more than error_bound from the exact surface's point",
                           error_bound, {from, to}));
  }
  return finding;
}

/// Is the net's t the piece's, where s is linear in the net's parameter?
bool has_parameter(const Net& net, const Fraction& t, const Polynomial& s) {
  const Fraction own = net_parameter(net);
  const auto at_s = [&](const Polynomial& p) { return substituted(p, parameter_degree(t), {s}); };
  return (at_s(t.numerator) * own.denominator - at_s(t.denominator) * own.numerator).degree() < 0;
}

Finding check_piece(const Piece& piece, const Document& document, const std::vector<Tube>& tubes) {
  const std::span nets = std::span(document.nets).subspan(piece.first_net, piece.breaks.size() - 1);
  const auto tube_of = [&](const Net& net) { return net.rest.at("tube").integer(0, std::ssize(tubes) - 1); };
  const auto s_of = [&](std::size_t k) {
    return Polynomial{piece.breaks[k], piece.breaks[k + 1] - piece.breaks[k]};
  };
  for (std::size_t k = 0; k < nets.size(); ++k) {
    if (tube_of(nets[k]) != tube_of(nets[0]) || !has_parameter(nets[k], piece.parameter, s_of(k))) {
      return refuted("the exact piece does not have the parameter of its net", {piece.first_net + k});
    }
  }
  const auto span = tubes[tube_of(nets[0])].span_over(
      {read_range(nets.front().rest.at("interval")).lower, read_range(nets.back().rest.at("interval")).upper});
  if (!span) return refuted("the exact piece does not lie within one span of its tube");

  Finding finding = piece.field.check_root();
  if (finding.answer == Answer::proved) finding = expand(piece, in_parameter(*span, piece.parameter));
  for (std::size_t k = 0; k < nets.size() && finding.answer == Answer::proved; ++k) {
    finding.add(with_enough_precision(
        [&](long precision) { return compare(piece, s_of(k), nets[k], document.error_bound, precision); }));
    finding.place.net = piece.first_net + k;
  }
  return finding;
}

}  // namespace

Finding check_identities(const Document& document, const std::vector<Tube>& tubes, const Options& options) {
  const Node* exact = document.root.find("exact");
  if (!exact) return {};
  std::vector<char> covered(document.nets.size());
  std::vector<Piece> pieces;
  for (const Node& node : exact->elements()) {
    pieces.push_back(within(indexed("exact", pieces.size()), [&] { return Piece(node, covered.size()); }));
    std::fill_n(covered.begin() + pieces.back().first_net, pieces.back().breaks.size() - 1, true);
  }
  const std::size_t bare = std::ranges::find(covered, false) - covered.begin();
  const Node* evidence = document.root.find("evidence");
  if (bare < covered.size() && evidence && evidence->text() == "identity") {
    return refuted("the evidence is 'identity', but no exact piece has this net", {bare});
  }
  return check_nets(pieces.size(), options, [&](std::size_t i) {
    Finding finding = within(indexed("exact", i), [&] { return check_piece(pieces[i], document, tubes); });
    if (!finding.place.net) finding.place.net = pieces[i].first_net;
    return finding;
  });
}

}  // namespace canal::checker::detail
