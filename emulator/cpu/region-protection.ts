import type { Simulation } from '../core/simulation';

export type Side = 'instruction' | 'data';

const REGION_SHIFT = 29;
const BYPASS_CACHE = 2;
/** Sets of the attribute values that allow an access, a bit each. */
const ALLOWING = { instruction: 0b0000_0000_0011_1110, data: 0b0100_0000_0011_0111 };

/** Eight identity-mapped regions of 512 MB, each with an attribute for fetches and one for data. */
export class RegionProtection {
  private readonly attributes;

  constructor(
    sim: Simulation,
    private readonly onChange: () => void,
  ) {
    this.attributes = sim.keep({ instruction: new Uint8Array(8), data: new Uint8Array(8) });
  }

  allows(side: Side, address: number): boolean {
    return (((side === 'data' ? ALLOWING.data : ALLOWING.instruction) >> this.attribute(side, address)) & 1) !== 0;
  }

  attribute(side: Side, address: number): number {
    return (side === 'data' ? this.attributes.data : this.attributes.instruction)[address >>> REGION_SHIFT];
  }

  setAttribute(side: Side, address: number, attribute: number): void {
    this.attributes[side][address >>> REGION_SHIFT] = attribute & 0xf;
    this.onChange();
  }

  /** Sets both sides from a word with four bits a region, lowest region first, as XTOS does. */
  setAll(attributes: number): void {
    for (let region = 0; region < 8; region++) {
      this.attributes.instruction[region] = this.attributes.data[region] = (attributes >>> (region * 4)) & 0xf;
    }
    this.onChange();
  }

  reset(): void {
    this.setAll(BYPASS_CACHE * 0x1111_1111);
  }
}

export const regionStart = (address: number): number => (address >>> REGION_SHIFT) << REGION_SHIFT;
