import * as vscode from 'vscode';
import { DEBUG_TYPE, type LaunchAttributes } from '../../debug-adapter/protocol';
import type { RegisterBreakpoint } from '../../debug-adapter/protocol-registers';
import { request } from '../adapter-link';
import type { Preferences } from './preferences';

/** Gives every session the register breakpoints: with its launch, and whenever they change. */
export function keepBreakpointsSet(preferences: Preferences): vscode.Disposable[] {
  const sessions = new Map<string, vscode.DebugSession>();

  // A remembered register may have been renamed since, and must not fail the launch.
  const known = async (): Promise<RegisterBreakpoint[]> => {
    if (preferences.current.breakpoints.length === 0) return [];
    const { findRegister } = await import('../../emulator/chip/blocks');
    return preferences.current.breakpoints.filter(({ register }) => findRegister(register));
  };

  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfigurationWithSubstitutedVariables: async (_folder, configuration) => ({
        ...configuration,
        ...({ __registerBreakpoints: await known() } satisfies LaunchAttributes),
      }),
    }),
    vscode.debug.onDidStartDebugSession((session) => session.type === DEBUG_TYPE && sessions.set(session.id, session)),
    vscode.debug.onDidTerminateDebugSession(({ id }) => sessions.delete(id)),
    preferences.onDidChange(async (key) => {
      if (key !== 'breakpoints') return;
      const breakpoints = await known();
      // A session that is ending no longer answers.
      for (const session of sessions.values())
        request(session, 'esp32s2/setRegisterBreakpoints', { breakpoints }).catch(() => {});
    }),
  ];
}
