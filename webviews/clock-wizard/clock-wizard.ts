import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { setCpu, setRtcClock } from '../../emulator/config/clock-edits';
import { resolveClocks, type ResolvedClocks } from '../../emulator/config/clock-plan';
import type { ClockPlan } from '../../emulator/config/clocks';
import { isError, type Path } from '../../emulator/config/diagnostics';
import '../common/clock-diagram';
import type { ClockInputChoice, ClockNode } from '../common/clock-diagram';
import { WizardPage } from '../wizard/wizard-page';
import { clockNodes, CPU_INPUTS, FAST_INPUTS, sectionOf, SLOW_INPUTS, sourceFrom } from './clock-nodes';
import './clock-wizard.css';
import { viewSchema, type ClockPage, type View } from './page-state';
import { renderSettings } from './settings';
import { renderSolvers } from './solvers';

@customElement('clock-wizard')
export class ClockWizard extends WizardPage<View> implements ClockPage {
  plan: ClockPlan = {};
  clocks: ResolvedClocks = resolveClocks();

  constructor() {
    super({ page: 'clock-wizard', sections: ['clocks'], view: viewSchema });
  }

  protected override select(target: string): void {
    this.selectPath(['clocks', target]);
  }

  protected override selectPath([key, name]: Path): boolean {
    const node = clockNodes(this.clocks).find(
      ({ id, kind }) => sectionOf(id) === name && (kind === 'clock' || kind === 'source'),
    );
    if (key === 'clocks' && node) void this.selectNode(node.id);
    return key === 'clocks' && node !== undefined;
  }

  protected override willUpdate(): void {
    this.plan = this.config.clocks ?? {};
    this.clocks = resolveClocks(this.plan);
  }

  protected override renderWizard(): TemplateResult {
    return html`<div class="clock-layout">
      <clock-diagram
        .nodes=${clockNodes(this.clocks).map((node) => this.withProblem(node))}
        .selected=${this.view.node}
        .editable=${['cpu.source', 'fast.source', 'slow.source']}
        @clock-select=${({ detail }: CustomEvent<string>) => this.selectNode(detail)}
        @clock-input=${({ detail }: CustomEvent<ClockInputChoice>) => this.chooseInput(detail)}
      ></clock-diagram>
      ${renderSettings(this)}${renderSolvers(this)}
    </div>`;
  }

  private withProblem(node: ClockNode): ClockNode {
    const section = node.kind === 'mux' || node.kind === 'source' ? sectionOf(node.id) : undefined;
    return { ...node, problem: section && this.problemsAt('clocks', section).find(isError)?.message };
  }

  private async selectNode(node: string): Promise<void> {
    this.show({ node });
    await this.updateComplete;
    this.querySelector<HTMLElement>('.clock-setting.is-selected :is(select, input):enabled')?.focus();
  }

  private chooseInput({ mux, input }: ClockInputChoice): void {
    const { plan } = this;
    const section = sectionOf(mux);
    this.show({
      node: clockNodes(this.clocks).find(({ id, kind }) => kind === 'clock' && sectionOf(id) === section)?.id,
    });
    if (section === 'cpu') return void this.edit(...setCpu(plan, sourceFrom(CPU_INPUTS, input)));
    const clock = section === 'slow' ? 'slow' : 'fast';
    const source = clock === 'slow' ? sourceFrom(SLOW_INPUTS, input) : sourceFrom(FAST_INPUTS, input);
    if (plan[clock]?.source !== source) this.edit(...setRtcClock(clock, source));
  }
}
