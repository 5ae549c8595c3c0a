// Finding matches, and the entries for compression.
#include "deflate.h"

typedef struct {
  const uint8_t *next;
  size_t size;
} Input;

static inline const uint8_t *bytes_at(const Deflater *deflater, uint32_t position) {
  return deflater->window + position % WINDOW_SIZE;
}

static NOINLINE void take_input(Deflater *deflater, Input *input) {
  uint32_t at = (deflater->position + deflater->ahead) % WINDOW_SIZE;
  uint32_t count = min(input->size, min(MOST_AHEAD - deflater->ahead, WINDOW_SIZE - at));
  memcpy(deflater->window + at, input->next, count);
  if (at < LONGEST_MATCH) memcpy(deflater->window + WINDOW_SIZE + at, input->next, min(count, LONGEST_MATCH - at));
  if (deflater->flags & (WRITE_ZLIB_HEADER | COMPUTE_ADLER32))
    deflater->adler = mz_adler32(deflater->adler, input->next, count);
  input->next += count;
  input->size -= count;
  deflater->ahead += count;
  deflater->flushed = NO_FLUSH;
}

static inline void hash_through(Deflater *deflater, uint32_t last) {
  uint32_t position = deflater->hashed;
  for (; position != last + 1; position++) {
    const uint8_t *bytes = bytes_at(deflater, position);
    uint16_t *latest = &deflater->latest[(bytes[0] | bytes[1] << 8 | bytes[2] << 16) * 0x9e3779b1u >> (32 - HASH_BITS)];
    deflater->earlier[position % WINDOW_SIZE] = *latest;
    *latest = position;
  }
  deflater->hashed = position;
}

static inline uint32_t common_length(const uint8_t *a, const uint8_t *b, uint32_t limit) {
  uint32_t length = 0;
  while (length < limit && a[length] == b[length]) length++;
  return length;
}

// Improves on `best`, for the bytes that start `offset` ahead.
static NOINLINE void find_match(Deflater *deflater, uint32_t offset, Match *best) {
  enum { GOOD_LENGTH = 32, FARTHEST_SHORT_MATCH = 4096 };
  uint32_t position = deflater->position + offset, reach = deflater->behind + offset;
  uint32_t limit = min(deflater->ahead - offset, LONGEST_MATCH), length = best->length;
  if (length >= limit) return;
  if (deflater->flags & ONLY_RUNS) reach = min(reach, 1);
  hash_through(deflater, position);
  const uint8_t *bytes = bytes_at(deflater, position);
  uint32_t probes = deflater->flags & PROBES, candidate = position;
  if (length >= GOOD_LENGTH) probes = probes / 4 + 1;
  for (uint32_t nearer = 0, distance; probes--; nearer = distance) {
    candidate = deflater->earlier[candidate % WINDOW_SIZE];
    distance = (uint16_t)(position - candidate);
    if (distance <= nearer || distance > reach) return;
    const uint8_t *other = bytes_at(deflater, candidate);
    if (other[length] != bytes[length] || other[length - 1] != bytes[length - 1]) continue;
    uint32_t found = common_length(bytes, other, limit);
    if (found <= length || (found == SHORTEST_MATCH && distance > FARTHEST_SHORT_MATCH)) continue;
    *best = (Match){length = found, distance};
    if (found == limit) return;
  }
}

// A match with no distance stands for a literal.
static inline Match choose_match(Deflater *deflater) {
  enum { LONG_ENOUGH = 128 };
  uint32_t flags = deflater->flags;
  Match match = deflater->next_match;
  deflater->next_match.distance = 0;
  if (!match.distance && flags & PROBES && !(flags & ONLY_STORED_BLOCKS)) {
    match.length = flags & NO_SHORT_MATCHES ? 5 : SHORTEST_MATCH - 1;
    find_match(deflater, 0, &match);
  }
  if (match.distance && match.length < LONG_ENOUGH && !(flags & GREEDY)) {
    deflater->next_match.length = match.length;
    find_match(deflater, 1, &deflater->next_match);
    if (deflater->next_match.distance) match.distance = 0;
  }
  return match;
}

