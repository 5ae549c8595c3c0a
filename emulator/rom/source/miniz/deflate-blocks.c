// Writing the tokens gathered so far as the shortest kind of block.
#include "deflate.h"

void qsort(void *first, size_t count, size_t size, int (*compare)(const void *, const void *));

NOINLINE void write_bits(Deflater *deflater, uint32_t value, uint32_t count) {
  uint32_t bits = deflater->bits | (value & ((1 << count) - 1)) << deflater->bit_count;
  for (count += deflater->bit_count; count >= 8; count -= 8, bits >>= 8)
    deflater->output[deflater->output_size++] = bits;
  deflater->bits = bits;
  deflater->bit_count = count;
}

static int by_value(const void *a, const void *b) { return *(const uint32_t *)a - *(const uint32_t *)b; }

// Huffman's method on sorted leaves, where the nodes come out sorted too. Turns `parents` into depths.
static NOINLINE uint32_t grow_tree(Deflater *deflater, uint32_t leaves) {
  uint16_t *weights = deflater->weights, *parents = deflater->parents;
  uint32_t root = 2 * leaves - 2;
  for (uint32_t node = leaves, leaf = 0, inner = leaves; node <= root; node++) {
    weights[node] = 0;
    for (int side = 0; side < 2; side++) {
      uint32_t child = leaf < leaves && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
      weights[node] += weights[child];
      parents[child] = node;
    }
  }
  parents[root] = 0;
  for (uint32_t node = root; node--;) parents[node] = parents[parents[node]] + 1;
  return parents[0];
}

static NOINLINE void choose_lengths(Deflater *deflater, const uint16_t *counts, uint8_t *lengths, size_t symbols,
                                    uint32_t limit) {
  uint32_t *leaves = deflater->leaves, used = 0;
  for (size_t symbol = 0; symbol < symbols; symbol++)
    if (counts[symbol]) leaves[used++] = counts[symbol] << 16 | symbol;
  // A complete code needs two symbols.
  for (size_t symbol = 0; used < 2; symbol++)
    if (!counts[symbol]) leaves[used++] = symbol;
  qsort(leaves, used, sizeof *leaves, by_value);
  // The weights are flattened until the tree is shallow enough.
  uint32_t shift = 16;
  do {
    for (uint32_t leaf = 0; leaf < used; leaf++) deflater->weights[leaf] = leaves[leaf] >> shift ?: 1;
    shift++;
  } while (grow_tree(deflater, used) > limit);
  memset(lengths, 0, symbols);
  for (uint32_t leaf = 0; leaf < used; leaf++) lengths[leaves[leaf] & 0xffff] = deflater->parents[leaf];
}

static NOINLINE uint32_t cost(const uint16_t *counts, const uint8_t *lengths, size_t symbols) {
  uint32_t bits = 0;
  while (symbols--) bits += *counts++ * *lengths++;
  return bits;
}

// Adds the header's symbols for one code, less its unused end. Returns how many lengths that leaves.
static NOINLINE uint32_t describe(Deflater *deflater, uint16_t **header, const uint8_t *lengths, uint32_t symbols) {
  while (!lengths[symbols - 1]) symbols--;
  for (uint32_t at = 0, run; at < symbols; at += run) {
    uint32_t symbol = lengths[at], extra = 0;
    for (run = 1; at + run < symbols && lengths[at + run] == symbol;) run++;
    if (run < 3 || (symbol && (!at || lengths[at - 1] != symbol))) {
      run = 1;
    } else {
      symbol = symbol ? REPEAT_PREVIOUS : run < fewest_repeats(MANY_ZEROS) ? FEW_ZEROS : MANY_ZEROS;
      extra = min(run - fewest_repeats(symbol), (1 << repeat_bits(symbol)) - 1);
      run = fewest_repeats(symbol) + extra;
    }
    deflater->header_counts[symbol]++;
    *(*header)++ = extra << 8 | symbol;
  }
  return symbols;
}

typedef struct {
  uint32_t literals, distances, header_lengths, bits;
  uint16_t *header_end;
} Plan;

static NOINLINE void plan_dynamic_block(Deflater *deflater, Plan *plan) {
  enum { LONGEST_HEADER_CODE = 7 };
  uint8_t *distance_lengths = deflater->lengths + LITERAL_SYMBOLS;
  choose_lengths(deflater, deflater->counts, deflater->lengths, LITERAL_SYMBOLS, LONGEST_CODE);
  choose_lengths(deflater, deflater->counts + LITERAL_SYMBOLS, distance_lengths, DISTANCE_SYMBOLS, LONGEST_CODE);
  memset(deflater->header_counts, 0, sizeof deflater->header_counts);
  plan->header_end = deflater->header;
  plan->literals = describe(deflater, &plan->header_end, deflater->lengths, LITERAL_SYMBOLS);
  plan->distances = describe(deflater, &plan->header_end, distance_lengths, DISTANCE_SYMBOLS);
  choose_lengths(deflater, deflater->header_counts, deflater->header_lengths, HEADER_SYMBOLS, LONGEST_HEADER_CODE);
  plan->header_lengths = HEADER_SYMBOLS;
  while (!deflater->header_lengths[HEADER_SYMBOL_ORDER[plan->header_lengths - 1]]) plan->header_lengths--;
  plan->bits = 14 + 3 * plan->header_lengths + cost(deflater->counts, deflater->lengths, BLOCK_SYMBOLS) +
               cost(deflater->header_counts, deflater->header_lengths, HEADER_SYMBOLS);
  for (uint32_t symbol = REPEAT_PREVIOUS; symbol < HEADER_SYMBOLS; symbol++)
    plan->bits += deflater->header_counts[symbol] * repeat_bits(symbol);
}

