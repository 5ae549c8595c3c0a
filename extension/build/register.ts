import * as vscode from 'vscode';
import { InputError } from '../../emulator/core/errors';

const COMMANDS = ['createConfig', 'applyToSdkconfig', 'generateHeader'] as const;

export function registerBuildCommands(context: vscode.ExtensionContext): vscode.Disposable[] {
  return COMMANDS.map((name) =>
    vscode.commands.registerCommand(`esp32s2.${name}`, async (file?: unknown) => {
      try {
        return await (await import('./commands'))[name](file, context);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return void vscode.window.showErrorMessage(error.message, { modal: true });
      }
    }),
  );
}
