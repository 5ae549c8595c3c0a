import { errors } from '../errors';

/** Numbers for things that the client asks about later. None is used twice, so a stale one is never misread. */
export class References<T> {
  private readonly items = new Map<number, T>();
  private next = 1;

  add(item: T): number {
    this.items.set(this.next, item);
    return this.next++;
  }

  get(reference: number): T {
    const item = this.items.get(reference);
    if (item === undefined) throw errors.staleReference();
    return item;
  }

  clear(): void {
    this.items.clear();
  }
}
