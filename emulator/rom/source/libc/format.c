// fprintf in newlib's "nano" dialect: no long long, no hh, j, t or z, and no numbered arguments. A conversion that it
// does not know prints its letter. The firmware formats floating point, with the structure and the function given it.
#include "arguments.h"
#include "stream.h"

// In the order of their characters in FLAG_LETTERS, and then in SIZE_LETTERS.
enum { ALTERNATE = 0x1, LEFT = 0x2, ZERO_PADDED = 0x4, PLUS = 0x8, SPACE_SIGN = 0x10 };
enum { HEX_PREFIX = 0x20, SHORT = 0x40, LONG = 0x80 };
static const char FLAG_LETTERS[] = "#-0+ ", SIZE_LETTERS[] = "hlL";

typedef struct {
  int flags;
  int precision;
  int least_digits;
  int width;
  // Of the text, without sign, prefix or padding.
  int size;
  // By the whole call so far.
  int written;
  char letter, blank, zero;
  char digits[40];
  // A sign, and room for "0x".
  char prefix[3];
  uint64_t for_floating_point[3];
} Conversion;
static_assert(sizeof(Conversion) == 0x60);

typedef int Put(Reent *, File *, const char *text, size_t size);

int _printf_float(Reent *, Conversion *, File *, Put *, Arguments *);

static NOINLINE int pad(Reent *reent, File *file, Put *put, const char *filler, int count) {
  for (; count > 0; count--)
    if (put(reent, file, filler, 1) == EOF) return EOF;
  return 0;
}

// Prints all that comes before the text, and gives the length of the field without its padding.
NOINLINE int _printf_common(Reent *reent, Conversion *conversion, int *length, File *file, Put *put) {
  int flags = conversion->flags, prefix_size = conversion->prefix[0] != 0;
  if (flags & HEX_PREFIX) {
    conversion->prefix[prefix_size++] = '0';
    conversion->prefix[prefix_size++] = conversion->letter;
  }
  int zeros = conversion->least_digits - conversion->size;
  if (zeros < 0) zeros = 0;
  *length = prefix_size + zeros + conversion->size;
  int spare = conversion->width - *length;
  if (spare > 0 && !(flags & LEFT)) {
    if (flags & ZERO_PADDED) zeros += spare;
    else if (pad(reent, file, put, &conversion->blank, spare)) return EOF;
  }
  if (put(reent, file, conversion->prefix, prefix_size) == EOF) return EOF;
  return zeros ? pad(reent, file, put, &conversion->zero, zeros) : 0;
}

// Leaves the digits at the end of the conversion's buffer, and returns the first.
static inline char *format_integer(Conversion *conversion, uint32_t value) {
  char letter = conversion->letter, *end = conversion->digits + sizeof conversion->digits, *at = end;
  bool is_signed = letter == 'd' || letter == 'i';
  uint32_t base = is_signed || letter == 'u' ? 10 : letter == 'o' ? 8 : 16;
  if (conversion->flags & SHORT) value = is_signed ? (int16_t)value : (uint16_t)value;
  if (!is_signed) conversion->prefix[0] = 0;
  else if ((int)value < 0) conversion->prefix[0] = '-', value = -value;
  if (letter == 'p') conversion->letter = 'x', conversion->flags |= ALTERNATE;
  if (base == 16 && value && conversion->flags & ALTERNATE) conversion->flags |= HEX_PREFIX;
  if (conversion->precision >= 0) conversion->flags &= ~ZERO_PADDED;
  conversion->least_digits = conversion->precision;

  const char *digits = letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
  if (value || conversion->precision) {
    do *--at = digits[value % base];
    while (value /= base);
  }
  if (base == 8 && conversion->flags & ALTERNATE && conversion->precision <= end - at) *--at = '0';
  conversion->size = end - at;
  return at;
}

