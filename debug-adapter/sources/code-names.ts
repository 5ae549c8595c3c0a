import { posix } from 'node:path';
import type { Module } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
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

/** For an address that the firmware has printed. The chip may have been reset since, so memory is not asked. */
export function placesOfPrinted({ modules }: Program, pc: number): CodePlace[] {
  return placesIn(
    modules.find((module) => module.isCode(pc) && module.functions.at(pc)),
    pc,
  );
}

/** The innermost of the places at one address, and the function that it is inlined into. */
export function summarise(places: readonly CodePlace[]): string | undefined {
  const ends = places.length > 1 ? [places[0], places[places.length - 1]] : places;
  const texts = ends.map(({ function: name, file, line }) =>
    file === undefined ? name : `${name} at ${posix.basename(file)}:${line}`,
  );
  return texts.join(', inlined into ') || undefined;
}
