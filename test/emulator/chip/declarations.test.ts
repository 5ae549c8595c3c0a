import assert from 'node:assert/strict';
import { layoutOf } from '../../../emulator/chip/register-layout';
import { canonicalAddress } from '../../../emulator/memory/peripheral-bus';
import { BenchChip } from '../../support/bench-chip';
import { fingerprint } from '../../support/fingerprint';
import { SeededRandom } from '../../support/seeded-random';

const registersOf = ({ machine }: BenchChip) =>
  machine.bus.peripherals.devices.flatMap(({ block }) =>
    layoutOf(block.registers).map((register) => ({
      ...register,
      name: `${block.name}.${register.name}`,
      address: block.base + register.offset,
    })),
  );

const repeated = <T>(values: T[]) => {
  const seen = new Set<T>();
  return values.filter((value) => seen.has(value) || !seen.add(value));
};

describe('the register declarations', () => {
  it('give each register a name, an address and a description of its own', () => {
    const registers = registersOf(new BenchChip());
    assert.deepEqual(repeated(registers.map(({ name }) => name)), []);
    assert.deepEqual(repeated(registers.map(({ address }) => canonicalAddress(address))), []);
    assert.deepEqual(
      registers.filter(({ register, address }) => !register.description || address % 4).map(({ name }) => name),
      [],
    );
  });

  it('have fields that do not overlap, and hold their reset and named values', () => {
    const faulty = registersOf(new BenchChip()).flatMap(({ name, fields }) =>
      fields
        .filter(({ mask, low, field: { width, reset = 0, values = {} } }, index) => {
          const overlaps = fields.slice(0, index).some((other) => other.mask & mask);
          return (
            overlaps ||
            low < 0 ||
            low + width > 32 ||
            [reset, ...Object.values(values)].some((value) => value >= 2 ** width)
          );
        })
        .map((field) => `${name}.${field.name}`),
    );
    assert.deepEqual(faulty, []);
  });
});

describe('every modelled block', () => {
  /** Stops short of the blocks that would take the clocks away or reset the chip, and thins out the large tables. */
  function stir(chip: BenchChip, seed: number, writes: number) {
    const random = new SeededRandom(seed);
    const addresses = registersOf(chip)
      .filter(({ name, index }) => index < 8 && !/^(SYSTEM|RTC_CNTL|INTERRUPT)\.|WDT/.test(name))
      .map(({ address }) => address);
    for (let count = 0; count < writes; count++) {
      chip.write(
        random.pick(addresses),
        random.pick([0, 1, -1, random.word(), random.word() & random.word(), random.between(0, 300)]),
      );
      chip.read(random.pick(addresses));
      chip.advance(random.between(0, 3) / 10);
    }
  }

  function awakeChip() {
    const chip = new BenchChip();
    for (const [address, value] of [
      [0x3f4c0040, -1],
      [0x3f4c0044, -1],
      [0x3f4c004c, 0],
    ])
      chip.write(address, value);
    return chip;
  }

  for (let seed = 1; seed <= Number(process.env.ESP32S2_SEEDS ?? 3); seed++) {
    it(`is unchanged by peeks, and goes on alike after a restore, under random use (seed ${seed})`, () => {
      const chip = awakeChip();
      stir(chip, seed, 5000);
      const before = fingerprint(chip.machine);
      for (const { address } of registersOf(chip)) chip.machine.memory.peekWord(address);
      assert.deepEqual(fingerprint(chip.machine), before);

      const twin = awakeChip();
      twin.machine.restore(chip.machine.save());
      for (const each of [chip, twin]) stir(each, seed + 100, 3000);
      assert.deepEqual(fingerprint(twin.machine), fingerprint(chip.machine));
    });
  }
});
