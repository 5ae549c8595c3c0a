import type { Module } from '../debuginfo/module';
import type { CodePlace } from '../protocol-registers';

/** Marks what is not the app's. */
export const withOrigin = (name: string, module: Module | undefined): string =>
  module && module.name !== 'app' ? `${name} (${module.name})` : name;

/** The functions that are inlined at `pc`, innermost first, then the one that holds them. Never empty. */
export function placesIn(module: Module | undefined, pc: number): CodePlace[] {
  const places = (module?.framesAt(pc) ?? []).map(({ name, line }) => ({
    pc,
    function: withOrigin(name, module),
    ...(line && { file: line.file, line: line.line }),
  }));
  return places.length > 0 ? places : [{ pc }];
}
