#include <canal/surfaces/laguerre/ph_fit.hpp>

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/laguerre/detail/linear.hpp>
#include <canal/surfaces/laguerre/detail/plane.hpp>

namespace canal {

using namespace detail::laguerre;

namespace {

/// Power series to a fixed number of terms.
class TruncatedSeries {
 public:
  explicit TruncatedSeries(long terms) : terms_(terms) {}

  Polynomial cut(const Polynomial& p) const {
    std::vector<Algebraic> c = p.coefficients();
    c.resize(terms_);
    return Polynomial::from_coefficients(std::move(c));
  }
  /// Requires q(0) != 0.
  Polynomial quotient(const Polynomial& p, const Polynomial& q) const {
    const Algebraic scale = 1 / q[0];
    std::vector<Algebraic> c(terms_);
    for (long n = 0; n < terms_; ++n) {
      Algebraic rest = p[n];
      for (long i = 0; i < n; ++i) rest -= c[i] * q[n - i];
      c[n] = scale * rest;
    }
    return Polynomial::from_coefficients(std::move(c));
  }
  /// Requires p(0) > 0.
  Polynomial root(const Polynomial& p) const {
    Polynomial r = 1;
    const Polynomial unit = Algebraic(1 / p[0]) * p;
    for (long known = 1; known < terms_; known *= 2) r = Rational(1, 2) * (r + quotient(unit, r));
    return sqrt(p[0]) * r;
  }
  /// f(at + s)
  Polynomial of(const RationalFunction& f, const Rational& at) const {
    const Polynomial shift = Polynomial::variable() + at;
    return quotient(compose(f.numerator(), shift), compose(f.denominator(), shift));
  }
  Polynomial composed(const Polynomial& p, const Polynomial& inner) const {
    Polynomial value;
    for (long i = p.degree(); i >= 0; --i) value = cut(value * inner) + p[i];
    return value;
  }

 private:
  long terms_;
};

/// The lines through the origin whose half angle is start + t step: the quadratic circle of Theorem 1.10.
struct TurningLines {
  Point start, step;

  /// From one line at t = 0 to another at t = 1. They turn to the left if `turn` is positive and to the right
  /// if it is negative; if it is zero, the shorter way.
  static TurningLines between(const OrientedPlane<Algebraic>& from, const OrientedPlane<Algebraic>& to,
                              int turn) {
    const Point a = half_angle(from), b = half_angle(to);
    if (area(a, b) == 0) throw InputError("the first and the last tangent have the same direction");
    const bool flip = turn == 0 ? sign(dot(a, b)) < 0 : sign(area(b, a)) != turn;
    return {a, (flip ? -b : b) - a};
  }

  OrientedPlane<Polynomial> lines() const {
    const Polynomial t = Polynomial::variable();
    return line_of<Polynomial>(start.x + step.x * t, start.y + step.y * t);
  }
  /// The curve whose lines have the constant g.
  PhCurve curve(const RationalFunction& g) const {
    const OrientedPlane<Polynomial> e = lines();
    return PhCurve(
        OrientedPlane<Polynomial>{g.numerator(), g.denominator() * e.normal, g.denominator() * e.length});
  }
  /// The constant with which they touch a cycle.
  Polynomial touching(const Cycle<Algebraic>& c) const {
    return -contact(lines(), Cycle<Polynomial>{{c.centre.x, c.centre.y, 0}, c.radius});
  }
};

/// A curve near a contact, as series in its own parameter: its tangents are the lines t with the constant g.
struct GraphJet {
  TruncatedSeries series;
  Polynomial t, g;

  GraphJet(const Curve& x, const CurveContact& contact, const TurningLines& turning) : series(contact.count) {
    const auto near = [&](const RationalFunction& f) { return series.of(f, contact.at); };
    const Vec3<Polynomial> p = x.map(near), v = derivative(x).map(near);
    const OrientedPlane<Polynomial> e{area(p, v), {-v.y, v.x, 0}, series.root(dot(v, v))};
    const Vec3<Polynomial> z = half_angle(e, sign(e.normal.y[0]) > 0);
    const auto against = [&](const Point& w) { return area(z, Vec3<Polynomial>{w.x, w.y}); };
    if (against(turning.step)[0] == 0) throw InputError("the tangents turn once round, or more");
    t = series.quotient(-against(turning.start), against(turning.step));
    g = series.quotient(e.constant * series.composed(turning.lines().length, t), e.length);
  }

  /// numerator(t) - g denominator(t), which is zero if their quotient has the contact.
  Polynomial miss(const Polynomial& numerator, const Polynomial& denominator) const {
    return series.composed(numerator, t) - series.cut(g * series.composed(denominator, t));
  }
};

/// Requires a regular arc without inflections, and returns 1 if it turns left and -1 if it turns right.
int turn_of(const Curve& x, const Interval& range, const Budget& budget) {
  const auto vanishes = [&](const Polynomial& p) {
    return range.width() == 0 ? p(range.lower) == 0 : !real_roots(p, range, budget).empty();
  };
  const std::string place = range.width() == 0 ? " at " + to_string(range.lower) : " in " + to_string(range);
  if (vanishes(x.x.denominator() * x.y.denominator())) throw InputError("the curve has a pole" + place);
  const Curve tangent = derivative(x);
  const RationalFunction bend = area(tangent, derivative(tangent));
  if (bend == 0) throw InputError("the curve is straight");
  if (vanishes(bend.numerator())) throw InputError("the curve has an inflection or a cusp" + place);
  return sign(bend(range.lower));
}

/// The class that the contacts determine.
long class_for(const std::vector<CurveContact>& contacts) {
  long total = 0;
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    if (contacts[i].count < 1) throw InputError("the count of a contact must be positive");
    if (i > 0 && contacts[i].at <= contacts[i - 1].at) {
      throw InputError("the parameters of the contacts must increase");
    }
    total += std::min(contacts[i].count, 64L);
  }
  if (total % 2 == 0 || total < 3 || total > 63) {
    throw InputError("the counts of the contacts must add up to an odd number from 3 to 63");
  }
  return (total + 1) / 2;
}

}  // namespace

