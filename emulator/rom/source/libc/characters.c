// The "C" locale, which is the only one, and its characters.
#include "libc.h"

// Indexed by the character plus one, so that EOF has a place.
#define FROM(first, last) [first + 1 ... last + 1]
const uint8_t _ctype_[257] = {
    FROM(0, 8) = CONTROL,
    FROM('\t', '\r') = CONTROL | SPACE,
    FROM(14, 31) = CONTROL,
    FROM(' ', ' ') = SPACE | BLANK,
    FROM('!', '/') = PUNCTUATION,
    FROM('0', '9') = DIGIT,
    FROM(':', '@') = PUNCTUATION,
    FROM('A', 'F') = UPPER | HEX_LETTER,
    FROM('G', 'Z') = UPPER,
    FROM('[', '`') = PUNCTUATION,
    FROM('a', 'f') = LOWER | HEX_LETTER,
    FROM('g', 'z') = LOWER,
    FROM('{', '~') = PUNCTUATION,
    FROM(127, 127) = CONTROL,
};

static inline int classes(int character) { return _ctype_[character + 1]; }

int isalnum(int character) { return classes(character) & (UPPER | LOWER | DIGIT); }
int isalpha(int character) { return classes(character) & (UPPER | LOWER); }
int isblank(int character) { return character == ' ' || character == '\t'; }
int iscntrl(int character) { return classes(character) & CONTROL; }
int isdigit(int character) { return classes(character) & DIGIT; }
int isgraph(int character) { return classes(character) & (UPPER | LOWER | DIGIT | PUNCTUATION); }
int isprint(int character) { return classes(character) & (UPPER | LOWER | DIGIT | PUNCTUATION | BLANK); }
int ispunct(int character) { return classes(character) & PUNCTUATION; }
int isspace(int character) { return classes(character) & SPACE; }
int islower(int character) { return character >= 'a' && character <= 'z'; }
int isupper(int character) { return character >= 'A' && character <= 'Z'; }
int isascii(int character) { return character >= 0 && character < 128; }
int toascii(int character) { return character & 127; }
int tolower(int character) { return isupper(character) ? character + 32 : character; }
int toupper(int character) { return islower(character) ? character - 32 : character; }

int __ascii_wctomb(Reent *reent, char *byte, WideChar character, ShiftState *) {
  if (!byte) return 0;
  if (character > 0xff) {
    reent->error = EILSEQ;
    return -1;
  }
  *byte = character;
  return 1;
}

int __ascii_mbtowc(Reent *, WideChar *character, const char *bytes, size_t size, ShiftState *) {
  if (!bytes) return 0;
  if (!size) return -2;
  if (character) *character = *bytes;
  return *bytes != 0;
}

const Locale __default_global_locale = {
    .category_names = {[0 ... 6] = "C"},
    .wctomb = __ascii_wctomb,
    .mbtowc = __ascii_mbtowc,
    .classes = _ctype_,
    .decimal_point = ".",
    .other_symbols = {[0 ... 8] = ""},
    .formats = {[0 ... 13] = 0xff},
    .longest_character = {1},
    .codeset = "ASCII",
    .message_codeset = "ASCII",
};
const Locale *__global_locale_ptr = &__default_global_locale;
char *_PathLocale;

static NOINLINE const Locale *current_locale(void) { return __getreent()->locale ?: __global_locale_ptr; }

const uint8_t *__locale_ctype_ptr_l(const Locale *locale) { return locale->classes; }
const uint8_t *__locale_ctype_ptr(void) { return current_locale()->classes; }
int __locale_mb_cur_max(void) { return current_locale()->longest_character[0]; }

NOINLINE const char *_setlocale_r(Reent *, int, const char *name) {
  return !name || !*name || !strcmp(name, "C") || !strcmp(name, "POSIX") ? "C" : NULL;
}

const char *setlocale(int category, const char *name) { return _setlocale_r(NULL, category, name); }

int _mbtowc_r(Reent *reent, WideChar *character, const char *bytes, size_t size, ShiftState *state) {
  return current_locale()->mbtowc(reent, character, bytes, size, state);
}

NOINLINE int _wctomb_r(Reent *reent, char *bytes, WideChar character, ShiftState *state) {
  return current_locale()->wctomb(reent, bytes, character, state);
}

int _wcrtomb_r(Reent *reent, char *bytes, WideChar character, ShiftState *state) {
  char discarded[10];
  int length = _wctomb_r(reent, bytes ?: discarded, bytes ? character : 0, state);
  if (length == -1) {
    if (state) state->count = 0;
    reent->error = EILSEQ;
  }
  return length;
}

int wcrtomb(char *bytes, WideChar character, ShiftState *state) {
  return _wcrtomb_r(__getreent(), bytes, character, state);
}
