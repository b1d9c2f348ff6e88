#include <canal/algebra/detail/upper_roots.hpp>

#include <canal/core/error.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace canal::detail::isolation {
namespace {

constexpr long rough_bits = 64;

/// log2 |x|, for a midpoint other than zero.
double log_size(const arb_struct* x) {
  const long exponent = arf_abs_bound_lt_2exp_si(arb_midref(x));
  Arf mantissa;
  arf_mul_2exp_si(mantissa, arb_midref(x), -exponent);
  return static_cast<double>(exponent) + std::log2(std::abs(arf_get_d(mantissa, ARF_RND_NEAR)));
}

/// log2 of an upper bound on |z|.
double log_size(const acb_struct* z) {
  Ball size;
  acb_get_abs_ubound_arf(arb_midref(raw(size)), z, 30);
  return arf_is_special(arb_midref(raw(size))) ? (acb_is_zero(z) ? -1e18 : 1e18) : log_size(raw(size));
}

/// Estimates of log2 |z| for the roots other than zero, in increasing order: the slopes of the Newton polygon.
std::vector<double> root_sizes(const Polynomial& p) {
  struct Vertex {
    long power;
    double size;
  };
  const auto root_size = [](const Vertex& a, const Vertex& b) {
    return (a.size - b.size) / static_cast<double>(b.power - a.power);
  };
  std::vector<Vertex> hull;
  long power = 0;
  for (const Ball& c : to_balls(p, rough_bits).coefficients) {
    if (is_nonzero(c)) {
      const Vertex next{power, log_size(raw(c))};
      while (hull.size() > 1 && root_size(hull.end()[-2], hull.back()) >= root_size(hull.back(), next)) {
        hull.pop_back();
      }
      hull.push_back(next);
    }
    ++power;
  }
  std::vector<double> sizes;
  for (std::size_t i = 1; i < hull.size(); ++i) {
    sizes.insert(sizes.end(), hull[i].power - hull[i - 1].power, root_size(hull[i - 1], hull[i]));
  }
  return sizes;
}

}  // namespace

void UpperRoots::Point::update() {
  acb_get_mid(z, z);
  arb_abs(acb_imagref(z), acb_imagref(z));
  rough = {arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR),
           arf_get_d(arb_midref(acb_imagref(z)), ARF_RND_NEAR)};
}

UpperRoots::UpperRoots(Polynomial squarefree, const Budget& budget)
    : p_(std::move(squarefree)), budget_(budget), reals_(real_roots(p_, budget)) {
  if (std::ssize(reals_) == p_.degree()) return;
  points_.resize(reals_.size());
  for (std::size_t i = 0; i < reals_.size(); ++i) place_real(i, 2 * rough_bits);
  place_starts();
}

void UpperRoots::place_real(std::size_t i, long precision) {
  reals_[i].refine_bits(precision, budget_);
  acb_set_arb(points_[i].z, raw(Ball(reals_[i].interval().lower, precision)));
  points_[i].precision = precision;
  points_[i].update();
}

// On circles whose radii the Newton polygon gives [Bini 1996], leaving out those that the real roots account
// for.
void UpperRoots::place_starts() {
  std::vector<double> sizes = root_sizes(p_);
  for (const Point& real : points_) {
    if (acb_is_zero(real.z)) continue;
    const double size = log_size(acb_realref(real.z));
    sizes.erase(std::ranges::min_element(sizes, {}, [&](double x) { return std::abs(x - size); }));
  }
  double turn = 0.3;
  for (std::size_t i = 0; i < sizes.size(); i += 2) {
    turn = std::fmod(turn + std::numbers::phi, 1);  // spreads any run of points evenly
    const double size = (sizes[i] + sizes[i + 1]) / 2, whole = std::floor(size);
    const auto z = std::polar(std::exp2(size - whole), std::numbers::pi * turn);
    Point& point = points_.emplace_back();
    acb_set_d_d(point.z, z.real(), z.imag());
    acb_mul_2exp_si(point.z, point.z, static_cast<long>(whole));
    point.update();
  }
}

void UpperRoots::require_coefficients(long precision) {
  if (precision <= coefficient_precision_) return;
  coefficient_precision_ = 2 * precision;
  Acb coefficient;
  long i = 0;
  for (const Ball& c : to_balls(p_, coefficient_precision_).coefficients) {
    acb_set_arb(coefficient, raw(c));
    acb_poly_set_coeff_acb(coefficients_, i++, coefficient);
  }
  acb_poly_derivative(slopes_, coefficients_, coefficient_precision_);
}

