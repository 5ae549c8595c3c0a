import * as vscode from 'vscode';
import { savedStateSchema, wizardProtocol, type ToWizardHost, type ToWizardPage } from '../../webviews/wizard/protocol';
import { PanelHost } from '../panels/panel-host';
import { chooseConfig } from './choose-config';
import { ConfigDocument } from './config-document';
import type { Wizard, WizardHandler } from './wizard';

/** What lasts while the panel shows one file. */
interface Binding {
  readonly document: ConfigDocument;
  readonly watch: vscode.Disposable;
  readonly handler: Promise<WizardHandler | undefined>;
}

/** The one panel of a wizard, kept in step with the file that it was last opened for. */
export class WizardHost implements vscode.Disposable {
  private readonly panel: PanelHost<ToWizardPage, ToWizardHost>;
  private binding?: Binding;
  private lastEdited?: ConfigDocument;
  private isPageReady = false;
  /** What to select once the page has the file. */
  private target?: string;

  constructor(
    extensionUri: vscode.Uri,
    private readonly wizard: Wizard,
  ) {
    this.panel = new PanelHost(extensionUri, {
      protocol: wizardProtocol(wizard.page),
      title: wizard.title,
      onReady: () => {
        this.isPageReady = true;
        void this.update();
      },
      onMessage: (message) => this.receive(message),
      onVisibilityChange: () => {
        if (this.panel.isOpen) return void this.update();
        this.isPageReady = false;
        this.unbind();
      },
    });
  }

  async open(given?: unknown, target?: unknown): Promise<void> {
    const file = await chooseConfig(given);
    if (!file) return;
    this.target = typeof target === 'string' ? target : undefined;
    this.panel.show();
    this.bind(file);
    await this.update();
  }

  restore(panel: vscode.WebviewPanel, state: unknown): void {
    const uri = savedStateSchema.safeParse(state).data?.uri;
    if (uri === undefined) return void panel.dispose();
    this.panel.adopt(panel);
    this.bind(vscode.Uri.parse(uri));
  }

  async saveBeforeLaunch(): Promise<void> {
    if (vscode.workspace.getConfiguration('debug').get('saveBeforeStart') === 'none') return;
    // The file may be gone, which is for the launch to report.
    await this.lastEdited?.save().catch(() => undefined);
  }

  /** The panel stays, for VS Code to restore. */
  dispose(): void {
    this.unbind();
  }

  private bind(file: vscode.Uri): void {
    const document = ConfigDocument.of(file);
    if (this.binding?.document === document) return;
    this.unbind();
    const { panel } = this;
    const started = this.wizard.start?.({
      file,
      get isVisible() {
        return panel.isVisible;
      },
      text: () => document.text(),
      edit: (edits) => (this.lastEdited = document).edit(edits),
      post: (message) => panel.post({ type: 'own', message }),
    });
    this.binding = { document, watch: document.onChange(() => void this.update()), handler: Promise.resolve(started) };
  }

  private unbind(): void {
    this.binding?.watch.dispose();
    void this.binding?.handler.then((handler) => handler?.dispose?.());
    this.binding = undefined;
  }

  private async update(): Promise<void> {
    const { binding } = this;
    if (!binding || !this.isPageReady || !this.panel.isVisible) return;
    const state = await binding.document.state();
    if (binding !== this.binding) return;
    this.panel.post(state);
    if (this.target !== undefined) this.panel.post({ type: 'select', target: this.target });
    this.target = undefined;
    await (await binding.handler)?.onUpdate?.();
  }

  private async receive(message: ToWizardHost): Promise<unknown> {
    if (!this.binding) return undefined;
    const { document } = this.binding;
    switch (message.type) {
      case 'edit':
        return (this.lastEdited = document).edit(message.edits);
      case 'undo':
      case 'redo':
        return (this.lastEdited = document).travel(message.type === 'undo' ? -1 : 1);
      case 'save':
        return document.save();
      case 'reveal':
        return document.reveal(message);
      case 'command':
        // An edit may still be on its way.
        await document.text();
        return vscode.commands.executeCommand(`esp32s2.${message.name}`, document.uri);
      case 'own': {
        const handler = await this.binding.handler;
        const parsed = handler?.messages?.safeParse(message.message);
        return parsed?.success && handler?.onMessage?.(parsed.data);
      }
    }
  }
}
