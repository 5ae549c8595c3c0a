import { DRAM, EXTERNAL_DATA } from '../../emulator/chip/memory-map';
import { withField, type PlacedField, type PlacedRegister } from '../../emulator/chip/register-layout';
import { SeededRandom } from '../support/seeded-random';

export const DESCRIPTORS = 0x3ffd0000;
export const BUFFERS = 0x3ffd1000;
const DESCRIPTOR_COUNT = 16;
const WATCHDOG_KEYS = [0x50d83aa1, 0x8f1d312a];

/** Random values, leaning to those at which models go wrong. */
export class WildRandom extends SeededRandom {
  oneIn(count: number) {
    return this.word() % count === 0;
  }

  many<T>(count: number, make: (index: number) => T) {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  bytes(count: number) {
    return this.many(count, () => (this.oneIn(4) ? this.pick([0, 0x0a, 0xc0, 0xdb, 0xff]) : this.between(0, 255)));
  }

  /** As likely to be of one order of magnitude as of another. */
  scaled(maxBits: number) {
    return this.word() >>> (32 - this.between(1, maxBits));
  }

  descriptorAddress() {
    return DESCRIPTORS + 12 * this.between(0, DESCRIPTOR_COUNT - 1);
  }

  /** Lists that end, run in circles, are empty, lead nowhere or overwrite themselves. */
  descriptors() {
    const isEmpty = this.oneIn(6);
    const words = this.many(DESCRIPTOR_COUNT, (index) => {
      const count = () => (isEmpty ? 0 : this.pick([0, 1, 3, 4, 16, 16, 64, 64, 4092, 4095]));
      const flags = count() | (count() << 12) | (+this.oneIn(3) << 30) | (+!this.oneIn(16) << 31);
      const buffer = this.oneIn(10) ? this.pick([0, DESCRIPTORS, DRAM.end - 2, EXTERNAL_DATA.start]) : BUFFERS;
      const next = this.oneIn(8) ? this.pick([0, 0, this.word()]) : this.descriptorAddress();
      return [flags, buffer, this.oneIn(6) ? DESCRIPTORS + 12 * index : next];
    });
    return [...new Uint8Array(Uint32Array.from(words.flat()).buffer)];
  }

  field({ name, field: { width, reset = 0, values } }: PlacedField) {
    if (width === 1) return this.word() & 1;
    if (!this.oneIn(8)) {
      if (name.endsWith('LINK_ADDR')) return this.descriptorAddress();
      if (name.endsWith('WKEY')) return this.pick(WATCHDOG_KEYS);
      if (values) return this.pick(Object.values(values));
    }
    return this.pick([0, 0, 1, 1, 2, this.between(0, 16), this.scaled(width), this.word(), -1, reset]);
  }

  /** The bits to write, and those to keep as they are. Resets are rare, so that a block gets somewhere. */
  register({ fields, masks }: PlacedRegister) {
    if (this.oneIn(16)) return { value: this.pick([0, -1, this.word()]), kept: 0 };
    const share = this.pick([1, 2, 4, fields.length]);
    let [value, kept] = [0, masks['read-write']];
    for (const field of fields) {
      if (!this.oneIn(share)) continue;
      const stops = field.field.width === 1 && /RST|RESET|STOP|_PD$/.test(field.name);
      value = withField(value, field, stops ? +this.oneIn(8) : this.field(field));
      kept &= ~field.mask;
    }
    return { value, kept };
  }
}
