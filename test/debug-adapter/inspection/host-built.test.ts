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

/**
 * There is no rustc or libstdc++ for Xtensa to install. The data of a build for the host goes in the chip's RAM, where
 * the low half of a pointer is all of it.
 */
function buildForHost(test: Mocha.Context, command: string, source: string) {
  const tools = [command.split(' ')[0], 'ld', 'llvm-objcopy-22'];
  if (process.platform !== 'linux' || !tools.every(isInstalled)) test.skip();
  const [object, linked, narrowed] = ['host.o', 'host', 'host.elf'].map((name) => scratchFile(name));
  const run = (line: string, ...paths: string[]) => {
    const [program, ...words] = line.split(' ');
    execFileSync(program, [...words, ...paths], { stdio: 'pipe' });
  };
  run(`${command} -o`, object, sourcePath(source));
  run('ld -e 0 --unresolved-symbols=ignore-all -Ttext-segment=0x3ffe0000 -o', linked, object);
  run('llvm-objcopy-22 -O elf32-i386', linked, narrowed);
  const bytes = readBytes(narrowed);
  bytes[E_MACHINE] = EM_XTENSA;
  return loadSubject(new Elf(bytes));
}

describe("libstdc++'s strings and vectors", () => {
  it('show their contents', function () {
    const subject = buildForHost(this, 'g++ -g -c -fno-pie', 'library.cpp');
    const shown = ['*numbers', '(*numbers)[2]', '*text'].map((text) => parseExpression(text).evaluate(subject).text);
    assert.deepEqual(shown, ['{10, 20, 30}', '30', '"hello"']);
  });
});

describe('Rust values', () => {
  it('are shown as Rust spells them', function () {
    const subject = buildForHost(this, 'rustc -g --crate-type=lib --emit=obj -Crelocation-model=static', 'statics.rs');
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
