// Giving a stream its buffer, and emptying it.
#include "stream.h"

enum { BUFFER_SIZE = 128 };

// Returns the flags that such a file's stream should have.
NOINLINE int __swhatbuf_r(Reent *reent, File *file, size_t *size, int *may_be_terminal) {
  FileStatus status;
  bool is_known = file->descriptor >= 0 && _fstat_r(reent, file->descriptor, &status) >= 0;
  *may_be_terminal = is_known && is_character_device(&status);
  *size = !is_known && file->flags & OWNS_BUFFER ? BUFFER_SIZE / 2 : BUFFER_SIZE;
  return is_known ? NOT_OPTIMISED : 0;
}

NOINLINE void __smakebuf_r(Reent *reent, File *file) {
  if (!(file->flags & UNBUFFERED)) {
    size_t size;
    int may_be_terminal, flags = __swhatbuf_r(reent, file, &size, &may_be_terminal);
    uint8_t *start = _malloc_r(reent, size);
    if (start) {
      reent->clean_up = _cleanup_r;
      file->buffer = (Buffer){start, size};
      file->position = start;
      if (may_be_terminal && _isatty_r(reent, file->descriptor)) flags |= LINE_BUFFERED;
      file->flags |= flags | OWNS_BUFFER;
      return;
    }
    if (file->flags & IN_MEMORY) return;
    file->flags = (file->flags & ~LINE_BUFFERED) | UNBUFFERED;
  }
  file->buffer = (Buffer){file->small_buffer, sizeof file->small_buffer};
  file->position = file->small_buffer;
}

static inline int room_when_empty(const File *file) {
  return file->flags & (LINE_BUFFERED | UNBUFFERED) ? 0 : file->buffer.size;
}

int __swsetup_r(Reent *reent, File *file) {
  file = real_stream(__getreent(), file);
  if (!(file->flags & (WRITING | UPDATING))) {
    reent->error = EBADF;
    return fail(file);
  }
  if ((file->flags & (READING | WRITING)) == READING) {
    drop_pushback(reent, file);
    file->flags &= ~(READING | AT_END);
    file->readable = 0;
    file->position = file->buffer.start;
  }
  file->flags |= WRITING;
  // A stream in memory with no buffer only counts what is written.
  if (!file->buffer.start && (file->flags & (IN_MEMORY | OWNS_BUFFER)) != IN_MEMORY) __smakebuf_r(reent, file);
  file->writable = room_when_empty(file);
  if (file->flags & LINE_BUFFERED) file->line_limit = -file->buffer.size;
  return !file->buffer.start && file->flags & OWNS_BUFFER ? fail(file) : 0;
}

static inline bool means_unseekable(int error) { return error == ESPIPE || error == EINVAL; }

// Moves the file back to what the program has really read, as POSIX asks of fflush on input.
static NOINLINE int give_back_input(Reent *reent, File *file) {
  int earlier_error = reent->error;
  reent->error = 0;
  int offset = file->offset;
  if (!(file->flags & KNOWS_OFFSET) && (offset = file->seek(reent, file->cookie, 0, SEEK_CUR)) == -1 && reent->error) {
    if (!means_unseekable(reent->error)) return fail(file);
    reent->error = earlier_error;
    return 0;
  }
  if (file->flags & READING) offset -= file->readable + (file->pushback.start ? file->readable_aside : 0);
  offset = file->seek(reent, file->cookie, offset, SEEK_SET);
  bool has_moved = offset != -1 || !reent->error;
  if (!has_moved && !means_unseekable(reent->error)) return fail(file);
  if (has_moved && file->flags & KNOWS_OFFSET) file->offset = offset;
  file->flags &= ~NOT_OPTIMISED;
  file->readable = 0;
  file->position = file->buffer.start;
  reent->error = earlier_error;
  drop_pushback(reent, file);
  return 0;
}

NOINLINE int __sflush_r(Reent *reent, File *file) {
  if (!(file->flags & WRITING)) {
    file->flags |= NOT_OPTIMISED;
    return file->seek && (file->readable > 0 || file->readable_aside > 0) ? give_back_input(reent, file) : 0;
  }
  uint8_t *at = file->buffer.start, *end = file->position;
  if (!at) return 0;
  // First, because the write may not return, or may use the stream.
  file->position = at;
  file->writable = room_when_empty(file);
  for (int count; at < end; at += count)
    if ((count = file->write(reent, file->cookie, at, end - at)) <= 0) return fail(file);
  return 0;
}

NOINLINE int _fflush_r(Reent *reent, File *file) {
  if (!file->buffer.start || !file->flags) return 0;
  lock_stream(file);
  int result = __sflush_r(reent, file);
  unlock_stream(file);
  return result;
}

int fflush(File *file) { return file ? _fflush_r(__getreent(), file) : _fwalk_reent(_global_impure_ptr, _fflush_r); }
