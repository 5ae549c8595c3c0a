// Powers and complex numbers, for the type that `Real` names. Complex arithmetic takes the care over infinities that
// Annex G of the C standard asks for. The operands are a + bi and c + di.
#include "rom.h"

#pragma STDC FP_CONTRACT OFF

// A vector is returned in registers, as GCC returns a complex number.
typedef Real Complex __attribute__((vector_size(2 * sizeof(Real))));

#define INFINITY ((Real)__builtin_inf())
#define HIGH_WORD(value) ((union { Real real; int32_t words[2]; }){value}.words[sizeof(Real) / 4 - 1])

static inline bool is_nan(Real value) { return value != value; }
static NOINLINE bool is_infinite(Real value) { return value == INFINITY || value == -INFINITY; }
static NOINLINE bool is_finite(Real value) { return value - value == 0; }
static inline Real magnitude(Real value) { return __builtin_elementwise_abs(value); }
static inline bool is_lost(Complex value) { return is_nan(value[0]) && is_nan(value[1]); }

// Where an infinite operand points: each part becomes a one or a zero.
static NOINLINE Real direction(Real part) {
  Real size = is_infinite(part) ? 1 : 0;
  return HIGH_WORD(part) < 0 ? -size : size;
}

static NOINLINE Complex product(Real a, Real b, Real c, Real d) { return (Complex){a * c - b * d, a * d + b * c}; }
static NOINLINE Complex scaled(Real factor, Complex value) { return (Complex){factor * value[0], factor * value[1]}; }

static NOINLINE Real repaired(Real part, Real other) {
  return is_infinite(part) || is_infinite(other) || is_nan(part) ? direction(part) : part;
}

static NOINLINE Complex recover_product(const Real parts[4], Complex lost) {
  bool has_infinity = false;
  for (int index = 0; index < 4; index++)
    has_infinity |= is_infinite(parts[index]) || is_infinite(parts[index / 2] * parts[2 + index % 2]);
  if (!has_infinity) return lost;
  Real usable[4];
  for (int index = 0; index < 4; index++) usable[index] = repaired(parts[index], parts[index ^ 1]);
  return scaled(INFINITY, product(usable[0], usable[1], usable[2], usable[3]));
}

Complex MULTIPLY(Real a, Real b, Real c, Real d) {
  Complex result = product(a, b, c, d);
  return is_lost(result) ? recover_product((Real[]){a, b, c, d}, result) : result;
}

static NOINLINE Complex recover_quotient(Real a, Real b, Real c, Real d, Complex lost) {
  if (c == 0 && d == 0) return scaled(HIGH_WORD(c) < 0 ? -INFINITY : INFINITY, (Complex){a, b});
  if ((is_infinite(a) || is_infinite(b)) && is_finite(c) && is_finite(d))
    return scaled(INFINITY, product(direction(a), direction(b), c, -d));
  if ((is_infinite(c) || is_infinite(d)) && is_finite(a) && is_finite(b))
    return scaled(0, product(a, b, direction(c), -direction(d)));
  return lost;
}

// Smith's method, which avoids the overflow of c * c + d * d. It needs c to be the larger.
static NOINLINE Complex quotient(Real a, Real b, Real c, Real d, bool is_swapped) {
  Real ratio = d / c, divisor = d * ratio + c, cross = a * ratio;
  return (Complex){(b * ratio + a) / divisor, (is_swapped ? cross - b : b - cross) / divisor};
}

Complex DIVIDE(Real a, Real b, Real c, Real d) {
  Complex result = magnitude(c) < magnitude(d) ? quotient(b, a, d, c, true) : quotient(a, b, c, d, false);
  return is_lost(result) ? recover_quotient(a, b, c, d, result) : result;
}

// Clang takes floating point to be cheap, and would work out both sides of a choice.
static inline Real only_here(Real value) {
  __asm__ volatile("");
  return value;
}

// By repeated squaring, from the lowest bit of the exponent up.
Real POWER(Real base, int exponent) {
  Real result = exponent & 1 ? base : 1;
  for (uint32_t bits = exponent < 0 ? -exponent : exponent; bits >>= 1;) {
    base *= base;
    if (bits & 1) result = only_here(result) * base;
  }
  return exponent < 0 ? 1 / only_here(result) : result;
}
