import * as vscode from 'vscode';
import { DEBUG_TYPE, type LaunchAttributes } from '../debug-adapter/protocol';
import { onEvent } from './adapter-link';

/** What F5 starts where there is no launch.json. The adapter finds the build, or says that there is none. */
const DEFAULTS = { type: DEBUG_TYPE, request: 'launch', name: 'ESP32-S2' };

const configurations: vscode.DebugConfigurationProvider = {
  resolveDebugConfiguration: (_folder, configuration) => ({
    ...DEFAULTS,
    // The Debug Console would cover the terminal.
    internalConsoleOptions: 'neverOpen',
    ...configuration,
    ...({ __extension: true } satisfies LaunchAttributes),
  }),
};

export function registerDebugger(context: vscode.ExtensionContext): vscode.Disposable[] {
  const adapters: vscode.DebugAdapterDescriptorFactory = {
    // The editor's own Node, so that users need none.
    createDebugAdapterDescriptor: (session) =>
      new vscode.DebugAdapterExecutable(process.execPath, [context.asAbsolutePath('dist/cli.js'), 'dap'], {
        cwd: (session.workspaceFolder ?? vscode.workspace.workspaceFolders?.[0])?.uri.fsPath,
        env: { ELECTRON_RUN_AS_NODE: '1' },
      }),
  };
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurations),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, adapters),
    // A dialog, as for a failed launch. Unlike a notification, it makes no links of a firmware's text.
    onEvent('esp32s2/failure', ({ message }) => vscode.window.showErrorMessage(message, { modal: true })),
  ];
}
