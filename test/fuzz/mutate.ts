import type { SeededRandom } from '../support/seeded-random';

export const oneIn = (random: SeededRandom, odds: number) => random.word() % odds === 0;

export const some = <T>(random: SeededRandom, most: number, make: () => T) =>
  Array.from({ length: random.between(1, most) }, make);

/** A length, count or offset in a file. */
export type Field = readonly [offset: number, size: number];

export const wordsAt = (start: number, count: number) =>
  Array.from({ length: count }, (_, index): Field => [start + 4 * index, 4]);

const viewOf = ({ buffer, byteOffset, length }: Uint8Array) => Buffer.from(buffer, byteOffset, length);

export function setField(bytes: Uint8Array, [offset, size]: Field, value: number) {
  for (let index = 0; index < size; index++) bytes[offset + index] = value >>> (8 * index);
}

/** Gives a field a value at an edge, or that of another field, which makes overlaps and cycles. */
export function spoilField(random: SeededRandom, bytes: Uint8Array, fields: readonly Field[]) {
  const field = random.pick(fields);
  const [old, other] = [field, random.pick(fields)].map(([at, size]) => viewOf(bytes).readUIntLE(at, size));
  const power = 2 ** random.between(0, field[1] * 8);
  const edges = [0, 1, -1, old + 1, old - 1, old * 2, old ^ power, power, power - 1, bytes.length, bytes.length - old];
  setField(bytes, field, random.pick([...edges, other, other, random.word()]));
}

/** A stray byte, a wiped stretch, or a stretch from elsewhere. */
export function spoilBytes(random: SeededRandom, bytes: Uint8Array) {
  if (bytes.length === 0) return;
  const [at, from] = [random.word() % bytes.length, random.word() % bytes.length];
  const length = 2 ** random.between(0, 12);
  if (oneIn(random, 6)) bytes.fill(random.pick([0, 1, 0x41, 0x80, 0xff]), at, at + length);
  else if (oneIn(random, 5)) bytes.copyWithin(at, from, from + length);
  else bytes[at] = random.pick([0, 0xff, random.word(), random.word()]);
}

/** A copy that has a few faults, and may be cut short. */
export function mutateFile(random: SeededRandom, sound: Uint8Array, fields: readonly Field[]) {
  const bytes = Uint8Array.from(sound);
  some(random, 3, () => (oneIn(random, 5) ? spoilBytes(random, bytes) : spoilField(random, bytes, fields)));
  const end = random.pick([random.pick(fields)[0], random.between(0, bytes.length)]);
  return oneIn(random, 8) ? bytes.subarray(0, end) : bytes;
}

/** Mostly a few, and now and then enough to overflow a stack or to show a quadratic cost. */
const manyTimes = (random: SeededRandom) => (oneIn(random, 25) ? 30_000 : random.pick([2, 3, 63, 65, 300]));

const STRAY = [...'"\'\\{}[](),:#*&!|>-=.$ \t\r\n\0\u00a0\ufeff\ufffd\u2028\ud800é', '/*', '//', '\\"', '\\u', '0x'];

/** Drops, repeats, moves and replaces tokens. `words` are the language's own. */
export function mutateText(random: SeededRandom, text: string, words: readonly string[] = [], token = /\w+|\s+|[^]/g) {
  const tokens: string[] = text.match(token) ?? [];
  some(random, 3, () => {
    const at = random.between(0, tokens.length);
    const word = random.pick(random.pick([STRAY, words, words, tokens])) ?? '';
    const stretch = tokens.slice(at, at + random.between(1, 6)).join('');
    const repeated = (part: string) => part.slice(0, 12).repeat(manyTimes(random));
    random.pick([
      () => tokens.splice(at, random.between(1, 3)),
      () => tokens.splice(at, 0, word),
      () => tokens.splice(at, 1, word),
      () => tokens.splice(at, 1, word),
      () => tokens.splice(at, 0, repeated(random.pick([word, stretch]))),
      () => tokens.splice(random.pick([at, at, random.between(0, at)]), 0, stretch),
      () => oneIn(random, 3) && tokens.splice(at),
    ])();
  });
  return tokens.join('');
}

const ODD_VALUES = [null, true, 0, -1, 0.5, 46, 47, 2 ** 32, 1e308, '', ' ', '0x', 'a\nb', '\0', [], {}, [[]], [{}]];
const ODD_KEYS = ['', '__proto__', 'constructor', 'toString', 'length', '0', 'a\nb'];

type Holder = Record<string, unknown>;

const placesIn = (holder: Holder): [Holder, string][] =>
  Object.entries(holder).flatMap(([key, value]) => [
    [holder, key] as [Holder, string],
    ...(typeof value === 'object' && value ? placesIn(value as Holder) : []),
  ]);

/** A copy that is still JSON, with values of the wrong type, size or place. */
export function mutateData(random: SeededRandom, sound: object): unknown {
  const root: Holder = { data: structuredClone(sound) };
  const [places, soundPlaces] = [placesIn(root), placesIn({ data: sound })];
  const put = (holder: Holder, key: string, value: unknown) =>
    Object.defineProperty(holder, key, { value, enumerable: true, configurable: true, writable: true });
  some(random, 3, () => {
    const [[holder, key], [source, otherKey]] = [random.pick(places), random.pick(soundPlaces)];
    const [other, count] = [structuredClone(source[otherKey]), manyTimes(random)];
    const odd = structuredClone(random.pick(ODD_VALUES));
    const small = JSON.stringify(other).length * count < 300_000 ? other : odd;
    const list = () => Array.from({ length: count }, () => small);
    const rename = (name: string) => Array.isArray(holder) || (put(holder, name, holder[key]) && delete holder[key]);
    if (typeof holder[key] === 'number' && !oneIn(random, 4))
      return put(holder, key, random.pick([random.between(0, 47), 2 ** random.between(-10, 30)]));
    return random.pick([
      () => put(holder, key, odd),
      () => put(holder, key, odd),
      () => put(holder, key, other),
      () => put(holder, key, list()),
      () => put(holder, key, Object.fromEntries(list().map((each, index) => [otherKey + index, each]))),
      () => put(holder, key, random.pick([otherKey, ' ', '9', '"']).repeat(count)),
      () => rename(random.pick([otherKey, otherKey.slice(0, 9).repeat(count), random.pick(ODD_KEYS)])),
      () => delete holder[key],
    ])();
  });
  return root.data ?? null;
}

/** JSON that has faults in its data, or else in its syntax. */
export const mutateJson = (random: SeededRandom, sound: object) =>
  oneIn(random, 3)
    ? mutateText(random, JSON.stringify(sound, undefined, 2), ['null', '1e999', '// a\n', '/* b */', '{"a":', '[]'])
    : JSON.stringify(mutateData(random, sound), undefined, random.pick([0, 1]));

/** As a file, which is mostly UTF-8. */
export function encode(random: SeededRandom, text: string) {
  const bytes = new Uint8Array(oneIn(random, 10) ? Buffer.from(`\ufeff${text}`, 'utf16le') : Buffer.from(text));
  if (oneIn(random, 20)) spoilBytes(random, bytes);
  return bytes;
}
