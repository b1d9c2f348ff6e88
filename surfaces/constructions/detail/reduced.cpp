#include <canal/surfaces/constructions/detail/reduced.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/algebra/detail/root_pairs.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/surfaces/canal/detail/spinor.hpp>
#include <canal/surfaces/canal/detail/transported.hpp>

namespace canal::detail {
namespace {

using RealPoly = PolynomialOver<Ball>;
using ComplexPoly = ComplexPolynomial<Ball>;

/// A piece is halved while the spacing of its lines round a circle varies by more than this factor.
constexpr double worst_spacing = 100;
constexpr double narrowest_piece = 1.0 / 256;

bool is_real(const ComplexBall& root) { return !is_nonzero(root.im); }
ComplexPoly complex_form(const RealPoly& re, const RealPoly& im = {}) {
  ComplexPoly result;
  for (long i = 0; i <= std::max(re.degree(), im.degree()); ++i) result.coefficients.emplace_back(re[i], im[i]);
  return result;
}

/// The quotient by t - root.
ComplexPoly without_root(ComplexPoly p, const ComplexBall& root) {
  auto& c = p.coefficients;
  for (long i = p.degree() - 1; i > 0; --i) c[i] = c[i] + root * c[i + 1];
  c.erase(c.begin());
  return p;
}

/// The decisions that fix one exact normal field. The last two are made on first use.
struct Choice {
  std::size_t root;
  int side;
  int axis = -1;              ///< the coordinate axis to which xi is normal
  std::vector<bool> lower{};  ///< for each pair of roots, whether f1 + i f2 takes the lower one
};

/// Formula (6.5) after its reduction. In the frame, the normal's stereographic image is z1/z2 with
/// z1 = g w - p conj(w) and z2 = k conj(w), where the complex number w picks the point of the circle.
struct Reduced {
  std::array<Vec3<Ball>, 3> frame;  ///< xi, eta, zeta
  ComplexPoly p, g, k;              ///< m1' + i m2', f1 + i f2 and r' + m3', each over t - tau
  RealPoly rest;                    ///< r' + m3' over |t - tau|^2, which must not vanish

  /// The sign of `rest` between `from` and `to`; 0 if that is not proved.
  int sign_on(double from, double to) const {
    const auto c = to_bernstein(restricted(rest, number(from), number(to - from))).coefficients;
    const auto all = [&](bool (*is)(const Ball&)) { return std::ranges::all_of(c, is); };
    return all(is_positive) ? 1 : all(is_negative) ? -1 : 0;
  }

  /// z on a piece, for a basis of w that turns clockwise about m' and spaces the middle circle evenly.
  Matrix<ComplexPoly> spinors(double from, double to, int sign) const {
    const ComplexBall turn(0, -sign);
    Matrix<ComplexPoly> z = map_entries(
        Matrix<ComplexPoly>{{{g - p, k}, {turn * (g + p), -turn * k}}},
        [&](const ComplexPoly& entry) { return restricted(entry, number(from), number(to - from)); });
    const auto [aa, ab, bb] = weight_at(z, 0.5);
    const ComplexBall shear(ab / aa), stretch(aa / sqrt(aa * bb - ab * ab));
    for (int i = 0; i < 2; ++i) z[1][i] = stretch * (z[1][i] - shear * z[0][i]);
    return z;
  }

  /// The largest ratio of the widest to the narrowest spacing round some circles of the piece. It only guides.
  double spacing(double from, double to, int sign) const {
    const Matrix<ComplexPoly> z = spinors(from, to, sign);
    double worst = 0;
    for (const double s : {0.0, 0.2, 0.4, 0.6, 0.8, 1.0}) {
      const auto [aa, ab, bb] = weight_at(z, s);
      const Ball ratio = (aa + bb) * (aa + bb) / (aa * bb - ab * ab) - 3;
      worst = std::max(worst, ratio.accuracy() > 8 ? to_double(ratio) : HUGE_VAL);
    }
    return worst;
  }

  NormalField<Ball> normals(double from, double to, int sign) const {
    NormalField<Ball> field = normal_field(spinors(from, to, sign));
    for (Homogeneous<RealPoly>& form : field) {
      const Vec3<RealPoly> q = form.point;
      for (int i = 0; i < 3; ++i) form.point[i] = frame[0][i] * q.x + frame[1][i] * q.y + frame[2][i] * q.z;
    }
    return field;
  }

