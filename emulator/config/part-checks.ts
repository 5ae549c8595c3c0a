/** Parts that are wired where a real board would suffer. These are all warnings: the emulator shows what happens. */
import { padFacts, STRAP_PADS } from '../chip/pads';
import type { Config } from './config-schema';
import type { Problem } from './diagnostics';
import { FLASH_PADS, PSRAM_SELECT_PAD, slowClockPads } from './pad-uses';
import { terminalsOf, type Terminal } from './part-fields';
import type { PartSettings, PartType } from './parts';

/** The chip only listens on these terminals. */
const CHIP_INPUTS: readonly unknown[] = ['miso', 'rx'];
const DRIVEN_PARTS: readonly PartType[] = ['led', 'ws2812', 'spi-flash', 'spi-ssd1306', 'twai-peer'];

function restingPull(part: PartSettings, terminal: unknown): 'up' | 'down' | undefined {
  if (part.type === 'twai-peer' || (part.type === 'spi-flash' && terminal === 'cs')) return 'up';
  if (part.type === 'potentiometer') return (part.percent ?? 50) > 50 ? 'up' : 'down';
  if (part.type === 'resistor') return part.pull;
  return part.type === 'encoder' || ('sda' in part && part.pullUps !== false) ? 'up' : undefined;
}

function risk(
  part: PartSettings,
  { path: [terminal], pad }: Terminal,
  { board, clocks }: Config,
): [code: string, cause: string] | undefined {
  if (FLASH_PADS.includes(pad)) return ['flash-pin', 'is wired to the flash'];
  if (pad === PSRAM_SELECT_PAD && board?.psramMB !== 0) return ['psram-pin', 'selects the PSRAM'];
  if (slowClockPads(clocks).includes(pad)) return ['crystal-pin', 'brings in the 32 kHz slow clock'];
  if (
    padFacts(pad)?.inputOnly &&
    (DRIVEN_PARTS.includes(part.type) || 'sda' in part) &&
    !CHIP_INPUTS.includes(terminal)
  )
    return ['input-only-pad', 'is input only, and cannot drive this part'];
  if (pad === STRAP_PADS.bootMode && restingPull(part, terminal) === 'down')
    return ['strap-pin', 'is pulled low by this part, so the chip starts in download mode'];
  if (pad === STRAP_PADS.vddSpi && restingPull(part, terminal) === 'up')
    return ['strap-pin', 'is pulled high by this part, which asks for 1.8 V for the flash'];
  return undefined;
}

export function checkParts(config: Config): Problem[] {
  return (config.board?.parts ?? []).flatMap((part, index) =>
    terminalsOf(part).flatMap((terminal, position, terminals): Problem[] => {
      const { path, pad } = terminal;
      const isShared = terminals.slice(0, position).some((other) => other.pad === pad) && part.type !== 'wire';
      const [code, cause] = isShared
        ? ['one-net', 'is already another pin of this part']
        : (risk(part, terminal, config) ?? []);
      if (code === undefined) return [];
      const message = `GPIO${pad} ${cause}. Choose another pin, unless you mean that.`;
      return [{ code, severity: 'warning', path: ['board', 'parts', index, ...path], message }];
    }),
  );
}
