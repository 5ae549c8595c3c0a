import { CACHE_BUSES, IROM } from '../../chip/memory-map';
import { NOT_MEMORY, type Bus } from '../../memory/bus';
import { WATCH_BITS } from '../../memory/host-memory';
import type { AccessProfile, Reach } from '../access-profile';
import type { Breakpoints } from '../breakpoints';
import { decode, instructionLength, type Decoded } from '../decoder';
import { literalAddress } from '../instructions/operands';
import { CODE_START } from './abi';
import type { CodeSource } from './region';
import { fastPathOf } from './window-code';

/** Internal memory, then the two instruction buses of the cache, which open and close separately. */
export const ZONE_STARTS = [CODE_START, IROM.start, CACHE_BUSES[1], IROM.end];
export const zoneOf = (address: number): number => ZONE_STARTS.findLastIndex((start) => start <= address);

/** Addresses are remapped or taken away in pieces of at least this size. */
export const MAPPING_SIZE = 0x2000;

/** What code was made from. */
export interface Footprint {
  /** For each watched page of host memory, the first and last offset used. */
  readonly spans: Map<number, [first: number, last: number]>;
  /** The host offset of each piece of the address space. */
  readonly mappings: Map<number, number>;
  /** What each load and store was expected to reach. */
  readonly reaches: Map<number, Reach>;
}

export const emptyFootprint = (): Footprint => ({ spans: new Map(), mappings: new Map(), reaches: new Map() });

/** Reads the code and literals of one region, and notes what it has read. A region stays in the zone of its entry. */
export class CodeReader implements CodeSource {
  private readonly zone: number;

  constructor(
    entry: number,
    private readonly footprint: Footprint,
    private readonly ports: { readonly bus: Bus; readonly breakpoints: Breakpoints; readonly profile: AccessProfile },
    readonly startsRegion: (pc: number) => boolean,
  ) {
    this.zone = zoneOf(entry);
  }

  reachOf(pc: number): Reach {
    const reach = this.ports.profile.reachOf(pc);
    this.footprint.reaches.set(pc, reach);
    return reach;
  }

  compilable(pc: number): Decoded | undefined {
    const first = this.read(pc, 1);
    const word = first === undefined ? undefined : this.read(pc, instructionLength(first));
    if (word === undefined || this.ports.breakpoints.has(pc)) return undefined;
    const decoded = decode(word);
    const hasLiteral = decoded.instruction.operands.at(-1)?.kind === 'literal';
    if (hasLiteral && this.read(literalAddress(pc, decoded.b), 4) === undefined) return undefined;
    return decoded.compute || fastPathOf(decoded) ? decoded : undefined;
  }

  readonly literalAt = (address: number): number => this.read(address, 4) as number;

  private read(address: number, length: number): number | undefined {
    let value = 0;
    for (let index = 0; index < length; index++) {
      const offset = this.locate(address + index);
      if (offset === NOT_MEMORY) return undefined;
      const span = this.footprint.spans.get(offset >> WATCH_BITS);
      if (!span) this.footprint.spans.set(offset >> WATCH_BITS, [offset, offset]);
      else if (offset < span[0]) span[0] = offset;
      else if (offset > span[1]) span[1] = offset;
      value |= this.ports.bus.memory.bytes[offset] << (index * 8);
    }
    return value;
  }

  private locate(address: number): number {
    if (address < ZONE_STARTS[this.zone] || address >= ZONE_STARTS[this.zone + 1]) return NOT_MEMORY;
    const { permissions } = this.ports.bus;
    if (!permissions.allows(address, 'fetch') || !permissions.allows(address, 'read')) return NOT_MEMORY;
    const piece = address & -MAPPING_SIZE;
    const offset = this.footprint.mappings.get(piece) ?? this.ports.bus.locate(piece, 'fetch');
    if (offset === NOT_MEMORY) return NOT_MEMORY;
    this.footprint.mappings.set(piece, offset);
    return offset + address - piece;
  }
}
