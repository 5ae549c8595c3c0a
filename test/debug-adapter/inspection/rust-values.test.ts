import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { parseExpression } from '../../../debug-adapter/inspection/expression';
import { Elf } from '../../../emulator/firmware/elf';
import { readBytes } from '../../support/firmware-set';
import { scratchFile } from '../../support/programs';
import { isInstalled } from '../../support/requirements';
import { sourcePath } from './programs';
import { expand, globalsOf, loadSubject } from './subject';

const E_MACHINE = 18;
const EM_XTENSA = 94;

/** No stock rustc targets Xtensa. The host's data is put in the chip's RAM, where the low half of a pointer is all of it. */
function buildStatics() {
  const [object, linked, narrowed] = ['statics.o', 'statics', 'statics.elf'].map((name) => scratchFile(name));
  const run = (command: string, words: string, ...paths: string[]) =>
    execFileSync(command, [...words.split(' '), ...paths], { stdio: 'pipe' });
  run('rustc', '-g --crate-type=lib --emit=obj -Crelocation-model=static -o', object, sourcePath('statics.rs'));
  run('ld', '-e 0 --unresolved-symbols=ignore-all -Ttext-segment=0x3ffe0000 -o', linked, object);
  run('llvm-objcopy-22', '-O elf32-i386', linked, narrowed);
  const bytes = readBytes(narrowed);
  bytes[E_MACHINE] = EM_XTENSA;
  return new Elf(bytes);
}

describe('Rust values', () => {
  before(function () {
    if (process.platform !== 'linux' || !['rustc', 'ld', 'llvm-objcopy-22'].every(isInstalled)) this.skip();
  });

  it('are shown as Rust spells them', () => {
    const subject = loadSubject(buildStatics());
    const show = (text: string) => parseExpression(text).evaluate(subject).text;
    const expected = {
      'statics::data::POINT': 'Point {x: -3, y: 1.5}',
      'data::LEVEL': 'High',
      'LEVEL == Level::High': '1',
      COMMANDS: '[Stop, Move(-1, 9), Say {text: "hi"}]',
      'COMMANDS[1].Move.1 + COMMANDS[1].0': '8',
      PAIR: `(233 'é', (true, ${2n ** 100n}))`,
      'PAIR.1.0': 'true',
      SOME: 'Some(&5)',
      COUNT: 'AtomicU32(4)',
      NONE: 'None',
      TEXT: '"a\\0b"',
      WORDS: '["one", "two"]',
      VECTOR: '[10, 20, 30]',
      'VECTOR[2] + VECTOR.len': '33',
      STRING: '"owned"',
      'STRING == "owned"': '1',
    };
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((text) => [text, show(text)])), expected);
    assert.throws(() => show('VECTOR[3]'), /element 3 of 3/);
    for (const value of globalsOf(subject).flatMap((each) => [...expand(each, 4)]))
      assert.equal(show(value.expression!), value.text, value.expression);
  });
});
