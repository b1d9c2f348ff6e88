#include <canal/surfaces/canal/detail/transported.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/surfaces/canal/detail/span_plan.hpp>

#include <bit>

namespace canal::detail {
namespace {

/// Roughly the length of each span, over that of the longest.
std::vector<double> relative_lengths(const Spine& spine) {
  std::vector<double> lengths;
  for (const Span& span : spine.spans()) {
    const auto numerator = span.numerator.map([](const Polynomial& p) { return to_balls(p, 96); });
    const auto denominator = to_balls(span.denominator, 96);
    Ball sum;
    Vec3<Ball> last;
    for (int i = 0; i <= 4; ++i) {
      const Ball s = Ball::from_double(i / 4.0, 96);
      const Vec3<Ball> next =
          numerator.map([&](const PolynomialOver<Ball>& p) { return p(s); }) / denominator(s);
      if (i > 0) sum += length(next - last);
      last = next;
    }
    lengths.push_back(std::clamp(to_double(sum), DBL_MIN, DBL_MAX));
  }
  const double longest = *std::ranges::max_element(lengths);
  for (double& length : lengths) length /= longest;
  return lengths;
}

class Transported final : public Parametrization {
 public:
  Transported(Tube tube, const ParametrizeOptions& options)
      : tube_(std::move(tube)), spans_(tube_.spine().spans().size()) {
    method = method_names().at(static_cast<int>(options.method));
    shares_rows = options.method == Method::even;

    std::vector<FrameField> frames = parallel_map(spans_.size(), options.budget, [&](std::size_t i) {
      spans_[i].transport = std::make_unique<const SpanTransport>(tube_, i, options.budget);
      const SpanTransport& transport = *spans_[i].transport;
      const int samples = std::bit_ceil<unsigned>(transport.degree() + 1);
      return FrameField([this, i](double x) { return spans_[i].transport->tangent(tube_, x); }, samples,
                        transport.pinches());
    });
    closed = require_smooth(tube_, options.budget);
    FrameField::chain(frames, closed ? relative_lengths(tube_.spine()) : std::vector<double>());

    parallel_for(spans_.size(), options.budget, [&](std::size_t i) {
      spans_[i].plan = plan_span(tube_, i, *spans_[i].transport, std::exchange(frames[i], {}), options);
    });
    list_pieces(options.budget);
  }

  std::optional<NormalField<Ball>> normals(std::size_t piece, long precision) const override {
    const SpanData& span = spans_[pieces[piece].span];
    const auto k = repeat_piece(tube_, *span.transport, span.plan.recipe, plan(piece), precision);
    return k ? std::optional(normal_field(*k)) : std::nullopt;
  }

  std::optional<NormalField<FastBall>> fast_normals(std::size_t piece) const override {
    return normal_field(plan(piece).spinors);
  }

 private:
  struct SpanData {
    std::unique_ptr<const SpanTransport> transport;
    SpanPlan plan;
    std::size_t first_piece = 0;
  };

  void list_pieces(const Budget& budget) {
    std::size_t count = 0;
    for (SpanData& span : spans_) span.first_piece = std::exchange(count, count + span.plan.pieces.size());
    pieces = room_for<Piece>(count, budget);
    pieces.resize(count);
    parallel_for(spans_.size(), quietly(budget), [&](std::size_t i) {
      auto& [transport, plan, first_piece] = spans_[i];
      std::size_t k = first_piece;
      for (const PiecePlan& piece : plan.pieces)
        pieces[k++] = {i, piece.from, piece.to, transport->substitution()};
    });
  }

  const PiecePlan& plan(std::size_t piece) const {
    const SpanData& span = spans_[pieces[piece].span];
    return span.plan.pieces[piece - span.first_piece];
  }

  Tube tube_;
  std::vector<SpanData> spans_;
};

}  // namespace

std::shared_ptr<const Parametrization> transported_normals(const Tube& tube,
                                                           const ParametrizeOptions& options) {
  return std::make_shared<const Transported>(tube, options);
}

}  // namespace canal::detail
