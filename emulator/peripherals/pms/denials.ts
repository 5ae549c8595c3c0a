import * as map from '../../chip/memory-map';
import type { Range } from '../../chip/memory-map';
import { SENSITIVE_REGISTERS } from '../../chip/registers/sensitive';
import type { RegisterViews } from '../../core/register-view';
import type { Denials } from '../../memory/permissions';

type Fields = Readonly<Record<string, number | number[] | undefined>>;

/** Some memory, and the stem of the names of its permission bits. */
interface Area extends Range {
  readonly fields: Fields;
  readonly stem: string;
}

const SMALL_BLOCK_SIZE = 0x2000;
const SMALL_BLOCKS = [0, 1, 2, 3];
/** A split is a word address of 17 or 11 bits, which the hardware compares with as many bits of the address. */
const { PMS_PRO_IRAM0_2, PMS_PRO_IRAM0_3 } = SENSITIVE_REGISTERS;
const SRAM_SPLIT_SPAN = 4 << PMS_PRO_IRAM0_2.fields.PMS_PRO_IRAM0_SRAM_4_SPLTADDR.width;
const RTC_SPLIT_SPAN = 4 << PMS_PRO_IRAM0_3.fields.PMS_PRO_IRAM0_RTCFAST_SPLTADDR.width;

const [RTC_SLOW_ON_BUS1, RTC_SLOW_ON_BUS2] = map.RTC_SLOW_ALIASES;
/** PeriBus1 as far as PeriBus2 mirrors it, less RTC slow memory. */
const APB_PERIPHERALS: readonly Range[] = [
  { start: map.PERIBUS1.start, end: RTC_SLOW_ON_BUS1.start },
  { start: RTC_SLOW_ON_BUS1.end, end: map.PERIBUS1.start + map.sizeOf(map.PERIBUS2) },
];

function smallBlocks({ start }: Range, fields: Fields, stem: string): Area[] {
  return SMALL_BLOCKS.map((n) => {
    const first = start + n * SMALL_BLOCK_SIZE;
    return { start: first, end: first + SMALL_BLOCK_SIZE, fields, stem: `${stem}_${n}` };
  });
}

const largeBlocks = ({ start, end }: Range): Range => ({ start: start + SMALL_BLOCKS.length * SMALL_BLOCK_SIZE, end });

function halves({ start, end }: Range, span: number, fields: Fields, stem: string): Area[] {
  const areas: Area[] = [];
  for (let base = start - (start % span); base < end; base += span) {
    const [first, last] = [Math.max(start, base), Math.min(end, base + span)];
    const split = Math.min(Math.max(base + Number(fields[`${stem}_SPLTADDR`]) * 4, first), last);
    areas.push(
      { start: first, end: split, fields, stem: `${stem}_L` },
      { start: split, end: last, fields, stem: `${stem}_H` },
    );
  }
  return areas.filter((area) => area.start < area.end);
}

/** What the permission registers forbid to the CPU. */
export function denialsOf(regs: RegisterViews<typeof SENSITIVE_REGISTERS>): Denials {
  const areas = [
    ...smallBlocks(map.IRAM, regs.PMS_PRO_IRAM0_1, 'PMS_PRO_IRAM0_SRAM'),
    ...halves(largeBlocks(map.IRAM), SRAM_SPLIT_SPAN, regs.PMS_PRO_IRAM0_2, 'PMS_PRO_IRAM0_SRAM_4'),
    ...halves(map.RTC_FAST_CODE, RTC_SPLIT_SPAN, regs.PMS_PRO_IRAM0_3, 'PMS_PRO_IRAM0_RTCFAST'),
    ...smallBlocks(map.DRAM, regs.PMS_PRO_DRAM0_1, 'PMS_PRO_DRAM0_SRAM'),
    ...halves(largeBlocks(map.DRAM), SRAM_SPLIT_SPAN, regs.PMS_PRO_DRAM0_1, 'PMS_PRO_DRAM0_SRAM_4'),
    ...halves(map.RTC_FAST_DATA, RTC_SPLIT_SPAN, regs.PMS_PRO_DRAM0_2, 'PMS_PRO_DRAM0_RTCFAST'),
    ...halves(RTC_SLOW_ON_BUS1, RTC_SPLIT_SPAN, regs.PMS_PRO_DPORT_1, 'PMS_PRO_DPORT_RTCSLOW'),
    ...halves(map.RTC_SLOW, RTC_SPLIT_SPAN, regs.PMS_PRO_AHB_1, 'PMS_PRO_AHB_RTCSLOW_0'),
    ...halves(RTC_SLOW_ON_BUS2, RTC_SPLIT_SPAN, regs.PMS_PRO_AHB_2, 'PMS_PRO_AHB_RTCSLOW_1'),
  ];
  const without = (right: 'R' | 'W' | 'F'): Range[] =>
    areas.filter(({ fields, stem }) => fields[`${stem}_${right}`] === 0).map(({ start, end }) => ({ start, end }));

  const { PMS_PRO_DPORT_APB_PERIPHERAL_FORBID: isForbidden, PMS_PRO_DPORT_RESERVE_FIFO_VALID: valid } =
    regs.PMS_PRO_DPORT_1;
  const peripherals = isForbidden ? APB_PERIPHERALS : [];
  const fifos = [regs.PMS_PRO_DPORT_2, regs.PMS_PRO_DPORT_3, regs.PMS_PRO_DPORT_4, regs.PMS_PRO_DPORT_5]
    .filter((_, n) => (valid >> n) & 1)
    .map(({ word }) => ({ start: map.PERIBUS1.start + word * 4, end: map.PERIBUS1.start + (word + 1) * 4 }));
  return {
    read: [...without('R'), ...peripherals, ...fifos],
    write: [...without('W'), ...peripherals],
    fetch: without('F'),
  };
}
