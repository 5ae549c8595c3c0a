import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../debug-adapter/protocol';
import { folderOf, onEvent, type Configuration } from './adapter-link';

/** What F5 starts where there is no launch.json. */
const DEFAULTS = { type: DEBUG_TYPE, request: 'launch', name: 'ESP32-S2' };

const configurations: vscode.DebugConfigurationProvider = {
  resolveDebugConfiguration: (_folder, configuration): Configuration => ({
    ...DEFAULTS,
    // The Debug Console would cover the terminal.
    internalConsoleOptions: 'neverOpen',
    __anyFolder: !configuration.request,
    ...configuration,
    __extension: true,
  }),
  resolveDebugConfigurationWithSubstitutedVariables: async (folder, configuration) =>
    (await import('./projects/choose-build')).withChosenBuild(folder, configuration),
};

export function registerDebugger(context: vscode.ExtensionContext): vscode.Disposable[] {
  const adapters: vscode.DebugAdapterDescriptorFactory = {
    // The editor's own Node, so that users need none.
    createDebugAdapterDescriptor: (session) =>
      new vscode.DebugAdapterExecutable(process.execPath, [context.asAbsolutePath('dist/cli.js'), 'dap'], {
        cwd: folderOf(session),
        env: { ELECTRON_RUN_AS_NODE: '1' },
      }),
  };
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, adapters),
    vscode.commands.registerCommand('esp32s2.debugBuild', () =>
      vscode.debug.startDebugging(vscode.workspace.workspaceFolders?.[0], { ...DEFAULTS, __anyFolder: true }),
    ),
    // A dialog, as for a failed launch. Unlike a notification, it makes no links of a firmware's text.
    onEvent('esp32s2/failure', ({ message }) => vscode.window.showErrorMessage(message, { modal: true })),
  ];
}