// Prints any conversion but floating point, and returns its length.
NOINLINE int _printf_i(Reent *reent, Conversion *conversion, File *file, Put *put, Arguments *arguments) {
  char *text = conversion->digits;
  switch (conversion->letter) {
    case 'd': case 'i': case 'u': case 'o': case 'x': case 'X': case 'p':
      text = format_integer(conversion, next_word(arguments));
      break;
    case 'n':
      if (conversion->flags & SHORT) *(short *)next_word(arguments) = conversion->written;
      else *(int *)next_word(arguments) = conversion->written;
      [[fallthrough]];
    case 0:
      conversion->size = 0;
      break;
    case 's':
      text = (char *)next_word(arguments);
      conversion->size = strnlen(text, conversion->precision);
      conversion->prefix[0] = 0;
      break;
    default:
      *text = conversion->letter == 'c' ? next_word(arguments) : conversion->letter;
      conversion->size = 1;
      conversion->prefix[0] = 0;
  }
  int length;
  if (_printf_common(reent, conversion, &length, file, put)) return EOF;
  if (put(reent, file, text, conversion->size) == EOF) return EOF;
  if (conversion->width <= length) return length;
  if (conversion->flags & LEFT && pad(reent, file, put, &conversion->blank, conversion->width - length)) return EOF;
  return conversion->width;
}

static inline int read_number(const char **format, Arguments *arguments) {
  if (**format == '*') return ++*format, next_word(arguments);
  int number = 0;
  for (; **format >= '0' && **format <= '9'; ++*format) number = number * 10 + **format - '0';
  return number;
}

// Reads from after the percent sign up to the conversion's letter.
static NOINLINE const char *parse(const char *format, Conversion *conversion, Arguments *arguments) {
  int flags = 0;
  for (const char *found; *format <= '0' && (found = memchr(FLAG_LETTERS, *format, 5)); format++)
    flags |= 1 << (found - FLAG_LETTERS);
  conversion->prefix[0] = flags & PLUS ? '+' : flags & SPACE_SIGN ? ' ' : 0;
  conversion->width = read_number(&format, arguments);
  if (conversion->width < 0) conversion->width = -conversion->width, flags |= LEFT;
  int precision = *format == '.' ? (format++, read_number(&format, arguments)) : -1;
  conversion->precision = precision < 0 ? -1 : precision;
  conversion->least_digits = 0;
  const char *size = memchr(SIZE_LETTERS, *format, 3);
  if (size) flags |= SHORT << (size - SIZE_LETTERS), format++;
  conversion->flags = flags;
  conversion->letter = *format;
  return format;
}

static NOINLINE int print(Reent *reent, File *file, const char *format, Arguments *arguments) {
  file = real_stream(reent, file);
  lock_stream(file);
  if (!prepare_to_write(reent, file)) return unlock_stream(file), EOF;
  Conversion conversion;
  conversion.written = 0;
  conversion.blank = ' ';
  conversion.zero = '0';
  while (*format) {
    const char *end = format;
    int length;
    if (*format == '%') {
      end = parse(format + 1, &conversion, arguments);
      char lower_case = *end | 32;
      auto convert = lower_case >= 'e' && lower_case <= 'g' ? _printf_float : _printf_i;
      length = convert(reent, &conversion, file, __sfputs_r, arguments);
      if (*end) end++;
    } else {
      while (*end && *end != '%') end++;
      length = __sfputs_r(reent, file, format, end - format) ?: end - format;
    }
    if (length == EOF) break;
    conversion.written += length;
    format = end;
  }
  unlock_stream(file);
  return file->flags & FAILED ? EOF : conversion.written;
}

// The last three parameters of these two are a va_list.
int _vfprintf_r(Reent *reent, File *file, const char *format, char *stack, char *registers, int offset) {
  return print(reent, file, format, &(Arguments){.stack = stack, .registers = registers, .offset = offset});
}

int vfprintf(File *file, const char *format, char *stack, char *registers, int offset) {
  return print(__getreent(), file, format, &(Arguments){.stack = stack, .registers = registers, .offset = offset});
}

int _fprintf_r(Reent *reent, File *file, const char *format, ...) {
  Arguments arguments;
  START_ARGUMENTS(arguments);
  return print(reent, file, format, &arguments);
}

NOINLINE int fprintf(File *file, const char *format, ...) {
  Arguments arguments;
  START_ARGUMENTS(arguments);
  return print(__getreent(), file, format, &arguments);
}

NOINLINE void __assert_func(const char *path, int line, const char *function, const char *condition) {
  fprintf(__getreent()->standard[2], "assertion \"%s\" failed: file \"%s\", line %d%s%s\n", condition, path, line,
          function ? ", function: " : "", function ?: "");
  abort();
}

void __assert(const char *path, int line, const char *condition) { __assert_func(path, line, NULL, condition); }
