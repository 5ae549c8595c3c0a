import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { apllOscillatorHz, RTC8M_HZ, XTAL_HZ } from '../../emulator/chip/clock-rules';
import { range } from '../../emulator/chip/pads';
import { setApll } from '../../emulator/config/clock-edits';
import * as solve from '../../emulator/config/clock-solvers';
import { formatHz, formatSeconds } from '../../emulator/core/units';
import { problemLine, selectField, textField } from '../wizard/fields';
import { SOLVER_NAMES, type ClockPage } from './page-state';

type SourceName = 'APB_CLK' | 'REF_TICK' | 'Crystal' | 'Fast RC';

interface Answer extends solve.Solution {
  /** Register fields and what follows from them. */
  readonly facts: Readonly<Record<string, string | number>>;
  readonly action?: TemplateResult;
}

interface Solver {
  readonly title: string;
  readonly target: { readonly label: string; readonly usual: string; readonly unit: string };
  readonly sources: readonly SourceName[];
  /** A larger error gets the advice. */
  readonly tolerance: number;
  readonly advice: string;
  answer(sourceHz: number, targetHz: number, page: ClockPage): Answer;
}

const SOLVERS: Readonly<Record<(typeof SOLVER_NAMES)[number], Solver>> = {
  uart: {
    title: 'UART',
    target: { label: 'Baud rate', usual: '115200', unit: 'baud' },
    sources: ['APB_CLK', 'REF_TICK'],
    tolerance: 0.02,
    advice: 'A receiver may misread this. Choose another rate or another clock.',
    answer(sourceHz, baud) {
      const solution = solve.solveUart(sourceHz, baud);
      return { ...solution, facts: { CLKDIV: solution.clkdiv, CLKDIV_FRAG: solution.clkdivFrag } };
    },
  },
  ledc: {
    title: 'LEDC',
    target: { label: 'PWM frequency', usual: '5 kHz', unit: 'Hz' },
    sources: ['APB_CLK', 'REF_TICK', 'Crystal', 'Fast RC'],
    tolerance: 0.01,
    advice: 'The divider does not reach this. Choose another resolution or another clock.',
    answer(sourceHz, hz, { view }) {
      const solution = solve.solveLedc(sourceHz, hz, Number(view.entered['ledc.bits']) || undefined);
      const { dutyRes, clkDiv } = solution;
      return {
        ...solution,
        facts: {
          DUTY_RES: dutyRes,
          CLK_DIV: clkDiv,
          Divider: Number((clkDiv / 256).toFixed(4)),
          'Duty steps': 2 ** dutyRes,
        },
      };
    },
  },
  timer: {
    title: 'Timer',
    target: { label: 'Tick frequency', usual: '1 MHz', unit: 'Hz' },
    sources: ['APB_CLK', 'Crystal'],
    tolerance: 0.01,
    advice: 'The prescaler is a whole number from 2 to 65536. Choose another frequency or another clock.',
    answer(sourceHz, hz) {
      const solution = solve.solveTimer(sourceHz, hz);
      return {
        ...solution,
        facts: { DIVIDER: solution.divider, Prescaler: solution.prescaler, 'One tick': formatSeconds(1 / solution.hz) },
      };
    },
  },
  apll: {
    title: 'Audio PLL',
    target: { label: 'Frequency', usual: '24.576 MHz', unit: 'Hz' },
    sources: [],
    tolerance: 0.0001,
    advice: `The audio PLL gives ${formatHz(solve.APLL_HZ.min)} to ${formatHz(solve.APLL_HZ.max)}. Choose a multiple that I2S can divide.`,
    answer(_, hz, page) {
      const solution = solve.solveApll(hz);
      const { sdm2, sdm1, sdm0, odiv } = solution;
      const use = (): boolean => page.edit(...setApll(page.plan, Number((hz / 1e6).toPrecision(12))));
      const action = html`<vscode-button appearance="secondary" @click=${use}>Use in the plan</vscode-button>`;
      return {
        ...solution,
        facts: { sdm2, sdm1, sdm0, odiv, Oscillator: formatHz(apllOscillatorHz(solution)) },
        action,
      };
    },
  },
};

function formatError(error: number): string {
  const size = Math.abs(error);
  if (size < 1e-12) return 'none';
  const [scale, unit] = size < 1e-4 ? [1e6, ' ppm'] : [100, '%'];
  return `${error > 0 ? '+' : '−'}${Number((size * scale).toPrecision(3))}${unit}`;
}

function renderAnswer({ target, tolerance, advice }: Solver, { hz, error, facts, action }: Answer): TemplateResult {
  const gives = `${hz.toLocaleString('en', { maximumFractionDigits: hz < 1000 ? 4 : 2 })} ${target.unit}`;
  return html`<dl class="answer">
      ${Object.entries({ ...facts, Gives: gives, Error: formatError(error) }).map(
        ([name, value]) =>
          html`<div>
            <dt>${name}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>
    ${Math.abs(error) > tolerance ? problemLine({ severity: 'warning', message: advice }) : action && html`<div>${action}</div>`}`;
}

function renderSolver(page: ClockPage): TemplateResult {
  const { solver: name, entered } = page.view;
  const solver = SOLVERS[name];
  const { hz } = page.clocks;
  const frequencies = { APB_CLK: hz.apb, REF_TICK: hz.refTick, Crystal: XTAL_HZ, 'Fast RC': RTC8M_HZ };
  const enter = (key: string) => (value: string) => page.show({ entered: { ...entered, [`${name}.${key}`]: value } });
  const source = solver.sources.find((each) => each === entered[`${name}.source`]) ?? 'APB_CLK';
  const target = entered[`${name}.target`] ?? solver.target.usual;
  const targetHz = solve.parseHz(target);
  const unreadable = {
    code: 'invalid-value',
    path: [],
    message: `Give a number above 0, such as ${solver.target.usual}.`,
  };
  const sources = solver.sources.map((value) => ({ value, label: `${value}, ${formatHz(frequencies[value])}` }));
  const bits = [
    { value: '', label: targetHz ? `Best: ${solve.bestLedcResolution(frequencies[source], targetHz)} bits` : 'Best' },
    ...range(1, solve.LEDC_MAX_BITS).map((count) => ({
      value: String(count),
      label: count === 1 ? '1 bit' : `${count} bits`,
    })),
  ];
  return html`<div class="solver-fields">
      ${textField({ label: solver.target.label, value: target, problems: targetHz ? [] : [unreadable], onChange: enter('target') })}
      ${sources.length > 0 ? selectField<string>({ label: 'Clock', value: source, options: sources, onChange: enter('source') }) : nothing}
      ${name === 'ledc' ? selectField({ label: 'Resolution', value: entered['ledc.bits'] ?? '', options: bits, onChange: enter('bits') }) : nothing}
    </div>
    <div class="stack" role="status">
      ${targetHz ? renderAnswer(solver, solver.answer(frequencies[source], targetHz, page)) : nothing}
    </div>`;
}

export function renderSolvers(page: ClockPage): TemplateResult {
  const { solver } = page.view;
  return html`<section class="solvers card stack" aria-label="Solvers">
    <div class="row">
      <h3>Solve for</h3>
      ${SOLVER_NAMES.map((name) => html`<button class="wizard-tab" aria-pressed=${name === solver} @click=${() => page.show({ solver: name })}>${SOLVERS[name].title}</button>`)}
    </div>
    ${keyed(solver, renderSolver(page))}
  </section>`;
}
