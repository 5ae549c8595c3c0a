import type { DebugProtocol } from '@vscode/debugprotocol';
import { posix } from 'node:path';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import type { Context } from '../context';
import { demangle } from '../debuginfo/demangle/demangle';
import { ADDRESS_SPACE, Listing } from '../disassembly/listing';
import { RowText } from '../disassembly/row-text';
import type { Row } from '../disassembly/rows';
import { stackErrors } from '../unwinding/errors';
import { handle } from './handler';

const MAX_ROWS = 100_000;
/** More than any unbroken stretch of memory, since a client takes a short reply for the end of it. */
const MAX_READ = 16 * 1024 * 1024;
const MAX_WRITE_DIGITS = 2 * 1024 * 1024;
/** Memory is there or not in aligned pieces at least this large. */
const PAGE = 4096;

const PLACE = z.object({
  memoryReference: z.string().regex(/^(0x[\da-f]{1,16}|\d{1,15})$/i, 'expected an address, such as 0x3ffb0000'),
  offset: z.int().default(0),
});
const DISASSEMBLE = PLACE.extend({
  instructionOffset: z.int().min(-MAX_ROWS).max(MAX_ROWS).default(0),
  instructionCount: z.int().nonnegative().max(MAX_ROWS),
});
const READ = PLACE.extend({ count: z.int().nonnegative() });
const WRITE = PLACE.extend({ data: z.base64().max(MAX_WRITE_DIGITS), allowPartial: z.boolean().default(false) });

/** What VS Code leaves out of its view. */
const NO_ROW: DebugProtocol.DisassembledInstruction = { address: '-1', instruction: '', presentationHint: 'invalid' };

function addressOf({ memoryReference, offset }: z.infer<typeof PLACE>): number {
  const address = Number(memoryReference) + offset;
  if (address < 0 || address >= ADDRESS_SPACE) throw stackErrors.outsideMemory(memoryReference, offset);
  return address;
}

function describeRows(rows: readonly (Row | undefined)[], context: Context): DebugProtocol.DisassembledInstruction[] {
  const { machine, program, sources } = context.debuggee;
  const text = new RowText(machine, program);
  let last: { readonly file?: string; readonly line?: number } = {};
  return rows.map((row) => {
    if (!row) return NO_ROW;
    const { address, bytes, decoded, module } = row;
    const symbol = decoded && module?.functions.at(address);
    const name = symbol?.address === address ? demangle(symbol.name) : undefined;
    const { file, line = 0 } = (decoded && module?.lines.lineAt(address)) ?? {};
    const path = file && sources.toLocal(file);
    const isNewLine = file !== undefined && (file !== last.file || line !== last.line);
    if (decoded) last = { file, line };
    // VS Code shows neither symbols nor the lines of a file that it cannot open.
    const notes = [name && `${name}:`, isNewLine && !path && `${posix.basename(file)}:${line}`].filter(Boolean);
    return {
      address: hex(address),
      instructionBytes: Array.from(bytes, (byte) => hex(byte, 2).slice(2)).join(' '),
      instruction: text.of(row) + (notes.length > 0 ? `   # ${notes.join(' ')}` : ''),
      symbol: name,
      presentationHint: bytes.length < row.length ? 'invalid' : undefined,
      // It repeats the source above every row that has a location.
      ...(path && {
        location: isNewLine ? context.dialect.toSource(file, path) : undefined,
        line: context.dialect.toLine(line),
      }),
    };
  });
}

export const MEMORY = [
  handle('disassemble', DISASSEMBLE, (args, context) => {
    const { machine, program } = context.debuggee;
    const rows = new Listing(machine, program, addressOf(args)).rows(args.instructionOffset, args.instructionCount);
    return { instructions: describeRows(rows, context) };
  }),

  handle('readMemory', READ, (args, context) => {
    const { machine } = context.debuggee;
    const address = addressOf(args);
    context.noteMemoryView(args.memoryReference);
    const end = Math.min(address + Math.min(args.count, MAX_READ), ADDRESS_SPACE);
    const bytes = machine.memory.peek(address, end - address);
    const hole = address + bytes.length;
    let next = hole;
    while (next < end && machine.memory.peek(next, 1).length === 0) next = Math.min(end, next + PAGE - (next % PAGE));
    return { address: hex(address), data: Buffer.from(bytes).toString('base64'), unreadableBytes: next - hole };
  }),

  handle('writeMemory', WRITE, (args, context) => {
    const { debuggee } = context;
    const address = addressOf(args);
    const data = Buffer.from(args.data, 'base64');
    // If none of it is there, the attempt gives the reason.
    const length = (args.allowPartial && debuggee.machine.memory.peek(address, data.length).length) || data.length;
    if (length === 0) return { bytesWritten: 0 };
    context.edit([{ kind: 'memory', address, bytes: [...data.subarray(0, length)] }]);
    return { bytesWritten: length };
  }),
];
