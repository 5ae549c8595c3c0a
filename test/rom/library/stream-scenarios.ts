// Random uses of streams, with a firmware whose services sometimes fail.
import type { SeededRandom } from '../../support/seeded-random';
import { bitPattern } from './inputs';
import { outcomeOf, type Scenario } from './scenarios';
import { File, Flag, Reent, type System } from './system';

const ERRORS = [0, 5, 22, 29];

const randomLines = (random: SeededRandom) =>
  Array.from({ length: random.between(0, 3) }, () =>
    'abcdefg'.repeat(50).slice(0, random.pick([0, 1, 5, 60, 127, 128, 300])),
  ).join('\n');

/** A format with its arguments. */
function randomFormat({ bench }: System, random: SeededRandom): [string, ...number[]] {
  const args: number[] = [];
  const number = () =>
    random.pick(['', '', '1', '7', '12', '*']).replace('*', () => (args.push(random.between(-9, 9)), '*'));
  const parts = Array.from({ length: random.between(1, 3) }, () => {
    const flags = [...'#-0+ '].filter(() => random.between(0, 3) === 0).join('');
    const field = `${number()}${random.between(0, 1) ? `.${number()}` : ''}${random.pick(['', '', '', 'h', 'l', 'L'])}`;
    const letter = random.pick([...'ddiuoxXpcssn%zhlyD']);
    if (letter === 's' || letter === 'n') args.push(bench.allocate(random.pick(['', 'one', 'two\nlines'])));
    else if ('diuoxXpc'.includes(letter)) args.push(Number(bitPattern(random, 32)));
    // Whether Espressif's ROM gives "%#o" its zero depends on what was on the stack.
    const safeFlags = letter === 'o' ? flags.replace('#', '') : flags;
    return `${random.pick(['', 'text', '\n'])}%${safeFlags}${field}${letter}|`;
  });
  return [parts.join('') + random.pick(['', '\n']), ...args];
}

/** What `fwrite` passes on. */
export function placeOutput({ bench }: System, pieces: string[]) {
  const vector = pieces.flatMap((piece) => [bench.allocate(piece), piece.length]);
  return bench.allocate([bench.allocate(vector), pieces.length, pieces.join('').length]);
}

/** A `va_list` as GCC makes it, with one named argument before it. */
export function placeList({ bench }: System, args: number[]) {
  const words = [0, ...args];
  return [bench.allocate([...words.slice(6), 0]) - 32, bench.allocate(words.slice(0, 6)), 4];
}

function makeUnreliable(system: System, random: SeededRandom) {
  const { bench, reent } = system;
  const sometimes =
    <Result>(answer: () => Result) =>
    () =>
      random.between(0, 5) === 0 ? answer() : undefined;
  const failure = () => (bench.write(reent + Reent.errno, random.pick(ERRORS)), -1);
  system.answers = {
    _write_r: sometimes(() => random.pick([1, 1, 0, -1])),
    _malloc_r: (_, size) => (size < 400 && random.between(0, 5) === 0 ? 0 : undefined),
    _realloc_r: sometimes(() => 0),
    _fstat_r: sometimes(failure),
    _close_r: sometimes(failure),
    _lseek_r: () => random.pick([failure, () => 40, () => 500])(),
    _read_r: () => random.pick([-1, 0, 3]),
  };
}

function randomStream(system: System, random: SeededRandom) {
  const { bench } = system;
  const kind = random.pick(['standard', 'output', 'output', 'input', 'memory']);
  if (kind === 'standard') return bench.addressOf(`__sf_fake_${random.pick(['stdin', 'stdout', 'stdout', 'stderr'])}`);
  const buffering = random.pick([0, 0, Flag.lineBuffered, Flag.unbuffered]);
  const flags = {
    output: random.pick([Flag.writing, Flag.both, Flag.writing | Flag.append]) | buffering,
    input: Flag.reading | random.pick([0, Flag.both]) | random.pick([0, Flag.knowsOffset]),
    memory: Flag.writing | Flag.inMemory | random.pick([0, Flag.ownsBuffer, Flag.borrowsBuffer]),
  }[kind]!;
  const file = system.open(kind === 'memory' ? -1 : random.pick([1, 5]), flags);
  bench.write(file + File.moreFlags, random.pick([0, 0, 0, 1]));
  if (kind === 'output') return file;
  const buffer = bench.allocate(20);
  bench.poke(file + File.buffer, [buffer, 20]);
  bench.poke(file + File.position, kind === 'memory' ? [buffer, 0, 20] : [buffer + 4, random.pick([0, 16]), 0]);
  if (kind === 'input' && random.between(0, 1))
    bench.poke(file + File.pushback, [random.pick([file + File.smallPushback, buffer + 8]), 3, buffer, 5]);
  return file;
}

