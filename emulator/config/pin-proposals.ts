/** Chooses pads for signals. What is legal or risky is left to the checks. */
import { PADS, type PadFacts } from '../chip/pads';
import type { Config } from './config-schema';
import { isError, type Problem } from './diagnostics';
import { isDirect, padsFor } from './pad-uses';
import { terminalsOf } from './part-fields';
import { checkPins } from './pin-checks';

export interface PadOffer {
  readonly pad: PadFacts;
  /** Through IO MUX or an analog switch, not the matrix. */
  readonly isDirect: boolean;
  readonly warnings: readonly Problem[];
}

export function padOfSignal({ pins = {} }: Config, signal: string): PadFacts | undefined {
  return PADS.find(({ name }) => pins[name]?.function === signal);
}

/** The plan with these signals on these pads, and on no others. */
export function withSignals(config: Config, pads: ReadonlyMap<string, PadFacts | undefined>): Config {
  const kept = Object.entries(config.pins ?? {}).filter(([, plan]) => !pads.has(plan.function ?? ''));
  const added = [...pads].flatMap(([signal, pad]) => (pad ? [[pad.name, { function: signal }] as const] : []));
  return { ...config, pins: Object.fromEntries([...kept, ...added]) };
}

/** An I2C line belongs on the pad that the board's I2C parts have it on. Any other part makes a pad a last resort. */
function wiringCost({ board }: Config, signal: string, pad: PadFacts): number {
  const terminals = (board?.parts ?? []).flatMap(terminalsOf).filter((terminal) => terminal.pad === pad.number);
  if (terminals.some(({ path }) => signal.endsWith(`_${String(path[0]).toUpperCase()}`))) return -1;
  return terminals.length > 0 ? 1 : 0;
}

/** What the checks would say of this signal on this pad. */
export function padProblems(config: Config, pad: PadFacts, signal: string): Problem[] {
  const pins = { ...config.pins, [pad.name]: { function: signal } };
  return checkPins({ ...config, pins }).filter(({ path }) => path[1] === pad.name);
}

/** The free pads that the checks allow for a signal, best first: IO MUX pads, then those that raise no warning. */
export function offerPads(config: Config, signal: string): PadOffer[] {
  const { pins = {} } = config;
  const offers = padsFor(signal).flatMap((pad) => {
    if (pad.name in pins) return [];
    const warnings = padProblems(config, pad, signal);
    return warnings.some(isError) ? [] : [{ pad, isDirect: isDirect(pad, signal), warnings }];
  });
  // The last cost leaves the pads with many IO MUX functions to the signals that gain from them.
  const costs = ({ pad, isDirect, warnings }: PadOffer): number[] => [
    Number(!isDirect),
    wiringCost(config, signal, pad),
    warnings.length,
    isDirect ? 0 : pad.functions.length,
  ];
  const compare = (a: number[], b: number[]): number => a.map((cost, index) => cost - b[index]).find(Boolean) ?? 0;
  return offers.sort((a, b) => compare(costs(a), costs(b)));
}

/** A pad for each signal, or undefined where none is left. A signal that is planned already stays where it is. */
export function proposePins(config: Config, signals: readonly string[]): Map<string, PadFacts | undefined> {
  const proposal = new Map<string, PadFacts | undefined>();
  const hasOwnPad = (signal: string): number => Number(PADS.some((pad) => isDirect(pad, signal)));
  // Signals with pads of their own choose first, before the others take those.
  for (const signal of [...signals].sort((a, b) => hasOwnPad(b) - hasOwnPad(a))) {
    const added = new Map([...proposal].filter(([each]) => !padOfSignal(config, each)));
    proposal.set(signal, padOfSignal(config, signal) ?? offerPads(withSignals(config, added), signal).at(0)?.pad);
  }
  return proposal;
}
