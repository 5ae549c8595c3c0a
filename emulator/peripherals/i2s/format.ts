import { i2sSampleBytes } from '../../chip/bus-rules';
import { I2S_REGISTERS } from '../../chip/registers/i2s';
import type { RegisterViews } from '../../core/register-view';
import type { Level } from '../../core/waveform';

export type I2sRegisters = RegisterViews<typeof I2S_REGISTERS>;

/** A frame has two slots, each with one sample, highest bit first. */
export interface Format {
  readonly sampleBytes: number;
  /** The level of WS that begins a frame. */
  readonly firstLevel: Level;
  /** Cycles from a change of WS to the slot that it announces. */
  readonly lead: number;
  /** WS is a pulse of one cycle in each frame. */
  readonly isShortSync: boolean;
  /** Memory holds one sample for each frame. */
  readonly isMono: boolean;
  readonly isSwapped: boolean;
  readonly isBigEndian: boolean;
}

export function formatOf({ CONF, FIFO_CONF, SAMPLE_RATE_CONF }: I2sRegisters, side: 'TX' | 'RX'): Format {
  return Object.freeze({
    sampleBytes: i2sSampleBytes(SAMPLE_RATE_CONF[`${side}_BITS_MOD`]),
    firstLevel: CONF[`${side}_RIGHT_FIRST`] as Level,
    lead: CONF[`${side}_MSB_SHIFT`] | CONF[`${side}_SHORT_SYNC`],
    isShortSync: CONF[`${side}_SHORT_SYNC`] === 1,
    isMono: CONF[`${side}_DMA_EQUAL`] === 1 || FIFO_CONF[`${side}_FIFO_MOD`] % 2 === 1,
    isSwapped: CONF[`${side}_MSB_RIGHT`] === 0,
    isBigEndian: CONF[`${side}_BIG_ENDIAN`] === 1,
  });
}

export const storedFrameBytes = ({ sampleBytes, isMono }: Format): number => sampleBytes * (isMono ? 1 : 2);

const CONSTANT = -1;
const MODES = I2S_REGISTERS.CONF_CHAN.fields.TX_CHAN_MOD.values;
/** Which stored sample each slot gets. */
const SLOT_SOURCES: Readonly<Record<number, readonly number[] | undefined>> = {
  [MODES.SECOND_TWICE]: [1, 1],
  [MODES.FIRST_TWICE]: [0, 0],
  [MODES.SECOND_ONLY]: [CONSTANT, 1],
  [MODES.FIRST_ONLY]: [0, CONSTANT],
};

/** Whole frames from memory, as the bytes on the wire. */
export function framesToWire(stored: Uint8Array, format: Format, regs: I2sRegisters): Uint8Array {
  const { sampleBytes, isMono, isSwapped, isBigEndian } = format;
  const stride = storedFrameBytes(format);
  const sources = SLOT_SOURCES[regs.CONF_CHAN.TX_CHAN_MOD] ?? [0, 1];
  const slots = isSwapped ? sources.toReversed() : sources;
  const constant = regs.CONF_SIGLE_DATA.SIGLE_DATA;
  const wire = new Uint8Array((stored.length / stride) * 2 * sampleBytes);
  for (let frame = 0, length = 0; frame < stored.length; frame += stride) {
    for (const source of slots) {
      const first = frame + (isMono ? 0 : source * sampleBytes);
      for (let byte = sampleBytes - 1; byte >= 0; byte--) {
        wire[length++] =
          source === CONSTANT ? constant >>> (8 * byte) : stored[first + (isBigEndian ? sampleBytes - 1 - byte : byte)];
      }
    }
  }
  return wire;
}

/** Appends a frame's two samples to `stored`, as memory gets them. */
export function storeFrame(stored: number[], slots: readonly number[], format: Format, regs: I2sRegisters): void {
  const { sampleBytes, isMono, isSwapped, isBigEndian } = format;
  const chosen = Number(regs.CONF_CHAN.RX_CHAN_MOD === I2S_REGISTERS.CONF_CHAN.fields.RX_CHAN_MOD.values.SECOND);
  for (let index = 0; index < (isMono ? 1 : 2); index++) {
    const sample = slots[(isMono ? chosen : index) ^ Number(isSwapped)];
    for (let byte = 0; byte < sampleBytes; byte++)
      stored.push((sample >>> (8 * (isBigEndian ? sampleBytes - 1 - byte : byte))) & 0xff);
  }
}
