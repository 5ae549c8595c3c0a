// Writing characters and blocks to a stream whose lock the caller holds.
#include "stream.h"

enum { WEOF = -1, LONGEST_WRITE = INT32_MAX & ~127 };

static inline void orient(File *file, int orientation) {
  if (file->flags & ORIENTED) return;
  file->flags |= ORIENTED;
  file->more_flags = (file->more_flags & ~WIDE) | orientation;
}

// Where putc goes when it cannot simply store a character.
NOINLINE int __swbuf_r(Reent *reent, int character, File *file) {
  file = real_stream(reent, file);
  // Should a write not return, the next putc comes here too.
  file->writable = file->line_limit;
  if (!prepare_to_write(reent, file)) return EOF;
  orient(file, 0);
  if (file->position - file->buffer.start >= file->buffer.size && _fflush_r(reent, file)) return EOF;
  uint8_t byte = *file->position++ = character;
  file->writable--;
  bool is_full = file->position - file->buffer.start == file->buffer.size;
  bool is_due = is_full || (file->flags & LINE_BUFFERED && byte == '\n');
  return is_due && _fflush_r(reent, file) ? EOF : byte;
}

int __swbuf(int character, File *file) { return __swbuf_r(__getreent(), character, file); }

static inline bool put_byte(Reent *reent, File *file, uint8_t byte) {
  if (--file->writable < 0 && (file->writable < file->line_limit || byte == '\n'))
    return __swbuf_r(reent, byte, file) != EOF;
  *file->position++ = byte;
  return true;
}

NOINLINE int __fputwc(Reent *reent, WideChar character, File *file) {
  char bytes[8];
  int count = _wcrtomb_r(reent, bytes, character, &file->shift_state);
  if (count < 0) return fail(file);
  for (int index = 0; index < count; index++)
    if (!put_byte(reent, file, bytes[index])) return WEOF;
  return character;
}

NOINLINE int _fputwc_r(Reent *reent, WideChar character, File *file) {
  lock_stream(file);
  orient(file, WIDE);
  int result = __fputwc(reent, character, file);
  unlock_stream(file);
  return result;
}

int fputwc(WideChar character, File *file) {
  Reent *reent = __getreent();
  return _fputwc_r(reent, character, real_stream(reent, file));
}

static NOINLINE int put_wide_text(Reent *reent, File *file, const void *text, size_t size) {
  for (const WideChar *at = text; size >= sizeof *at; size -= sizeof *at)
    if (_fputwc_r(reent, *at++, file) == WEOF) return EOF;
  return 0;
}

int __sfputs_r(Reent *reent, File *file, const char *text, size_t size) {
  if (file->more_flags & WIDE) return put_wide_text(reent, file, text, size);
  for (const char *end = text + size; text != end; text++)
    if (!put_byte(reent, file, *text)) return EOF;
  return 0;
}

static inline void append(File *file, const uint8_t *data, size_t size) {
  memmove(file->position, data, size);
  file->position += size;
  file->writable -= size;
}

// By half, or by as much as `size` more bytes and a terminator need.
static NOINLINE bool grow(Reent *reent, File *file, size_t size) {
  uint8_t *old = file->buffer.start;
  size_t used = file->position - old, wanted = file->buffer.size * 3 / 2;
  if (wanted <= used + size) wanted = used + size + 1;
  bool is_borrowed = file->flags & OPTIMISED;
  uint8_t *start = is_borrowed ? _malloc_r(reent, wanted) : _realloc_r(reent, old, wanted);
  if (!start) {
    if (!is_borrowed) _free_r(reent, old), file->flags &= ~OWNS_BUFFER;
    reent->error = ENOMEM;
    return false;
  }
  if (is_borrowed) memcpy(start, old, used);
  file->flags = (file->flags & ~OPTIMISED) | OWNS_BUFFER;
  file->buffer = (Buffer){start, wanted};
  file->position = start + used;
  file->writable = wanted - used;
  return true;
}

static inline int write_through(Reent *reent, File *file, const uint8_t *data, size_t size) {
  return file->write(reent, file->cookie, data, size) ?: EOF;
}

// Each of these three takes some of the data and says how much. A negative number is a failure.

// What does not fit is dropped, as snprintf needs.
static inline int take_in_memory(Reent *reent, File *file, const uint8_t *data, size_t size) {
  if (size >= (size_t)file->writable && file->flags & (OWNS_BUFFER | OPTIMISED) && !grow(reent, file, size)) return EOF;
  append(file, data, min(size, file->writable));
  return size;
}

static inline int take_buffered(Reent *reent, File *file, const uint8_t *data, size_t size) {
  size_t capacity = file->buffer.size;
  if (file->position <= file->buffer.start && size >= capacity)
    return write_through(reent, file, data, min(size, INT32_MAX) / capacity * capacity);
  size = min(size, file->writable);
  append(file, data, size);
  return !file->writable && _fflush_r(reent, file) ? EOF : size;
}

// The data has no newline but perhaps its last byte.
static inline int take_line(Reent *reent, File *file, const uint8_t *data, int size) {
  int room = file->buffer.start + file->buffer.size - file->position;
  if (file->position > file->buffer.start && size > room) {
    append(file, data, room);
    return _fflush_r(reent, file) ? EOF : room;
  }
  if (size >= file->buffer.size) size = write_through(reent, file, data, file->buffer.size);
  else append(file, data, size);
  return size > 0 && data[size - 1] == '\n' && _fflush_r(reent, file) ? EOF : size;
}

// What fwrite, fputs and the firmware's own printf come down to.
NOINLINE int __sfvwrite_r(Reent *reent, File *file, Output *output) {
  if (!output->bytes_left) return 0;
  if (!prepare_to_write(reent, file)) return EOF;
  for (auto piece = output->pieces; output->bytes_left; piece++) {
    const uint8_t *data = piece->data, *end = data + piece->size, *line_end = data;
    for (int taken; data < end; data += taken, output->bytes_left -= taken) {
      size_t size = end - data;
      if (file->flags & UNBUFFERED) {
        taken = write_through(reent, file, data, min(size, LONGEST_WRITE));
      } else if (file->flags & LINE_BUFFERED) {
        if (line_end == data) line_end = (const uint8_t *)(memchr(data, '\n', size) ?: end - 1) + 1;
        taken = take_line(reent, file, data, line_end - data);
      } else if (file->flags & IN_MEMORY) {
        taken = take_in_memory(reent, file, data, size);
      } else {
        taken = take_buffered(reent, file, data, size);
      }
      if (taken < 0) return fail(file);
    }
  }
  return 0;
}

int __sprint_r(Reent *reent, File *file, Output *output) {
  int result = 0;
  if (!(file->more_flags & WIDE)) result = __sfvwrite_r(reent, file, output);
  else
    for (auto piece = output->pieces; output->bytes_left && !result; output->bytes_left -= piece++->size)
      result = put_wide_text(reent, file, piece->data, piece->size);
  output->bytes_left = output->count = 0;
  return result;
}