PhCurve fit_ph(const Curve& x, const std::vector<CurveContact>& contacts, const Budget& budget) {
  require_plane(x, "the curve");
  const long m = class_for(contacts);
  const Interval range{contacts.front().at, contacts.back().at};
  const int turn = turn_of(x, range, budget);
  const Curve velocity = derivative(x);
  const auto tangent = [&](const Rational& s) {
    return LineElement{{}, {velocity.x(s), velocity.y(s), 0}}.line();
  };
  const Point start = half_angle(tangent(range.lower));
  const TurningLines turning = contacts.size() == 1
                                   ? TurningLines{start, {turn * start.y, -turn * start.x}}
                                   : TurningLines::between(tangent(range.lower), tangent(range.upper), turn);

  // A column for each coefficient of the numerator, and then of the denominator; a row for each condition.
  const Polynomial t = Polynomial::variable();
  std::vector<GraphJet> jets;
  std::vector<Polynomial> columns(2 * m);
  for (const CurveContact& contact : contacts) {
    const GraphJet& jet = jets.emplace_back(x, contact, turning);
    if (jets.size() > 1 && jet.t[0] <= jets[jets.size() - 2].t[0]) {
      throw InputError("the tangents turn once round, or more");
    }
    for (long i = 0; i < 2 * m; ++i) {
      budget.check();
      columns[i] = columns[i] * pow(t, contact.count) +
                   (i <= m ? jet.miss(pow(t, i), 0) : jet.miss(0, pow(t, i - m - 1)));
    }
  }
  const std::vector<Algebraic> c = linear_relation(columns, budget);
  const RationalFunction g(Polynomial::from_coefficients({c.begin(), c.begin() + m + 1}),
                           Polynomial::from_coefficients({c.begin() + m + 1, c.end()}));
  for (const GraphJet& jet : jets) {
    if (jet.miss(g.numerator(), g.denominator()) != 0) {
      throw InputError("no curve of class " + std::to_string(m) + " has these contacts; try another class");
    }
  }
  return turning.curve(g);
}

std::vector<PhCurve> fit_ph(const LineElement& from, const LineElement& to, const Cycle<Algebraic>& cycle,
                            const Budget& budget) {
  if (cycle.centre.z != 0) throw InputError("the centre of the cycle must lie in the plane z = 0");
  const TurningLines turning =
      TurningLines::between(from.line(), to.line(), sign(area(from.direction, to.point - from.point)));
  // A point is a cycle, so the line elements give a value and a slope at each end.
  const Polynomial t = Polynomial::variable(), first = turning.touching({from.point, 0}),
                   change = turning.touching({to.point, 0}) - first,
                   hermite = first + t * t * (change(1) + (derivative(change)(1) - 2 * change(1)) * (t - 1));
  if (hermite.degree() < 3) throw InputError("the two line elements lie on one circle, the only such curve");

  // The interpolants are hermite - bump / (t - p), and one touches the cycle at a double root of a - p b.
  const Polynomial bump = hermite[3] * pow(t * (t - 1), 2), b = hermite - turning.touching(cycle),
                   a = t * b - bump;
  const auto c = [&](long i) { return a[i] - b[i] * t; };
  const Polynomial quartic = pow(c(1) * c(2), 2) - 4 * (c(0) * pow(c(2), 3) + c(3) * pow(c(1), 3)) +
                             c(0) * c(3) * (18 * c(1) * c(2) - 27 * c(0) * c(3));
  if (quartic == 0) throw InputError("the cycle touches a line element, so every such curve touches it");

  std::array<std::vector<PhCurve>, 3> ranked;
  const auto add = [&](const RationalFunction& g, const Polynomial& gap, bool has_pole) {
    const bool touches_arc = !has_pole && !real_roots(gcd(gap, derivative(gap)), {0, 1}, budget).empty();
    ranked[has_pole ? 2 : touches_arc ? 0 : 1].push_back(turning.curve(g));
  };
  if (quartic.degree() < 4) add(hermite, b, false);
  for (const RealRoot& root : real_roots(quartic, budget)) {
    budget.check();
    const Algebraic p = root.value();
    if (p == 0 || p == 1) continue;  // the pole cancels, and takes a line element with it
    add({hermite * (t - p) - bump, t - p}, a - p * b, p > 0 && p < 1);
  }
  std::vector<PhCurve> curves;
  for (const std::vector<PhCurve>& some : ranked) curves.insert(curves.end(), some.begin(), some.end());
  return curves;
}

}  // namespace canal
