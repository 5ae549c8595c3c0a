import assert from 'node:assert/strict';
import { RequestError } from '../../../debug-adapter/errors';
import { complete } from '../../../debug-adapter/inspection/completions';
import { Environment } from '../../../debug-adapter/inspection/environment';
import { parseExpression } from '../../../debug-adapter/inspection/expression';
import { Value } from '../../../debug-adapter/inspection/value';
import { Elf } from '../../../emulator/firmware/elf';
import { readElf } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';
import { build, COMPILERS } from '../inspection/programs';
import { expand, frameAt, globalsOf, loadSubject, subjectOf } from '../inspection/subject';

const ROUNDS = Number(process.env.ESP32S2_DAMAGE_ROUNDS ?? 50);
const EXPRESSIONS = [
  '*head->next',
  'sizeof(point_t)',
  'square.id',
  '*(Right *)&square',
  'pair.low + given',
  'middle::calls',
];

/** Asks for everything, at some places in the code. */
function lookEverywhere(subject: ReturnType<typeof loadSubject>, addresses: number[]) {
  const app = subject.program.app!;
  const values = globalsOf(subject);
  app.inlinedCopiesOf('twice');
  app.structNamed('message')?.offsetOf('low');
  for (const address of addresses) {
    const frame = frameAt(subject, address);
    const environment = new Environment(subject, frame);
    values.push(...environment.locals().map((item) => new Value(item, subject)));
    complete('square.', environment);
    for (const text of EXPRESSIONS) {
      try {
        values.push(parseExpression(text).evaluate(subject, frame));
      } catch (error) {
        if (!(error instanceof RequestError)) throw error;
      }
    }
  }
  return values.flatMap((value) => Array.from(expand(value, 2), ({ text }) => text));
}

describe('damaged debug information', () => {
  requireTools(...COMPILERS);

  for (const [command, ...sources] of [
    ['gcc -gdwarf-3', 'data.c', 'other.c'],
    ['gcc -O2 -gdwarf-4', 'frames.c'],
    ['clang -O2 -gdwarf-5', 'frames.c'],
    ['gcc -gdwarf-5', 'classes.cpp'],
  ]) {
    it(`never makes the debugger fail on ${sources[0]} from ${command}`, () => {
      const sound = readElf(build(command, ...sources));
      const { machine } = loadSubject(sound);
      const functions = sound.symbols.filter(({ kind, size }) => kind === 'function' && size > 0);
      const random = new SeededRandom(1);
      for (let round = 0; round < ROUNDS; round++) {
        const elf = new Elf(sound.bytes.slice());
        const sections = elf.sections.filter(({ name }) => name.startsWith('.debug_'));
        const { data } = round % 2 ? random.pick(sections) : elf.section('.debug_info')!;
        for (let count = random.between(1, 8); count > 0; count--)
          data[random.between(0, data.length - 1)] = random.pick([0, 0xff, random.word(), random.word()]);
        const places = [1, 2, 3].map(() => random.pick(functions));
        const addresses = places.map(({ address, size }) => address + random.between(0, size - 1));
        const subject = subjectOf(machine, elf);
        for (const text of lookEverywhere(subject, addresses)) assert.ok(text.length < 10_000);
        assert.ok(subject.program.app!.framesAt(addresses[0]).length > 0);
      }
    });
  }

  /** What is known in `twice`, which is inlined in `middle`, with one section wiped. */
  function knownWithout(section: string) {
    const elf = readElf(build('gcc -O2 -gdwarf-4', 'frames.c'));
    const sound = loadSubject(readElf(build('gcc -O2 -gdwarf-4', 'frames.c')));
    const [address] = sound.program.app!.inlinedCopiesOf('twice');
    elf.section(section)?.data.fill(0xff);
    const subject = subjectOf(sound.machine, elf);
    const frames = subject.program.app!.framesAt(address);
    const locals = new Environment(subject, frameAt(subject, address, frames.length - 1)).locals();
    const texts = new Map(locals.map((item) => [item.name, new Value(item, subject).text]));
    return {
      outermost: frames.at(-1)!.name,
      hasLine: frames[0].line !== undefined,
      seed: globalsOf(subject).find(({ name }) => name === 'seed')?.text,
      calls: texts.get('calls'),
      isGivenLost: texts.get('given')?.includes('damaged') ?? true,
    };
  }

  it('costs only what the section holds', () => {
    const all = { outermost: 'middle', hasLine: true, seed: '11', calls: '8', isGivenLost: false };
    for (const section of ['none', '.debug_aranges', '.debug_ranges'])
      assert.deepEqual(knownWithout(section), all, section);
    assert.deepEqual(knownWithout('.debug_line'), { ...all, hasLine: false });
    assert.deepEqual(knownWithout('.debug_loc'), { ...all, isGivenLost: true });
    for (const section of ['.debug_info', '.debug_abbrev', '.debug_str'])
      assert.deepEqual(
        knownWithout(section),
        { ...all, seed: undefined, calls: undefined, isGivenLost: true },
        section,
      );
  });

  it('costs only the unit that it is in', () => {
    const elf = readElf(build('gcc -gdwarf-3', 'data.c', 'other.c'));
    const { start, end } = unitOf(elf, 'data.c');
    elf.section('.debug_info')!.data.fill(0xff, start, end);
    const shown = globalsOf(loadSubject(elf)).map(({ name, text }) => `${name} ${text}`);
    assert.deepEqual(shown, ['count 70', 'the_one {secret = 42}']);
  });
});

function unitOf(elf: Elf, file: string) {
  const { header } = loadSubject(elf).program.app!.units.list.find(({ root }) => root?.name?.endsWith(file))!;
  return { start: header.firstEntry, end: header.end };
}
