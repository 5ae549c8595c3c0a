import { BLOCKS } from '../../emulator/chip/blocks';
import type { Block } from '../../emulator/chip/declare';
import { contains, DRAM, DROM, EXTERNAL_DATA, IRAM, IROM, ROM, RTC_SLOW } from '../../emulator/chip/memory-map';
import { layoutOf } from '../../emulator/chip/register-layout';
import { instructionLength } from '../../emulator/cpu/decoder';
import { INSTRUCTIONS } from '../../emulator/cpu/instructions/table';
import { SR } from '../../emulator/cpu/special-registers';
import { builtinRom } from '../support/builtin-rom';
import { fusedKey } from '../support/crypto-bench';
import { code } from '../support/encode';
import { input, set, UNGATE_ALL, type Action, type Workload } from './actions';
import { randomInput, randomParts, randomRoutes } from './board';
import { openingFor } from './openings';
import { BUFFERS, DESCRIPTORS, WildRandom } from './values';

/** The first seed is part of the ordinary tests. */
const [QUICK_STEPS, LONG_STEPS] = [300, 2000];

/** Blocks that do little without another. */
const PARTNERS: Record<string, string[]> = {
  AES: ['CRYPTO_DMA'],
  SHA: ['CRYPTO_DMA'],
  CRYPTO_DMA: ['AES', 'SHA'],
  UHCI0: ['UART1'],
  APB_SARADC: ['SPI3', 'SENS'],
  SENS: ['RTC_CNTL', 'RTC_IO'],
  USB: ['USB_WRAP'],
  PCNT: ['LEDC'],
  I2C0: ['I2C1'],
  SPI2: ['SPI3'],
  EXTMEM: ['MMU_TABLE'],
};

/** Makes random accesses to a block. A repeated register counts once, and one that starts something counts more. */
function accessesTo(random: WildRandom, block: Block) {
  const layout = layoutOf(block.registers);
  const families = Object.keys(block.registers).flatMap((key) => {
    const family = layout.filter((placed) => placed.key === key);
    const { fields, masks } = family[0];
    const acts = masks['write-only'] | masks['self-clearing'] | masks['read-to-pop'];
    const sets = fields.some(({ field }) => field.description && field.access === 'read-write');
    return random.many(acts ? 8 : sets ? 5 : 1, () => family);
  });
  return (): Action => {
    const family = random.pick(families);
    const placed = random.oneIn(2) ? family[0] : random.pick(family);
    // Now and then just past a register, where there may be none.
    const miss = random.oneIn(40) ? 4 * random.between(1, 16) : 0;
    const access = { name: `${block.name}.${placed.name}+${miss}`, address: block.base + placed.offset + miss };
    if (random.oneIn(placed.masks['read-to-pop'] ? 3 : 10)) return { kind: 'read', ...access };
    const size = random.oneIn(40) ? random.pick([1, 2] as const) : undefined;
    return { kind: 'write', ...access, ...random.register(placed), size };
  };
}

/** The CPU is parked, while one block, its partners and now and then any other take random accesses. */
export function registerWorkload(block: Block, seed: number): Workload {
  const random = new WildRandom(seed * 1000 + [...block.name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0));
  const parts = randomParts(random);
  const partners = BLOCKS.filter(({ name }) => PARTNERS[block.name]?.includes(name));
  const guest = random.pick(BLOCKS);
  const own = accessesTo(random, block);
  const others = [...partners, ...partners, guest].map((each) => accessesTo(random, each));
  const descriptors = () => input({ kind: 'memory', address: DESCRIPTORS, bytes: random.descriptors() });
  const step = (): Action[] => {
    if (random.oneIn(150)) return [...UNGATE_ALL, ...randomRoutes(random, block.name)];
    if (random.oneIn(100)) return [descriptors(), ...openingFor(random, block.name)];
    if (random.oneIn(25)) return [input(randomInput(random, parts))];
    if (random.oneIn(7)) return [{ kind: 'run', ticks: 1 + random.scaled(24) }];
    return [random.oneIn(partners.length > 0 ? 3 : 12) ? random.pick(others)() : own()];
  };
  const actions = [
    ...UNGATE_ALL,
    descriptors(),
    input({ kind: 'memory', address: BUFFERS, bytes: random.bytes(256) }),
    ...[guest, ...partners, block].flatMap(({ name }) => randomRoutes(random, name)),
    ...random.many(seed === 1 ? QUICK_STEPS : LONG_STEPS, step).flat(),
  ];
  const key = new Uint8Array(random.bytes(32));
  const efuses = { ...fusedKey(0, 'HMAC_UP', key), ...fusedKey(1, 'HMAC_DOWN_ALL', key) };
  return { options: { parts, efuses }, actions };
}

