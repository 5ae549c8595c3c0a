import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { demangle } from '../../../debug-adapter/debuginfo/demangle/demangle';
import { SYMBOLS } from '../../fuzz/samples';
import { buildFile, builds, requireFirmwareSet } from '../../support/firmware-set';
import { readElf } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { build, COMPILERS } from '../inspection/programs';
import { readModule } from './symbolizer';

const RUST_ESCAPES = { LT: '<', GT: '>', RF: '&', BP: '*', LP: '(', RP: ')', C: ',' };

/** LLVM reads Rust's first scheme as C++, so it leaves in the hash and the escapes. */
function demangleWithLlvm(symbols: string[]) {
  const lines = execFileSync('llvm-cxxfilt-22', { input: symbols.join('\n'), encoding: 'utf8' })
    .trim()
    .split('\n');
  return lines.map((line) => {
    const path = /^(.*)::h[0-9a-f]{16}( \(.*\))?$/.exec(line)?.[1];
    if (path === undefined) return line;
    return Object.entries(RUST_ESCAPES)
      .reduce((text, [code, sign]) => text.replaceAll(`$${code}$`, sign), path.replace(/(^|::)_\$/g, '$1$'))
      .replace(/\$u(\w\w)\$/g, (_, code) => String.fromCharCode(parseInt(code, 16)))
      .replaceAll('..', '::');
  });
}

describe('demangling', () => {
  requireTools('llvm-cxxfilt-22', ...COMPILERS);

  it('agrees with LLVM on each part of the grammars', () => {
    const expected = demangleWithLlvm(SYMBOLS);
    assert.deepEqual(
      SYMBOLS.filter((symbol) => expected.includes(symbol)),
      [],
    );
    assert.deepEqual(SYMBOLS.map(demangle), expected);
  });

  it('gives back what it cannot read, however large it would grow', () => {
    const doubling = Array.from(
      { length: 30 },
      (_, index) => `1BIS${(2 * index).toString(36).toUpperCase()}_S${(2 * index).toString(36).toUpperCase()}_E`,
    );
    for (const symbol of [
      'main',
      '_Z',
      '_R',
      '_Z9f',
      `_Z1f${'P'.repeat(50_000)}i`,
      `_Z1f1AIiE${doubling.join('')}`,
      '_RNvB_1a',
    ])
      assert.equal(demangle(symbol), symbol);
  });

  it('finds functions by plain, qualified and mangled names', () => {
    const { functions } = readModule(build('gcc -gdwarf-5', 'classes.cpp'));
    const named = (name: string) =>
      functions
        .named(name)
        .map((symbol) => symbol.name)
        .sort();
    const area = '_ZNK6shapes6Square4areaEv';
    for (const name of [area, 'Square::area', 'shapes::Square::area()']) assert.deepEqual(named(name), [area]);
    assert.deepEqual(named('measure'), ['_Z7measureRKN6shapes5ShapeERi', '_Z7measurei']);
    assert.deepEqual(named('measure(int)'), ['_Z7measurei']);
    assert.deepEqual(named('quare::area'), []);
  });

  describe('of the firmware set', () => {
    requireFirmwareSet();

    it('agrees with LLVM on every symbol', () => {
      const paths = builds().map(({ name }) => buildFile(name, 'program.elf'));
      const all = paths.filter(existsSync).flatMap((path) => readElf(path).symbols.map(({ name }) => name));
      const symbols = [...new Set(all.filter((name) => /^_[ZR]/.test(name)))];
      assert.ok(symbols.length > 100);
      assert.deepEqual(symbols.map(demangle), demangleWithLlvm(symbols));
    });
  });
});
