// Calls through the table that the firmware installs, in the order of syscall_stub_table in rom/libc_stubs.h.
#include "assembly.h"

.set slot, 0

.macro syscall_stub name, arguments, has_result=1
routine \name
  entry a1, 32
  .if \arguments > 0
    mov.n a10, a2
  .endif
  .if \arguments > 1
    mov.n a11, a3
  .endif
  .if \arguments > 2
    mov.n a12, a4
  .endif
  .if \arguments > 3
    mov.n a13, a5
  .endif
  .if \arguments > 4
    mov.n a14, a6
  .endif
  l32r a8, .Ltable
  l32i.n a8, a8, 0
  l32i a8, a8, 4 * slot
  callx8 a8
  .if \has_result
    mov.n a2, a10
  .endif
  retw.n
end \name
  .set slot, slot + 1
.endm

.literal .Ltable, syscall_table_ptr_pro

syscall_stub __getreent, 0
syscall_stub _malloc_r, 2
syscall_stub _free_r, 2, 0
syscall_stub _realloc_r, 3
syscall_stub _calloc_r, 3
syscall_stub abort, 0, 0
syscall_stub _system_r, 2
syscall_stub _rename_r, 3
syscall_stub _times_r, 2
syscall_stub _gettimeofday_r, 3
syscall_stub _raise_r, 1, 0
syscall_stub _unlink_r, 2
syscall_stub _link_r, 3
syscall_stub _stat_r, 3
syscall_stub _fstat_r, 3
syscall_stub _sbrk_r, 2
syscall_stub _getpid_r, 1
syscall_stub _kill_r, 3
syscall_stub _exit_r, 2, 0
syscall_stub _close_r, 2
syscall_stub _open_r, 4
syscall_stub _write_r, 4
syscall_stub _lseek_r, 4
syscall_stub _read_r, 4
syscall_stub _lock_init, 1, 0
syscall_stub _lock_init_recursive, 1, 0
syscall_stub _lock_close, 1, 0
syscall_stub _lock_close_recursive, 1, 0
syscall_stub _lock_acquire, 1, 0
syscall_stub _lock_acquire_recursive, 1, 0
syscall_stub _lock_try_acquire, 1
syscall_stub _lock_try_acquire_recursive, 1
syscall_stub _lock_release, 1, 0
syscall_stub _lock_release_recursive, 1, 0
syscall_stub _printf_float, 5
syscall_stub _scanf_float, 4