/** Instructions with random operands, and a few bytes that are none. */
export function randomCode(random: WildRandom, length: number) {
  const bytes: number[] = [];
  const transfers = INSTRUCTIONS.filter(({ transfer }) => transfer);
  while (bytes.length < length) {
    const { opcode, operands } = random.pick(random.oneIn(4) ? transfers : INSTRUCTIONS);
    const word = operands.reduce((word, { bits }) => word | (bits & random.word()), opcode);
    const instruction = [word & 0xff, (word >> 8) & 0xff, word >> 16].slice(0, instructionLength(word));
    bytes.push(...(random.oneIn(50) ? random.bytes(1) : instruction));
  }
  return bytes.slice(0, length);
}

const CODE = IRAM.start + 0x8000;
const CODE_BYTES = 2048;
const EXCEPTION_VECTORS = [0x300, 0x340, 0x3c0];

function wildWord(random: WildRandom) {
  if (random.oneIn(3)) return random.pick(BLOCKS).base;
  const { start, end } = random.pick([DRAM, IRAM, ROM, IROM, DROM, EXTERNAL_DATA, RTC_SLOW]);
  return random.pick([0, 1, -1, random.scaled(32), random.word(), CODE, BUFFERS, BUFFERS, start, end - 4]);
}

/** Again and again, fills the registers with wild values, jumps to some place and lets the CPU run. */
function jumps(random: WildRandom, count: number, target: () => number): Action[] {
  const register = (index: number, value: number) => input({ kind: 'address-register', index, value });
  const special = (number: number, value: number) => input({ kind: 'special-register', number, value });
  const jump = (): Action[] => [
    special(SR.WINDOWBASE, 0),
    special(SR.WINDOWSTART, 1),
    special(SR.PS, 0x40020),
    ...random.many(16, (index) => register(index, index === 1 ? DRAM.end - 0x4000 : wildWord(random))),
    input({ kind: 'pc', value: target() }),
    { kind: 'run', ticks: 1 + random.scaled(14) },
  ];
  // A CPU that waits or has lost its clock needs a reset to go on.
  const revive = (): Action[] => [
    set('RTC_CNTL.OPTIONS0', { SW_SYS_RST: 1 }),
    { kind: 'run', ticks: 1 },
    ...UNGATE_ALL,
  ];
  return random.many(count, (index) => [...(index % 4 === 0 ? revive() : []), ...jump()]).flat();
}

/** Random code in RAM and ROM. The exception handlers skip what faults. */
export function codeWorkload(seed: number): Workload {
  const random = new WildRandom(seed);
  const image = new Uint8Array(ROM.end - ROM.start);
  image.set(randomCode(random, 0x1000));
  for (const vector of EXCEPTION_VECTORS) image.set(code('rsr.epc1 a0; addi a0, a0, 3; wsr.epc1 a0; rfe'), vector);
  const actions = [
    input({ kind: 'memory', address: CODE, bytes: randomCode(random, CODE_BYTES) }),
    ...jumps(random, 40, () => CODE + random.between(0, CODE_BYTES)),
  ];
  return { options: { rom: { image, ramData: [] } }, actions };
}

/** Functions of the built-in ROM, with wild pointers and lengths. */
export function romWorkload(seed: number): Workload {
  const random = new WildRandom(seed);
  const rom = builtinRom();
  const entries = rom.elf!.symbols.filter(({ address }) => contains(ROM, address));
  const onHost = entries.filter(({ name }) => name.startsWith('host_') && !name.startsWith('host_refuse'));
  return {
    options: { rom },
    actions: jumps(random, 40, () => random.pick(random.oneIn(4) ? onHost : entries).address),
  };
}
