import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../../debug-adapter/protocol';
import { EFUSE_WIZARD, registerEfuseCommands } from './efuse-wizard';
import type { Wizard } from './wizard';
import type { WizardHost } from './wizard-host';

const WIZARDS: readonly Wizard[] = [
  {
    command: 'esp32s2.configurePins',
    page: 'pin-wizard',
    title: 'Pin Wizard',
    start: async (link) => new (await import('./live-routing')).LiveRouting(link),
  },
  { command: 'esp32s2.configureClocks', page: 'clock-wizard', title: 'Clock Wizard' },
  EFUSE_WIZARD,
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

export function registerWizards(context: vscode.ExtensionContext): vscode.Disposable[] {
  return [...WIZARDS.flatMap((wizard) => registerWizard(context, wizard)), ...registerEfuseCommands(context)];
}
