// ets_printf, with the limits that firmware meets on a chip: no floats, no precision, and 64 bits only for %lld.
#include "arguments.h"
#include "system.h"

typedef void (*Putc)(char);

Putc _putc1, _putc2;
void (*ets_printf_lock)(void), (*ets_printf_unlock)(void);

void ets_write_char_uart(char c) {
  if (c == '\n') uart_tx_one_char('\r');
  if (c != '\r') uart_tx_one_char(c);
}

void ets_write_char(char c) {
  if (_putc1) _putc1(c);
  if (_putc2) _putc2(c);
}

void ets_install_putc1(Putc putc) { _putc1 = putc; }
void ets_install_putc2(Putc putc) { _putc2 = putc; }
void ets_install_uart_printf(void) { _putc1 = ets_write_char_uart; }

void ets_install_lock(void (*lock)(void), void (*unlock)(void)) {
  ets_printf_lock = lock;
  ets_printf_unlock = unlock;
}

// Writes the digits and a NUL. Returns how many digits.
int _cvt(uint64_t value, char *text, uint32_t radix, const char *digits) {
  char reversed[64];
  int length = 0;
  for (; value >> 32; value /= radix) reversed[length++] = digits[value % radix];
  for (uint32_t rest = value; rest || !length; rest /= radix) reversed[length++] = digits[rest % radix];
  for (int index = 0; index < length; index++) text[index] = reversed[length - 1 - index];
  text[length] = 0;
  return length;
}

typedef struct {
  Putc putc;
  int count;
  // What the last field left of its length. It pads a conversion that has no text of its own, such as %%.
  int length;
  int width;
  char fill, sign;
  bool is_left;
} Output;

NOINLINE static void repeat(Output *out, char c, int times) {
  for (; times > 0; times--, out->count++) out->putc(c);
}

NOINLINE static void put_field(Output *out, const char *text) {
  int padding = out->width - out->length - (out->sign != 0);
  bool sign_is_first = out->fill == '0';
  if (out->sign && sign_is_first) repeat(out, out->sign, 1);
  if (!out->is_left) repeat(out, out->fill, padding);
  if (out->sign && !sign_is_first) repeat(out, out->sign, 1);
  for (; out->length-- > 0; out->count++) out->putc(*text++);
  if (out->is_left) repeat(out, ' ', padding);
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Reads the flags and the width, and returns what follows them.
NOINLINE static const char *read_layout(Output *out, const char *format) {
  out->is_left = *format == '-';
  format += out->is_left;
  out->fill = *format == '0' ? '0' : ' ';
  out->sign = 0;
  for (out->width = 0; is_digit(*format); format++) out->width = out->width * 10 + *format - '0';
  if (*format != '.') return format;
  out->fill = '0';
  while (is_digit(*++format)) {}
  return format;
}

NOINLINE static void put_number(Output *out, char conversion, uint64_t value) {
  char text[24];
  bool is_signed = (conversion | 0x20) == 'd';
  if (is_signed && (int64_t)value < 0) out->sign = '-', value = -value;
  if (conversion == 'p') {
    out->putc('0');
    out->putc('x');
    out->fill = '0', out->width = 8;
  }
  uint32_t radix = is_signed || (conversion | 0x20) == 'u' ? 10 : 16;
  out->length = _cvt(is_signed ? value : (uint32_t)value, text, radix,
                     conversion == 'X' ? "0123456789ABCDEF" : "0123456789abcdef");
  put_field(out, text);
}

// A 64-bit argument starts at an even word.
static int64_t next_doubleword(Arguments *arguments) {
  if (arguments->offset % 8) next_word(arguments);
  uint32_t low = next_word(arguments);
  return (uint64_t)next_word(arguments) << 32 | low;
}

static int format_to(Putc putc, const char *format, Arguments *arguments) {
  Output out = {putc};
  for (char c; (c = *format++);) {
    if (c != '%') {
      putc(c);
      out.count++;
      continue;
    }
    format = read_layout(&out, format);
    int longs = 0;
    for (; *format == 'l' && longs < 2; format++) longs++;
    switch (c = *format++) {
      case 'd':
      case 'D':
      case 'u':
      case 'U':
      case 'x':
      case 'X':
      case 'p': put_number(&out, c, longs == 2 ? next_doubleword(arguments) : (int32_t)next_word(arguments)); break;
      case 's':
      case 'S':
        const char *text = (const char *)next_word(arguments) ?: "<null>";
        out.length = strlen(text);
        put_field(&out, text);
        break;
      case 'c':
      case 'C': repeat(&out, next_word(arguments), 1); break;
      case 0: repeat(&out, '%', 1); return out.count;
      default:
        putc('%');
        if (c != '%') putc(c), out.count += 2;
        put_field(&out, "");
    }
  }
  return out.count;
}

// The last three are a va_list.
int ets_vprintf(Putc putc, const char *format, const char *stack, const char *registers, int offset) {
  return format_to(putc, format, &(Arguments){.stack = stack, .registers = registers, .offset = offset});
}

int ets_printf(const char *format, ...) {
  if (!_putc1 && !_putc2) return 0;
  Arguments arguments;
  START_ARGUMENTS(arguments);
  if (ets_printf_lock) ets_printf_lock();
  int count = format_to(ets_write_char, format, &arguments);
  if (ets_printf_unlock) ets_printf_unlock();
  return count;
}
