// Signed arithmetic that aborts on overflow, for -ftrapv.
#include "rom.h"

[[noreturn]] void abort(void);

#define CHECKED(name, type, operation)                            \
  type name(type a, type b) {                                     \
    type result;                                                  \
    if (__builtin_##operation##_overflow(a, b, &result)) abort(); \
    return result;                                                \
  }

CHECKED(__addvsi3, int32_t, add)
CHECKED(__subvsi3, int32_t, sub)
CHECKED(__mulvsi3, int32_t, mul)
CHECKED(__addvdi3, int64_t, add)
CHECKED(__subvdi3, int64_t, sub)
CHECKED(__mulvdi3, int64_t, mul)

int32_t __negvsi2(int32_t value) { return __subvsi3(0, value); }
int64_t __negvdi2(int64_t value) { return __subvdi3(0, value); }
int32_t __absvsi2(int32_t value) { return value < 0 ? __negvsi2(value) : value; }
int64_t __absvdi2(int64_t value) { return value < 0 ? __negvdi2(value) : value; }
