import { Attribute, Tag } from '../debuginfo/constants';
import type { Entry, Unit } from '../debuginfo/entry';
import { isNamedType, namesOf, qualifiedName } from '../debuginfo/names';
import { readType } from '../debuginfo/type-reader';
import type { Type } from '../debuginfo/types';
import { localsOf, staticsOf } from '../debuginfo/variables';
import { spell } from './children';
import { cpuRegisters } from './cpu-registers';
import { targetOf, type Datum, type Item, type Subject } from './datum';
import { fileNameOf, Globals, type TypeKeyword } from './globals';
import { Locator } from './locator';
import { memberNamed } from './members';
import { blockItem } from './peripheral-registers';
import type { DescribedFrame } from './stop-view';

const REGISTER_ALIASES = new Map([['sp', 'a1']]);

/** Registers go by their names in either case. */
export const findItem = (items: readonly Item[], name: string): Item | undefined =>
  items.find((item) => item.name === name) ?? items.find((item) => item.name.toLowerCase() === name.toLowerCase());

/** Everything that has a name, as seen from one frame. Without a frame there are no locals. */
export class Environment {
  private readonly locator: Locator;
  private readonly globals: Globals;

  constructor(
    readonly subject: Subject,
    private readonly frame?: DescribedFrame,
  ) {
    this.locator = new Locator(subject, frame, frame?.scope);
    this.globals = new Globals(subject, frame?.scope);
  }

  /** Arguments first. One that an inner block hides has its line after its name. */
  locals(): Item[] {
    // The compiler's own, such as __func__, can be evaluated but are not listed.
    const entries = this.localEntries().filter(
      (entry) => !(entry.flag(Attribute.artificial) && entry.name?.startsWith('__')),
    );
    const names = entries.map(({ name = '' }) => name);
    const innermost = new Map(names.map((name, index) => [name, index]));
    return distinct(
      entries.map((entry, index) => {
        const [name, datum] = [names[index], this.locator.datumOf(entry)];
        if (innermost.get(name) === index) return { name, datum, expression: spell(name) };
        const line = entry.holderOf(Attribute.decl_line)?.number(Attribute.decl_line);
        return { name: `${name} (${line ? `line ${line}` : 'outer'})`, datum };
      }),
    );
  }

  /** The unit that has the frame's code. */
  get unit(): Unit | undefined {
    return this.frame?.scope?.owner.declaration().unit;
  }

  /** What the frame's file defines outside its functions. */
  statics(): Item[] {
    return this.listed(this.unit ? staticsOf(this.unit) : []);
  }

  /** What all the files of the frame's program, or else of the app, define outside their functions. */
  allGlobals(): Item[] {
    const module = this.frame?.scope?.module ?? this.subject.program.app;
    return this.listed(module?.units.list.flatMap(staticsOf) ?? []);
  }

  cpuRegisters(): Item[] {
    return cpuRegisters(this.subject, this.frame);
  }

  /** The CPU's, then the blocks. */
  registers(): Item[] {
    return [...this.cpuRegisters(), ...this.subject.machine.bus.peripherals.devices.map(blockItem)];
  }

  register(name: string): Datum | undefined {
    return findItem(this.registers(), REGISTER_ALIASES.get(name) ?? name)?.datum;
  }

  /** A local, a member of `this`, or anything outside functions. */
  value(name: string, file?: string): Datum | undefined {
    return (file === undefined ? this.nearValue(name) : undefined) ?? this.globals.value(name, file);
  }

  type(name: string, keyword?: TypeKeyword): Type | undefined {
    const local = this.declarations().findLast((entry) => isNamedType(entry) && entry.name === name);
    return local ? readType(local) : this.globals.type(name, keyword);
  }

  /** Whether a name in brackets is a cast. */
  isType(name: string): boolean {
    return !this.nearValue(name) && this.type(name) !== undefined && !this.globals.value(name);
  }

  /** The object of a C++ member function. */
  self(): Datum | undefined {
    const pointer = this.local('this');
    return pointer?.type.kind === 'pointer' ? targetOf(pointer, pointer.type, this.subject) : undefined;
  }

  /** The entries outside functions whose plain names pass a test. */
  *globalEntries(isWanted: (plainName: string) => boolean): Generator<Entry> {
    for (const module of this.globals.modules)
      for (const unit of module.unitsFrom(module === this.frame?.scope?.module ? this.unit : undefined))
        for (const [name, entries] of namesOf(unit)) if (isWanted(name)) yield* entries;
  }

  private nearValue(name: string): Datum | undefined {
    const local = this.local(name);
    if (local) return local;
    const enumerator = this.declarations()
      .flatMap((entry) => (entry.tag === Tag.enumeration_type ? entry.children : []))
      .findLast((entry) => entry.name === name);
    if (enumerator) return this.globals.datumOf(enumerator);
    const self = this.self();
    return self && memberNamed(self, name, this.subject);
  }

  private local(name: string): Datum | undefined {
    const entry = this.localEntries().findLast((each) => each.name === name);
    return entry && this.locator.datumOf(entry);
  }

  private localEntries(): Entry[] {
    return this.frame?.scope ? localsOf(this.frame.scope) : [];
  }

  /** What the function and its blocks hold, types among it. */
  private declarations(): Entry[] {
    const scope = this.frame?.scope;
    return (scope ? [scope.owner, ...scope.blocks] : []).flatMap((block) => [
      ...(block.reference(Attribute.abstract_origin)?.children ?? []),
      ...block.children,
    ]);
  }

  /** By name. Statics of one name are told apart by their files. */
  private listed(entries: readonly Entry[]): Item[] {
    const byName = new Map<string, Map<string, Entry>>();
    for (const entry of entries) {
      const name = qualifiedName(entry) ?? '';
      // Each unit that uses an inline variable or a template's describes it again.
      const place = String(entry.value(Attribute.location)?.raw);
      const key = entry.flag(Attribute.external) ? 'external' : `${entry.unit.header.offset} ${place}`;
      byName.set(name, (byName.get(name) ?? new Map()).set(key, entry));
    }
    const hidden = new Set(this.localEntries().map(({ name }) => name));
    const items = [...byName].flatMap(([name, same]) =>
      Array.from(same.values(), (entry): Item => {
        const [datum, file] = [this.globals.datumOf(entry), fileNameOf(entry.unit)];
        if (same.size > 1) return { name: `${name} (${file})`, datum, expression: `'${file}'::${spell(name)}` };
        return { name, datum, expression: (hidden.has(name) ? '::' : '') + spell(name) };
      }),
    );
    return distinct(items.sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1)));
  }
}

/** A client names the row that it wants to change, so no two may have one name. */
function distinct(items: Item[]): Item[] {
  const counts = new Map<string, number>();
  return items.map((item) => {
    const count = (counts.get(item.name) ?? 0) + 1;
    counts.set(item.name, count);
    return count === 1 ? item : { name: `${item.name} #${count}`, datum: item.datum };
  });
}