/// Adds 1/(z - w) over all other approximations w, in doubles wherever they tell z from w.
void UpperRoots::add_repulsion(Acb& sum, std::size_t i) {
  const Point& point = points_[i];
  const double size = std::norm(point.rough);
  std::complex<double> far = 0;
  Acb term;
  const auto add = [&](std::size_t j, bool mirror) {
    const Point& other = points_[j];
    const auto rough = point.rough - (mirror ? std::conj(other.rough) : other.rough);
    const double distance = std::norm(rough);
    if (distance > 1e-12 * size && distance > 1e-200 && distance < 1e200) {
      far += std::conj(rough) / distance;
      return;
    }
    if (j < reals_.size() && other.precision < point.precision) place_real(j, 2 * point.precision);
    (mirror ? acb_conj : acb_set)(term, other.z);
    acb_sub(term, point.z, term, rough_bits);
    if (acb_is_zero(term)) return;
    acb_inv(term, term, rough_bits);
    acb_add(sum, sum, term, rough_bits);
  };
  for (std::size_t j = 0; j < points_.size(); ++j) {
    if (j != i) add(j, false);
    if (j >= reals_.size()) add(j, true);
  }
  acb_set_d_d(term, far.real(), far.imag());
  acb_add(sum, sum, term, rough_bits);
}

/// Encloses a root near point i if that is sharp enough. Otherwise moves the point or raises its precision.
bool UpperRoots::advance(std::size_t i, long accuracy, ComplexBall& box) {
  budget_.check();
  Point& point = points_[i];
  if (point.precision > 4 * accuracy + 2 * budget_.precision) {
    throw BudgetError("the complex roots could not be separated within the precision limit");
  }
  Acb value, slope, step;
  require_coefficients(point.precision);
  acb_poly_evaluate_rectangular(value, coefficients_, point.z, point.precision);
  acb_poly_evaluate_rectangular(slope, slopes_, point.z, point.precision);
  acb_div(step, value, slope, point.precision);

  // Some root lies within degree * |p/p'| of any point.
  Ball reach;
  acb_get_mag(arb_radref(raw(reach)), step);
  mag_mul_ui(arb_radref(raw(reach)), arb_radref(raw(reach)), p_.degree());
  box = {Ball::from_double(0, std::max(point.precision, accuracy)), 0};
  box.im = box.re;
  arb_add(raw(box.re), acb_realref(point.z), raw(reach), ARF_PREC_EXACT);
  arb_add(raw(box.im), acb_imagref(point.z), raw(reach), ARF_PREC_EXACT);
  const bool is_sharp = box.im.accuracy() >= accuracy && (box.re.accuracy() >= accuracy || !is_nonzero(box.re));
  if (is_sharp && is_positive(box.im)) return true;

  const bool is_noise = acb_rel_accuracy_bits(value) < 16;
  if (is_noise || std::max(box.re.accuracy(), box.im.accuracy()) > point.precision - 24) {
    point.precision += std::max(point.precision / 128 * 64, 64L);
    if (is_noise) return false;
  }
  // z - p/(p' - p * sum)
  Acb sum;
  add_repulsion(sum, i);
  for (Acb* x : {&sum, &value, &slope}) acb_get_mid(*x, *x);
  acb_submul(slope, value, sum, point.precision);
  acb_div(step, value, slope, point.precision);
  if (++point.steps % 16 == 0) {  // a slight turn, since a symmetric arrangement can trap the points
    acb_set_d_d(sum, 1, 0.125);
    acb_mul(step, step, sum, point.precision);
  }
  if (acb_is_finite(step)) acb_sub(point.z, point.z, step, point.precision);
  if (!acb_is_finite(step) || acb_is_zero(step) || arf_is_zero(arb_midref(acb_imagref(point.z)))) {
    acb_set_d_d(step, 1, 0x1p-20);  // off a spot where the iteration cannot move
    acb_mul(point.z, point.z, step, point.precision);
  }
  point.update();
  return false;
}

