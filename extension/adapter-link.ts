// The extension's only way to a running chip: the custom requests and events of protocol.ts, with their types.
import * as vscode from 'vscode';
import { DEBUG_TYPE, type CustomEvents, type CustomRequests } from '../debug-adapter/protocol';

export async function request<C extends keyof CustomRequests>(
  session: vscode.DebugSession,
  command: C,
  args: CustomRequests[C]['arguments'],
): Promise<CustomRequests[C]['body']> {
  return session.customRequest(command, args);
}

export function onEvent<E extends keyof CustomEvents>(
  name: E,
  listener: (body: CustomEvents[E], session: vscode.DebugSession) => void,
): vscode.Disposable {
  return vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
    if (session.type === DEBUG_TYPE && event === name) listener(body, session);
  });
}
