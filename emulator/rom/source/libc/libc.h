// What the ROM's C library shares with the firmware's, which is newlib built with a small reent. The layouts are those
// of firmware's debug information.
#pragma once
#include "rom.h"

enum { ENOMEM = 12, EBADF = 9, EINVAL = 22, ESPIPE = 29, EILSEQ = 138 };

typedef struct File File;
typedef struct Reent Reent;
typedef uintptr_t Lock;
typedef uint16_t WideChar;

typedef struct {
  int count;
  uint32_t value;
} ShiftState;

typedef struct {
  char category_names[7][32];
  int (*wctomb)(Reent *, char *, WideChar, ShiftState *);
  int (*mbtowc)(Reent *, WideChar *, const char *, size_t, ShiftState *);
  int is_cjk;
  const uint8_t *classes;
  // C's struct lconv.
  const char *decimal_point, *other_symbols[9];
  char formats[14];
  alignas(4) char longest_character[2];
  char codeset[32], message_codeset[32];
} Locale;

typedef struct FileBlock {
  struct FileBlock *next;
  int count;
  File *files;
} FileBlock;

typedef struct {
  uint16_t seed48[3], multiplier48[3], addend48;
  uint64_t state;
} Random;

struct Reent {
  int error;
  File *standard[3];
  uint32_t unused_10[2];
  int has_streams;
  uint32_t unused_1c;
  const Locale *locale;
  uint32_t unused_24;
  void (*clean_up)(Reent *);
  uint32_t unused_2c[3];
  Random *random;
  uint32_t unused_3c[39];
  FileBlock files;
};
static_assert(offsetof(Reent, files) == 0xd8 && sizeof(Locale) == 0x16c);

typedef struct {
  uint32_t unused_00;
  uint32_t mode;
  uint32_t unused_08[13];
} FileStatus;

static inline bool is_character_device(const FileStatus *status) { return (status->mode & 0170000) == 0020000; }

// Bits of _ctype_.
enum { UPPER = 1, LOWER = 2, DIGIT = 4, SPACE = 8, PUNCTUATION = 16, CONTROL = 32, HEX_LETTER = 64, BLANK = 128 };

extern const uint8_t _ctype_[257];
extern Reent *_global_impure_ptr;

// The firmware serves these, through its table.
Reent *__getreent(void);
void *_malloc_r(Reent *, size_t size);
void *_realloc_r(Reent *, void *block, size_t size);
void *_calloc_r(Reent *, size_t count, size_t size);
void _free_r(Reent *, void *block);
[[noreturn]] void abort(void);
int _fstat_r(Reent *, int descriptor, FileStatus *status);
void *_sbrk_r(Reent *, ptrdiff_t change);
int _open_r(Reent *, const char *path, int flags, int mode);
int _close_r(Reent *, int descriptor);
int _read_r(Reent *, int descriptor, void *data, int size);
int _write_r(Reent *, int descriptor, const void *data, int size);
int _lseek_r(Reent *, int descriptor, int offset, int whence);
void _lock_init_recursive(Lock *);
void _lock_close_recursive(Lock *);
void _lock_acquire_recursive(Lock *);
void _lock_release_recursive(Lock *);

void *memchr(const void *data, int byte, size_t size);
void *memmove(void *to, const void *from, size_t size);
size_t strnlen(const char *text, size_t limit);
char *strchr(const char *text, int character);
int strcmp(const char *a, const char *b);
int _isatty_r(Reent *, int descriptor);
int _wcrtomb_r(Reent *, char *bytes, WideChar character, ShiftState *);
