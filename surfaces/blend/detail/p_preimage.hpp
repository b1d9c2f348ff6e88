#pragma once
// The preimage w of a P-curve w^2 that starts at 1, in doubles or exact numbers. It is the cubic or the
// quadratic biarc through the square roots of the data. [Bizzarri 2014, (5.47) and (5.51)]

#include <canal/algebra/polynomial_over.hpp>
#include <canal/core/complex.hpp>

#include <cmath>
#include <optional>

namespace canal::detail::ringing {

/// Values and derivatives at 0 and 1.
template <class T>
struct EndValues {
  T start, start_slope, end, end_slope;

  PolynomialOver<T> cubic() const {
    const T step = end - start, slopes = start_slope + end_slope;
    return {{start, start_slope, T(3) * step - slopes - start_slope, slopes - T(2) * step}};
  }

  /// The cubic, or with a join the two quadratics in the same t.
  std::vector<PolynomialOver<T>> arcs(const std::optional<T>& join) const {
    if (!join) return {cubic()};
    const T rest = T(1) - *join, middle = T(2) * (end - start) - *join * start_slope - rest * end_slope;
    const T last = (end_slope - middle) / (T(2) * rest);
    return {{{start, start_slope, (middle - start_slope) / (T(2) * *join)}},
            {{end - end_slope + last, end_slope - T(2) * last, last}}};
  }
};

/// The numbers re + im sqrt(-stretch). They keep a plane rational whose two axes differ in length.
template <class T>
struct StretchedPlane {
  T stretch;

  T norm(const Complex<T>& z) const { return z.re * z.re + stretch * z.im * z.im; }
  Complex<T> times(const Complex<T>& z, const Complex<T>& w) const {
    return {z.re * w.re - stretch * z.im * w.im, z.re * w.im + z.im * w.re};
  }

  /// A root whose real part is not negative, of factor * z for some positive factor. Unlike the root of z
  /// itself, it needs one real square root only.
  struct Root {
    Complex<T> value;
    T factor;
  };
  Root root_of_multiple(const Complex<T>& z) const {
    using std::sqrt;
    const T size = sqrt(norm(z));
    if (z.re > T(0)) return {{size + z.re, z.im}, T(2) * (size + z.re)};
    const T side(z.im < T(0) ? -1 : 1);
    return {{side * stretch * z.im, side * (size - z.re)}, T(2) * stretch * (size - z.re)};
  }

  /// The arcs of w for a curve that starts at 1. It ends at root^2, with the same x'/x as the data there.
  std::vector<Complex<PolynomialOver<T>>> preimage(const EndValues<Complex<T>>& x, const Complex<T>& root,
                                                   const std::optional<T>& join) const {
    const Complex<T> first = x.start_slope / T(2);
    const Complex<T> last = times(root, times(x.end_slope, conj(x.end)) / (T(2) * norm(x.end)));
    const auto re = EndValues<T>{T(1), first.re, root.re, last.re}.arcs(join);
    const auto im = EndValues<T>{T(0), first.im, root.im, last.im}.arcs(join);
    std::vector<Complex<PolynomialOver<T>>> result(re.size());
    for (std::size_t i = 0; i < re.size(); ++i) result[i] = {re[i], im[i]};
    return result;
  }
};

}  // namespace canal::detail::ringing