// Returns true if the block is full, and false if it has done all it can with the input.
static NOINLINE bool gather_tokens(Deflater *deflater, Input *input, Flush flush) {
  while (deflater->token_count + 2 <= MOST_TOKENS) {
    while (deflater->ahead <= LONGEST_MATCH && input->size) take_input(deflater, input);
    if (deflater->ahead <= (flush ? 0 : LONGEST_MATCH)) return false;
    Match match = choose_match(deflater);
    uint32_t size = 1, symbol = *bytes_at(deflater, deflater->position);
    if (match.distance) {
      size = match.length;
      symbol = length_symbol(size - SHORTEST_MATCH);
      deflater->tokens[deflater->token_count++] = 256 + size - SHORTEST_MATCH;
      deflater->counts[LITERAL_SYMBOLS + symbol_of(match.distance - 1, DISTANCE_PRECISION)]++;
    }
    deflater->tokens[deflater->token_count++] = match.distance ? match.distance - 1 : symbol;
    deflater->counts[symbol]++;
    deflater->position += size;
    deflater->block_size += size;
    deflater->ahead -= size;
    deflater->behind = min(deflater->behind + size, WINDOW_SIZE - MOST_AHEAD);
  }
  return true;
}

static NOINLINE void write_flush(Deflater *deflater, Flush flush) {
  deflater->flushed = flush;
  if (deflater->token_count || flush == FINISH) write_block(deflater, flush == FINISH);
  if (flush == FULL_FLUSH) deflater->behind = 0;
  // An empty stored block brings the stream to a whole byte.
  if (flush != FINISH) return write_stored_block(deflater, false);
  write_bits(deflater, 0, -deflater->bit_count & 7);
  if (deflater->flags & WRITE_ZLIB_HEADER)
    for (int shift = 24; shift >= 0; shift -= 8) write_bits(deflater, deflater->adler >> shift, 8);
}

// Returns whether all the output has gone.
static NOINLINE bool send(Deflater *deflater, uint8_t **out, uint8_t *out_end) {
  uint32_t count = deflater->output_size - deflater->output_sent;
  if (!deflater->put) {
    count = min(count, out_end - *out);
    *out = memcpy(*out, deflater->output + deflater->output_sent, count) + count;
  } else if (!deflater->put(deflater->output, count, deflater->user)) {
    deflater->status = PUT_FAILED;
    return false;
  }
  if ((deflater->output_sent += count) < deflater->output_size) return false;
  deflater->output_size = deflater->output_sent = 0;
  return true;
}

Status tdefl_init(Deflater *deflater, typeof(deflater->put) put, void *user, uint32_t flags) {
  memset(deflater, 0, offsetof(Deflater, codes));
  memset(deflater->latest, 0, sizeof deflater->latest);
  deflater->put = put;
  deflater->user = user;
  deflater->flags = flags;
  deflater->adler = 1;
  // DEFLATE with a window of 32 KB. It stays among the held bits, to go out with the first block.
  if (flags & WRITE_ZLIB_HEADER) deflater->bits = 0x0178, deflater->bit_count = 16;
  return OKAY;
}

NOINLINE Status tdefl_compress(Deflater *deflater, const uint8_t *in, size_t *in_size, uint8_t *out, size_t *out_size,
                               Flush flush) {
  Input input = {in, in_size ? *in_size : 0};
  size_t room = out_size ? *out_size : 0;
  if (in_size) *in_size = 0;
  if (out_size) *out_size = 0;
  if (!deflater) return BAD_PARAMETER;
  bool has_one_sink = !deflater->put == (out || out_size);
  bool lacks_buffer = (input.size && !in) || (room && !out);
  if (!has_one_sink || lacks_buffer || deflater->status != OKAY || (deflater->is_finishing && flush != FINISH))
    return deflater->status = BAD_PARAMETER;
  deflater->is_finishing = flush == FINISH;

  uint8_t *next = out;
  while (!deflater->output_size || send(deflater, &next, out + room)) {
    if (deflater->flushed == FINISH) {
      deflater->status = DONE;
      break;
    }
    if (gather_tokens(deflater, &input, flush)) write_block(deflater, false);
    else if (flush > deflater->flushed) write_flush(deflater, flush);
    else break;
  }
  if (in_size) *in_size = input.next - in;
  if (out_size) *out_size = next - out;
  return deflater->status;
}

Status tdefl_compress_buffer(Deflater *deflater, const uint8_t *in, size_t size, Flush flush) {
  return tdefl_compress(deflater, in, &size, NULL, NULL, flush);
}

Status tdefl_get_prev_return_status(const Deflater *deflater) { return deflater->status; }
uint32_t tdefl_get_adler32(const Deflater *deflater) { return deflater->adler; }
