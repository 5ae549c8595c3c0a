// Turning a block's symbols into bytes, and the entries for decompression.
#include "inflate.h"

static inline uint32_t least_length(uint32_t symbol) {
  if (symbol == LAST_LENGTH_SYMBOL) return LONGEST_MATCH;
  return SHORTEST_MATCH + least_value(symbol - FIRST_LENGTH_SYMBOL, LENGTH_PRECISION);
}

static inline Status take_symbol(Inflater *inflater, uint32_t symbol) {
  inflater->symbol = symbol;
  if (symbol == END_OF_BLOCK) return end_block(inflater);
  return symbol > LAST_LENGTH_SYMBOL ? FAILED : go_to(inflater, symbol < END_OF_BLOCK ? LITERAL : LENGTH_BITS);
}

// The output buffer is the window too, and a match may start near its end and wrap round.
static NOINLINE Status copy_match(Inflater *inflater) {
  uint8_t *out = inflater->out, *start = inflater->out_start;
  uint32_t from = out - start - inflater->distance, mask = inflater->window_mask;
  if (inflater->distance > (size_t)(out - start) && inflater->flags & NON_WRAPPING_OUTPUT) return FAILED;
  uint32_t count = min(inflater->remaining, inflater->out_end - out);
  for (uint8_t *end = inflater->out = out + count; out != end; out++) *out = start[from++ & mask];
  return (inflater->remaining -= count) ? HAS_MORE_OUTPUT : go_to(inflater, SYMBOL);
}

// Most of the work is done here, while neither buffer can run out within a match. It leaves the rest to the stages.
static NOINLINE void expand_quickly(Inflater *inflater) {
  enum { MOST_BYTES_PER_MATCH = 8 };
  const uint8_t *in = inflater->in, *last_in = inflater->in_end - MOST_BYTES_PER_MATCH;
  uint8_t *out = inflater->out, *last_out = inflater->out_end - LONGEST_MATCH;
  uint32_t bits = inflater->bits, count = inflater->bit_count;
#define FILL() if (count < 16) bits |= (in[0] | in[1] << 8) << count, in += 2, count += 16
#define LOOK_UP(code) (inflater->code.quick[bits % (1 << QUICK_BITS)] ?: find_long_code(&inflater->code, bits))
#define DROP(width) (bits >>= (width), count -= (width))
  while (in <= last_in && out <= last_out) {
    FILL();
    uint32_t entry = LOOK_UP(literals), symbol = entry >> SYMBOL_SHIFT;
    if (!entry || symbol == END_OF_BLOCK || symbol > LAST_LENGTH_SYMBOL) break;
    DROP(entry & LENGTH_FIELD);
    if (symbol < END_OF_BLOCK) {
      *out++ = symbol;
      continue;
    }
    FILL();
    uint32_t width = length_bits(symbol), length = least_length(symbol) + (bits & ((1 << width) - 1));
    DROP(width);
    FILL();
    entry = LOOK_UP(distances), symbol = entry >> SYMBOL_SHIFT;
    if (!entry || symbol > LAST_DISTANCE_SYMBOL) {
      inflater->stage = BROKEN;
      break;
    }
    DROP(entry & LENGTH_FIELD);
    FILL();
    width = extra_bits(symbol, DISTANCE_PRECISION);
    uint32_t distance = 1 + least_value(symbol, DISTANCE_PRECISION) + (bits & ((1 << width) - 1));
    DROP(width);
    if (distance > (size_t)(out - inflater->out_start)) {
      inflater->remaining = length;
      inflater->distance = distance;
      inflater->stage = MATCH;
      break;
    }
    const uint8_t *from = out - distance;
    uint8_t *end = out + length;
    do out[0] = from[0], out[1] = from[1], out[2] = from[2], out += 3, from += 3;
    while (end - out >= 3);
    while (out != end) *out++ = *from++;
  }
  inflater->in = in;
  inflater->out = out;
  inflater->bits = bits;
  inflater->bit_count = count;
}

// Does one stage from SYMBOL to MATCH.
static NOINLINE Status expand(Inflater *inflater) {
  if (inflater->stage == SYMBOL && inflater->in_end - inflater->in > 16) expand_quickly(inflater);
  int field;
  switch (inflater->stage) {
    case SYMBOL:
      if ((field = read_symbol(inflater, &inflater->literals)) < 0) break;
      return take_symbol(inflater, field);
    case LITERAL:
      if (inflater->out == inflater->out_end) return HAS_MORE_OUTPUT;
      *inflater->out++ = inflater->symbol;
      return go_to(inflater, SYMBOL);
    case LENGTH_BITS:
      if ((field = read_bits(inflater, length_bits(inflater->symbol))) < 0) break;
      inflater->remaining = least_length(inflater->symbol) + field;
      return go_to(inflater, DISTANCE_SYMBOL);
    case DISTANCE_SYMBOL:
      if ((field = read_symbol(inflater, &inflater->distances)) < 0) break;
      inflater->symbol = field;
      return field > LAST_DISTANCE_SYMBOL ? FAILED : go_to(inflater, DISTANCE_BITS);
    case DISTANCE_BITS:
      if ((field = read_bits(inflater, extra_bits(inflater->symbol, DISTANCE_PRECISION))) < 0) break;
      inflater->distance = 1 + least_value(inflater->symbol, DISTANCE_PRECISION) + field;
      return go_to(inflater, MATCH);
    case MATCH:
      return copy_match(inflater);
    default:
      return FAILED;
  }
  return status_of(field);
}

