// Measuring, copying and comparing text.
#include "libc.h"

static inline bool is_aligned(const void *a, const void *b) { return (((uintptr_t)a | (uintptr_t)b) & 3) == 0; }

// True of every word with a zero byte, and of no other that is ASCII.
static inline bool may_end(uint32_t word) { return (word - 0x01010101) & 0x80808080; }

static inline uint32_t lower_case(uint32_t character) { return character - 'A' < 26 ? character + 32 : character; }

int strcoll(const char *a, const char *b) { return strcmp(a, b); }

int strncmp(const char *a, const char *b, size_t limit) {
  for (; limit; limit--, a++, b++)
    if (*a != *b || !*a) return *a - *b;
  return 0;
}

NOINLINE int strncasecmp(const char *a, const char *b, size_t limit) {
  for (; limit; limit--, a++, b++) {
    int difference = lower_case(*a) - lower_case(*b);
    if (difference || !*a) return difference;
  }
  return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, SIZE_MAX); }

char *strcasestr(const char *text, const char *wanted) {
  for (size_t length = strlen(wanted); strncasecmp(text, wanted, length); text++)
    if (!*text) return NULL;
  return (char *)text;
}

NOINLINE char *strcpy(char *to, const char *from) {
  char *at = to;
  if (is_aligned(to, from))
    for (uint32_t word; !may_end(word = *(const uint32_t *)from); at += 4, from += 4) *(uint32_t *)at = word;
  while ((*at++ = *from++)) {}
  return to;
}

char *strncpy(char *to, const char *from, size_t size) {
  char *at = to, *end = to + size;
  if (is_aligned(to, from)) {
    char *last = to + (size & ~3);
    for (uint32_t word; at != last && !may_end(word = *(const uint32_t *)from); at += 4, from += 4)
      *(uint32_t *)at = word;
  }
  while (at != end && (*at++ = *from++)) {}
  if (at != end) memset(at, 0, end - at);
  return to;
}

NOINLINE size_t strlcpy(char *to, const char *from, size_t size) {
  size_t length = strlen(from);
  if (size) {
    size_t kept = min(length, size - 1);
    memcpy(to, from, kept);
    to[kept] = 0;
  }
  return length;
}

char *strcat(char *to, const char *from) {
  strcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t limit) {
  char *at = to + strlen(to);
  for (; limit && *from; limit--) *at++ = *from++;
  *at = 0;
  return to;
}

size_t strlcat(char *to, const char *from, size_t size) {
  size_t length = strnlen(to, size);
  return length + strlcpy(to + length, from, size - length);
}

char *strlwr(char *text) {
  for (char *at = text; *at; at++) *at = lower_case(*at);
  return text;
}

char *strupr(char *text) {
  for (char *at = text; *at; at++)
    if (*at >= 'a' && *at <= 'z') *at -= 32;
  return text;
}

static NOINLINE char *duplicate(Reent *reent, const char *text, size_t length) {
  char *copy = _malloc_r(reent, length + 1);
  if (!copy) return NULL;
  copy[length] = 0;
  return memcpy(copy, text, length);
}

char *_strdup_r(Reent *reent, const char *text) { return duplicate(reent, text, strlen(text)); }
char *_strndup_r(Reent *reent, const char *text, size_t limit) { return duplicate(reent, text, strnlen(text, limit)); }
char *strdup(const char *text) { return _strdup_r(__getreent(), text); }
char *strndup(const char *text, size_t limit) { return _strndup_r(__getreent(), text, limit); }

void bzero(void *to, size_t size) { memset(to, 0, size); }

void *memccpy(char *to, const char *from, int last, size_t size) {
  while (size--)
    if ((*to++ = *from++) == (char)last) return to;
  return NULL;
}
