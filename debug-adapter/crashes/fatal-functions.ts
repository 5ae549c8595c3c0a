import { posix } from 'node:path';
import { hex } from '../../emulator/core/format';
import type { DebugPort } from '../../emulator/memory/debug-port';
import type { CrashFilter } from '../breakpoints/requested';
import type { Crash } from './crash';

/** A call that has just begun. */
export interface Call {
  readonly memory: DebugPort;
  argument(index: number): number;
}

/** A function that firmware calls to give up. */
export interface FatalFunction {
  readonly filters: readonly CrashFilter[];
  explain(call: Call): Crash | undefined;
}

const LONGEST_TEXT = 200;
/** In the frame that ESP-IDF's vectors save, and the reasons that they put there in place of a cause. */
const FRAME_EXCCAUSE = 80;
const PanicReason = { InterruptWatchdog: 5, CacheOrProtection: 7 } as const;

function text({ memory, argument }: Call, index: number): string {
  const bytes = memory.peek(argument(index), LONGEST_TEXT);
  const end = bytes.indexOf(0);
  return new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end)).replace(/\p{Cc}/gu, ' ');
}

const fatal = (filter: CrashFilter, name: string, describe: (call: Call) => string): FatalFunction => ({
  filters: [filter],
  explain: (call) => ({ filter, name, description: describe(call) }),
});

/** Builds with silent assertions pass no texts. */
const assertion = (expressionIndex: number): FatalFunction =>
  fatal('aborts', 'Failed assertion', (call) => {
    const file = posix.basename(text(call, 0));
    return `assertion failed: ${text(call, expressionIndex) || 'no text'}${file && ` (${file}:${call.argument(1)})`}`;
  });

const RUST_PANIC = fatal('aborts', 'Panic', () => 'Rust code has panicked; continue to have its message printed');

/** These panics come as interrupts, with no faulting instruction. */
const INTERRUPT_PANIC: FatalFunction = {
  filters: ['watchdogs', 'exceptions'],
  explain({ memory, argument }) {
    const reason = memory.peekWord(argument(0) + FRAME_EXCCAUSE);
    if (reason === PanicReason.InterruptWatchdog) {
      const description = 'the interrupt watchdog has expired: interrupts were off, or a handler ran, for too long';
      return { filter: 'watchdogs', name: 'Interrupt watchdog', description };
    }
    if (reason !== PanicReason.CacheOrProtection) return undefined;
    const description = 'an access that the cache or the memory protection has refused';
    return { filter: 'exceptions', name: 'Memory fault', description };
  },
};

const BY_SYMBOL = new Map<string, FatalFunction>([
  ['abort', fatal('aborts', 'Abort', () => 'abort() was called')],
  ['esp_system_abort', fatal('aborts', 'Abort', (call) => text(call, 0))],
  ['__assert', assertion(2)],
  ['__assert_func', assertion(3)],
  [
    '_esp_error_check_failed',
    fatal('aborts', 'ESP_ERROR_CHECK', (call) => `${text(call, 4)} gave the error ${hex(call.argument(0), 3)}`),
  ],
  ['__stack_chk_fail', fatal('stack-overflows', 'Stack smashing', () => 'a buffer on the stack has been overrun')],
  [
    'vApplicationStackOverflowHook',
    fatal('stack-overflows', 'Stack overflow', (call) => `task "${text(call, 1)}" has overflowed its stack`),
  ],
  ['panicHandler', INTERRUPT_PANIC],
]);

export function fatalFunction(symbol: string): FatalFunction | undefined {
  return (
    BY_SYMBOL.get(symbol) ?? (/4core9panicking9panic_fmt|rust_begin_unwind$/.test(symbol) ? RUST_PANIC : undefined)
  );
}
