// Making, finding and closing streams. All of them are in a chain of blocks that starts at the global reent.
#include "stream.h"

enum { FILES_PER_BLOCK = 4 };

// Only the start of a stream, with no flag set.
typedef uint32_t StandIn[8];
const StandIn __sf_fake_stdin, __sf_fake_stdout, __sf_fake_stderr;

Lock __sinit_recursive_mutex, __sfp_recursive_mutex;

void __sinit_lock_acquire(void) { _lock_acquire_recursive(&__sinit_recursive_mutex); }
void __sinit_lock_release(void) { _lock_release_recursive(&__sinit_recursive_mutex); }
void __sfp_lock_acquire(void) { _lock_acquire_recursive(&__sfp_recursive_mutex); }
void __sfp_lock_release(void) { _lock_release_recursive(&__sfp_recursive_mutex); }

static inline bool is_open(const File *file) { return file->flags > 1 && file->descriptor != -1; }

int _fwalk(Reent *reent, int (*visit)(File *)) {
  int results = 0;
  for (FileBlock *block = &reent->files; block; block = block->next)
    for (File *file = block->files; file < block->files + block->count; file++)
      if (is_open(file)) results |= visit(file);
  return results;
}

int _fwalk_reent(Reent *reent, int (*visit)(Reent *, File *)) {
  int results = 0;
  for (FileBlock *block = &reent->files; block; block = block->next)
    for (File *file = block->files; file < block->files + block->count; file++)
      if (is_open(file)) results |= visit(reent, file);
  return results;
}

static int lock_one(File *file) { return lock_stream(file), 0; }
static int unlock_one(File *file) { return unlock_stream(file), 0; }

void __fp_lock_all(void) {
  __sfp_lock_acquire();
  _fwalk(__getreent(), lock_one);
}

void __fp_unlock_all(void) {
  _fwalk(__getreent(), unlock_one);
  __sfp_lock_release();
}

NOINLINE FileBlock *__sfmoreglue(Reent *reent, int count) {
  FileBlock *block = _malloc_r(reent, sizeof(FileBlock) + count * sizeof(File));
  if (block) *block = (FileBlock){.count = count, .files = memset(block + 1, 0, count * sizeof(File))};
  return block;
}

static File *find_unused(Reent *reent) {
  for (FileBlock *block = &_global_impure_ptr->files; block; block = block->next) {
    for (File *file = block->files; file < block->files + block->count; file++)
      if (!file->flags) return file;
    if (!block->next) block->next = __sfmoreglue(reent, FILES_PER_BLOCK);
  }
  return NULL;
}

// Reserves a stream.
NOINLINE File *__sfp(Reent *reent) {
  __sfp_lock_acquire();
  if (!_global_impure_ptr->has_streams) __sinit(_global_impure_ptr);
  File *file = find_unused(reent);
  if (file) {
    file->flags = 1;
    file->descriptor = -1;
    file->more_flags = 0;
    file->lock = 0;
    _lock_init_recursive(&file->lock);
  }
  __sfp_lock_release();
  if (!file) {
    reent->error = ENOMEM;
    return NULL;
  }
  file->position = NULL;
  file->readable = file->writable = file->line_limit = 0;
  file->buffer = file->pushback = file->line = (Buffer){};
  file->shift_state = (ShiftState){};
  return file;
}

void _cleanup_r(Reent *reent) { _fwalk_reent(reent, _fclose_r); }
void _cleanup(void) { _cleanup_r(_global_impure_ptr); }

NOINLINE void __sinit(Reent *reent) {
  static const uint8_t flags[] = {READING, WRITING | LINE_BUFFERED, UPDATING | UNBUFFERED};
  __sinit_lock_acquire();
  if (!reent->has_streams) {
    reent->clean_up = _cleanup_r;
    reent->files = (FileBlock){};
    // Otherwise __sfp would come back here.
    reent->has_streams = reent == _global_impure_ptr;
    for (int descriptor = 0; descriptor < 3; descriptor++) reent->standard[descriptor] = __sfp(reent);
    for (int descriptor = 0; descriptor < 3; descriptor++) {
      File *file = reent->standard[descriptor];
      file->flags = flags[descriptor];
      file->descriptor = descriptor;
      file->cookie = file;
      file->read = __sread;
      file->write = __swrite;
      file->seek = __sseek;
      file->close = __sclose;
    }
    reent->has_streams = true;
  }
  __sinit_lock_release();
}

File *real_stream(Reent *reent, File *file) {
  if (reent && !reent->has_streams) __sinit(reent);
  const void *given = file;
  if (given == __sf_fake_stdin) return reent->standard[0];
  if (given == __sf_fake_stdout) return reent->standard[1];
  return given == __sf_fake_stderr ? reent->standard[2] : file;
}

void drop_pushback(Reent *reent, File *file) {
  if (file->pushback.start && file->pushback.start != file->small_pushback) _free_r(reent, file->pushback.start);
  file->pushback.start = NULL;
}

int _fclose_r(Reent *reent, File *file) {
  if (!file) return 0;
  file = real_stream(reent, file);
  lock_stream(file);
  if (!file->flags) return unlock_stream(file), 0;
  int result = __sflush_r(reent, file);
  if (file->close && file->close(reent, file->cookie) < 0) result = EOF;
  if (file->flags & OWNS_BUFFER) _free_r(reent, file->buffer.start);
  drop_pushback(reent, file);
  if (file->line.start) _free_r(reent, file->line.start);
  file->line.start = NULL;
  __sfp_lock_acquire();
  file->flags = 0;
  unlock_stream(file);
  _lock_close_recursive(&file->lock);
  __sfp_lock_release();
  return result;
}

int fclose(File *file) { return _fclose_r(__getreent(), file); }

// The four operations of a stream on a file descriptor. Its cookie is the stream itself.

int __sread(Reent *reent, void *cookie, void *data, int size) {
  File *file = cookie;
  int count = _read_r(reent, file->descriptor, data, size);
  if (count < 0) file->flags &= ~KNOWS_OFFSET;
  else file->offset += count;
  return count;
}

int __swrite(Reent *reent, void *cookie, const void *data, int size) {
  File *file = cookie;
  if (file->flags & APPENDING) _lseek_r(reent, file->descriptor, 0, SEEK_END);
  file->flags &= ~KNOWS_OFFSET;
  return _write_r(reent, file->descriptor, data, size);
}

int __sseek(Reent *reent, void *cookie, int offset, int whence) {
  File *file = cookie;
  offset = _lseek_r(reent, file->descriptor, offset, whence);
  if (offset == -1) file->flags &= ~KNOWS_OFFSET;
  else file->flags |= KNOWS_OFFSET, file->offset = offset;
  return offset;
}

int __sclose(Reent *reent, void *cookie) { return _close_r(reent, ((File *)cookie)->descriptor); }

int __seofread(Reent *, void *, void *, int) { return 0; }
