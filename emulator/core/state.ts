/** Something whose state is part of a snapshot. `restore` must not notify anyone: they are being restored too. */
export interface Saveable<Saved = unknown> {
  save(): Saved;
  restore(saved: Saved): void;
}

/** The state of a whole machine. It fits any machine that was built with the same options. */
export type Snapshot = readonly unknown[];

/** Copies plain data. Frozen objects cannot change, so they are shared. */
export function clone<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as unknown as Uint8Array).slice() as T;
  if (Object.isFrozen(value)) return value;
  if (Array.isArray(value)) return value.map(clone) as T;
  const copy = { ...value };
  for (const key in copy) copy[key] = clone(copy[key]);
  return copy;
}

/** Makes `target` equal to `source` in place, so that references to it and to its typed arrays stay good. */
export function overwrite<T extends object>(target: T, source: T): void {
  for (const key in source) {
    const current = target[key];
    const wanted = source[key];
    if (ArrayBuffer.isView(current) && ArrayBuffer.isView(wanted) && current.byteLength === wanted.byteLength) {
      (current as unknown as Uint8Array).set(wanted as unknown as Uint8Array);
    } else {
      target[key] = clone(wanted);
    }
  }
}

/** Everything that a snapshot holds, in the order of construction. */
export class StateStore {
  private readonly parts: Saveable[] = [];
  private readonly rebuilders: (() => void)[] = [];

  add<Saved>(part: Saveable<Saved>): void {
    this.parts.push(part);
  }

  /** Adds plain data (numbers, strings, arrays, typed arrays, objects of those) and hands it back. */
  keep<T extends object>(state: T): T {
    this.add<T>({ save: () => clone(state), restore: (saved) => overwrite(state, saved) });
    return state;
  }

  /** For caches of saved state: `rebuild` runs once every part is back. */
  afterRestore(rebuild: () => void): void {
    this.rebuilders.push(rebuild);
  }

  save(): Snapshot {
    return this.parts.map((part) => part.save());
  }

  restore(snapshot: Snapshot): void {
    if (snapshot.length !== this.parts.length) throw new Error('The snapshot is of a differently built machine.');
    this.parts.forEach((part, index) => part.restore(snapshot[index]));
    for (const rebuild of this.rebuilders) rebuild();
  }
}
