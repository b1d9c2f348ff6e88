#pragma once
// The transport on one span, at any precision, with the hypotheses of its theorem proved.

#include <canal/surfaces/canal/detail/repeated_roots.hpp>

#include <variant>

namespace canal::detail {

/// One step of a transport, kept so that it can be repeated with more bits.
struct Step {
  std::variant<Complex<FastBall>, ComplexBall> root;  ///< holds no other root
  int pivot;
};

/// What fixes the exact matrix Z of a span.
using Recipe = std::vector<Step>;

/// A transport before its first step in balls.
template <class T>
struct Unfinished {
  EnclosedHodograph<T> hodograph;
  Transport<T> transport;
  std::vector<Complex<T>> roots;  ///< those that remain: one of each conjugate pair
};

/// A finished one.
template <class T>
struct Finished {
  Matrix<ComplexPolynomial<T>> z;
  Recipe recipe;
};

class SpanTransport {
 public:
  /// Throws an InputError with the place if the span has a cusp or its envelope is not real.
  SpanTransport(const Tube& tube, std::size_t span, const Budget& budget);

  std::optional<Substitution> substitution() const { return exact_ ? exact_->real.substitution : std::nullopt; }
  long degree() const { return tangent_degree_; }
  /// The unit tangent at x, in floating point.
  Vec3<double> tangent(const Tube& tube, double x) const;
  /// Is the circle at x a single point?
  bool is_pinched(double x) const;
  /// The parameters inside the span at which the circle shrinks to a point and turns inside out.
  std::vector<double> pinches() const;
  /// Real parts of the roots, near which Z may change fast.
  const std::vector<double>& landmarks() const { return landmarks_; }
  bool has_repeated_roots() const { return exact_ && exact_->has_repeated_roots; }

  /// Empty if hardware arithmetic cannot separate the roots.
  std::optional<Unfinished<FastBall>> start_fast() const;
  Unfinished<Ball> start(const Tube& tube, long precision, const Budget& budget) const;

  /// Removes the roots in order, each as its conjugate where `conjugate` has that bit, unless another choice
  /// is needed to keep the degree low. Empty if no pivot can be proved non-zero.
  template <class T>
  std::optional<Finished<T>> finish(const Unfinished<T>& start, const std::vector<bool>& conjugate) const;
  /// The same exact matrix again. Empty if the precision is too low.
  std::optional<Matrix<ComplexPolynomial<Ball>>> repeat(Unfinished<Ball> start, const Recipe& recipe) const;

 private:
  /// Worked out only if the quick search does not find simple roots off the real line.
  struct Exact {
    RealHodograph real;
    /// If f has a root at infinity, the transport runs in y = 1/(x - pole).
    std::optional<Rational> pole;
    SimpleRest rest;
    Polynomial discriminant;  ///< of `real`
    bool has_repeated_roots = false;
  };
  static Exact analyse(const TubeSpan& span, const Budget& budget);
  template <class T>
  Matrix<ComplexPolynomial<T>> in_span_parameter(Transport<T> transport) const;

  std::size_t span_ = 0;
  long tangent_degree_ = 0;
  std::shared_ptr<const Exact> exact_;
  EnclosedHodograph<FastBall> fast_;
  std::optional<std::vector<Complex<FastBall>>> fast_roots_;
  std::vector<double> landmarks_;
};

}  // namespace canal::detail