// Whole bytes that were read ahead go back to the input.
static NOINLINE void unread(Inflater *inflater, uint32_t most) {
  uint32_t bytes = min(inflater->bit_count / 8, most);
  inflater->in -= bytes;
  inflater->bit_count -= 8 * bytes;
  inflater->bits &= (1u << inflater->bit_count) - 1;
}

static NOINLINE Status copy_stored(Inflater *inflater) {
  if (!inflater->remaining) return end_block(inflater);
  if (inflater->out == inflater->out_end) return HAS_MORE_OUTPUT;
  if (inflater->in >= inflater->in_end) return inflater->flags & HAS_MORE_INPUT ? NEEDS_MORE_INPUT : FAILED;
  uint32_t count = min(inflater->remaining, min(inflater->in_end - inflater->in, inflater->out_end - inflater->out));
  memcpy(inflater->out, inflater->in, count);
  inflater->in += count;
  inflater->out += count;
  inflater->remaining -= count;
  return GO_ON;
}

static inline Status read_zlib_header(Inflater *inflater) {
  enum { DEFLATE_METHOD = 8, HAS_DICTIONARY = 0x20 };
  int field = read_bits(inflater, 16);
  if (field < 0) return NEEDS_MORE_INPUT;
  uint32_t method = field & 0xff, flags = field >> 8, window = 256 << (method >> 4);
  bool fits = inflater->flags & NON_WRAPPING_OUTPUT || (window <= WINDOW_SIZE && window - 1 <= inflater->window_mask);
  bool is_valid = (method << 8 | flags) % 31 == 0 && (method & 15) == DEFLATE_METHOD && !(flags & HAS_DICTIONARY);
  return is_valid && fits ? go_to(inflater, BLOCK_HEADER) : FAILED;
}

static NOINLINE Status step(Inflater *inflater) {
  switch (inflater->stage) {
    case START:
      inflater->bits = inflater->bit_count = 0;
      inflater->adler = inflater->stated_adler = 1;
      return go_to(inflater, inflater->flags & PARSE_ZLIB_HEADER ? ZLIB_HEADER : BLOCK_HEADER);
    case ZLIB_HEADER:
      return read_zlib_header(inflater);
    case STORED_DATA:
      return copy_stored(inflater);
    case CHECKSUM:
      for (int byte; inflater->remaining; inflater->remaining--) {
        if ((byte = read_bits(inflater, 8)) < 0) return NEEDS_MORE_INPUT;
        inflater->stated_adler = inflater->stated_adler << 8 | byte;
      }
      return go_to(inflater, FINISHED);
    case FINISHED:
      return DONE;
    default:
      return inflater->stage < SYMBOL ? read_block_start(inflater) : expand(inflater);
  }
}

NOINLINE Status tinfl_decompress(Inflater *inflater, const uint8_t *in, size_t *in_size, uint8_t *out_start,
                                 uint8_t *out, size_t *out_size, uint32_t flags) {
  uint32_t mask = flags & NON_WRAPPING_OUTPUT ? UINT32_MAX : out - out_start + *out_size - 1;
  if (mask & (mask + 1) || out < out_start) return *in_size = *out_size = 0, BAD_PARAMETER;
  inflater->in = in;
  inflater->in_end = in + *in_size;
  inflater->out = out;
  inflater->out_start = out_start;
  inflater->out_end = out + *out_size;
  inflater->flags = flags;
  inflater->window_mask = mask;

  Status status;
  while ((status = step(inflater)) == GO_ON) {}
  if (status == FAILED) inflater->stage = BROKEN;
  if (status != NEEDS_MORE_INPUT) unread(inflater, inflater->in - in);
  *in_size = min(*in_size, inflater->in - in);
  *out_size = inflater->out - out;
  if (status != FAILED && flags & (PARSE_ZLIB_HEADER | COMPUTE_ADLER32) && *out_size)
    inflater->adler = mz_adler32(inflater->adler, out, *out_size);
  bool is_checked = status == DONE && flags & PARSE_ZLIB_HEADER;
  return is_checked && inflater->adler != inflater->stated_adler ? ADLER32_MISMATCH : status;
}

size_t tinfl_decompress_mem_to_mem(uint8_t *out, size_t out_size, const uint8_t *in, size_t in_size, uint32_t flags) {
  Inflater inflater;
  inflater.stage = START;
  flags = (flags & ~HAS_MORE_INPUT) | NON_WRAPPING_OUTPUT;
  return tinfl_decompress(&inflater, in, &in_size, out, out, &out_size, flags) == DONE ? out_size : SIZE_MAX;
}
