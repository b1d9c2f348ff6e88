#include <canal/surfaces/contour/detail/turning.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/algebra/detail/enclose.hpp>

namespace canal::detail::contour {
namespace {

constexpr long highest_scale_degree = 4;
/// How far the scale may be from |w|. The widest spacing is then 1.21 times the narrowest.
constexpr double scale_tolerance = 1.1;
constexpr long speed_precision = 192;

Rational short_near(const Rational& x, const Rational& tolerance) {
  return simplest_between(x * (1 - tolerance), x * (1 + tolerance));
}

/// A short rational near the speed. At a joint it must be so near that both sides give the same row.
Rational rounded_speed(const Ball& speed, bool is_joint) {
  const Rational value = speed.bounds().midpoint(), close = short_near(value, Rational(1, 1L << 58));
  return is_joint || close.bits() <= 16 ? close : short_near(value, Rational(1, 1000));
}

/// The polynomial with these values at equal steps from 0 to 1.
Polynomial through_values(std::vector<Rational> values) {
  const long degree = std::ssize(values) - 1;
  Polynomial sum, binomial = 1;
  for (long k = 0; k <= degree; ++k) {
    sum += values[0] * binomial;
    binomial *= (degree * Polynomial::variable() - k) * Rational(1, k + 1);
    for (long i = 0; i + k < degree; ++i) values[i] = values[i + 1] - values[i];
  }
  return sum;
}

bool are_continuous(const Track& before, const Track& after) {
  return length(before.at(1) - after.at(0)) < 1e-14;
}

}  // namespace

Vec3<double> Track::at(double s) const {
  const Ball x = Ball::from_double(s, 64);
  const auto q = normals->enclosed(branch).map([&](const PolynomialOver<Ball>& p) { return p(x); });
  return q.point.map([&](const Ball& c) { return to_double(c / q.weight); });
}

RationalContour chosen_contour(const Tube& tube, const ParametrizeOptions& options) {
  return options.direction ? RationalContour(tube, *options.direction, options.budget)
                           : RationalContour(tube, options.budget);
}

Turning::Turning(const RationalContour& contour, const Budget& budget)
    : tracks_(Track::of(contour)), spans_(real_hodographs(contour.tube(), budget)) {
  method = "contour";
  closed = require_smooth(contour.tube(), budget);
  shares_rows = !closed || are_continuous(tracks_.back(), tracks_.front());
  for (std::size_t i = 1; i < tracks_.size(); ++i) shares_rows &= are_continuous(tracks_[i - 1], tracks_[i]);
  for (std::size_t i = 0; i < spans_.size(); ++i) add_pieces({i}, budget);
}

void Turning::add_pieces(const Piece& piece, const Budget& budget) {
  budget.check();
  const Hodograph& span = spans_[piece.span];
  const Interval part{Rational::from_double(piece.from), Rational::from_double(piece.to)};
  const auto w = span.tangent.map([](const Polynomial& p) { return to_balls(p, speed_precision); });
  const auto speed = [&](const Rational& s) {
    const Ball x(part.at(s), speed_precision);
    return length(w.map([&](const PolynomialOver<Ball>& p) { return p(x); }));
  };

  const bool is_narrowest = piece.to - piece.from < 0x1p-40;
  const long degree = std::min(span.degree(), is_narrowest ? 1 : highest_scale_degree);
  const bool starts_at_joint = piece.from == 0 && (closed || piece.span > 0);
  const bool ends_at_joint = piece.to == 1 && (closed || piece.span + 1 < spans_.size());
  std::vector<Rational> values(degree + 1);
  for (long k = 0; k <= degree; ++k) {
    values[k] = rounded_speed(speed(Rational(k, std::max(degree, 1L))),
                              (k == 0 && starts_at_joint) || (k == degree && ends_at_joint));
  }
  Polynomial scale = through_values(std::move(values));

  // Only the sign of the scale matters to exactness; its Bernstein coefficients prove it.
  bool is_good =
      std::ranges::all_of(to_bernstein(scale).coefficients, [](const Algebraic& c) { return c > 0; });
  const long samples = 2 * span.degree() + 6;
  for (long k = 1; k < samples && is_good && !is_narrowest; ++k) {
    const Rational s(k, samples);
    const double ratio = to_double(to_ball(scale(s), 64) / speed(s));
    is_good = ratio < scale_tolerance && ratio * scale_tolerance > 1;
  }
  if (is_good) {
    pieces.push_back(piece);
    scales_.push_back(std::move(scale));
    return;
  }
  const double middle = (piece.from + piece.to) / 2;
  add_pieces({piece.span, piece.from, middle}, budget);
  add_pieces({piece.span, middle, piece.to}, budget);
}

template <class T>
NormalField<T> Turning::field(std::size_t piece, const Homogeneous<PolynomialOver<T>>& q,
                              long precision) const {
  const Piece& part = pieces[piece];
  const T from = T::from_double(part.from, precision), width = T::from_double(part.to - part.from, precision);
  const auto on_piece = [&](const PolynomialOver<T>& p) { return restricted(p, from, width); };
  const auto enclosed = [&](const Polynomial& p) { return on_piece(enclose<T>(p, precision)); };
  const Hodograph& span = spans_[part.span];
  return turned(q.map(on_piece), span.tangent.map(enclosed), enclosed(span.slope),
                enclose<T>(scales_[piece], precision));
}

std::optional<NormalField<Ball>> Turning::normals(std::size_t piece, long precision) const {
  const Track& track = tracks_[pieces[piece].span];
  const auto q = track.normals->enclose(track.branch, precision);
  return q ? std::optional(field(piece, *q, precision)) : std::nullopt;
}

std::optional<NormalField<FastBall>> Turning::fast_normals(std::size_t piece) const {
  const Track& track = tracks_[pieces[piece].span];
  const auto fast = [](const PolynomialOver<Ball>& p) {
    return p.map([](const Ball& c) { return FastBall(c); });
  };
  return field(piece, track.normals->enclosed(track.branch).map(fast), 0);
}

std::array<Homogeneous<Polynomial>, 3> Turning::exact_normals(std::size_t piece) const {
  const Piece& part = pieces[piece];
  const Track& track = tracks_[part.span];
  const Rational from = Rational::from_double(part.from), width = Rational::from_double(part.to) - from;
  return turned(track.normals->exact(track.branch), spans_[part.span].tangent, spans_[part.span].slope,
                canal::restricted(scales_[piece], {-from / width, (1 - from) / width}));
}

}  // namespace canal::detail::contour
