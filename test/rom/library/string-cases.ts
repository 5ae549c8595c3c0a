// Each string routine, with a source of arguments and what the C standard, POSIX or BSD says that it does.
import type { SeededRandom } from '../../support/seeded-random';
import type { LibraryBench } from './bench';
import { randomText, similarText } from './inputs';

/** The routine gets a pointer to `a`, then the arguments that `parameters` names. */
interface Inputs {
  a: string;
  b: string;
  byte: string;
  size: number;
}

/** `at` is a result that points into `a`, with -1 for none. `wrote` is what the buffer of `a` then starts with. */
interface Expected {
  at?: number;
  value?: number;
  sign?: number;
  wrote?: string;
}

const ROOM = 160;
const PADDING = '\xdd';
const whole = (text: string) => `${text}\0`.padEnd(ROOM, PADDING);
const order = (a: string, b: string) => ({ sign: a < b ? -1 : a > b ? 1 : 0 });
const lower = (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const span = (text: string, isIn: (character: string) => boolean) => ({
  value: [...text, ''].findIndex((character) => !character || !isIn(character)),
});
const cut = (text: string, size: number) => (size > 0 ? `${text.slice(0, size - 1)}\0` : '');

export const STRINGS: Record<string, [parameters: string, reference: (inputs: Inputs) => Expected]> = {
  memcpy: ['b size', ({ b, size }) => ({ at: 0, wrote: whole(b).slice(0, size) })],
  memmove: ['b size', ({ b, size }) => ({ at: 0, wrote: whole(b).slice(0, size) })],
  memset: ['byte size', ({ byte, size }) => ({ at: 0, wrote: byte.repeat(size) })],
  bzero: ['size', ({ size }) => ({ wrote: '\0'.repeat(size) })],
  memcmp: ['b size', ({ a, b, size }) => order(whole(a).slice(0, size), whole(b).slice(0, size))],
  __gcc_bcmp: ['b size', ({ a, b, size }) => order(whole(a).slice(0, size), whole(b).slice(0, size))],
  memchr: ['byte size', ({ a, byte, size }) => ({ at: whole(a).slice(0, size).indexOf(byte) })],
  memrchr: ['byte size', ({ a, byte, size }) => ({ at: whole(a).slice(0, size).lastIndexOf(byte) })],
  memccpy: [
    'b byte size',
    ({ b, byte, size }) => {
      const end = whole(b).slice(0, size).indexOf(byte) + 1;
      return { at: end || -1, wrote: whole(b).slice(0, end || size) };
    },
  ],
  strlen: ['', ({ a }) => ({ value: a.length })],
  strnlen: ['size', ({ a, size }) => ({ value: Math.min(a.length, size) })],
  strcmp: ['b', ({ a, b }) => order(a, b)],
  strcoll: ['b', ({ a, b }) => order(a, b)],
  strncmp: ['b size', ({ a, b, size }) => order(a.slice(0, size), b.slice(0, size))],
  strcasecmp: ['b', ({ a, b }) => order(lower(a), lower(b))],
  strncasecmp: ['b size', ({ a, b, size }) => order(lower(a).slice(0, size), lower(b).slice(0, size))],
  strcpy: ['b', ({ b }) => ({ at: 0, wrote: `${b}\0` })],
  strncpy: ['b size', ({ b, size }) => ({ at: 0, wrote: b.slice(0, size).padEnd(size, '\0') })],
  strlcpy: ['b size', ({ b, size }) => ({ value: b.length, wrote: cut(b, size) })],
  strcat: ['b', ({ a, b }) => ({ at: 0, wrote: `${a}${b}\0` })],
  strncat: ['b size', ({ a, b, size }) => ({ at: 0, wrote: `${a}${b.slice(0, size)}\0` })],
  strlcat: [
    'b size',
    ({ a, b, size }) => ({ value: Math.min(a.length, size) + b.length, wrote: a + cut(b, size - a.length) }),
  ],
  strchr: ['byte', ({ a, byte }) => ({ at: `${a}\0`.indexOf(byte) })],
  strrchr: ['byte', ({ a, byte }) => ({ at: `${a}\0`.lastIndexOf(byte) })],
  strstr: ['b', ({ a, b }) => ({ at: a.indexOf(b) })],
  strcasestr: ['b', ({ a, b }) => ({ at: lower(a).indexOf(lower(b)) })],
  strspn: ['b', ({ a, b }) => span(a, (character) => b.includes(character))],
  strcspn: ['b', ({ a, b }) => span(a, (character) => !b.includes(character))],
  strlwr: ['', ({ a }) => ({ at: 0, wrote: lower(a) })],
  strupr: ['', ({ a }) => ({ at: 0, wrote: a.replace(/[a-z]/g, (letter) => letter.toUpperCase()) })],
};

/** Runs a routine once. Gives what it did, and what it should have done. */
export function runStringCase(bench: LibraryBench, name: string, random: SeededRandom) {
  const [parameters, reference] = STRINGS[name];
  const a = randomText(random, random.pick([4, 24, 70]));
  const b = similarText(random, a);
  const byte = random.pick([...a, '\0', 'z']);
  const size = random.pick([random.between(0, 8), random.between(0, 80), a.length, b.length + 1]);
  const [first, second] = [a, b].map((text) =>
    bench.allocateSkewed(Buffer.from(whole(text), 'latin1'), random.pick([0, 0, 0, 1, 2, 3])),
  );
  // Only the low byte of a character counts. Espressif's strrchr runs away where that alone is zero.
  const excess = byte === '\0' ? 0 : random.pick([0, 0, -256, 512]);
  const values: Record<string, number> = { b: second, size, byte: byte.charCodeAt(0) + excess };
  const result = bench.callSigned(name, first, ...(parameters.match(/\w+/g) ?? []).map((each) => values[each]));
  const { at, value, sign, wrote = '' } = reference({ a, b, byte, size });
  return {
    inputs: { a, b, byte, size },
    result: name === 'bzero' ? undefined : result,
    memory: bench.bytesAt(first, ROOM + 4).toString('latin1'),
    expected: {
      result: at === undefined ? value : at < 0 ? 0 : first + at,
      sign,
      memory: `${wrote}${whole(a).slice(wrote.length)}\xee\xee\xee\xee`,
    },
  };
}
