import { cpuDividers } from '../../emulator/chip/clock-rules';
import type { Machine } from '../../emulator/machine';
import type { ClockTree } from '../../emulator/peripherals/clock-tree';
import type { ClocksView } from '../protocol-views';
import { viewBlockClocks } from './block-clocks';

type Node = ClocksView['nodes'][number];

/** Nodes are named as the clocks of ClockTree are. */
function treeNodes(clocks: ClockTree): Node[] {
  const { settings } = clocks;
  type Name = { [K in keyof ClockTree]: ClockTree[K] extends { hz: number } ? K : never }[keyof ClockTree];
  const source = (id: Name, label: string, detail: string): Node => ({
    id,
    kind: 'source',
    label,
    hz: clocks[id].hz,
    detail,
  });
  const mux = (
    id: string,
    label: string,
    selected: Name,
    inputs: Node['inputs'],
    detail: string,
    hz = clocks[selected].hz,
  ): Node => ({
    id,
    kind: 'mux',
    label,
    hz,
    selected,
    inputs,
    detail,
  });
  const divider = (id: string, feeder: Node, by: number, detail: string): Node => ({
    id,
    kind: 'divider',
    label: `÷ ${by}`,
    hz: feeder.hz / by,
    inputs: [{ from: feeder.id }],
    detail,
  });
  const clock = (id: Name, label: string, feeder: Node, detail: string): Node => ({
    id,
    kind: 'clock',
    label,
    hz: clocks[id].hz,
    inputs: [{ from: feeder.id }],
    detail,
  });
  const plain = (...ids: Name[]): Node['inputs'] => ids.map((from) => ({ from }));

  const dividers = cpuDividers(settings);
  const dividerField = ['pll', 'apll'].includes(settings.cpuSource) ? 'CPU_PER_CONF' : 'SYSCLK_CONF.PRE_DIV_CNT';
  const cpuMux = mux(
    'cpuMux',
    'CPU source',
    settings.cpuSource,
    plain('pll', 'apll', 'xtal', 'rtc8m'),
    'SYSTEM.SYSCLK_CONF.SOC_CLK_SEL',
  );
  const cpuDivider = divider('cpuDivider', cpuMux, dividers.cpu, `SYSTEM.${dividerField}`);
  const apbDivider = divider('apbDivider', cpuMux, dividers.apb, 'Follows from the CPU source and its divider');
  const isOnRc = settings.cpuSource === 'rtc8m';
  const refMux = mux(
    'refMux',
    'Tick source',
    isOnRc ? 'rtc8m' : 'xtal',
    plain('xtal', 'rtc8m'),
    'Follows the CPU source',
  );
  const refBy = isOnRc ? settings.refTickRtc8mDivider : settings.refTickXtalDivider;
  const refDivider = divider('refDivider', refMux, refBy, 'SYSCON.TICK_CONF');
  const fastInputs = [
    { from: 'xtal', label: 'XTAL ÷ 4' },
    { from: 'rtc8m', label: `RTC8M ÷ ${settings.fastRtc8mDivider}` },
  ];
  const fastMux = mux(
    'fastMux',
    'RTC fast source',
    settings.fastFromRtc8m ? 'rtc8m' : 'xtal',
    fastInputs,
    'RTC_CNTL.CLK_CONF.FAST_CLK_RTC_SEL',
    clocks.fast.hz,
  );
  const slowInputs = [{ from: 'rtc8m', label: 'RTC8M ÷ 256' }, { from: 'slowRc' }, { from: 'xtal32k' }];
  const slowSource = settings.slowSource === 'rtc8mD256' ? 'rtc8m' : settings.slowSource;
  const slowMux = mux(
    'slowMux',
    'RTC slow source',
    slowSource,
    slowInputs,
    'RTC_CNTL.CLK_CONF.ANA_CLK_RTC_SEL',
    clocks.slow.hz,
  );
  return [
    source('pll', 'PLL', 'Multiplies the crystal to 320 or 480 MHz'),
    source('apll', 'APLL', 'The audio PLL, with a fractional multiplier'),
    source('xtal', 'XTAL', 'The main crystal'),
    source('rtc8m', 'RTC8M', 'The fast RC oscillator'),
    source('slowRc', 'RC slow', 'The slow RC oscillator'),
    source('xtal32k', 'XTAL32K', 'The watch crystal'),
    ...[cpuMux, cpuDivider, clock('cpu', 'CPU_CLK', cpuDivider, 'Runs the CPU and CCOUNT')],
    ...[apbDivider, clock('apb', 'APB_CLK', apbDivider, 'Runs most peripherals')],
    ...[refMux, refDivider, clock('refTick', 'REF_TICK', refDivider, 'Stays the same when the CPU changes speed')],
    ...[fastMux, clock('fast', 'RTC_FAST_CLK', fastMux, 'Runs RTC memory and the sensors')],
    ...[slowMux, clock('slow', 'RTC_SLOW_CLK', slowMux, 'Runs the RTC timer and the RTC watchdog')],
  ];
}

export const viewClocks = (machine: Machine): ClocksView => ({
  nodes: treeNodes(machine.clocks),
  blocks: viewBlockClocks(machine),
});
