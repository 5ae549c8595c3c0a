import * as rules from '../../emulator/chip/clock-rules';
import type { FastSource, ResolvedClocks, SlowSource } from '../../emulator/config/clock-plan';
import type { ClockPlan } from '../../emulator/config/clocks';
import type { ClockNode } from '../common/clock-diagram';

export type Section = keyof ClockPlan;

/** The sources of each selector, by their names in the file: the node that each comes from, and its name in the wizard. */
type Sources<Name extends string> = Readonly<Record<Name, { readonly from: string; readonly label: string }>>;

export const CPU_INPUTS: Sources<rules.CpuSource> = {
  pll: { from: 'pll', label: 'PLL' },
  apll: { from: 'apll', label: 'Audio PLL' },
  xtal: { from: 'xtal', label: 'Crystal' },
  rtc8m: { from: 'rtc8m', label: 'Fast RC' },
};
export const FAST_INPUTS: Sources<FastSource> = {
  'xtal-d4': { from: 'xtal', label: 'Crystal ÷ 4' },
  rtc8m: { from: 'rtc8m', label: 'Fast RC' },
};
export const SLOW_INPUTS: Sources<SlowSource> = {
  'rtc8m-d256': { from: 'rtc8m', label: 'Fast RC ÷ 256' },
  rc: { from: 'rc', label: 'Slow RC' },
  xtal32k: { from: 'xtal32k', label: '32 kHz crystal' },
  osc32k: { from: 'osc32k', label: '32 kHz signal' },
};

/** The part of the plan that sets a node. A node's id starts with that. */
export function sectionOf(id: string): Section | undefined {
  const sections: readonly Section[] = ['cpu', 'pll', 'apll', 'refTick', 'slow', 'fast'];
  return sections.find((section) => section === id.split('.')[0]);
}

export function clockNodes(clocks: ResolvedClocks): ClockNode[] {
  const { hz, cpuSource, slowSource, fastSource } = clocks;
  const source = (id: string, label: string, hz: number, detail: string): ClockNode => ({
    id,
    kind: 'source',
    label,
    hz,
    detail,
  });
  const external = (id: SlowSource): number => (slowSource === id ? rules.XTAL32K_HZ : 0);
  const sources = [
    source('pll', 'PLL', cpuSource === 'pll' ? clocks.pllHz : 0, 'PLL_CLK, multiplied from the crystal'),
    source('apll', 'Audio PLL', clocks.apll?.hz ?? 0, 'APLL_CLK, multiplied from the crystal'),
    source('xtal', 'Crystal', rules.XTAL_HZ, 'XTAL_CLK'),
    source('rtc8m', 'Fast RC', rules.RTC8M_HZ, 'RTC8M_CLK. It varies from chip to chip'),
    source('rc', 'Slow RC', rules.RTC_SLOW_RC_HZ, 'RTC_CLK. It varies from chip to chip'),
    source('xtal32k', '32 kHz crystal', external('xtal32k'), 'XTAL32K_CLK, on GPIO15 and GPIO16'),
    source('osc32k', '32 kHz signal', external('osc32k'), 'An oscillator outside, on GPIO15'),
  ];

  /** A selector, and after it a divider and a clock for each output. */
  function chain(
    section: Section,
    label: string,
    inputs: Sources<string>,
    chosen: string,
    outputs: Record<string, number>,
  ): ClockNode[] {
    const selected = inputs[chosen].from;
    const sourceHz = sources.find(({ id }) => id === selected)?.hz ?? 0;
    const mux: ClockNode = {
      id: `${section}.source`,
      kind: 'mux',
      label,
      hz: sourceHz,
      inputs: Object.values(inputs).map(({ from }) => ({ from })),
      selected,
    };
    const after = Object.entries(outputs).flatMap(([name, hz]): ClockNode[] => {
      const divider = `${section}.${name}.divider`;
      return [
        { id: divider, kind: 'divider', label: `÷ ${Math.round(sourceHz / hz)}`, hz, inputs: [{ from: mux.id }] },
        { id: `${section}.${name}`, kind: 'clock', label: name, hz, inputs: [{ from: divider }] },
      ];
    });
    return [mux, ...after];
  }

  const { xtal, rtc8m } = CPU_INPUTS;
  return [
    ...sources,
    ...chain('cpu', 'CPU source', CPU_INPUTS, cpuSource, { CPU_CLK: hz.cpu, APB_CLK: hz.apb }),
    ...chain('refTick', 'Follows the CPU', { xtal, rtc8m }, cpuSource === 'rtc8m' ? 'rtc8m' : 'xtal', {
      REF_TICK: hz.refTick,
    }),
    ...chain('fast', 'RTC fast source', FAST_INPUTS, fastSource, { FAST_CLK: hz.fast }),
    ...chain('slow', 'RTC slow source', SLOW_INPUTS, slowSource, { SLOW_CLK: hz.slow }),
  ];
}

export function sourceFrom<Name extends string>(inputs: Sources<Name>, node: string): Name {
  return (Object.keys(inputs) as Name[]).find((name) => inputs[name].from === node)!;
}

export function sourceOptions<Name extends string>(inputs: Sources<Name>): { value: Name; label: string }[] {
  return (Object.keys(inputs) as Name[]).map((value) => ({ value, label: inputs[value].label }));
}