static NOINLINE void write_header(Deflater *deflater, const Plan *plan) {
  uint16_t counts[LONGEST_CODE + 1];
  assign_codes(deflater->header_lengths, HEADER_SYMBOLS, deflater->header_codes, counts);
  write_bits(deflater, (plan->literals - 257) | (plan->distances - 1) << 5 | (plan->header_lengths - 4) << 10, 14);
  for (uint32_t index = 0; index < plan->header_lengths; index++)
    write_bits(deflater, deflater->header_lengths[HEADER_SYMBOL_ORDER[index]], 3);
  for (const uint16_t *at = deflater->header; at < plan->header_end; at++) {
    uint8_t symbol = *at;
    write_bits(deflater, deflater->header_codes[symbol], deflater->header_lengths[symbol]);
    if (symbol >= REPEAT_PREVIOUS) write_bits(deflater, *at >> 8, repeat_bits(symbol));
  }
}

static inline void write_symbol(Deflater *deflater, uint32_t symbol) {
  write_bits(deflater, deflater->codes[symbol], deflater->lengths[symbol]);
}

static NOINLINE void write_tokens(Deflater *deflater) {
  uint16_t counts[LONGEST_CODE + 1];
  assign_codes(deflater->lengths, LITERAL_SYMBOLS, deflater->codes, counts);
  assign_codes(deflater->lengths + LITERAL_SYMBOLS, DISTANCE_SYMBOLS, deflater->codes + LITERAL_SYMBOLS, counts);
  for (const uint16_t *at = deflater->tokens, *end = at + deflater->token_count; at < end; at++) {
    if (*at < 256) {
      write_symbol(deflater, *at);
      continue;
    }
    uint32_t length = *at++ - 256, symbol = length_symbol(length);
    write_symbol(deflater, symbol);
    write_bits(deflater, length, length_bits(symbol));
    symbol = symbol_of(*at, DISTANCE_PRECISION);
    write_symbol(deflater, LITERAL_SYMBOLS + symbol);
    write_bits(deflater, *at, extra_bits(symbol, DISTANCE_PRECISION));
  }
  write_symbol(deflater, END_OF_BLOCK);
}

NOINLINE void write_stored_block(Deflater *deflater, bool is_last) {
  uint32_t size = deflater->block_size;
  write_bits(deflater, is_last | STORED_BLOCK << 1, 3);
  write_bits(deflater, 0, -deflater->bit_count & 7);
  write_bits(deflater, size, 16);
  write_bits(deflater, ~size, 16);
  for (uint32_t count; size; size -= count, deflater->output_size += count) {
    uint32_t from = (deflater->position - size) % WINDOW_SIZE;
    count = min(size, WINDOW_SIZE - from);
    memcpy(deflater->output + deflater->output_size, deflater->window + from, count);
  }
}

static inline uint32_t cost_of_extra_bits(const uint16_t *counts) {
  uint32_t bits = 0;
  for (uint32_t symbol = FIRST_LENGTH_SYMBOL; symbol <= LAST_LENGTH_SYMBOL; symbol++)
    bits += counts[symbol] * length_bits(symbol);
  for (uint32_t symbol = 0; symbol <= LAST_DISTANCE_SYMBOL; symbol++)
    bits += counts[LITERAL_SYMBOLS + symbol] * extra_bits(symbol, DISTANCE_PRECISION);
  return bits;
}

void write_block(Deflater *deflater, bool is_last) {
  enum { STORED_HEADER_BITS = 40 };
  deflater->counts[END_OF_BLOCK] = 1;
  fixed_code_lengths(deflater->lengths);
  uint32_t fixed_bits = cost(deflater->counts, deflater->lengths, BLOCK_SYMBOLS);
  Plan plan = {.bits = UINT32_MAX};
  if (!(deflater->flags & (ONLY_FIXED_BLOCKS | ONLY_STORED_BLOCKS))) plan_dynamic_block(deflater, &plan);
  uint32_t coded_bits = min(fixed_bits, plan.bits) + cost_of_extra_bits(deflater->counts);
  // What is shorter stored is also short enough to be in the window still.
  if (deflater->flags & ONLY_STORED_BLOCKS || deflater->block_size * 8 + STORED_HEADER_BITS < coded_bits) {
    write_stored_block(deflater, is_last);
  } else {
    bool is_dynamic = plan.bits < fixed_bits;
    write_bits(deflater, is_last | (is_dynamic ? DYNAMIC_BLOCK : FIXED_BLOCK) << 1, 3);
    if (is_dynamic) write_header(deflater, &plan);
    else fixed_code_lengths(deflater->lengths);
    write_tokens(deflater);
  }
  deflater->token_count = deflater->block_size = 0;
  memset(deflater->counts, 0, sizeof deflater->counts);
}
