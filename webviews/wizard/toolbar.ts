import { html, nothing, type TemplateResult } from 'lit';
import { iconButton } from './fields';
import type { DocumentState, FileCommand, ToWizardHost } from './protocol';

const TABS: readonly (readonly [page: string, title: string, command: FileCommand])[] = [
  ['pin-wizard', 'Pins', 'configurePins'],
  ['clock-wizard', 'Clocks', 'configureClocks'],
  ['efuse-wizard', 'eFuses', 'configureEfuses'],
];

export function renderToolbar(
  page: string,
  { name, isDirty, canUndo, canRedo }: DocumentState,
  isRefused: boolean,
  send: (message: ToWizardHost) => void,
): TemplateResult {
  const run = (command: FileCommand) => () => send({ type: 'command', name: command });
  return html`<header class="wizard-toolbar row">
    <nav aria-label="Wizards">
      ${TABS.map(
        ([each, title, command]) =>
          html`<button class="wizard-tab" aria-current=${each === page ? 'page' : nothing} @click=${run(command)}>
            ${title}
          </button>`,
      )}
    </nav>
    <span class="row grow">
      <button class="link" title="Show the file" @click=${() => send({ type: 'reveal', start: 0, end: 0 })}>
        ${name}
      </button>
      <span class="muted" role="status">${isDirty ? 'Unsaved' : ''}</span>
    </span>
    <span class="wizard-history">
      ${iconButton('discard', 'Undo', () => send({ type: 'undo' }), !canUndo)}
      ${iconButton('redo', 'Redo', () => send({ type: 'redo' }), !canRedo)}
      ${iconButton('save', 'Save', () => send({ type: 'save' }), !isDirty)}
    </span>
    <span class="row">
      <vscode-button appearance="secondary" ?disabled=${isRefused} @click=${run('applyToSdkconfig')}
        >Apply to sdkconfig…</vscode-button
      >
      <vscode-button appearance="secondary" ?disabled=${isRefused} @click=${run('generateHeader')}
        >Generate header…</vscode-button
      >
    </span>
  </header>`;
}

/** Takes the keys for undo, redo and save from VS Code, for which a panel has no document. A text field keeps its undo. */
export function shortcutOf(event: KeyboardEvent): 'undo' | 'redo' | 'save' | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  const shortcuts = { z: 'undo', 'shift+z': 'redo', y: 'redo', s: 'save' } as const;
  const keys = (event.shiftKey ? 'shift+' : '') + event.key.toLowerCase();
  const action = Object.entries(shortcuts).find(([each]) => each === keys)?.[1];
  const [target] = event.composedPath();
  const isTyping = target instanceof HTMLInputElement && ['text', 'search'].includes(target.type);
  if (!action || (isTyping && action !== 'save')) return undefined;
  if (isTyping) {
    // What was typed counts once the field loses the focus.
    target.blur();
    target.focus();
  }
  event.preventDefault();
  event.stopPropagation();
  return action;
}
