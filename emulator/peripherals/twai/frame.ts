/** Frames of CAN 2.0, and their bits before stuffing. */
import { TWAI_REGISTERS } from '../../chip/registers/twai';
import { hex } from '../../core/format';

export interface Frame {
  readonly identifier: number;
  readonly isExtended: boolean;
  readonly isRemote: boolean;
  /** The length code, 0 to 15. */
  readonly dlc: number;
  readonly data: readonly number[];
}

export const SEGMENTS = TWAI_REGISTERS.ERR_CODE_CAP.fields.ECC_SEGMENT.values;
export const MAX_DATA_BYTES = 8;
const CRC_BITS = 15;
const CRC_POLYNOMIAL = 0x4599;
const IDE_POSITION = 13;
const EXTENSION_BITS = 18;

type Segment = keyof typeof SEGMENTS;
const spread = (parts: Partial<Record<Segment, number>>): number[] =>
  Object.entries(parts).flatMap(([name, bits = 0]) => Array<number>(bits).fill(SEGMENTS[name as Segment]));
const BASE = { START: 1, ID_28_21: 8, ID_20_18: 3, SRTR: 1, IDE: 1 };
/** The segment of each bit up to the data, in standard and in extended frames. */
const HEADERS = [
  spread({ ...BASE, R0: 1, DLC: 4 }),
  spread({ ...BASE, ID_17_13: 5, ID_12_5: 8, ID_4_0: 5, RTR: 1, R1: 1, R0: 1, DLC: 4 }),
];
const TRAILER = spread({ CRC: CRC_BITS, CRC_DELIMITER: 1, ACK_SLOT: 1, ACK_DELIMITER: 1, END: 7 });

export const dataLength = (dlc: number, isRemote: boolean): number => (isRemote ? 0 : Math.min(dlc, MAX_DATA_BYTES));

const toBits = (value: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => (value >>> (count - 1 - index)) & 1);

function valueOf(bits: readonly number[], from: number, count: number): number {
  let value = 0;
  for (let index = from; index < from + count; index++) value = value * 2 + bits[index];
  return value;
}

/** Over bits that end with their own CRC, this is 0. */
export const crcOf = (bits: readonly number[]): number =>
  bits.reduce((crc, bit) => ((crc << 1) & 0x7fff) ^ ((crc >> (CRC_BITS - 1)) ^ bit ? CRC_POLYNOMIAL : 0), 0);

/** From the start bit to the CRC. */
export function frameToBits({ identifier, isExtended, isRemote, dlc, data }: Frame): number[] {
  const arbitration = isExtended
    ? [...toBits(identifier >>> EXTENSION_BITS, 11), 1, 1, ...toBits(identifier, EXTENSION_BITS)]
    : toBits(identifier, 11);
  const bits = [
    0,
    ...arbitration,
    Number(isRemote),
    0,
    0,
    ...toBits(dlc, 4),
    ...data.flatMap((byte) => toBits(byte, 8)),
  ];
  return [...bits, ...toBits(crcOf(bits), CRC_BITS)];
}

const headerOf = (bits: readonly number[]): readonly number[] => HEADERS[bits.at(IDE_POSITION) ?? 0];
const dlcOf = (bits: readonly number[]): number => valueOf(bits, headerOf(bits).length - 4, 4);
const isRemoteFrame = (bits: readonly number[]): boolean => bits[headerOf(bits).length - 7] === 1;

export function frameFromBits(bits: readonly number[]): Frame {
  const [isExtended, isRemote, dlc] = [bits[IDE_POSITION] === 1, isRemoteFrame(bits), dlcOf(bits)];
  const base = valueOf(bits, 1, 11);
  const dataStart = headerOf(bits).length;
  return {
    identifier: isExtended ? (base << EXTENSION_BITS) | valueOf(bits, IDE_POSITION + 1, EXTENSION_BITS) : base,
    isExtended,
    isRemote,
    dlc,
    data: Array.from({ length: dataLength(dlc, isRemote) }, (_, index) => valueOf(bits, dataStart + 8 * index, 8)),
  };
}

/** The segment of the bit that follows these. Undefined after the frame's last. */
export function nextSegment(bits: readonly number[]): number | undefined {
  const header = headerOf(bits);
  if (bits.length < header.length) return header[bits.length];
  const pastData = bits.length - header.length - 8 * dataLength(dlcOf(bits), isRemoteFrame(bits));
  return pastData < 0 ? SEGMENTS.DATA : TRAILER.at(pastData);
}

/** Whether a sender that is overwritten in the bit after these has lost arbitration. */
export const isArbitrating = (bits: readonly number[]): boolean =>
  bits.length <= IDE_POSITION || (bits[IDE_POSITION] === 1 && bits.length <= IDE_POSITION + EXTENSION_BITS + 1);

/** An extended one has eight digits. */
export const describeIdentifier = ({ identifier, isExtended }: Frame): string => hex(identifier, isExtended ? 8 : 3);

/** `0x123 [2] 01 ff` */
export function describeFrame(frame: Frame): string {
  const { isRemote, dlc, data } = frame;
  const contents = isRemote ? ['remote'] : data.map((byte) => hex(byte, 2).slice(2));
  return [describeIdentifier(frame), `[${dlc}]`, ...contents].join(' ');
}