 private:
  Ball number(double x) const { return Ball::from_double(x, rest[0].precision()); }

  /// The quadratic form |z|^2.
  std::array<Ball, 3> weight_at(const Matrix<ComplexPoly>& z, double s) const {
    const auto at = map_entries(z, [&](const ComplexPoly& entry) { return entry(number(s)); });
    return {inner(at[0], at[0]).re, inner(at[0], at[1]).re, inner(at[1], at[1]).re};
  }
};

/// The reduced fields of one span.
class ReducedSpan {
 public:
  struct Part {
    double from, to;
    Choice choice;
    int sign;
  };

  ReducedSpan(const TubeSpan& span, const Budget& budget) : real_(real_hodograph(span, budget)) {
    if (real_.hodograph.degree() < 2) return;  // then r' + m3' is zero
    const Polynomial f = real_.hodograph.discriminant();
    roots_ = std::make_unique<const RootPairs>(f, budget);
    precision_ = 192 + f.bits() + 8 * f.degree();
    const auto v = enclose<Ball>(real_.hodograph, precision_);
    const auto roots = roots_->enclose(precision_, budget);
    Candidates candidates;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      for (int side = is_real(roots[i].value) ? 1 : -1; side <= 1; side += 2) {
        budget.check();
        Choice choice{i, side};
        if (auto field = reduce(v, roots, choice, precision_))
          candidates.emplace_back(choice, *std::move(field));
      }
    }
    if (!cover(candidates, 0, 1, budget)) parts_.clear();
  }

  /// Empty if the reduction does not apply.
  const std::vector<Part>& parts() const { return parts_; }
  const std::optional<Substitution>& substitution() const { return real_.substitution; }

  std::optional<NormalField<Ball>> normals(Part part, long precision) const {
    precision = std::max(precision, precision_);
    const auto field = reduce(enclose<Ball>(real_.hodograph, precision), roots_->enclose(precision, {}),
                              part.choice, precision);
    return field ? std::optional(field->normals(part.from, part.to, part.sign)) : std::nullopt;
  }

 private:
  using Candidates = std::vector<std::pair<Choice, Reduced>>;

  std::optional<Reduced> reduce(const EnclosedHodograph<Ball>& v, std::vector<ComplexRoot> roots,
                                Choice& choice, long precision) const {
    const auto zeta = adapted_pole(v, roots[choice.root].value, choice.side);
    if (!zeta) return std::nullopt;
    if (choice.axis < 0) choice.axis = std::abs(to_double(zeta->x)) < 0.7 ? 0 : 1;
    Vec3<Ball> axis;
    axis[choice.axis] = 1;
    const Vec3<Ball> xi = normalized(cross(*zeta, axis)), eta = cross(*zeta, xi);
    const auto along = [&](const Vec3<Ball>& e) {
      return e.x * v.tangent.x + e.y * v.tangent.y + e.z * v.tangent.z;
    };
    const ComplexPoly p = complex_form(along(xi), along(eta)), k = complex_form(along(*zeta) + v.slope);

    // Of each pair, f1 + i f2 takes the root at which p is smaller. That keeps the lines straightest.
    for (std::size_t i = 0; i < roots.size(); ++i) {
      ComplexBall& root = roots[i].value;
      if (choice.lower.size() == i) choice.lower.push_back(is_positive(norm(p(root)) - norm(p(conj(root)))));
      if (choice.lower[i]) root = conj(root);
      if (is_real(root)) roots[i].multiplicity /= 2;
    }
    // p vanishes at tau or at its conjugate.
    const ComplexBall tau = roots[choice.root].value;
    if (!is_real(tau) && !is_positive(norm(p(conj(tau))))) return std::nullopt;
    --roots[choice.root].multiplicity;

    const ComplexBall leading(sqrt(to_ball(roots_->sum.leading(), precision)));
    const ComplexPoly k_reduced = without_root(k, tau);
    return Reduced{{xi, eta, *zeta},
                   without_root(p, tau),
                   leading * with_roots(roots),
                   k_reduced,
                   without_root(k_reduced, conj(tau)).map([](const ComplexBall& c) { return c.re; })};
  }

