/** What each block makes of the shared clocks, by its registers. */
import { gateBits } from '../../emulator/chip/declare';
import { range } from '../../emulator/chip/pads';
import type { Machine } from '../../emulator/machine';
import type { ClocksView } from '../protocol-views';
import { BlockReader } from './block-reader';
import { BUS_OUTPUTS } from './bus-clocks';
import type { Output, OutputReader } from './clock-output';

const PRESCALER_OF_ZERO = 65536;
const LEDC_SOURCES = [undefined, 'apb', 'rtc8m', 'xtal'] as const;
const LEDC_DIVIDER_ONE = 256;

const apbOrTick = (isApb: number): Output['from'] => (isApb ? 'apb' : 'refTick');

function uart(block: BlockReader): Output[] {
  const divider = block.field('CLKDIV', 'CLKDIV') + block.field('CLKDIV', 'CLKDIV_FRAG') / 16;
  return [{ name: 'Bit rate', from: apbOrTick(block.field('CONF0', 'TICK_REF_ALWAYS_ON')), divider, unit: 'baud' }];
}

function timerGroup(block: BlockReader): Output[] {
  const guardsBoot = block.device.block.name === 'TIMG0' && block.field('WDTCONFIG0', 'WDT_FLASHBOOT_MOD_EN');
  const counter = (name: string, config: string, from: Output['from']): Output => ({
    name,
    from,
    divider: block.field(config, 'DIVIDER') || PRESCALER_OF_ZERO,
    isStopped: !block.field(config, 'EN'),
  });
  return [
    ...[0, 1].map((n) => counter(`Timer ${n}`, `T${n}CONFIG`, block.field(`T${n}CONFIG`, 'USE_XTAL') ? 'xtal' : 'apb')),
    counter('LACT', 'LACTCONFIG', block.field('LACTCONFIG', 'USE_REFTICK') ? 'refTick' : 'apb'),
    {
      name: 'Watchdog',
      from: 'apb',
      isStopped: !block.field('WDTCONFIG0', 'WDT_EN') && !guardsBoot,
      divider: block.field('WDTCONFIG1', 'WDT_CLK_PRESCALER') || PRESCALER_OF_ZERO,
    },
  ];
}

function ledc(block: BlockReader, { clocks }: Machine): Output[] {
  const source = LEDC_SOURCES[block.field('CONF', 'APB_CLK_SEL')];
  return range(0, 3).map((n) => {
    const field = (name: string): number => block.field(`TIMER${n}_CONF`, name);
    const isHeld = field('RST') === 1 || field('PAUSE') === 1 || field('CLK_DIV') < LEDC_DIVIDER_ONE;
    const from = source && field('TICK_SEL') ? 'refTick' : source;
    return {
      name: `PWM timer ${n}`,
      from,
      divider: (field('CLK_DIV') / LEDC_DIVIDER_ONE) * 2 ** field('DUTY_RES'),
      isStopped: isHeld || (from === 'rtc8m' && !clocks.digitalRtc8m.running),
    };
  });
}

const rmt = (block: BlockReader): Output[] =>
  range(0, 3).map((n) => ({
    name: `Channel ${n}`,
    from: apbOrTick(block.field(`CH${n}CONF1`, 'REF_ALWAYS_ON')),
    divider: block.field(`CH${n}CONF0`, 'DIV_CNT') || 256,
  }));

const i2c = (block: BlockReader): Output[] => [
  { name: 'Controller', from: apbOrTick(block.field('CTR', 'REF_ALWAYS_ON')) },
];

const flashController = (block: BlockReader): Output[] => [
  {
    name: 'SPI clock',
    from: 'apb',
    divider: block.field('CLOCK', 'CLK_EQU_SYSCLK') ? 1 : block.field('CLOCK', 'CLKCNT_N') + 1,
  },
];

const OUTPUTS: Readonly<Record<string, OutputReader | undefined>> = {
  UART0: uart,
  UART1: uart,
  TIMG0: timerGroup,
  TIMG1: timerGroup,
  LEDC: ledc,
  RMT: rmt,
  I2C0: i2c,
  I2C1: i2c,
  SPI0: flashController,
  SPI1: flashController,
  ...BUS_OUTPUTS,
};

/** Every block that has a clock gate. One with no dividers of its own runs on APB_CLK. */
export function viewBlockClocks(machine: Machine): ClocksView['blocks'] {
  const blocks = machine.bus.peripherals.devices.flatMap((device) => {
    const { name } = device.block;
    if (device.block.gate === undefined) return [];
    const block = new BlockReader(device);
    const { gate } = block;
    const declared: Output[] = OUTPUTS[name]?.(block, machine) ?? [{ name: 'Bus clock', from: 'apb' }];
    const outputs = declared.map(({ isStopped, divider = 1, ...output }) => {
      const hz =
        output.from && gate === 'open' && !isStopped && divider > 0 ? machine.clocks[output.from].hz / divider : 0;
      return { ...output, divider, hz };
    });
    return [{ name, gate, gateBits: gateBits(device.block), outputs }];
  });
  return blocks.sort((a, b) => a.name.localeCompare(b.name));
}
