// Random uses of the routines that have one right answer. Each gives all that firmware could observe.
import { randomBytes, type SeededRandom } from '../../support/seeded-random';
import { ARITHMETIC, resultOf } from './arithmetic-cases';
import type { LibraryBench } from './bench';
import { byFirstByte, jumpBack } from './guest-programs';
import { argumentOf, bitPattern, floatBits, FORMATS, randomText, type Format } from './inputs';
import { runStringCase, STRINGS } from './string-cases';
import { Reent, SYSCALLS, type Syscall, type System } from './system';

export type Scenario = (system: System, random: SeededRandom) => unknown;
export const SCENARIOS: Record<string, Scenario> = {};

const CHARACTER_ROUTINES =
  'isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper toascii tolower toupper'.split(
    ' ',
  );

/** The result of `run`, or 'abort'. */
export function outcomeOf<Result>(run: () => Result) {
  try {
    return run();
  } catch (error) {
    if ((error as Error).message === 'abort') return 'abort';
    throw error;
  }
}

for (const [name, source] of Object.entries(ARITHMETIC)) {
  SCENARIOS[name] = ({ bench }, random) =>
    Array.from({ length: 20 }, () => {
      const example = source(random);
      return [...example.args, resultOf(bench, name, example)].map((value) => value.toString(16)).join();
    });
}

for (const [mode, width] of [
  ['si', 32],
  ['di', 64],
] as const) {
  for (const name of [`addv${mode}3`, `subv${mode}3`, `mulv${mode}3`, `negv${mode}2`, `absv${mode}2`]) {
    SCENARIOS[`__${name}`] = ({ bench }, random) => {
      const args = [0, 1].map(() => argumentOf(width, bitPattern(random, width)));
      return [args, outcomeOf(() => resultOf(bench, `__${name}`, { args, width }))];
    };
  }
}

export function complexResult(bench: LibraryBench, name: string, { width, decode }: Format, parts: bigint[]) {
  const words = bench.callForWords(name, ...parts.map((part) => argumentOf(width, part))).map(BigInt);
  return (width === 32 ? words.slice(0, 2) : [0, 2].map((at) => words[at] | (words[at + 1] << 32n))).map(decode);
}

for (const [mode, format] of Object.entries(FORMATS)) {
  for (const name of [`__mul${mode[0]}c3`, `__div${mode[0]}c3`]) {
    // Which NaN a part is, is left out.
    SCENARIOS[name] = ({ bench }, random) => {
      const parts = [0, 1, 2, 3].map(() => floatBits(random, format, format.encode(1)));
      return [parts.map(format.decode), complexResult(bench, name, format, parts)];
    };
  }
}

for (const name of Object.keys(STRINGS)) SCENARIOS[name] = ({ bench }, random) => runStringCase(bench, name, random);

for (const name of CHARACTER_ROUTINES) {
  SCENARIOS[name] = ({ bench }, random) => {
    const character = random.between(-1, 255);
    return [character, bench.call(name, character)];
  };
}

for (const name of ['crc32_le', 'crc16_le', 'crc8_le', 'mz_crc32', 'mz_adler32', 'esp_crc8']) {
  SCENARIOS[name] = ({ bench }, random) => {
    const data = randomBytes(random, random.between(0, 70));
    const start = name === 'esp_crc8' ? [] : [random.word()];
    return bench.call(name, ...start, bench.allocateSkewed(data, random.between(0, 3)), data.length);
  };
}

for (const name of ['strtok_r', '__strtok_r', 'strsep']) {
  SCENARIOS[name] = ({ bench }, random) => {
    const [text, separators] = [randomText(random, 10), randomText(random, 2)];
    const start = bench.allocate(text);
    const rest = bench.allocate([start]);
    const steps = Array.from({ length: 8 }, (_, step) => [
      name === 'strsep'
        ? bench.call(name, rest, separators)
        : bench.call(name, step ? 0 : start, separators, rest, random.between(0, 1)),
      bench.wordAt(rest),
    ]);
    return { text, separators, steps, after: bench.bytesAt(start, text.length + 1) };
  };
}

for (const name of ['strdup', 'strndup']) {
  SCENARIOS[name] = (system, random) => {
    if (random.between(0, 3) === 0) system.answers._malloc_r = () => 0;
    const copy = system.bench.call(name, randomText(random), random.between(0, 20));
    return [copy, copy && system.bench.stringAt(copy), system.trace];
  };
}

