import * as vscode from 'vscode';
import type { CodePlace } from '../debug-adapter/protocol-registers';
import { hex } from '../emulator/core/format';

/** Undefined if its source is not on this machine. */
export function locationOf({ path, line = 1 }: CodePlace): vscode.Location | undefined {
  return path === undefined ? undefined : new vscode.Location(vscode.Uri.file(path), new vscode.Position(line - 1, 0));
}

export function describePlace({ pc, function: name, file, line }: CodePlace): string {
  if (file !== undefined) return `${name ?? hex(pc)} (${file.split('/').at(-1)}:${line})`;
  return name === undefined ? `the code at ${hex(pc)}` : `${name} at ${hex(pc)}`;
}
