import * as vscode from 'vscode';
import type { LivePanel } from './live-panel';

const PANELS = [
  { page: 'interrupts', title: 'Interrupt Matrix', command: 'esp32s2.showInterrupts' },
  { page: 'gpio', title: 'GPIO Routing', command: 'esp32s2.showGpio' },
  { page: 'clocks', title: 'Clock Tree', command: 'esp32s2.showClockTree' },
  { page: 'waveforms', title: 'Waveforms', command: 'esp32s2.showWaveforms' },
] as const;

export function registerPanels(context: vscode.ExtensionContext): vscode.Disposable[] {
  return PANELS.flatMap(({ page, title, command }) => {
    let panel: Promise<LivePanel> | undefined;
    const load = (): Promise<LivePanel> =>
      (panel ??= import('./live-panel').then(({ LivePanel }) => {
        const created = new LivePanel(context.extensionUri, page, title);
        context.subscriptions.push(created);
        return created;
      }));
    return [
      vscode.commands.registerCommand(command, async () => (await load()).show()),
      vscode.window.registerWebviewPanelSerializer(`esp32s2.${page}`, {
        deserializeWebviewPanel: async (restored) => (await load()).host.adopt(restored),
      }),
    ];
  });
}
