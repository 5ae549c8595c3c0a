import assert from 'node:assert/strict';
import { parseExpression } from '../../../debug-adapter/inspection/expression';
import type { Value } from '../../../debug-adapter/inspection/value';
import type { Elf } from '../../../emulator/firmware/elf';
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
  for (const global of globals) {
    if (global.address !== undefined) assertFitsSymbol(global, elf);
    for (const { text, expression } of expand(global, 3)) assert.doesNotMatch(text, FAULT, expression);
    if (global.expression)
      assert.equal(parseExpression(global.expression).evaluate(subject).text, global.text, global.name);
  }
  return globals.length;
}

function assertFitsSymbol({ name, address, size = 0, datum: { type } }: Value, elf: Elf) {
  const last = type.kind === 'record' ? type.layout()?.members.at(-1)?.type : undefined;
  const hasFlexibleMember = last?.kind === 'array' && !last.length;
  const symbols = elf.symbols.filter((symbol) => symbol.address === address);
  assert.ok(
    (size === 0 && type.kind !== 'array') || symbols.some((symbol) => symbol.size === size || hasFlexibleMember),
    name,
  );
}
