import type { LibraryBench } from './bench';

const SYSCALL_TABLE_POINTER = 0x3ffffd78;
const SINIT_MUTEX = 0x3ffffd84;
const GLOBAL_REENT_POINTER = 0x3ffffd8c;

/** In the order of `syscall_stub_table` in rom/libc_stubs.h, with the number of arguments. */
export const SYSCALLS = {
  ...{ __getreent: 0, _malloc_r: 2, _free_r: 2, _realloc_r: 3, _calloc_r: 3, abort: 0, _system_r: 2, _rename_r: 3 },
  ...{ _times_r: 2, _gettimeofday_r: 3, _raise_r: 1, _unlink_r: 2, _link_r: 3, _stat_r: 3, _fstat_r: 3, _sbrk_r: 2 },
  ...{ _getpid_r: 1, _kill_r: 3, _exit_r: 2, _close_r: 2, _open_r: 4, _write_r: 4, _lseek_r: 4, _read_r: 4 },
  ...{ _lock_init: 1, _lock_init_recursive: 1, _lock_close: 1, _lock_close_recursive: 1, _lock_acquire: 1 },
  ...{ _lock_acquire_recursive: 1, _lock_try_acquire: 1, _lock_try_acquire_recursive: 1, _lock_release: 1 },
  ...{ _lock_release_recursive: 1, _printf_float: 5, _scanf_float: 4 },
};
export type Syscall = keyof typeof SYSCALLS;

/** Offsets in newlib's structures, as the DWARF of firmware has them. */
export const Reent = {
  errno: 0,
  stdin: 4,
  stdout: 8,
  stderr: 12,
  isSetUp: 0x18,
  cleanup: 0x28,
  random: 0x38,
  files: 0xd8,
  size: 0xf0,
};
export const File = {
  ...{ position: 0, readable: 4, writable: 8, flags: 12, buffer: 16, bufferSize: 20, lineSize: 24, cookie: 32 },
  ...{ read: 36, write: 40, seek: 44, close: 48, pushback: 52 },
  ...{ smallPushback: 68, blockSize: 80, offset: 84, lock: 88, moreFlags: 100, size: 104 },
};
export const Flag = {
  ...{ lineBuffered: 1, unbuffered: 2, reading: 4, writing: 8, both: 0x10, error: 0x40, ownsBuffer: 0x80 },
  ...{ append: 0x100, inMemory: 0x200, borrowsBuffer: 0x400, knowsOffset: 0x1000 },
};

/** What an SDK gives the ROM's C library: a reent, a heap, files and locks. It notes each request. */
export class System {
  readonly reent: number;
  /** Every request but `__getreent`, whose number is of no consequence. */
  trace: string[] = [];
  /** By file descriptor. */
  written: Record<number, string> = {};
  /** Replaces the usual answers. Returning nothing falls back on them. */
  answers: Partial<Record<Syscall, (...words: number[]) => number | void>> = {};
  readonly heldLocks: number[] = [];
  private readonly table: number[];

  constructor(readonly bench: LibraryBench) {
    this.table = Object.entries(SYSCALLS).map(([name, count]) =>
      bench.callback((...words) => this.serve(name as Syscall, words.slice(0, count))),
    );
    this.reent = this.reset();
  }

  /** Frees all memory and starts again, with no stream set up. */
  reset() {
    const { bench } = this;
    bench.freeAll();
    bench.write(SYSCALL_TABLE_POINTER, bench.allocate(this.table));
    const reent = this.newReent();
    bench.write(GLOBAL_REENT_POINTER, reent);
    bench.poke(SINIT_MUTEX, new Uint8Array(8));
    this.trace = [];
    this.written = {};
    this.answers = {};
    this.heldLocks.length = 0;
    return reent;
  }

  newReent() {
    const { bench } = this;
    const reent = bench.allocate(Reent.size);
    for (const name of ['stdin', 'stdout', 'stderr'] as const)
      bench.write(reent + Reent[name], bench.addressOf(`__sf_fake_${name}`));
    return reent;
  }

  get errno() {
    return this.bench.wordAt(this.reent + Reent.errno);
  }

  /** A stream on this descriptor, as `fdopen` would leave it. */
  open(descriptor: number, flags: number) {
    const { bench } = this;
    const file = bench.call('__sfp', this.reent);
    bench.write(file + File.flags, (descriptor << 16) | flags);
    bench.write(file + File.cookie, file);
    for (const name of ['read', 'write', 'seek', 'close'] as const)
      bench.write(file + File[name], bench.addressOf(`__s${name}`));
    return file;
  }

  private serve(name: Syscall, words: number[]) {
    if (name === '__getreent') return this.reent;
    const { bench } = this;
    const data =
      name === '_write_r' ? bench.bytesAt(words[2], Math.min(words[3] >>> 0, 4096)).toString('latin1') : undefined;
    const shown = words.map((word) => (word >>> 0).toString(16));
    // These may point into the ROM's own stack frames.
    if (name === '_fstat_r') shown.pop();
    if (name === '_printf_float') shown.splice(1);
    if (data !== undefined) shown[2] = JSON.stringify(data);
    this.trace.push(`${name}(${shown.join(', ')})`);
    const answer = this.answers[name]?.(...words) ?? this.usualAnswer(name, words);
    if (data !== undefined && answer > 0)
      this.written[words[1]] = (this.written[words[1]] ?? '') + data.slice(0, answer);
    return answer;
  }

  private usualAnswer(name: Syscall, words: number[]) {
    switch (name) {
      case '_malloc_r':
        return this.bench.allocate(Buffer.alloc(words[1], 0xa5));
      case '_realloc_r':
        return this.bench.allocate(this.bench.bytesAt(words[1], words[2]));
      case '_write_r':
        return words[3];
      case '_fstat_r':
        this.bench.poke(words[2], new Uint8Array(0x3c));
        // Descriptors 0 to 2 are character devices, and the others regular files.
        this.bench.write(words[2] + 4, words[1] < 3 ? 0o020000 : 0o100000);
        return 0;
      case '_lock_acquire_recursive':
        this.heldLocks.push(words[0]);
        return 0;
      case '_lock_release_recursive':
        this.heldLocks.splice(this.heldLocks.lastIndexOf(words[0]), 1);
        return 0;
      case 'abort':
        throw new Error('abort');
      default:
        return 0;
    }
  }
}
