import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import { CPU_THREAD } from '../client';
import type { Context } from '../context';
import { errors } from '../errors';
import type { DescribedFrame } from '../inspection/stop-view';
import { placesOfPrinted } from '../sources/code-names';
import { SOURCE } from './breakpoints';
import { handle } from './handler';

const STACK_TRACE = z.object({
  threadId: z.int().default(CPU_THREAD.id),
  startFrame: z.int().nonnegative().default(0),
  levels: z.int().nonnegative().default(0),
});

const SOURCE_REQUEST = z.object({ source: SOURCE.optional(), sourceReference: z.int().optional() });

function describeFrame(frame: DescribedFrame, context: Context): DebugProtocol.StackFrame {
  const { name, line, pc } = frame;
  const { dialect, debuggee } = context;
  const id = context.frames.add(frame);
  if (frame.isLabel) return { id, name, line: 0, column: 0, presentationHint: 'label' };
  const common = { id, name, instructionPointerReference: hex(pc) };
  if (!line) return { ...common, line: 0, column: 0, presentationHint: 'subtle' };
  return {
    ...common,
    source: dialect.toSource(line.file, debuggee.sources.toLocal(line.file)),
    line: dialect.toLine(line.line),
    column: dialect.toColumn(1),
  };
}

export const STACK = [
  handle('threads', z.object({}), (_, { launched }) => ({ threads: launched?.roster.list() ?? [CPU_THREAD] })),

  handle('stackTrace', STACK_TRACE, ({ threadId, startFrame, levels }, context) => {
    const frames = context.view.framesOf(threadId);
    const wanted = frames.slice(startFrame, levels > 0 ? startFrame + levels : undefined);
    return { stackFrames: wanted.map((frame) => describeFrame(frame, context)), totalFrames: frames.length };
  }),

  handle('esp32s2/locate', z.object({ addresses: z.array(z.uint32()) }), ({ addresses }, { debuggee }) => ({
    places: addresses.map((address) => debuggee.places.locate(placesOfPrinted(debuggee.program, address))),
  })),

  handle('source', SOURCE_REQUEST, ({ source, sourceReference }, { dialect }) => {
    throw errors.sourceNotFound(dialect.fromSource({ sourceReference, ...source }).path);
  }),
];
