// Bisection with Descartes' rule of signs [Collins & Akritas 1976] on approximate Bernstein coefficients, with
// Newton steps towards clusters [Sagraloff & Mehlhorn 2016] that Pellet's test confirms.

#include <canal/algebra/detail/isolate.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/float_bernstein.hpp>
#include <canal/algebra/detail/root_scales.hpp>

#include <algorithm>

namespace canal::detail::isolation {
namespace {

/// A slightly wider interval whose ends have powers of two as denominators.
Interval binary_cover(const Interval& x) {
  if (x.lower.is_integer() && x.upper.is_integer()) return x;
  const long exponent = scale_of(x.width()) - 8;
  return {round_down(x.lower, exponent), round_up(x.upper, exponent)};
}

Interval mirrored(const Interval& x) { return {-x.upper, -x.lower}; }

/// Finds the positive roots of a squarefree polynomial.
class Subdivision {
 public:
  Subdivision(const fmpz_poly_struct* p, const Budget& budget) : p_(p), values_(p, budget), budget_(budget) {}

  /// In no order, some exact ones twice. They include all those in `range`, and ends may be roots.
  std::vector<Bracket> roots(const Interval* range) && {
    for (Interval x : positive_root_ranges(p_, budget_)) {
      if (range) x = {std::max(x.lower, range->lower), std::min(x.upper, range->upper)};
      if (x.lower == x.upper) note_sign(x.lower, {});
      if (x.lower >= x.upper) continue;
      stack_.push_back(make_node(x, FloatBernstein::quick(p_->coeffs, p_->length, x, budget_)));
      while (!stack_.empty()) {
        Node node = std::move(stack_.back());
        stack_.pop_back();
        visit(std::move(node));
      }
    }
    return std::move(roots_);
  }

 private:
  static constexpr long patience = 6;     // bisections that separate nothing, before a Newton step
  static constexpr long first_jump = 12;  // bits

  struct Node {
    Interval x;
    FloatBernstein form;
    int lower_sign, upper_sign;
    bool is_sharp = false;
    long idle = 0, jump = first_jump;

    FloatBernstein::Changes changes() const { return form.changes(lower_sign, upper_sign); }
  };

  /// The exact sign at x, of which `value` may tell. Records a root.
  int note_sign(const Rational& x, const FloatBernstein::Coefficient& value) {
    const int result = value.sign() != 0 ? value.sign() : values_.sign_at(x);
    if (result == 0 && sign(x) != 0) roots_.push_back({{x, x}});
    return result;
  }

  /// About log2 of the largest value of p on x, or less.
  long size_on(const Interval& x) {
    Ball size = abs(values_.at(x.lower)) + abs(values_.at(x.upper));
    for (Rational t = x.upper; sign_of(size) == 0;) size = values_.at(t = scaled(x.lower + t, -1));
    return arf_abs_bound_lt_2exp_si(arb_midref(raw(size)));
  }

  FloatBernstein sharp(const Interval& x) { return {Expansion(p_, x, size_on(x), budget_), budget_}; }

  Node make_node(Interval x, std::optional<FloatBernstein> quick) {
    FloatBernstein form = quick ? std::move(*quick) : sharp(x);
    const int lower_sign = note_sign(x.lower, form.front()), upper_sign = note_sign(x.upper, form.back());
    return {std::move(x), std::move(form), lower_sign, upper_sign, !quick};
  }

  void visit(Node node) {
    budget_.check();
    auto changes = node.changes();
    if (changes.least < 2 && changes.least != changes.most && !node.is_sharp) {
      node.form = sharp(node.x);
      changes = node.changes();
    }
    if (changes.most == 0) return;
    if (changes.least == 1 && changes.most == 1) {
      roots_.push_back({std::move(node.x), changes.first_sign, values_.lost_bits()});
      return;
    }
    if (node.idle >= patience) {
      if (jump(node)) return;
      node.idle = 0;
    }
    bisect(std::move(node));
  }

  void bisect(Node node) {
    const Rational middle = scaled(node.x.lower + node.x.upper, -1);
    FloatBernstein form = node.form.split();
    const int sign = note_sign(middle, form.front());
    Node left{{std::move(node.x.lower), middle}, std::move(node.form), node.lower_sign, sign};
    Node right{{middle, std::move(node.x.upper)}, std::move(form), sign, node.upper_sign};
    if (left.changes().least == 0 || right.changes().least == 0) left.idle = right.idle = node.idle + 1;
    stack_.push_back(std::move(right));
    stack_.push_back(std::move(left));
  }

  /// Newton's step for p/p', to which a cluster of any size looks like a simple root.
  Ball newton_step(const Rational& x, long accuracy) {
    if (slope_->length == 0) {
      fmpz_poly_derivative(slope_, p_);
      fmpz_poly_derivative(bend_, slope_);
    }
    const Ball value = values_.at(x, accuracy), zero = Ball::from_double(0, accuracy + 32);
    const Ball slope = zero + PointValues(slope_, budget_, values_.lost_bits()).at(x, accuracy);
    const Ball bend = zero + PointValues(bend_, budget_, values_.lost_bits()).at(x, accuracy);
    return value * slope / (value * bend - slope * slope);
  }

