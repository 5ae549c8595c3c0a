import * as z from 'zod';
import { handle } from './handler';

export const CONSOLE = [
  handle('esp32s2/input', z.object({ text: z.string() }), ({ text }, { debuggee }) =>
    debuggee.input({ kind: 'serial', bytes: [...new TextEncoder().encode(text)] }),
  ),
];
