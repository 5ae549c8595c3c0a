// Code addresses in what the firmware prints.
import type { CodePlace } from './protocol-registers';

export interface StackRequests {
  /** For each address, the functions that are inlined there, innermost first, then the one that holds them. */
  'esp32s2/locate': {
    arguments: { addresses: readonly number[] };
    body: { places: readonly (readonly CodePlace[])[] };
  };
}

export interface PrintedAddress {
  readonly address: number;
  /** Where its text is in the line. */
  readonly index: number;
  readonly length: number;
}

const CODE = String.raw`(?:40[0-7][\da-f]{5}|5000[01][\da-f]{3})`;
const FORMS = [
  // A backtrace's PC:SP. ESP-IDF 4.4 leaves out the space between two of them.
  String.raw`0x${CODE}(?=:0x[\da-f]{8})`,
  // A register dump, "abort() was called at PC", and the ROM's "Saved PC" and "epc1".
  String.raw`(?<=\b(?:PC|EPC\d|DEPC)\s{0,8}[:= ]\s?)(?:0x)?${CODE}\b`,
  String.raw`(?<=^ESP_ERROR_CHECK\w* failed: .{0,100} at )0x${CODE}\b`,
  // Rust's esp-backtrace, which may end with a null link.
  String.raw`(?<=^\s{0,8})0x(?!40000000)${CODE}(?=\s*$)`,
];
const ADDRESS = new RegExp(FORMS.join('|'), 'gi');

/** The code addresses in one line of a crash report, which must have no escape sequences. */
export function findPrintedAddresses(line: string): PrintedAddress[] {
  return Array.from(line.matchAll(ADDRESS), ({ 0: text, index }) => ({
    address: parseInt(text, 16),
    index,
    length: text.length,
  }));
}

/** Longer than any backtrace. */
const MAX_LINE_LENGTH = 4096;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

/** Finds them in text that comes in pieces. */
export class AddressScanner {
  private line = '';

  /** The addresses in the lines that this text ends. */
  feed(text: string): number[] {
    const lines = (this.line + text).split('\n');
    this.line = lines.pop()?.slice(-MAX_LINE_LENGTH) ?? '';
    return lines.flatMap((line) => findPrintedAddresses(line.replace(COLOUR, '')).map(({ address }) => address));
  }
}
