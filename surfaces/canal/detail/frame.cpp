#include <canal/surfaces/canal/detail/frame.hpp>

#include <numbers>

namespace canal::detail {
namespace {

using std::numbers::pi;

Frame scaled(const Complex<double>& factor, const Frame& frame) {
  return {factor * frame[0], factor * frame[1]};
}

Frame turned(const Frame& frame, double phase) {
  return phase == 0 ? frame : scaled({std::cos(phase), std::sin(phase)}, frame);
}

double phase_between(const Frame& from, const Frame& to) {
  const Complex<double> z = inner(from, to);
  return std::atan2(z.im, z.re);
}

/// The frame moved to a new unit tangent by the least rotation; any frame there if the tangent is opposite.
Frame carried(const Frame& frame, const Vec3<double>& tangent) {
  Frame result = projected(frame, tangent, 1.0);
  if (inner(result, result).re < 1e-6) result = projected(opposite(frame), tangent, 1.0);
  return scaled(1 / std::sqrt(inner(result, result).re), result);
}

}  // namespace

FrameField::FrameField(std::function<Vec3<double>(double)> tangent, int samples, std::vector<double> pinches)
    : tangent_(std::move(tangent)), pinches_(std::move(pinches)) {
  Vec3<double> last = tangent_(0);
  nodes_.reserve(2 * samples + 1);
  nodes_.push_back({0, carried({1, 0}, last)});
  for (int i = 1; i <= samples; ++i) {
    const double x = static_cast<double>(i) / samples;
    const Vec3<double> next = tangent_(x);
    extend(x, std::exchange(last, next), next);
  }
  own_ends_ = {nodes_.front().frame, interpolate(1)};
}

void FrameField::extend(double to, const Vec3<double>& from_tangent, const Vec3<double>& to_tangent) {
  const Node start = nodes_.back();
  const double middle = (start.x + to) / 2;
  const Vec3<double> tangent = tangent_(middle);
  const Frame end = carried(carried(start.frame, tangent), to_tangent);
  // Two steps err a quarter as much as one, so a third of their difference is still missing.
  const double difference = inner(carried(start.frame, to_tangent), end).im;
  const bool is_fine =
      std::abs(difference) < 5e-5 && dot(from_tangent, tangent) > 0.98 && dot(tangent, to_tangent) > 0.98;
  if (is_fine || middle == start.x || middle == to) {
    nodes_.push_back({to, scaled({1, difference / 3}, end)});
    return;
  }
  extend(middle, from_tangent, tangent);
  extend(to, tangent, to_tangent);
}

Frame FrameField::interpolate(double x) const {
  const auto node = std::ranges::upper_bound(nodes_, x, {}, &Node::x) - 1;
  const auto half_turns = std::ranges::count_if(pinches_, [&](double pinch) { return pinch < x; });
  return turned(scaled(turn_, node->x == x ? node->frame : carried(node->frame, tangent_(x))),
                phase_rate_ * x + pi / 2 * static_cast<double>(half_turns));
}

Frame FrameField::operator()(double x) const { return x == 0 ? ends_[0] : x == 1 ? ends_[1] : interpolate(x); }

std::vector<double> FrameField::nodes() const {
  std::vector<double> result;
  result.reserve(nodes_.size());
  for (const Node& node : nodes_) result.push_back(node.x);
  return result;
}

void FrameField::chain(std::vector<FrameField>& fields, const std::vector<double>& lengths) {
  // Start towards the side to which the spine first bends, so that the choice moves with the spine.
  Frame first = fields.front().nodes_.front().frame;
  const auto aim = [&](const Node& node) {
    const Complex<double> side = inner(first, node.frame) * conj(inner(opposite(first), node.frame));
    if (norm(side) < 1e-8) return false;
    first = turned(first, std::atan2(side.im, side.re) / 2);
    return true;
  };
  for (const FrameField& field : fields) {
    if (std::ranges::any_of(field.nodes_, aim)) break;
  }

  const auto run = [&](double phase_per_length) {
    Frame frame = first;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      FrameField& field = fields[i];
      const Complex<double> turn = inner(field.own_ends_[0], frame);
      field.turn_ = turn / std::sqrt(norm(turn));
      field.phase_rate_ = lengths.empty() ? 0 : phase_per_length * lengths[i];
      field.ends_ = {frame, turned(scaled(field.turn_, field.own_ends_[1]), field.phase_rate_)};
      frame = field.ends_[1];
    }
    return frame;
  };
  const Frame last = run(0);
  if (lengths.empty()) return;
  double total = 0;
  for (const double length : lengths) total += length;
  run(std::remainder(phase_between(last, first), pi) / total);
  fields.back().ends_[1] = first;
}

Unevenness unevenness(const Matrix<Complex<double>>& k, const Frame& frame) {
  // Along the tangent's spinor, the circle has the component a e^(-iu/2) + b e^(iu/2); against it, a multiple
  // of the conjugate. The standard circle has b = 0 in both.
  const auto terms = [&](const Frame& axis, double sign) {
    const Complex<double> cosine = inner(axis, k[0]), sine = Complex<double>(0, sign) * inner(axis, k[1]);
    return std::array{cosine + sine, cosine - sine};
  };
  const auto along = terms(frame, 1), against = terms(opposite(frame), -1);
  const double along_size = norm(along[0]) + norm(along[1]), against_size = norm(against[0]) + norm(against[1]);
  if (std::min(along_size, against_size) < 1e-16 * std::max(along_size, against_size)) return {};  // a point

  const auto& larger = along_size > against_size ? along : against;
  const double eccentricity = std::sqrt(norm(larger[1]) / norm(larger[0]));
  if (!(eccentricity < 1)) return {pi, HUGE_VAL};
  const Complex<double> turn = along[0] * conj(against[0]);
  const double ratio = (1 + eccentricity) / (1 - eccentricity);
  return {std::abs(std::atan2(turn.im, turn.re)) + 2 * std::asin(eccentricity), ratio * ratio};
}

}  // namespace canal::detail
