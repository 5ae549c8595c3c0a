import { resolve } from 'node:path';
import * as vscode from 'vscode';
import { isProject } from '../../debug-adapter/host/builds/advice';
import { modifiedAt, type Build } from '../../debug-adapter/host/builds/build';
import { describeBuild, findBuilds } from '../../debug-adapter/host/builds/discovery';
import { isFolder } from '../../debug-adapter/host/files';
import { findConfigOfBuild } from '../../debug-adapter/host/find-config';
import { InputError } from '../../emulator/core/errors';
import type { Configuration } from '../adapter-link';

interface Candidate {
  /** The workspace folder. */
  readonly folder: string;
  readonly build: Build;
}

function candidatesIn(folder: string, path = '.'): Candidate[] {
  try {
    return findBuilds(resolve(folder, path)).map((build) => ({ folder, build }));
  } catch (error) {
    // The adapter says why, in the same words as the command.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The project of the file being edited is the one that is meant, built or not. */
function foldersToSearch(given: vscode.WorkspaceFolder | undefined, { __anyFolder }: Configuration): string[] {
  if (given && !__anyFolder) return [given.uri.fsPath];
  const edited = vscode.window.activeTextEditor?.document.uri;
  const active = edited && vscode.workspace.getWorkspaceFolder(edited)?.uri.fsPath;
  if (active !== undefined && isProject(active)) return [active];
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
}

async function ask(candidates: readonly Candidate[]): Promise<Candidate | undefined> {
  const items = candidates
    .toSorted((a, b) => modifiedAt(b.build.app) - modifiedAt(a.build.app))
    .map((candidate) => ({
      // "$(name)" would become an icon.
      label: vscode.workspace.asRelativePath(candidate.build.path).replaceAll('$(', '\\$('),
      description: describeBuild(candidate.build),
      candidate,
    }));
  const options = { placeHolder: 'Which build do you want to run?', matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.candidate;
}

/** Fills in the build, if the configuration leaves that open. Undefined if the user backs out. */
export async function withChosenBuild(
  given: vscode.WorkspaceFolder | undefined,
  configuration: Configuration,
): Promise<Configuration | undefined> {
  const { program, image } = configuration;
  if (image === undefined ? program !== undefined : typeof image !== 'string') return configuration;
  const folders = foldersToSearch(given, configuration);
  if (image !== undefined && !isFolder(resolve(folders.at(0) ?? '', image))) return configuration;
  if (folders.length === 0) {
    if (image !== undefined) return configuration;
    throw new Error('No folder is open. Open your project, or run "ESP32-S2: New Example Project".');
  }
  const candidates = (image === undefined ? folders : folders.slice(0, 1)).flatMap((folder) =>
    candidatesIn(folder, image),
  );
  if (candidates.length === 0)
    return { ...configuration, __folder: (image === undefined && folders.find(isProject)) || folders[0] };
  const chosen = candidates.length === 1 ? candidates[0] : await ask(candidates);
  if (!chosen) return undefined;
  const { folder, build } = chosen;
  return {
    program: build.elf,
    config: findConfigOfBuild(build.path),
    ...configuration,
    image: build.path,
    __folder: folder,
  };
}
