/** Frames as the controller's registers hold them, and its acceptance filter. */
import type { PartHost } from '../../core/peripheral';
import { dataLength, type Frame } from './frame';

const [EXTENDED, REMOTE, DLC_MASK] = [0x80, 0x40, 0x0f];
const FIFO_BYTES = 64;
const MAX_FRAMES = 64;

/** The identifier at the top of a word, followed by the remote bit. */
const identifierWord = ({ identifier, isExtended, isRemote }: Frame): number =>
  ((identifier << 1) | Number(isRemote)) << (isExtended ? 2 : 20);

const wordOf = (bytes: ArrayLike<number>, from: number): number =>
  (bytes[from] << 24) | (bytes[from + 1] << 16) | (bytes[from + 2] << 8) | bytes[from + 3];

export function frameFromBuffer(bytes: Uint8Array): Frame {
  const [isExtended, isRemote, dlc] = [(bytes[0] & EXTENDED) !== 0, (bytes[0] & REMOTE) !== 0, bytes[0] & DLC_MASK];
  const dataStart = isExtended ? 5 : 3;
  const data = [...bytes.subarray(dataStart, dataStart + dataLength(dlc, isRemote))];
  return Object.freeze({ identifier: wordOf(bytes, 1) >>> (isExtended ? 3 : 21), isExtended, isRemote, dlc, data });
}

function frameToBuffer(frame: Frame): number[] {
  const { isExtended, isRemote, dlc, data } = frame;
  const identifier = (isExtended ? [24, 16, 8, 0] : [24, 16]).map((shift) => (identifierWord(frame) >>> shift) & 0xff);
  return [(isExtended ? EXTENDED : 0) | (isRemote ? REMOTE : 0) | dlc, ...identifier, ...data];
}

/** `filter` is the four bytes of the code and the four of the mask, in which a 1 accepts anything. */
export function isAccepted(frame: Frame, filter: Uint8Array, isSingle: boolean): boolean {
  const matches = (word: number, compared: number): boolean =>
    ((word ^ wordOf(filter, 0)) & ~wordOf(filter, 4) & compared) === 0;
  const word = identifierWord(frame);
  if (frame.isExtended)
    return isSingle ? matches(word, 0xffff_fffc) : matches(word, 0xffff_0000) || matches(word >>> 16, 0xffff);
  // Data bytes that the frame lacks are not compared.
  const [first = 0, second = 0] = frame.data;
  const { length } = frame.data;
  if (isSingle)
    return matches(word | (first << 8) | second, 0xfff0_0000 | (length > 0 ? 0xff00 : 0) | (length > 1 ? 0xff : 0));
  const withData = word | ((first >> 4) << 16) | (first & 0xf);
  return matches(withData, length > 0 ? 0xffff_000f : 0xfff0_0000) || matches(word >>> 16, 0xfff0);
}

/** Received frames in 64 bytes. One that finds no room is still counted, as an entry without bytes. */
export class ReceiveFifo {
  private readonly state;

  constructor(host: PartHost) {
    this.state = host.keep({ frames: [] as number[][] });
  }

  get count(): number {
    return this.state.frames.length;
  }

  get isNextMissed(): boolean {
    return this.state.frames.at(0)?.length === 0;
  }

  byte(index: number): number {
    return this.state.frames.at(0)?.at(index) ?? 0;
  }

  /** False if there was no room. */
  add(frame: Frame): boolean {
    const { frames } = this.state;
    const bytes = frameToBuffer(frame);
    const fits = frames.reduce((sum, { length }) => sum + length, bytes.length) <= FIFO_BYTES;
    if (frames.length === MAX_FRAMES) return false;
    frames.push(fits ? bytes : []);
    return fits;
  }

  release(): void {
    this.state.frames.shift();
  }

  clear(): void {
    this.state.frames = [];
  }
}
