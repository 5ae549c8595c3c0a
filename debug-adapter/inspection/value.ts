import { once } from '../debuginfo/memo';
import { nameOf } from '../debuginfo/types';
import { childrenOf, type Children } from './children';
import { addressOf, bitInByte, ifAvailable, referentOf, targetOf, widthOf } from './datum';
import type { Datum, Item, Subject } from './datum';
import { Arithmetic } from './expressions/arithmetic';
import { needed } from './errors';
import type { Format } from './scalar-text';
import { sequenceOf } from './sequences';
import { summarise } from './summary';

/** The most rows that one request gets. */
export const MAX_PAGE = 10_000;

interface Query {
  readonly filter?: 'indexed' | 'named';
  readonly start?: number;
  readonly count?: number;
  /** Only the row with this name. */
  readonly name?: string;
  readonly format?: Format;
}

/** Reads the rows of a scope, or those under a value, afresh on each call. */
export type Container = (query?: Query) => Value[];

export const childNamed = (container: Container, name: string): Value | undefined => container({ name })[0];

/** Something to show in a tree, a watch or a hover. Each part is read when it is asked for. */
export class Value {
  readonly name: string;
  /** An expression that gives it again. */
  readonly expression?: string;
  readonly datum: Datum;
  private readonly below: () => Children | undefined;

  constructor(
    private readonly item: Item,
    private readonly subject: Subject,
    private readonly format?: Format,
  ) {
    this.name = item.name;
    this.expression = item.expression;
    this.datum = referentOf(item.datum, subject);
    this.below = once(() => childrenIfAny(item, subject));
  }

  get text(): string {
    return summarise(this.datum, this.subject, this.format);
  }

  /** A register has its description here. */
  get type(): string | undefined {
    const { type, view } = this.item.datum;
    return view ? view.description : nameOf(type);
  }

  /** As the condition of an `if`. Throws a RequestError if it cannot be read, or is not a number or a pointer. */
  get isTrue(): boolean {
    return needed(() => new Arithmetic(this.subject).isTrue(this.datum));
  }

  /** Of an object in memory. */
  get address(): number | undefined {
    return addressOf(this.datum);
  }

  /** How many bytes from `address` on hold it. */
  get size(): number | undefined {
    const { datum } = this;
    const bits = this.address === undefined ? 0 : widthOf(datum);
    return bits > 0 ? Math.ceil((bitInByte(datum.bitOffset ?? 0) + bits) / 8) : undefined;
  }

  /** What a memory view should open: what a pointer or vector points to, and any other value itself. */
  get memoryAddress(): number | undefined {
    const { datum, subject } = this;
    const { type, location } = datum;
    if (type.kind === 'pointer') return addressOf(targetOf(datum, type, subject)) || undefined;
    if (datum.view && location.kind === 'register') return location.read();
    const elements = ifAvailable(() => sequenceOf(datum, subject)?.first);
    return addressOf(elements ?? datum);
  }

  /** How many rows are under it, if they are fetched by index. */
  get length(): number | undefined {
    const children = this.below();
    return children && 'length' in children ? children.length : undefined;
  }

  get children(): Container | undefined {
    const { item, subject, format } = this;
    return this.below() && containerOf(() => childrenIfAny(item, subject), subject, format);
  }
}

const childrenIfAny = (item: Item, subject: Subject): Children | undefined =>
  ifAvailable(() => childrenOf(item, subject));

export function containerOf(read: () => Children | undefined, subject: Subject, inherited?: Format): Container {
  return (query = {}) => {
    const children = read();
    const items = (children && ifAvailable(() => select(children, query))) ?? [];
    return items.map((item) => new Value(item, subject, inherited ?? query.format));
  };
}

function select(children: Children, { filter, start = 0, count, name }: Query): Item[] {
  const wanted = Math.min(count || MAX_PAGE, MAX_PAGE);
  if ('named' in children) {
    const items = filter === 'indexed' ? [] : children.named();
    return name === undefined ? items.slice(start, start + wanted) : items.filter((item) => item.name === name);
  }
  if (name !== undefined) {
    const index = Number(/^\[(\d+)\]$/.exec(name)?.[1]);
    return index < children.length ? [children.at(index)] : [];
  }
  const length = filter === 'named' ? 0 : Math.min(wanted, children.length - start);
  return Array.from({ length }, (_, index) => children.at(start + index));
}
