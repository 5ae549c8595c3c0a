// The extension's only way to a running chip: the custom requests and events of protocol.ts, with their types.
import * as vscode from 'vscode';
import { DEBUG_TYPE, type CustomEvents, type CustomRequests, type LaunchAttributes } from '../debug-adapter/protocol';

export interface Configuration extends vscode.DebugConfiguration, LaunchAttributes {
  /** It comes from no launch.json, so the build may be in any folder of the workspace. */
  readonly __anyFolder?: boolean;
  /** The workspace folder that has the build. */
  readonly __folder?: string;
}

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

/** Where its adapter runs. In a workspace of several folders, that need not be the one that it was started from. */
export function folderOf({ configuration, workspaceFolder }: vscode.DebugSession): string | undefined {
  return (
    (configuration as Configuration).__folder ?? (workspaceFolder ?? vscode.workspace.workspaceFolders?.[0])?.uri.fsPath
  );
}
