// Reading bits, Huffman codes, and the headers that define them.
#include "inflate.h"

// Fewer bits are held afterwards only if the input has run out for now.
static inline void fill(Inflater *inflater, int count) {
  for (; inflater->bit_count < count; inflater->bit_count += 8, inflater->in++) {
    if (inflater->in < inflater->in_end) inflater->bits |= *inflater->in << inflater->bit_count;
    else if (inflater->flags & HAS_MORE_INPUT) return;
  }
}

static inline void drop(Inflater *inflater, int count) {
  inflater->bits >>= count;
  inflater->bit_count -= count;
}

NOINLINE int read_bits(Inflater *inflater, int count) {
  fill(inflater, count);
  if (inflater->bit_count < count) return SHORT_OF_INPUT;
  int value = inflater->bits & ((1 << count) - 1);
  drop(inflater, count);
  return value;
}

NOINLINE uint32_t find_long_code(const Code *code, uint32_t bits) {
  const uint16_t *symbols = code->symbols;
  // How many codes of this length come before the one that the bits spell.
  uint32_t rank = 0;
  for (int length = 1; length <= LONGEST_CODE; length++, bits >>= 1) {
    rank = rank * 2 + (bits & 1);
    if (rank < code->counts[length]) return symbols[rank] << SYMBOL_SHIFT | length;
    rank -= code->counts[length];
    symbols += code->counts[length];
  }
  return 0;
}

NOINLINE int read_symbol(Inflater *inflater, const Code *code) {
  fill(inflater, LONGEST_CODE);
  uint32_t entry = code->quick[inflater->bits % COUNT_OF(code->quick)] ?: find_long_code(code, inflater->bits);
  int length = entry ? entry & LENGTH_FIELD : LONGEST_CODE;
  if (length > inflater->bit_count) return SHORT_OF_INPUT;
  drop(inflater, length);
  return entry ? entry >> SYMBOL_SHIFT : NO_SUCH_CODE;
}

// Fails unless every string of bits starts with exactly one code. A lone code is allowed too.
NOINLINE bool build_code(Inflater *inflater, Code *code, const uint8_t *lengths, size_t symbols) {
  assign_codes(lengths, symbols, inflater->codes, code->counts);
  uint16_t places[LONGEST_CODE + 1];
  uint32_t used = 0, coverage = 0;
  for (int length = 1; length <= LONGEST_CODE; length++) {
    places[length] = used;
    used += code->counts[length];
    coverage = coverage * 2 + code->counts[length];
  }
  if (coverage != 1 << LONGEST_CODE && used > 1) return false;
  memset(code->quick, 0, sizeof code->quick);
  for (size_t symbol = 0; symbol < symbols; symbol++) {
    int length = lengths[symbol];
    if (!length) continue;
    code->symbols[places[length]++] = symbol;
    if (length > QUICK_BITS) continue;
    for (uint32_t bits = inflater->codes[symbol]; bits < COUNT_OF(code->quick); bits += 1 << length)
      code->quick[bits] = symbol << SYMBOL_SHIFT | length;
  }
  return true;
}

static NOINLINE Status build_block_codes(Inflater *inflater, size_t literals, size_t distances) {
  bool are_valid = build_code(inflater, &inflater->literals, inflater->lengths, literals) &&
                   build_code(inflater, &inflater->distances, inflater->lengths + literals, distances);
  return are_valid ? go_to(inflater, SYMBOL) : FAILED;
}

static NOINLINE Status add_lengths(Inflater *inflater, bool repeats_previous, int length, uint32_t count) {
  uint32_t known = inflater->literal_count + inflater->distance_count - inflater->remaining;
  if (count > inflater->remaining || (repeats_previous && !known)) return FAILED;
  memset(inflater->lengths + known, repeats_previous ? inflater->lengths[known - 1] : length, count);
  if (inflater->remaining -= count) return go_to(inflater, CODE_LENGTH);
  return build_block_codes(inflater, inflater->literal_count, inflater->distance_count);
}

static inline Status start_block(Inflater *inflater, int header) {
  inflater->is_last_block = header & 1;
  switch (header >> 1) {
    case STORED_BLOCK:
      drop(inflater, inflater->bit_count & 7);
      return go_to(inflater, STORED_SIZE);
    case FIXED_BLOCK:
      fixed_code_lengths(inflater->lengths);
      return build_block_codes(inflater, LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
    case DYNAMIC_BLOCK:
      return go_to(inflater, CODE_COUNTS);
  }
  return FAILED;
}

static inline int read_field(Inflater *inflater) {
  static const uint8_t widths[] = {
      [BLOCK_HEADER] = 3, [STORED_SIZE] = 16, [STORED_SIZE_CHECK] = 16, [CODE_COUNTS] = 14, [HEADER_CODE] = 3,
  };
  if (inflater->stage == CODE_LENGTH) return read_symbol(inflater, &inflater->distances);
  return read_bits(inflater, inflater->stage == CODE_REPEAT ? repeat_bits(inflater->symbol) : widths[inflater->stage]);
}

Status read_block_start(Inflater *inflater) {
  int field = read_field(inflater);
  if (field < 0) return status_of(field);
  switch (inflater->stage) {
    case BLOCK_HEADER:
      return start_block(inflater, field);
    case STORED_SIZE:
      inflater->remaining = field;
      return go_to(inflater, STORED_SIZE_CHECK);
    case STORED_SIZE_CHECK:
      return (field ^ inflater->remaining) == 0xffff ? go_to(inflater, STORED_DATA) : FAILED;
    case CODE_COUNTS:
      inflater->literal_count = (field & 31) + 257;
      inflater->distance_count = (field >> 5 & 31) + 1;
      inflater->remaining = inflater->header_count = (field >> 10) + 4;
      memset(inflater->lengths, 0, HEADER_SYMBOLS);
      return go_to(inflater, HEADER_CODE);
    case HEADER_CODE:
      inflater->lengths[HEADER_SYMBOL_ORDER[inflater->header_count - inflater->remaining]] = field;
      if (--inflater->remaining) return GO_ON;
      inflater->remaining = inflater->literal_count + inflater->distance_count;
      if (!build_code(inflater, &inflater->distances, inflater->lengths, HEADER_SYMBOLS)) return FAILED;
      return go_to(inflater, CODE_LENGTH);
    case CODE_LENGTH:
      inflater->symbol = field;
      return field < REPEAT_PREVIOUS ? add_lengths(inflater, false, field, 1) : go_to(inflater, CODE_REPEAT);
    default:
      return add_lengths(inflater, inflater->symbol == REPEAT_PREVIOUS, 0, field + fewest_repeats(inflater->symbol));
  }
}
