import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { demangle } from '../../../debug-adapter/debuginfo/demangle/demangle';
import { buildFile, builds, requireFirmwareSet } from '../../support/firmware-set';
import { readElf } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { SeededRandom } from '../../support/seeded-random';
import { build, COMPILERS } from '../inspection/programs';
import { readModule } from './symbolizer';

const SYMBOLS = `
  _Z5setupv _ZL5local _ZN5Print5printEPKc _ZNK6String6charAtEj _ZN3FooC2ERKS_ _ZN3FooIiED1Ev _ZNO3Foo3getEv _Znwj
  _ZN12_GLOBAL__N_14poolE _ZZ4mainE5count_0 _ZGVZ4loopvE4last _ZTV5Print _ZTIPKc _ZThn8_N3Foo3runEv _ZTv0_n12_N3FooD0Ev
  _ZTC7Diamond8_5Right _Z1fPFviEPA3_iRA2_A4_Kc _Z1fM3FooKFivEMS_i _Z1fIJicEEvDpOT_ _Z1fIRiEvOT_ _Z1fILi3ELb1ELj4ELc65EEvv
  _ZN3FooplERKS_ _ZN3FoolsIiEERS_T_ _ZNK3FoocvbEv _ZN3Foo4nameB5cxx11Ev _ZZ4mainENKUliE0_clEi _ZZ1fvENKUlT_E_clIiEEDaS_
  _ZNSt6vectorIiSaIiEE9push_backERKi _ZNSsC1Ev _ZSt4moveIRiEONSt16remove_referenceIT_E4typeEOS2_ _Z1fIiEPFT_vEv
  _ZNSt17_Function_handlerIFvvEZ5setupvEUlvE_E9_M_invokeERKSt9_Any_data _Z3fooi.constprop.0 _Z1fIiEDTplfp_fp_ET_
  _RNvCs15kBYyAo9fc_7mycrate7example _RNCNvCsgStHSCytQ6I_7mycrate4main0B3_ _RNvC7mycrateu8gdel_5qa
  _RNvMsr_NtCs3ssYzQotkvD_3std4pathNtB5_7PathBuf3newCs15kBYyAo9fc_7mycrate _RNvXC1aNtB2_1SNtB2_5Trait3foo
  _RINvC1a1fTlRShEAmj4_QeOuKb1_Kan5_E _RINvC1a1fFG_UKCRL0_hEzDNtB2_4Iterp4ItemmEL_E`
  .trim()
  .split(/\s+/);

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

  it('gives back what it cannot read, however it is damaged or however large it would grow', () => {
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
    const random = new SeededRandom(3);
    for (let round = 0; round < 5000; round++) {
      const letters = [...random.pick(SYMBOLS)];
      letters.splice(random.between(2, letters.length), random.between(0, 2), random.pick([...random.pick(SYMBOLS)]));
      assert.equal(typeof demangle(letters.join('')), 'string');
    }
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
