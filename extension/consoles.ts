import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../debug-adapter/protocol';
import { onEvent } from './adapter-link';
import { follow } from './backtrace-links';
import { ConsoleTerminal } from './console-terminal';

/** Gives each session a terminal, reusing those of sessions that have ended. */
export function registerConsoles(): vscode.Disposable[] {
  const consoles: ConsoleTerminal[] = [];
  const find = (session?: vscode.DebugSession): ConsoleTerminal | undefined =>
    consoles.find((each) => each.session?.id === session?.id);

  const findIdle = (): ConsoleTerminal => {
    const idle = find(undefined) ?? new ConsoleTerminal();
    if (!consoles.includes(idle)) consoles.push(idle);
    return idle;
  };

  // Output can arrive before the editor announces the session.
  const consoleOf = (session: vscode.DebugSession): ConsoleTerminal => {
    const terminal = find(session) ?? findIdle();
    if (!terminal.session) terminal.attach(session);
    return terminal;
  };

  return [
    onEvent('esp32s2/console', ({ text }, session) => consoleOf(session).print(text)),
    vscode.debug.onDidStartDebugSession((session) => session.type === DEBUG_TYPE && consoleOf(session)),
    vscode.debug.onDidTerminateDebugSession((session) => {
      const terminal = find(session);
      if (terminal) terminal.session = undefined;
    }),
    vscode.window.registerTerminalLinkProvider({
      provideTerminalLinks: ({ terminal, line }) => consoles.find((each) => each.terminal === terminal)?.links.in(line),
      handleTerminalLink: follow,
    }),
    vscode.commands.registerCommand('esp32s2.showConsole', () =>
      (find(vscode.debug.activeDebugSession) ?? consoles.at(0) ?? findIdle()).show({ preserveFocus: false }),
    ),
    new vscode.Disposable(() => consoles.forEach((terminal) => terminal.dispose())),
  ];
}
