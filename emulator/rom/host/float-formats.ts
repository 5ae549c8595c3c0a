import type { HostCall } from './call';

/** A floating-point number as guest registers hold it. A single has only its high word. */
export interface Encoding {
  readonly high: number;
  readonly low: number;
}

export const SIGN = 1 << 31;

const bytes = new DataView(new ArrayBuffer(8));

/** An IEEE 754 format. NaNs never pass through JavaScript's numbers, which may change their bits. */
export interface FloatFormat {
  readonly words: 1 | 2;
  /** The bits that the high word of a quiet NaN has set. */
  readonly quietNan: number;
  /** The argument that starts at this word. */
  argument(call: HostCall, word: number): Encoding;
  decode(encoding: Encoding): number;
  encode(value: number): Encoding;
}

export const SINGLE: FloatFormat = {
  words: 1,
  quietNan: 0x7fc0_0000,
  argument: (call, word) => ({ high: call.int(word), low: 0 }),
  decode({ high }) {
    bytes.setInt32(0, high);
    return bytes.getFloat32(0);
  },
  encode(value) {
    bytes.setFloat32(0, value);
    return { high: Number.isNaN(value) ? this.quietNan : bytes.getInt32(0), low: 0 };
  },
};

export const DOUBLE: FloatFormat = {
  words: 2,
  quietNan: 0x7ff8_0000,
  argument: (call, word) => ({ high: call.int(word + 1), low: call.int(word) }),
  decode({ high, low }) {
    bytes.setInt32(0, high);
    bytes.setInt32(4, low);
    return bytes.getFloat64(0);
  },
  encode(value) {
    if (Number.isNaN(value)) return { high: this.quietNan, low: 0 };
    bytes.setFloat64(0, value);
    return { high: bytes.getInt32(0), low: bytes.getInt32(4) };
  },
};
