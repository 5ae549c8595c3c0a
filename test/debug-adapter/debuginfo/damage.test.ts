import assert from 'node:assert/strict';
import { Environment } from '../../../debug-adapter/inspection/environment';
import { Value } from '../../../debug-adapter/inspection/value';
import type { Elf } from '../../../emulator/firmware/elf';
import { readElf } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { build, COMPILERS } from '../inspection/programs';
import { frameAt, globalsOf, loadSubject, subjectOf } from '../inspection/subject';

describe('damaged debug information', () => {
  requireTools(...COMPILERS);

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
