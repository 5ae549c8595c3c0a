// Looking for bytes and text, and cutting text into tokens.
#include "libc.h"

void *memrchr(const char *data, int byte, size_t size) {
  while (size--)
    if (data[size] == (char)byte) return (void *)(data + size);
  return NULL;
}

char *strrchr(const char *text, int character) {
  const char *last = NULL;
  do {
    if (*text == (char)character) last = text;
  } while (*text++);
  return (char *)last;
}

char *strstr(const char *text, const char *wanted) {
  char first = *wanted;
  if (!first) return (char *)text;
  for (; *text; text++) {
    if (*text != first) continue;
    size_t matched = 1;
    while (wanted[matched] && wanted[matched] == text[matched]) matched++;
    if (!wanted[matched]) return (char *)text;
  }
  return NULL;
}

static inline bool is_among(char character, const char *set) {
  for (; *set; set++)
    if (*set == character) return true;
  return false;
}

NOINLINE size_t strspn(const char *text, const char *set) {
  size_t length = 0;
  while (is_among(text[length], set)) length++;
  return length;
}

NOINLINE size_t strcspn(const char *text, const char *set) {
  size_t length = 0;
  while (text[length] && !is_among(text[length], set)) length++;
  return length;
}

NOINLINE char *__strtok_r(char *text, const char *separators, char **rest, int skips_empty_tokens) {
  if (!text && !(text = *rest)) return NULL;
  if (skips_empty_tokens) text += strspn(text, separators);
  if (!*text) return *rest = NULL;
  char *end = text + strcspn(text, separators);
  *rest = *end ? end + 1 : NULL;
  *end = 0;
  return text;
}

char *strtok_r(char *text, const char *separators, char **rest) { return __strtok_r(text, separators, rest, true); }
char *strsep(char **rest, const char *separators) { return __strtok_r(*rest, separators, rest, false); }
