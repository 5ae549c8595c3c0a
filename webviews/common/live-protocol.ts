// The messages of the four live panels, which differ only in what they ask of the chip and get back.
import * as z from 'zod';
import {
  BOARD_INPUT,
  STATUS,
  VCD_RANGE,
  type BoardInput,
  type QueryOf,
  type Status,
  type ViewOf,
  type ViewSchemas,
} from '../../debug-adapter/protocol-views';
import type { PageProtocol } from './page-protocol';

export type ToLivePage<S extends ViewSchemas> =
  | { type: 'look'; status: Status; view: ViewOf<S> }
  /** Nothing runs, or the chip would not answer. */
  | { type: 'idle'; problem?: string };

export type FromLivePage<S extends ViewSchemas> =
  /** What to ask the chip from now on. */
  | { type: 'query'; query: QueryOf<S> }
  | { type: 'input'; input: BoardInput }
  | { type: 'start' }
  | { type: 'export'; range: z.output<typeof VCD_RANGE> };

export type LiveProtocol<S extends ViewSchemas> = PageProtocol<ToLivePage<S>, FromLivePage<S>>;

export function liveProtocol<S extends ViewSchemas>(page: string, { query, view }: S): LiveProtocol<S> {
  const toPage = z.discriminatedUnion('type', [
    z.object({ type: z.literal('look'), status: STATUS, view }),
    z.object({ type: z.literal('idle'), problem: z.string().optional() }),
  ]);
  const toHost = z.discriminatedUnion('type', [
    z.object({ type: z.literal('query'), query }),
    z.object({ type: z.literal('input'), input: BOARD_INPUT }),
    z.object({ type: z.literal('start') }),
    z.object({ type: z.literal('export'), range: VCD_RANGE }),
  ]);
  return { page, toPage, toHost } as LiveProtocol<S>;
}
