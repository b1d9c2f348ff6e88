#include <canal/core/detail/fast_ball.hpp>

#include <canal/core/detail/flint.hpp>

namespace canal::detail {
namespace {

FastBall from_word(unsigned long word) {
  return FastBall::from_double(static_cast<double>(word >> 32) * 0x1p32) +
         FastBall::from_double(static_cast<double>(word & 0xffffffff));
}

}  // namespace

#ifdef __x86_64__
const bool double_word::has_fma = (__builtin_cpu_init(), __builtin_cpu_supports("fma"));
#endif

FastBall::FastBall(const Ball& x) : FastBall(unknown()) {
  if (!(magnitude(x) < 0x1p900)) return;
  const double high = to_double(x);
  const Ball rest = x - Ball::from_double(high, 128);
  const double low = to_double(rest);
  *this = (from_double(high) + from_double(low)).widened(magnitude(rest - Ball::from_double(low, 128)));
}

Ball to_ball(const FastBall& x) {
  if (!x.is_finite()) return Ball(1) / 0;
  Ball result = Ball::from_double(x.hi, 128) + Ball::from_double(x.lo, 128);
  arb_add_error(raw(result), raw(Ball::from_double(x.rad, 64)));
  return result;
}

FastBall to_fast_ball(const long* flint_integer) {
  static_assert(std::is_same_v<fmpz, long> && FLINT_BITS == 64);
  const fmpz n = *flint_integer;
  if (!COEFF_IS_MPZ(n)) {
    const auto high = static_cast<double>(n);
    return {high, static_cast<double>(n - static_cast<long>(high)), 0};
  }
  const auto* big = COEFF_TO_PTR(n);
  const int words = std::abs(big->_mp_size);
  if (words > 14) return FastBall::unknown();
  FastBall sum = from_word(big->_mp_d[words - 1]);
  for (int i = words - 2; i >= 0; --i) sum = sum * FastBall::from_double(0x1p64) + from_word(big->_mp_d[i]);
  return big->_mp_size < 0 ? -sum : sum;
}

}  // namespace canal::detail
