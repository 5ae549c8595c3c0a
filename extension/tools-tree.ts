import * as vscode from 'vscode';

/** The label, what it is for, the icon and the command. */
const TOOLS = [
  ['Interrupt Matrix', 'why did it not fire?', 'zap', 'showInterrupts'],
  ['GPIO Routing', 'why is this pin dead?', 'circuit-board', 'showGpio'],
  ['Clock Tree', 'live frequencies', 'type-hierarchy-sub', 'showClockTree'],
  ['Waveforms', 'pads over time', 'pulse', 'showWaveforms'],
  ['Configure Pins', undefined, 'plug', 'configurePins'],
  ['Configure Clocks', undefined, 'watch', 'configureClocks'],
  ['Configure eFuses', undefined, 'key', 'configureEfuses'],
] as const;

/** Opens the live panels and the wizards. */
export function registerToolsTree(): vscode.Disposable {
  return vscode.window.registerTreeDataProvider<(typeof TOOLS)[number]>('esp32s2.tools', {
    getChildren: (parent) => (parent ? [] : [...TOOLS]),
    getTreeItem: ([label, description, icon, command]) => ({
      label,
      description,
      iconPath: new vscode.ThemeIcon(icon),
      command: { title: label, command: `esp32s2.${command}` },
    }),
  });
}