function randomStep(system: System, random: SeededRandom, given: number): [string, ...(number | string)[]] {
  const { bench, reent } = system;
  const standard = ['stdin', 'stdout', 'stderr'].findIndex((name) => bench.addressOf(`__sf_fake_${name}`) === given);
  const file = standard < 0 ? given : bench.wordAt(reent + Reent.stdin + 4 * standard);
  const isReal = file !== given || standard < 0;
  const isWide = isReal && bench.wordAt(file + File.moreFlags) & 0x2000;
  const piece = () => (isWide ? random.pick(['', 'a\0\n\0', 'ab']) : randomLines(random));
  const output = () => placeOutput(system, [piece(), piece()]);
  const character = random.pick([65, 65, 10, 0x1c3]);
  if (bench.wordAt(file + File.flags) & Flag.inMemory)
    return [random.pick(['__sfvwrite_r', '__sprint_r']), reent, file, output()];
  const [format, ...args] = randomFormat(system, random);
  const anyStream: ReturnType<typeof randomStep>[] = [
    ['fprintf', given, format, ...args],
    ['_fprintf_r', reent, given, format, ...args],
    ['vfprintf', given, format, ...placeList(system, args)],
    ['_vfprintf_r', reent, given, format, ...placeList(system, args)],
    ['fprintf', given, randomLines(random)],
    // On a stream that is buffered by lines, putc would not call it for any other character.
    ['__swbuf', (bench.wordAt(file + File.flags) & 0xffff0001) === 0x50000 ? character : 10, given],
    bench.wordAt(file + File.position) === bench.wordAt(file + File.buffer)
      ? ['__swsetup_r', reent, given]
      : ['fflush', given],
    ['fflush', random.pick([given, given, 0])],
  ];
  if (!isReal) return random.pick(anyStream);
  if (random.between(0, 2) === 0) return [random.pick(['__sfvwrite_r', '__sprint_r']), reent, file, output()];
  return random.pick<ReturnType<typeof randomStep>>([
    ...anyStream,
    ['fputwc', character, given],
    ['__sflush_r', reent, file],
    ['__sread', reent, file, 0, 3],
    ['__sseek', reent, file, 3, 0],
    ['__swhatbuf_r', reent, file, file + File.offset, file + File.blockSize],
  ]);
}

function observe(system: System, file: number, name: string, ...args: (number | string)[]) {
  const { bench, reent } = system;
  const result = outcomeOf(() => bench.callSigned(name, ...args));
  const words = (address: number, size: number) =>
    bench
      .bytesAt(address, size)
      .toString('hex')
      .replace(/(..)(..)(..)(..)/g, (_, a, b, c, d) => `${parseInt(d + c + b + a, 16).toString(16)} `);
  const streams = [file, bench.wordAt(reent + Reent.stdout), bench.wordAt(reent + Reent.stderr)];
  const [stream, stdout, stderr] = streams.map((address) => words(address, address < 0x3ffb0000 ? 32 : File.size));
  const start = bench.wordAt(file + File.buffer);
  return {
    step: `${name} ${JSON.stringify(args.find((each) => typeof each === 'string') ?? '').slice(0, 60)}`,
    result: /_all|_cleanup|__sinit/.test(name) || result,
    trace: system.trace.splice(0).join(' '),
    ...{ stream, stdout, stderr, reent: words(reent, Reent.size) },
    held: start && bench.bytesAt(start, (bench.wordAt(file + File.position) - start) & 0xfff).toString('latin1'),
  };
}

export const STREAM_SCENARIOS: Record<string, Scenario> = {
  formats(system, random) {
    const [format, ...args] = randomFormat(system, random);
    const file = system.open(5, Flag.writing);
    const result = system.bench.callSigned('fprintf', file, format, ...args);
    system.bench.call('fflush', file);
    const counts = args.map((word) => word >>> 16 === 0x3ffc && system.bench.wordAt(word));
    return { format, args, result, written: system.written, counts };
  },

  'floating point, which the firmware formats'(system, random) {
    const { bench } = system;
    const received: unknown[] = [];
    system.answers._printf_float = (_, conversion, file, put, list) => {
      received.push(bench.bytesAt(conversion, 16), bench.bytesAt(conversion + 20, 7), bench.read(conversion + 0x43, 1));
      const offset = bench.wordAt(list + 8);
      received.push(file, put, offset);
      // Takes the one word that the format has for it.
      bench.write(list + 8, offset === 24 ? 36 : offset + 4);
      return random.between(-1, 9);
    };
    const [format, ...args] = randomFormat(system, random);
    const floats = format.replace(/[diuoxX]\|/g, () => `${random.pick([...'efgEFG'])}|`).replace(/[sn]\|/g, 'p|');
    return [floats, bench.callSigned('fprintf', system.open(5, Flag.writing), floats, ...args), received];
  },

  streams(system, random) {
    const file = randomStream(system, random);
    if (random.between(0, 1)) makeUnreliable(system, random);
    const steps = Array.from({ length: 6 }, () => observe(system, file, ...randomStep(system, random, file)));
    const endings: [string, number?][] = [
      ['fclose', file],
      ['_cleanup_r', system.reent],
      ['_cleanup'],
      ['__fp_lock_all'],
      ['__fp_unlock_all'],
    ];
    const [name, argument = 0] = random.pick(endings);
    return [...steps, observe(system, file, name, argument), observe(system, file, 'fclose', file)];
  },

  'the list of streams'(system, random) {
    const { bench } = system;
    const open: number[] = [];
    return Array.from({ length: 12 }, (_, step) => {
      if (step === 9) system.answers._malloc_r = () => 0;
      const action = random.pick(step < 9 ? ['open', 'open', 'close', 'task'] : ['reserve']);
      if (action === 'open') open.push(system.open(step, Flag.writing));
      const file = open.at(-1) ?? bench.addressOf('__sf_fake_stdin');
      if (action === 'task') return observe(system, file, '__sinit', system.newReent());
      return action === 'close'
        ? observe(system, file, 'fclose', open.pop() ?? 0)
        : observe(system, file, '__sfp', system.reent);
    });
  },

  assertions(system, random) {
    const [name, ...args] = random.pick([['__assert'], ['__assert_func', 'main'], ['__assert_func', 0]] as const);
    return [outcomeOf(() => system.bench.call(name, 'main.c', random.word(), ...args, 'a < b')), system.trace];
  },
};
