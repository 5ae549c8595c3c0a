import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../../debug-adapter/protocol';
import type { ChipWatcher } from '../chip-watcher';
import { FuseWatch } from './efuse-watch';
import type { Wizard } from './wizard';
import type { WizardHost } from './wizard-host';

const wizardsFor = (chips: ChipWatcher, fuses: FuseWatch): Wizard[] => [
  {
    command: 'esp32s2.configurePins',
    page: 'pin-wizard',
    title: 'Pin Wizard',
    start: async (link) => new (await import('./live-routing')).LiveRouting(link, chips),
  },
  { command: 'esp32s2.configureClocks', page: 'clock-wizard', title: 'Clock Wizard' },
  {
    command: 'esp32s2.configureEfuses',
    page: 'efuse-wizard',
    title: 'eFuse Wizard',
    start: async (link) => new (await import('./efuse-handler')).EfuseHandler(link, fuses),
  },
];

function registerWizard(context: vscode.ExtensionContext, wizard: Wizard): vscode.Disposable[] {
  let loaded: Promise<WizardHost> | undefined;
  const host = (): Promise<WizardHost> =>
    (loaded ??= import('./wizard-host').then(({ WizardHost }) => new WizardHost(context.extensionUri, wizard)));
  return [
    vscode.commands.registerCommand(wizard.command, async (file?: unknown, target?: unknown) =>
      (await host()).open(file, target),
    ),
    vscode.window.registerWebviewPanelSerializer(`esp32s2.${wizard.page}`, {
      deserializeWebviewPanel: async (panel, state) => (await host()).restore(panel, state),
    }),
    // VS Code saves only the active group's editors before a launch, and a wizard's file may be in another.
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: async (_, configuration) => {
        await (await loaded)?.saveBeforeLaunch();
        return configuration;
      },
    }),
    { dispose: async () => (await loaded)?.dispose() },
  ];
}

export function registerWizards(context: vscode.ExtensionContext, chips: ChipWatcher): vscode.Disposable[] {
  const fuses = new FuseWatch(chips);
  const exchanges = (['importEfuses', 'exportEfuses'] as const).map((name) =>
    vscode.commands.registerCommand(`esp32s2.${name}`, async (file?: unknown) =>
      (await import('./efuse-exchange')).runExchange(name, file),
    ),
  );
  return [fuses, ...exchanges, ...wizardsFor(chips, fuses).flatMap((wizard) => registerWizard(context, wizard))];
}
