#pragma once
// The one header that includes FLINT and knows how its versions differ. No public header includes it.

#include <canal/core/ball.hpp>
#include <canal/core/integer.hpp>
#include <canal/core/rational.hpp>

#include <cmath>
#include <cstdio>
#include <string>

// clang-format off
#include <gmp.h>
#include <mpfr.h>
#include <flint/flint.h>
#include <flint/ulong_extras.h>
#include <flint/nmod_vec.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/fmpz_factor.h>
#include <flint/fmpq.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#if __FLINT_RELEASE >= 30000
#include <flint/nmod.h>
#include <flint/acb.h>
#include <flint/acb_poly.h>
#include <flint/arb_poly.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/nf_elem.h>
#include <flint/qqbar.h>
#else
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#include <antic/nf_elem.h>
namespace canal::detail {
/// Calcium 0.4 assigns void* without a cast, which C++ forbids.
struct AnyPointer {
  void* pointer;
  template <class T> operator T*() const { return static_cast<T*>(pointer); }
};
}  // namespace canal::detail
#define flint_malloc(n) (canal::detail::AnyPointer{(flint_malloc)(n)})
#define flint_realloc(p, n) (canal::detail::AnyPointer{(flint_realloc)(p, n)})
#include <calcium/qqbar.h>
#undef flint_malloc
#undef flint_realloc
#endif
// clang-format on

namespace canal::detail {

struct Access {
  template <class Struct, class Value>
  static Struct* open(Value& x) {
    static_assert(sizeof(Struct) == sizeof(x.storage_));
    return reinterpret_cast<Struct*>(x.storage_.bytes);
  }
};

/// The FLINT struct inside a value.
inline fmpz* raw(Integer& x) { return Access::open<fmpz>(x); }
inline const fmpz* raw(const Integer& x) { return Access::open<const fmpz>(x); }
inline fmpq* raw(Rational& x) { return Access::open<fmpq>(x); }
inline const fmpq* raw(const Rational& x) { return Access::open<const fmpq>(x); }
inline arb_struct* raw(Ball& x) { return Access::open<arb_struct>(x); }
inline const arb_struct* raw(const Ball& x) { return Access::open<const arb_struct>(x); }

/// Owns a FLINT struct, and converts to the pointer that FLINT's functions take. Moving swaps.
template <class Struct, void (*Init)(Struct*), void (*Clear)(Struct*)>
class Scoped {
 public:
  Scoped() { Init(&value_); }
  Scoped(Scoped&& other) noexcept : Scoped() { std::swap(value_, other.value_); }
  Scoped& operator=(Scoped&& other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Scoped() { Clear(&value_); }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_;
};

// FLINT's inline functions have internal linkage, so they cannot be template arguments themselves.
#define CANAL_SCOPED(Name, type)                                  \
  inline void init_##type(type##_struct* x) { type##_init(x); }   \
  inline void clear_##type(type##_struct* x) { type##_clear(x); } \
  using Name = Scoped<type##_struct, init_##type, clear_##type>  // NOLINT(bugprone-macro-parentheses)
CANAL_SCOPED(FmpzPoly, fmpz_poly);
CANAL_SCOPED(FmpqPoly, fmpq_poly);
CANAL_SCOPED(FmpzPolyFactor, fmpz_poly_factor);
CANAL_SCOPED(FmpzFactor, fmpz_factor);
CANAL_SCOPED(Arf, arf);
CANAL_SCOPED(Acb, acb);
CANAL_SCOPED(ArbPoly, arb_poly);
CANAL_SCOPED(AcbPoly, acb_poly);
CANAL_SCOPED(Qqbar, qqbar);
#undef CANAL_SCOPED

/// A matrix of rationals.
class FmpqMatrix {
 public:
  FmpqMatrix(long rows, long columns) { fmpq_mat_init(&value_, rows, columns); }
  FmpqMatrix(const FmpqMatrix&) = delete;
  FmpqMatrix& operator=(const FmpqMatrix&) = delete;
  ~FmpqMatrix() { fmpq_mat_clear(&value_); }

  operator fmpq_mat_struct*() { return &value_; }
  fmpq* operator()(long row, long column) { return fmpq_mat_entry(&value_, row, column); }

 private:
  fmpq_mat_struct value_;
};

/// Copies and frees a string that FLINT allocated.
inline std::string take_string(char* text) {
  std::string copy(text);
  flint_free(text);
  return copy;
}

}  // namespace canal::detail