  /// Tries to replace the node by a part up to 2^jump times shorter, inside a ring that holds no root.
  bool jump(const Node& node) {
    const bool from_lower = std::abs(node.form.front().mid) > std::abs(node.form.back().mid);
    const Rational& start = from_lower ? node.x.lower : node.x.upper;
    const Ball step = newton_step(start, node.jump + 16);
    if (!step.is_finite()) return false;
    const long outer = scale_of(node.x.width()) + 1, inner = outer - node.jump;
    const Rational guess = round_down(start + step.midpoint().bounds().lower, inner - 12);
    const Rational centre = std::clamp(guess, node.x.lower, node.x.upper);
    const long size = size_on({centre, centre + scaled(1, inner)});
    const Expansion around(p_, {centre, centre + scaled(1, outer)}, size, budget_);
    const long gain = root_free_ring(around.local, around.error, node.jump);
    if (gain < 4) return false;
    const Rational radius = scaled(1, outer - gain);
    const Interval part{std::max(round_down(centre - radius, outer - gain - 1), node.x.lower),
                        std::min(round_up(centre + radius, outer - gain - 1), node.x.upper)};
    stack_.push_back(make_node(part, std::nullopt));
    stack_.back().idle = gain > node.jump / 2 ? patience : 0;
    stack_.back().jump = std::max(2 * gain - 8, first_jump);
    return true;
  }

  const fmpz_poly_struct* p_;
  FmpzPoly slope_, bend_;
  PointValues values_;
  const Budget& budget_;
  std::vector<Node> stack_;
  std::vector<Bracket> roots_;
};

/// The roots on both sides of zero, as Subdivision gives them. Those of a symmetric polynomial are mirrored.
std::vector<Bracket> signed_roots(const fmpz_poly_struct* p, const Interval* range, const Budget& budget) {
  std::vector<Bracket> roots;
  if (!range || sign(range->upper) > 0) roots = Subdivision(p, budget).roots(range);
  if (!range || sign(range->lower) < 0) {
    FmpzPoly image;  // p(-t), or its negative, with the leading coefficient of p
    fmpz_poly_set(image, p);
    for (long i = p->length - 2; i >= 0; i -= 2) fmpz_neg(image->coeffs + i, image->coeffs + i);
    const Interval other = range ? mirrored(*range) : Interval{};
    const bool symmetric = (!range || other == *range) && fmpz_poly_equal(image, p);
    const int flip = p->length % 2 == 0 ? 1 : -1;
    const auto images = symmetric ? roots : Subdivision(image, budget).roots(range ? &other : nullptr);
    for (const Bracket& root : images) {
      roots.push_back({mirrored(root.interval), flip * root.left_sign, root.lost_bits});
    }
  }
  if (fmpz_is_zero(p->coeffs)) roots.push_back({{0, 0}});
  return roots;
}

/// Cuts the bracket down to the range. False if the root lies outside.
bool clip(Bracket& root, const Interval& range, PointValues& p) {
  for (const Rational* end : {&range.lower, &range.upper}) {
    if (root.interval.lower < *end && *end < root.interval.upper) root.cut(*end, p.sign_at(*end));
  }
  return range.lower <= root.interval.lower && root.interval.upper <= range.upper;
}

bool keeps_sign(FloatBernstein form, int depth) {
  const int sign = form.front().sign();
  if (sign == 0 || form.back().sign() != sign) return false;
  if (form.changes(sign, sign).most == 0) return true;
  if (depth == 0) return false;
  FloatBernstein right = form.split();
  return keeps_sign(std::move(form), depth - 1) && keeps_sign(std::move(right), depth - 1);
}

}  // namespace

std::vector<Bracket> isolate(const fmpz_poly_struct* squarefree, const Interval* range, const Budget& budget) {
  budget.check();
  PointValues p(squarefree, budget);
  if (range && range->lower == range->upper) {
    return p.is_root(range->lower) ? std::vector<Bracket>{{*range}} : std::vector<Bracket>{};
  }
  const Interval cover = range ? binary_cover(*range) : Interval{};
  std::vector<Bracket> roots;
  for (Bracket& root : signed_roots(squarefree, range ? &cover : nullptr, budget)) {
    if (!range || clip(root, *range, p)) roots.push_back(std::move(root));
  }
  std::ranges::sort(roots, [](const Bracket& x, const Bracket& y) {
    return std::tie(x.interval.lower, x.interval.upper) < std::tie(y.interval.lower, y.interval.upper);
  });
  const auto same = [](const Bracket& x, const Bracket& y) { return x.interval == y.interval; };
  roots.erase(std::unique(roots.begin(), roots.end(), same), roots.end());
  for (std::size_t i = 1; i < roots.size(); ++i) {
    if (roots[i - 1].interval.upper != roots[i].interval.lower) continue;
    Bracket& root = roots[i].is_exact() ? roots[i - 1] : roots[i];
    PointValues near(squarefree, budget, root.lost_bits);
    root.move_off(roots[i].interval.lower, near);
    root.lost_bits = near.lost_bits();
  }
  return roots;
}

bool has_no_root(const Polynomial& p, const Interval& range, const Budget& budget) {
  if (p.degree() > 64 || sign(range.lower) < 0 || range.lower == range.upper) return false;
  auto form = FloatBernstein::quick(raw(p)->coeffs, raw(p)->length, binary_cover(range), budget);
  return form && keeps_sign(std::move(*form), 6);
}

int sign_at(const Polynomial& p, const Rational& x, const Budget& budget) {
  if (!p.is_rational() || p.degree() < 1) return sign(p(x));
  return PointValues(raw(p)->coeffs, raw(p)->length, budget).sign_at(x);
}

}  // namespace canal::detail::isolation
