import { html, nothing, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import type * as z from 'zod';
import type { BoardInput, QueryOf, Status, ViewOf, ViewSchemas } from '../../debug-adapter/protocol-views';
import { toSeconds } from '../../emulator/core/time';
import './board-parts';
import { icon, PageElement } from './element';
import { connect, loadState, saveState } from './link';
import './live-page.css';
import { liveProtocol, type FromLivePage } from './live-protocol';

export interface LivePageOptions<S extends ViewSchemas, Choices> {
  readonly page: string;
  readonly title: string;
  readonly schemas: S;
  /** For when nothing runs: the question that the page answers, and how. */
  readonly welcome: { readonly icon: string; readonly question: string; readonly answer: string };
  /** What the user has selected and set. It is kept across sessions and reloads. */
  readonly choices: { readonly schema: z.ZodType<Choices>; readonly initial: Choices };
  readonly showsBoard?: boolean;
}

/** A panel that follows the running chip: its link, heading and welcome. */
export abstract class LivePage<S extends ViewSchemas, Choices extends object> extends PageElement {
  @state() protected choices: Choices;
  @state() protected look?: { readonly status: Status; readonly view: ViewOf<S> };
  @state() private idle?: { readonly problem?: string };
  protected readonly send: (message: FromLivePage<S>) => void;
  private asked = '';

  constructor(private readonly options: LivePageOptions<S, Choices>) {
    super();
    this.choices = loadState(options.choices.schema, options.choices.initial);
    this.send = connect(liveProtocol(options.page, options.schemas), (message) => {
      this.look = message.type === 'look' ? message : undefined;
      this.idle = message.type === 'idle' ? message : undefined;
    });
    this.addEventListener('board-input', (event) =>
      this.send({ type: 'input', input: (event as CustomEvent<BoardInput>).detail }),
    );
  }

  protected abstract get query(): QueryOf<S>;

  protected abstract renderView(view: ViewOf<S>, status: Status): TemplateResult;

  protected choose(changes: Partial<Choices>): void {
    this.choices = { ...this.choices, ...changes };
    saveState(this.choices);
  }

  protected override updated(): void {
    const { query } = this;
    const text = JSON.stringify(query);
    if (text !== this.asked) this.send({ type: 'query', query });
    this.asked = text;
  }

  protected override render(): unknown {
    if (!this.look) return this.idle ? this.renderWelcome(this.idle.problem) : nothing;
    const { status, view } = this.look;
    const { title, showsBoard } = this.options;
    return html`<main class="stack">
      <header class="row">
        <h1 class="grow">${title}</h1>
        <span class="run-state muted">
          ${icon(status.isRunning ? 'play' : 'debug-pause')} ${status.isRunning ? 'Running' : 'Paused'} at
          ${toSeconds(status.now).toFixed(status.isRunning ? 1 : 6)} s
        </span>
      </header>
      ${showsBoard && status.parts.length > 0 ? html`<board-parts .parts=${status.parts}></board-parts>` : nothing}
      ${this.renderView(view, status)}
    </main>`;
  }

  private renderWelcome(problem?: string): TemplateResult {
    const { welcome } = this.options;
    return html`<main class="welcome stack">
      ${icon(welcome.icon)}
      <h1>${welcome.question}</h1>
      <p>${welcome.answer}</p>
      <p class="muted">${problem ?? 'No firmware is running.'}</p>
      <vscode-button @click=${() => this.send({ type: 'start' })}>Start Debugging</vscode-button>
    </main>`;
  }
}