  /// Gives the interval the candidate with the most even lines, or halves it.
  bool cover(const Candidates& candidates, double from, double to, const Budget& budget) {
    std::optional<Part> best;
    double least = worst_spacing;
    for (const auto& [choice, field] : candidates) {
      budget.check();
      const int sign = field.sign_on(from, to);
      const double spacing = sign == 0 ? HUGE_VAL : field.spacing(from, to, sign);
      if (spacing >= least) continue;
      least = spacing;
      best = {from, to, choice, sign};
    }
    if (best) parts_.push_back(*best);
    const double middle = (from + to) / 2;
    return best || (to - from > narrowest_piece && cover(candidates, from, middle, budget) &&
                    cover(candidates, middle, to, budget));
  }

  RealHodograph real_;
  std::unique_ptr<const RootPairs> roots_;
  long precision_ = 0;
  std::vector<Part> parts_;
};

class ReducedNormals final : public Parametrization {
 public:
  ReducedNormals(const Tube& tube, ParametrizeOptions options) : spans_(tube.spine().spans().size()) {
    method = method_names().at(static_cast<int>(options.method));
    parallel_for(spans_.size(), options.budget,
                 [&](std::size_t i) { spans_[i].emplace(tube.span(i), options.budget); });
    closed = require_smooth(tube, options.budget);

    // A span without a reduction, such as a planar pipe, takes the transport's field.
    if (std::ranges::any_of(spans_, [](const auto& span) { return span->parts().empty(); })) {
      options.method = Method::minimal;
      transported_ = transported_normals(tube, options);
      const bool some = std::ranges::any_of(spans_, [](const auto& span) { return !span->parts().empty(); });
      method = some ? method + " and " + transported_->method : transported_->method;
    }
    for (std::size_t i = 0, other = 0; i < spans_.size(); ++i) {
      const auto& parts = spans_[i]->parts();
      for (std::size_t j = 0; j < parts.size(); ++j) {
        pieces.push_back({i, parts[j].from, parts[j].to, spans_[i]->substitution()});
        sources_.push_back(j);
      }
      for (; transported_ && other < transported_->pieces.size() && transported_->pieces[other].span == i;
           ++other) {
        if (!parts.empty()) continue;
        pieces.push_back(transported_->pieces[other]);
        sources_.push_back(other);
      }
    }
  }

  std::optional<NormalField<Ball>> normals(std::size_t piece, long precision) const override {
    const ReducedSpan& span = *spans_[pieces[piece].span];
    if (span.parts().empty()) return transported_->normals(sources_[piece], precision);
    return span.normals(span.parts()[sources_[piece]], precision);
  }

 private:
  std::vector<std::optional<ReducedSpan>> spans_;
  std::shared_ptr<const Parametrization> transported_;
  std::vector<std::size_t>
      sources_;  // for each piece, its index in its span's parts or in the transport's pieces
};

}  // namespace

std::optional<Vec3<Ball>> adapted_pole(const EnclosedHodograph<Ball>& v, const ComplexBall& tau, int side) {
  const Vec3<ComplexBall> tangent = v.tangent.map([&](const RealPoly& p) { return p(tau); });
  const ComplexBall slope = v.slope(tau);
  const Vec3<Ball> a{tangent.x.re, tangent.y.re, tangent.z.re}, b{tangent.x.im, tangent.y.im, tangent.z.im};
  if (is_real(tau)) return is_nonzero(slope.re) ? std::optional(-a / slope.re) : std::nullopt;
  // The real and the imaginary part of the condition are two planes, whose common line meets the sphere.
  const Vec3<Ball> along = cross(a, b), foot = cross(along, slope.re * b - slope.im * a) / dot(along, along);
  const Ball square = (1 - dot(foot, foot)) / dot(along, along);
  return is_positive(square) ? std::optional(foot + side * sqrt(square) * along) : std::nullopt;
}

std::shared_ptr<const Parametrization> reduced_normals(const Tube& tube, const ParametrizeOptions& options) {
  return std::make_shared<const ReducedNormals>(tube, options);
}

}  // namespace canal::detail
