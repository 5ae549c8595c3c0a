// A stream, which the firmware's C library and the ROM's both work on. The layout and the flags are newlib's.
#pragma once
#include "libc.h"

enum { EOF = -1, SEEK_SET = 0, SEEK_CUR, SEEK_END };

enum {
  LINE_BUFFERED = 0x1,
  UNBUFFERED = 0x2,
  READING = 0x4,
  WRITING = 0x8,
  // Open for both, whichever it is doing now.
  UPDATING = 0x10,
  AT_END = 0x20,
  FAILED = 0x40,
  OWNS_BUFFER = 0x80,
  APPENDING = 0x100,
  // It has no file, as for sprintf.
  IN_MEMORY = 0x200,
  // On a file, that fseek may take short cuts. In memory, that a full buffer is replaced by one from the heap.
  OPTIMISED = 0x400,
  NOT_OPTIMISED = 0x800,
  KNOWS_OFFSET = 0x1000,
  ORIENTED = 0x2000,
};

// More flags.
enum { NEVER_LOCKED = 0x1, WIDE = 0x2000 };

typedef struct {
  uint8_t *start;
  int size;
} Buffer;

struct File {
  uint8_t *position;
  int readable;
  // How much putc may add before it has to call for help. Where lines are buffered it counts down from zero.
  int writable;
  // Zero if the stream is not in use.
  uint16_t flags;
  int16_t descriptor;
  Buffer buffer;
  // Minus the buffer's size where lines are buffered: how far down `writable` may go.
  int line_limit;
  Reent *unused_1c;
  void *cookie;
  int (*read)(Reent *, void *cookie, void *data, int size);
  int (*write)(Reent *, void *cookie, const void *data, int size);
  int (*seek)(Reent *, void *cookie, int offset, int whence);
  int (*close)(Reent *, void *cookie);
  // While characters that ungetc gave back are read, the real position and count are put aside.
  Buffer pushback;
  uint8_t *position_aside;
  int readable_aside;
  uint8_t small_pushback[3];
  uint8_t small_buffer[1];
  Buffer line;
  int block_size;
  int offset;
  Lock lock;
  ShiftState shift_state;
  int more_flags;
};
static_assert(sizeof(File) == 0x68);

// Pieces of output.
typedef struct {
  const struct {
    const uint8_t *data;
    size_t size;
  } *pieces;
  int count;
  size_t bytes_left;
} Output;

void __sinit(Reent *);
void _cleanup_r(Reent *);
void __sfp_lock_acquire(void);
void __sfp_lock_release(void);
int _fwalk_reent(Reent *, int (*visit)(Reent *, File *));
int __sread(Reent *, void *cookie, void *data, int size);
int __swrite(Reent *, void *cookie, const void *data, int size);
int __sseek(Reent *, void *cookie, int offset, int whence);
int __sclose(Reent *, void *cookie);
int __sflush_r(Reent *, File *);
int _fflush_r(Reent *, File *);
int _fclose_r(Reent *, File *);
int __swsetup_r(Reent *, File *);
int __swbuf_r(Reent *, int character, File *);
int __sfputs_r(Reent *, File *, const char *text, size_t size);

// Sets up the standard streams on first use. Until then a reent points to stand-ins, which this trades for them.
File *real_stream(Reent *, File *);
void drop_pushback(Reent *, File *);

static inline bool has_lock(const File *file) {
  return !(file->more_flags & NEVER_LOCKED) && !(file->flags & IN_MEMORY);
}

static inline void lock_stream(File *file) {
  if (has_lock(file)) _lock_acquire_recursive(&file->lock);
}

static inline void unlock_stream(File *file) {
  if (has_lock(file)) _lock_release_recursive(&file->lock);
}

static inline bool prepare_to_write(Reent *reent, File *file) {
  return (file->flags & WRITING && file->buffer.start) || __swsetup_r(reent, file) == 0;
}

static inline int fail(File *file) {
  file->flags |= FAILED;
  return EOF;
}
