import { posix } from 'node:path';
import type { ElfSymbol } from '../../emulator/firmware/elf';
import { Attribute, Tag } from '../debuginfo/constants';
import { plainName } from '../debuginfo/demangle/spelling';
import type { Entry, Unit } from '../debuginfo/entry';
import { inMemory } from '../debuginfo/location';
import type { Module, Scope } from '../debuginfo/module';
import { entriesNamed, isNamedType, isRecord, qualifiedName, qualifiersOf } from '../debuginfo/names';
import { objectAt } from '../debuginfo/objects';
import { readType, typeOf } from '../debuginfo/type-reader';
import { arrayOf, integerType, sizeOf, type Type } from '../debuginfo/types';
import { isDefinition, isDiscarded, staticsIn } from '../debuginfo/variables';
import { constant, WORD, type Datum, type Subject } from './datum';
import { Locator } from './locator';

export type TypeKeyword = 'struct' | 'class' | 'union' | 'enum';

export const fileNameOf = (unit: Unit): string => posix.basename(unit.root?.name?.replaceAll('\\', '/') ?? '');

const isValue = ({ tag }: Entry): boolean => tag === Tag.variable || tag === Tag.member || tag === Tag.enumerator;
const isStored = (entry: Entry): boolean =>
  entry.has(Attribute.const_value) || (entry.has(Attribute.location) && !isDiscarded(entry));

function fitsKeyword(entry: Entry, keyword?: TypeKeyword): boolean {
  if (keyword === undefined) return isNamedType(entry);
  return keyword === 'enum' ? entry.tag === Tag.enumeration_type : isRecord(entry);
}

/** Finds what a name means outside functions, as seen from a place in the code. */
export class Globals {
  /** The one that has the code comes first. */
  readonly modules: readonly Module[];

  constructor(
    private readonly subject: Subject,
    private readonly scope?: Scope,
  ) {
    this.modules = [...new Set([...(scope ? [scope.module] : []), ...subject.program.modules])];
  }

  /** A variable, an enumerator or a function. `file` picks one of several statics. */
  value(name: string, file?: string): Datum | undefined {
    for (const module of this.modules) {
      const units = module.units.list.filter((unit) => file === undefined || fileNameOf(unit) === file);
      const entry = this.best(units, name, isValue, isStored);
      const datum = entry
        ? this.datumOf(entry)
        : file === undefined
          ? (withoutEntry(module, name) ?? this.inFunction(module, name))
          : undefined;
      if (datum) return datum;
    }
    return undefined;
  }

  type(name: string, keyword?: TypeKeyword): Type | undefined {
    for (const { units } of this.modules) {
      const entry = this.best(units.list, name, (each) => fitsKeyword(each, keyword), isDefinition);
      if (entry) return readType(entry);
    }
    return undefined;
  }

  datumOf(entry: Entry): Datum {
    if (entry.tag === Tag.enumerator && entry.parent)
      return constant(readType(entry.parent), entry.bigint(Attribute.const_value) ?? 0n);
    const module = this.modules.find(({ units }) => units === entry.unit.all);
    // What a linker script or a library without debug information defines has only a declaration and a symbol.
    const address = isDefinition(entry) ? undefined : module?.addressOf(entry.linkageName ?? entry.name ?? '');
    const datum =
      address === undefined
        ? new Locator(this.subject).datumOf(entry)
        : { type: typeOf(entry), location: inMemory(address) };
    return module ? withLengthOfSymbol(datum, module) : datum;
  }

  /** A function's static, named as `function::variable`. */
  private inFunction(module: Module, name: string): Datum | undefined {
    const plain = plainName(name);
    const owners = plain === name ? [] : module.functions.named(name.slice(0, -`::${plain}`.length));
    const variable = owners
      .flatMap(({ address }) => module.framesAt(address).at(-1)?.scope?.owner ?? [])
      .flatMap(staticsIn)
      .find((each) => each.name === plain);
    return variable && this.datumOf(variable);
  }

  /** The nearest by the language's rules, else any that the name could mean. Other units are read only if need be. */
  private best(
    units: readonly Unit[],
    name: string,
    isWanted: (entry: Entry) => boolean,
    isComplete: (entry: Entry) => boolean,
  ): Entry | undefined {
    const own = this.scope?.owner.declaration().unit;
    const tail = name.replace(/^::/, '');
    const around = this.scope && tail === name ? qualifiersOf(this.scope.owner) : [];
    const visibleAs = [...around.map((_, index) => [...around.slice(0, index), tail]), [...around, tail]].map((parts) =>
      parts.join('::'),
    );
    const nearness = (entry: Entry): number => visibleAs.indexOf(qualifiedName(entry) ?? '');
    const rank = (entry: Entry): number => {
      const isHere = entry.unit === own && isDefinition(entry);
      return (
        nearness(entry) * 8 +
        Number(isHere) * 4 +
        Number(isComplete(entry)) * 2 +
        Number(entry.flag(Attribute.external))
      );
    };
    const bestOf = (among: readonly Unit[]): Entry | undefined =>
      [...entriesNamed(among, tail)].filter(isWanted).sort((a, b) => rank(b) - rank(a))[0];
    const near = own && units.includes(own) ? bestOf([own]) : undefined;
    return near && nearness(near) >= 0 && isComplete(near) && nearness(near) === visibleAs.length - 1
      ? near
      : bestOf(units);
  }
}

/** An array that a header declares with `[]` may have no length anywhere but in the symbol table. */
function withLengthOfSymbol(datum: Datum, module: Module): Datum {
  const { type, location } = datum;
  if (type.kind !== 'array' || type.length !== undefined || location.kind !== 'memory') return datum;
  const symbol = objectAt(module, location.address);
  const size = sizeOf(type.element);
  if (!size || symbol?.address !== location.address) return datum;
  return { type: arrayOf(type.element, Math.floor(symbol.size / size)), location };
}

/** A function, or a symbol that has no debug information. */
function withoutEntry(module: Module, name: string): Datum | undefined {
  const code: ElfSymbol | undefined = module.functions.named(name.replace(/^::/, ''))[0];
  const symbol = code ?? module.elf.symbol(name);
  if (!symbol) return undefined;
  const location = inMemory(symbol.address);
  if (!code) return { type: typeForSize(symbol.size), location };
  const entry = module.framesAt(symbol.address).at(-1)?.scope?.owner;
  return { type: entry ? readType(entry) : { kind: 'function', prefix: 'void', suffix: '()' }, location };
}

function typeForSize(size: number): Type {
  const unsigned = (bytes: number): Type => integerType(`uint${bytes * 8}_t`, bytes, false);
  if (size === 0) return WORD;
  if ([1, 2, 4, 8].includes(size)) return unsigned(size);
  const element = unsigned(size % 4 === 0 ? 4 : 1);
  return arrayOf(element, size / (sizeOf(element) ?? 1));
}
