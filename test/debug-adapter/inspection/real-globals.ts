import assert from 'node:assert/strict';
import { parseExpression } from '../../../debug-adapter/inspection/expression';
import { boot, buildFile } from '../../support/firmware-set';
import { readElf } from '../../support/programs';
import { expand, globalsOf, subjectOf } from './subject';

const FAULT = /<(damaged debug information|location not supported)>/;

/** Expands every global of a running build. The symbol table says where they are, and how large. Returns how many. */
export function assertGlobalsExpand(name: string, file = 'program.elf', seconds = 0.5) {
  const session = boot(name);
  session.run(seconds);
  const elf = readElf(buildFile(name, file));
  const subject = subjectOf(session.machine, elf);
  const globals = globalsOf(subject);
  const sizes = new Map(
    elf.symbols.filter(({ kind }) => kind === 'object').map(({ address, size }) => [address, size]),
  );
  const inMemory = globals.filter(({ size }) => size !== undefined);
  const agreeing = inMemory.filter(({ address, size }) => sizes.get(address!) === size);
  // A flexible member is not counted in its struct, and the linker merges equal constants.
  assert.ok(agreeing.length >= inMemory.length * 0.9, `${agreeing.length} of ${inMemory.length} match their symbols`);
  for (const global of globals) {
    for (const { text, expression } of expand(global, 3)) assert.doesNotMatch(text, FAULT, expression);
    if (global.expression)
      assert.equal(parseExpression(global.expression).evaluate(subject).text, global.text, global.name);
  }
  return globals.length;
}
