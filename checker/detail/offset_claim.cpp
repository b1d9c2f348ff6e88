// The key `offset` of a result: the nets are an offset of the surface that it states.

#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/limits.hpp>
#include <canal/checker/detail/offset_claim.hpp>

#include <algorithm>
#include <cmath>

namespace canal::checker::detail {
namespace offsets {
namespace {

constexpr int set_aside_bits = 12;  // of error_bound, for the witnesses
constexpr std::size_t most_terms = 16;

}  // namespace

Real power_of_two(long exponent) {
  Real x = 1;
  for (long left = std::abs(exponent); left > 0; left -= 60) x = x * Real(1L << std::min(left, 60L));
  return exponent < 0 ? inverse(x) : x;
}

std::vector<Real> read_constants(const Node& claim, const char* key, std::size_t count) {
  const Node& list = claim.at(key);
  return within(key, [&] {
    std::vector<Real> values;
    for (const Node& x : list.elements(count)) values.push_back(parse_constant(x.text()));
    return values;
  });
}

Claims::Claims(const Net& net, const Node& witnesses, double error_bound, long bits)
    : precision(bits), net_(net), witnesses_(witnesses), error_bound_(error_bound) {}

std::vector<Enclosure> Claims::witness(const char* name, std::size_t count) const {
  const Node& node = witnesses_.at(name);
  return within(name, [&] {
    std::array<int, 2> degree{};
    for (const int axis : {0, 1}) degree[axis] = node.at("degree").elements(2)[axis].integer(0, limits::degree);
    std::vector<Enclosure> coordinates;
    for (const Node& terms : node.at("coordinates").elements(count)) {
      require_at_most(std::ssize(terms.elements()), most_terms, "the number of terms");
      Enclosure& sum = coordinates.emplace_back(constant(0));
      for (const Node& term : terms.elements()) {
        std::vector<double> values;
        for (const Node& x : term.elements((degree[0] + 1) * (degree[1] + 1))) values.push_back(x.number());
        sum = sum + Enclosure(degree, values, {}, precision);
      }
    }
    return coordinates;
  });
}

Enclosure Claims::bound_times(long exponent) const {
  return {{0, 0}, std::array{error_bound_}, std::array{std::ldexp(1.0, static_cast<int>(exponent))}, precision};
}

void Claims::record(const Proof& proof, const std::string& failure) {
  if (proof.answer == Answer::proved) return;
  finding_ = to_finding(proof, failure);
  finding_.place.u = proof.point[around];
}

void Claims::require_positive(const Enclosure& f, const std::string& failure) {
  if (holds()) record(prove_positive(f), failure);
}

void Claims::require_below(const Enclosure& f, const Enclosure& limit, const std::string& failure) {
  if (holds()) record(prove_below(f, {{limit}}), failure);
  if (holds()) record(prove_below(-f, {{limit}}), failure);
}

void Claims::require_weight(std::vector<Enclosure>& x) {
  if (x.back().edge(along, Side::lower).edge(around, Side::lower).sign() < 0) {
    for (Enclosure& f : x) f = -f;
  }
  require_positive(x.back(), "a witness has a pole");
}

std::vector<Enclosure> Claims::unit_normal(const Enclosure& slack) {
  std::vector<Enclosure> q = witness("normal", 4);
  require_weight(q);
  const Enclosure one = square(q[3]);
  require_below(dot(first_three(q), first_three(q)) - one, slack * one,
                "a witness's normal is not a unit vector");
  return q;
}

Enclosure Claims::require_along(const Vector& unit, const Vector& other, const Enclosure& slack,
                                const std::string& failure) {
  Enclosure product = dot(unit, other);
  const Enclosure limit = slack * product;
  for (const Enclosure& across : cross_product(unit, other)) require_below(across, limit, failure);
  return product;
}

Finding Claims::finish(const std::vector<Enclosure>& cycle, const std::vector<Enclosure>& normal) {
  require_below(cycle[3], bound_times(slack_bits - 20) * cycle[4],
                "a witness's sphere is too large for error_bound");
  if (!holds()) return finding_;
  const Arc net = make_arc(net_, 0, precision);
  const Enclosure weight = cycle[4] * normal[3];
  const Enclosure limit = (bound_times(0) - bound_times(-set_aside_bits)) * net.weight * weight;
  Vector miss;
  double squares = 0;  // of the shares that the coordinates take, which seldom needs the square of `miss`
  for (int k = 0; k < 3; ++k) {
    miss[k] = net.point[k] * weight - net.weight * (cycle[k] * normal[3] + cycle[3] * normal[k]);
    const double share = std::max(share_of(miss[k], limit).value_or(1), share_of(-miss[k], limit).value_or(1));
    squares += share * share;
  }
  Proof proof{.share = std::sqrt(squares) * (1 + 0x1p-40)};
  if (proof.share >= 1) proof = prove_below(dot(miss, miss), {{square(limit), true}});
  proof.share = std::min(1.0, proof.share + std::ldexp(1.0, -set_aside_bits));
  return to_finding(proof, "offset", "a point is more than error_bound from the offset", error_bound_, {0, 1});
}

}  // namespace offsets

Finding check_offset(const Document& document, const Options& options) {
  // That kind has proved each net to be one Bezier patch with positive weights.
  if (document.root.at("kind").text() != "patchwork") throw MalformedError("only a patchwork makes this claim");
  const Node& claim = document.root.at("offset");
  const Real distance = within("distance", [&] { return parse_constant(claim.at("distance").text()); });
  const offsets::NetCheck check = claim.at("of").text() == "quadric" ? offsets::quadric_check(claim, distance)
                                                                     : offsets::envelope_check(claim, distance);
  const std::vector<Node>& witnesses = claim.at("witnesses").elements();
  if (witnesses.size() != document.nets.size()) return refuted("the witnesses are not as many as the nets");
  return check_nets(witnesses.size(), options, [&](std::size_t i) {
    const Net& net = document.nets[i];
    Finding finding = within(indexed("witnesses", i), [&] {
      return with_enough_precision([&](long precision) {
        offsets::Claims claims(net, witnesses[i], document.error_bound, precision + 60);
        return check(claims);
      });
    });
    finding.tied_nets = {i};
    return finding;
  });
}

}  // namespace canal::checker::detail