UpperRoots::Cluster UpperRoots::cluster_around(std::size_t i) const {
  struct Neighbour {
    double distance;  // log2
    std::size_t index;
    bool mirror;
    Acb offset;
  };
  std::vector<Neighbour> all;
  for (std::size_t j = 0; j < points_.size(); ++j) {
    for (const bool mirror : {false, true}) {
      if (mirror && j < reals_.size()) continue;
      Acb offset;
      (mirror ? acb_conj : acb_set)(offset, points_[j].z);
      acb_sub(offset, offset, points_[i].z, rough_bits);
      all.push_back({log_size(offset), j, mirror, std::move(offset)});
    }
  }
  std::ranges::sort(all, {}, &Neighbour::distance);
  Cluster cluster;
  bool is_real = false;
  for (const Neighbour& next : all) {
    if (cluster.count >= 2 && next.distance > cluster.size + 6) break;
    ++cluster.count;
    cluster.size = next.distance;
    is_real |= next.mirror;
    if (!next.mirror && next.index >= reals_.size()) cluster.upper.push_back(next.index);
    acb_add(cluster.centre, cluster.centre, next.offset, rough_bits);
  }
  acb_div_si(cluster.centre, cluster.centre, cluster.count, rough_bits);
  acb_add(cluster.centre, cluster.centre, points_[i].z, points_[i].precision);
  if (is_real) arb_zero(acb_imagref(cluster.centre));
  acb_get_mid(cluster.centre, cluster.centre);
  return cluster;
}

// The iteration nears k close roots only linearly. Their centre is a simple root of the derivative of order
// k - 1, and the Taylor coefficients there tell how close they are: move the points straight to that distance.
void UpperRoots::contract(Cluster cluster) {
  const long k = cluster.count;
  long precision = 0;
  for (const std::size_t i : cluster.upper) precision = std::max(precision, 2 * points_[i].precision);
  precision = std::min(precision, 2 * budget_.precision);
  require_coefficients(precision);
  AcbPoly taylor;
  const auto restart = [&] { acb_poly_set(taylor, coefficients_); };
  const auto differentiate = [&](long order) {  // to the derivative of that order, over its factorial
    budget_.check();
    acb_poly_derivative(taylor, taylor, precision);
    _acb_vec_scalar_div_ui(taylor->coeffs, taylor->coeffs, taylor->length, order, precision);
  };
  restart();
  for (long order = 1; order < k; ++order) differentiate(order);
  Acb value, slope, step;
  for (long i = Integer(precision).bits(); i > 0; --i) {
    budget_.check();
    acb_poly_evaluate2_rectangular(value, slope, taylor, cluster.centre, precision);
    acb_div(step, value, slope, precision);
    if (log_size(step) > cluster.size) return;
    if (acb_contains_zero(step)) break;
    acb_sub(cluster.centre, cluster.centre, step, precision);
    acb_get_mid(cluster.centre, cluster.centre);
  }
  const double leading = log_size(slope) - std::log2(static_cast<double>(k));
  double radius = log_size(cluster.centre) - static_cast<double>(precision - 32);
  restart();
  for (long order = 0; order < k; differentiate(++order)) {
    acb_poly_evaluate_rectangular(value, taylor, cluster.centre, precision);
    radius = std::max(radius, (log_size(value) - leading) / static_cast<double>(k - order));
    if (radius > cluster.size - 4) return;
  }
  for (const std::size_t i : cluster.upper) {
    Point& point = points_[i];
    acb_sub(step, point.z, cluster.centre, rough_bits);
    const double excess = log_size(step) - radius;
    if (excess < 2) continue;
    acb_mul_2exp_si(step, step, -std::lround(excess));
    point.precision = std::max(point.precision, precision);
    acb_add(point.z, cluster.centre, step, point.precision);
    point.update();
  }
}

std::vector<ComplexBall> UpperRoots::enclose(long accuracy) {
  if (points_.empty()) return {};
  std::vector<ComplexBall> boxes(points_.size() - reals_.size());
  std::vector<std::size_t> moving(boxes.size());
  std::iota(moving.begin(), moving.end(), 0);
  for (long sweep = 0; !moving.empty(); ++sweep) {
    if (sweep > p_.degree() * (budget_.precision + 64)) throw BudgetError("the complex roots did not converge");
    std::erase_if(moving, [&](std::size_t i) { return advance(reals_.size() + i, accuracy, boxes[i]); });
    if (sweep % 8 != 7 || sweep < 8) continue;
    std::vector<bool> seen(points_.size());
    for (const std::size_t i : moving) {
      if (seen[reals_.size() + i]) continue;
      budget_.check();
      Cluster cluster = cluster_around(reals_.size() + i);
      for (const std::size_t j : cluster.upper) seen[j] = true;
      contract(std::move(cluster));
    }
  }
  return boxes;
}

}  // namespace canal::detail::isolation
