#include <canal/surfaces/curves/detail/hodograph.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

namespace canal {

using detail::place;

namespace {

/// The roots strictly inside [0, 1] at which p changes sign.
std::vector<RealRoot> crossings(const Polynomial& p) {
  std::vector<RealRoot> roots = real_roots(p, {0, 1});
  std::erase_if(roots, [](RealRoot root) {
    return root.multiplicity() % 2 == 0 || root.compare(0) == 0 || root.compare(1) == 0;
  });
  return roots;
}

/// The sign of p just after 0.
int starting_sign(const Polynomial& p) {
  long i = 0;
  while (p[i] == 0) ++i;
  return sign(p[i]);
}

std::string stretch(const std::string& from, const std::string& to) { return "from " + from + " to " + to; }

}  // namespace

long Hodograph::degree() const {
  return std::max({tangent.x.degree(), tangent.y.degree(), tangent.z.degree(), slope.degree()});
}

Hodograph hodograph(const TubeSpan& span) {
  const Polynomial &w = span.denominator, dw = derivative(w);
  Hodograph full{w * derivative(span.centre) - dw * span.centre,
                 w * derivative(span.radius) - dw * span.radius};
  if (full.tangent == Vec3<Polynomial>{}) {
    throw InputError("the spine does not move " + stretch(place(span.interval, 0), place(span.interval, 1)));
  }
  Polynomial common = gcd(gcd(full.tangent.x, full.tangent.y), gcd(full.tangent.z, full.slope));
  if (common.degree() == 0) return full;
  if (const auto cusps = crossings(common); !cusps.empty()) {
    throw InputError("the spine has a cusp at " + place(span.interval, cusps.front()) +
                     ", where it turns back");
  }
  common *= starting_sign(common);
  return {full.tangent / common, full.slope / common};
}

void require_real_envelope(const Hodograph& hodograph, const Interval& interval) {
  const Polynomial f = hodograph.discriminant();
  std::vector<std::string> places{place(interval, 0)};
  if (f.degree() < 0) {
    throw InputError("the envelope is only a curve " + stretch(places[0], place(interval, 1)) +
                     ": the radius changes exactly as fast as the spine moves");
  }
  for (const RealRoot& root : crossings(f)) places.push_back(place(interval, root));
  places.push_back(place(interval, 1));
  const std::size_t first = starting_sign(f) < 0 ? 0 : 1;
  if (first + 1 == places.size()) return;
  throw InputError("the envelope is not real " + stretch(places[first], places[first + 1]) +
                   ": the radius changes faster than the spine moves");
}

}  // namespace canal
