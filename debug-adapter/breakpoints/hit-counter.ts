import type { Ticks } from '../../emulator/core/time';
import { errors } from '../errors';

/** Going back further than this many hits loses count. */
const REMEMBERED = 100_000;

const TESTS: Readonly<Record<string, (count: number, bound: number) => boolean>> = {
  '': (count, bound) => count === bound,
  '=': (count, bound) => count === bound,
  '==': (count, bound) => count === bound,
  '>': (count, bound) => count > bound,
  '>=': (count, bound) => count >= bound,
  '<': (count, bound) => count < bound,
  '<=': (count, bound) => count <= bound,
  '%': (count, bound) => count % bound === 0,
};

/** Counts hits by their times, so that running through the past again does not count them twice. */
export class HitCounter {
  private readonly accepts: (count: number) => boolean;
  private readonly times: Ticks[] = [];
  private forgotten = 0;

  constructor(hitCondition: string) {
    const [, operator, bound] = /^\s*([<>=]?=?|%)\s*(\d+)\s*$/.exec(hitCondition) ?? [];
    if (bound === undefined || (operator === '%' && Number(bound) === 0)) throw errors.badHitCondition(hitCondition);
    this.accepts = (count) => TESTS[operator](count, Number(bound));
  }

  /** Whether this hit is one that was asked for. */
  count(time: Ticks): boolean {
    const { times } = this;
    times.length = times.findLastIndex((each) => each < time) + 1;
    if (times.push(time) > 2 * REMEMBERED) this.forgotten += times.splice(0, REMEMBERED).length;
    return this.accepts(this.forgotten + times.length);
  }

  /** The same for a hit in the past. */
  accepted(time: Ticks): boolean {
    const index = this.times.lastIndexOf(time);
    return index >= 0 && this.accepts(this.forgotten + index + 1);
  }
}