Object.assign(SCENARIOS, {
  __udivmoddi4({ bench }, random) {
    const remainder = bench.allocate(8);
    const args = [bitPattern(random, 64), bitPattern(random, 64) || 1n, random.pick([remainder, 0])];
    return [bench.callWide('__udivmoddi4', ...args), bench.bytesAt(remainder, 8)];
  },
  'memmove within a buffer'({ bench }, random) {
    const buffer = bench.allocate(randomBytes(random, 64));
    const [to, from, size] = [0, 0, 0].map(() => random.between(0, 32));
    return [bench.call('memmove', buffer + to, buffer + from, size), bench.bytesAt(buffer, 64)];
  },
  'abs and div'({ bench }, random) {
    const args = [bitPattern(random, 32), bitPattern(random, 32) || 1n].map(Number);
    return [bench.call(random.pick(['abs', 'labs']), args[0]), bench.callWide(random.pick(['div', 'ldiv']), ...args)];
  },
  rand({ bench, reent, trace }, random) {
    if (random.between(0, 1)) bench.call('srand', random.word());
    const seed = bench.allocate([Number(bitPattern(random, 32))]);
    const numbers = [0, 1, 2].flatMap(() => [bench.call('rand'), bench.call('rand_r', seed), bench.wordAt(seed)]);
    return [numbers, bench.bytesAt(bench.wordAt(reent + Reent.random), 24), trace];
  },
  qsort(system, random) {
    const { bench } = system;
    const [count, size] = [random.pick([random.between(0, 12), random.between(0, 120)]), random.pick([2, 3, 4, 8])];
    const elements = randomBytes(random, count * size);
    const [slope, noise] = [random.pick([0, 0, 1, -1]), random.pick([0, 3, 20, 255])];
    for (let index = 0; index < count; index++) elements[index * size] = slope * index + random.between(0, noise);
    const start = bench.allocateSkewed(elements, random.pick([0, 0, 1]));
    bench.call('qsort', start, count, size, byFirstByte(system));
    return bench.bytesAt(start, elements.length).toString('hex');
  },
  'setjmp and longjmp': (system, random) =>
    jumpBack(system, random.pick([4, 8, 12]), random.between(0, 30), random.between(-1, 2), random.word() % 2 > 0),
  MD5({ bench }, random) {
    const [context, digest] = [bench.allocate(88), bench.allocate(16)];
    bench.call('MD5Init', context);
    const states = Array.from({ length: random.between(0, 4) }, () => {
      const data = randomBytes(random, random.between(0, 140));
      bench.call('MD5Update', context, bench.allocateSkewed(data, random.between(0, 3)), data.length);
      return bench.bytesAt(context, 88);
    });
    bench.call('MD5Final', digest, context);
    return [states, bench.bytesAt(digest, 16), bench.bytesAt(context, 88)];
  },
  'md5_vector and its HMAC'({ bench }, random) {
    const parts = Array.from({ length: random.between(1, 6) }, () => randomBytes(random, random.between(0, 70)));
    const vector = [parts.map((part) => bench.allocate(part)), parts.map(({ length }) => length)];
    const key = randomBytes(random, random.between(0, 80));
    const digest = bench.allocate(48);
    const args = [parts.length, ...vector.map((words) => bench.allocate(words))];
    return [
      bench.call('md5_vector', ...args, digest),
      bench.call('hmac_md5_vector', key, key.length, ...args, digest + 16),
      bench.call('hmac_md5', key, key.length, parts[0], parts[0].length, digest + 32),
      bench.bytesAt(digest, 48),
    ];
  },
  'wide characters and the locale'(system, random) {
    const { bench, reent } = system;
    const [output, state] = [bench.allocate([-1]), bench.allocate([7, 7])];
    const [to, wide] = [random.pick([output, output, 0]), random.pick([0, 65, 255, 256, 0xffff])];
    const result = random.pick([
      () => bench.call('wcrtomb', to, wide, wide > 255 ? state : random.pick([state, 0])),
      () => bench.call(random.pick(['_wcrtomb_r', '_wctomb_r', '__ascii_wctomb']), reent, to, wide, state),
      () => {
        const bytes = random.pick(['', 'a', '\xe9', 0]);
        return bench.call(random.pick(['_mbtowc_r', '__ascii_mbtowc']), reent, to, bytes, random.between(0, 2), state);
      },
      () => {
        const name = bench.call('setlocale', random.between(0, 6), random.pick([0, '', 'C', 'POSIX', 'fr_FR']));
        return name && bench.stringAt(name);
      },
      () => bench.call(random.pick(['__locale_ctype_ptr', '__locale_mb_cur_max'])),
      () => bench.call('__locale_ctype_ptr_l', bench.addressOf('__default_global_locale')),
    ])();
    return [result, system.errno, bench.bytesAt(output, 4), bench.bytesAt(state, 8)];
  },
  'calls of the firmware'(system, random) {
    const { bench } = system;
    const wrappers = ['malloc', 'calloc', 'realloc', 'free', 'sbrk', 'open', 'creat', 'close', 'read', '_isatty_r'];
    const name = random.pick([...Object.keys(SYSCALLS).filter((each) => each !== '_write_r'), ...wrappers]);
    for (const each of Object.keys(SYSCALLS) as Syscall[]) if (name !== '_isatty_r') system.answers[each] = () => 77;
    const args = [1, 2, 3, 4, 5].map(() => random.between(0, 5));
    const result = name === 'abort' || bench.call(name, ...args);
    return [name, /^_?(lock_[icar]|free|raise|exit)/.test(name) || result, system.trace];
  },
  'constants and variables'({ bench }) {
    // Less the pointers to the symbols of struct lconv.
    const locale = bench.bytesAt(0x3ffac600, 364).fill(0, 0xf0, 0x118);
    const tables = [
      [0x3ffac76c, 257],
      [0x3ffac870, 256],
      [0x3ffad468, 0xd28],
      [0x3ffaf08c, 96],
      [0x3ffffd7c, 8],
    ];
    return [locale, ...tables.map(([address, size]) => bench.bytesAt(address, size))];
  },
} satisfies Record<string, Scenario>);
