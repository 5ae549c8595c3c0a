// The forms of the firmware's services that take no reent.
#include "libc.h"

enum { O_WRONLY = 1, O_CREAT = 0x200, O_TRUNC = 0x400 };

void *syscall_table_ptr_pro, *syscall_table_ptr_app;
Reent *_global_impure_ptr;

void *malloc(size_t size) { return _malloc_r(__getreent(), size); }
void *calloc(size_t count, size_t size) { return _calloc_r(__getreent(), count, size); }
void *realloc(void *block, size_t size) { return _realloc_r(__getreent(), block, size); }
void free(void *block) { _free_r(__getreent(), block); }
void *sbrk(ptrdiff_t change) { return _sbrk_r(__getreent(), change); }

// The mode is a variable argument, which is passed like any other.
int open(const char *path, int flags, int mode) { return _open_r(__getreent(), path, flags, mode); }
int creat(const char *path, int mode) { return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode); }
int close(int descriptor) { return _close_r(__getreent(), descriptor); }
int read(int descriptor, void *data, size_t size) { return _read_r(__getreent(), descriptor, data, size); }
int write(int descriptor, const void *data, size_t size) { return _write_r(__getreent(), descriptor, data, size); }

int _isatty_r(Reent *reent, int descriptor) {
  FileStatus status;
  return _fstat_r(reent, descriptor, &status) >= 0 && is_character_device(&status);
}

// No thread can be cancelled, so there is nothing to switch.
int pthread_setcancelstate(int, int *) { return 0; }
