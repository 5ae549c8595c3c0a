import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { posix } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export type ClientFeatures = Omit<Dap.InitializeRequestArguments, 'adapterID'>;

/** How the client counts and names things. The adapter counts lines and columns from 1, and uses paths. */
export class Dialect {
  /** What to add to ours to get the client's. */
  private readonly offsets: { readonly line: number; readonly column: number };
  /** The ELF's files that are not on this machine. A source reference is a place in here, from 1. */
  private readonly missing: string[] = [];

  constructor(readonly features: ClientFeatures = {}) {
    const { linesStartAt1 = true, columnsStartAt1 = true } = features;
    this.offsets = { line: linesStartAt1 ? 0 : -1, column: columnsStartAt1 ? 0 : -1 };
  }

  toLine(line: number): number {
    return Math.max(0, line + this.offsets.line);
  }

  fromLine(line: number): number {
    return Math.max(1, line - this.offsets.line);
  }

  toColumn(column: number): number {
    return column + this.offsets.column;
  }

  fromColumn(column: number): number {
    return Math.max(1, column - this.offsets.column);
  }

  /** `file` is as in the ELF, and `path` is where it is here. */
  toSource(file: string, path: string | undefined): Dap.Source {
    const name = posix.basename(file);
    if (path !== undefined) return { name, path: this.usesUris ? pathToFileURL(path).href : path };
    if (!this.missing.includes(file)) this.missing.push(file);
    // A reference makes the client ask for the text, and the reply says how to find the file.
    return { name, path: this.usesUris ? undefined : file, sourceReference: this.missing.indexOf(file) + 1 };
  }

  /** The path of a file that the client has, or else of one that was given to it as missing. */
  fromSource({ path, sourceReference }: Dap.Source): { readonly path?: string; readonly isMissing: boolean } {
    if (sourceReference) return { path: this.missing[sourceReference - 1] ?? path, isMissing: true };
    return { path: path && this.usesUris ? pathOfUri(path) : path, isMissing: !path };
  }

  private get usesUris(): boolean {
    return this.features.pathFormat === 'uri';
  }
}

/** One that names no file here can still match the ELF's paths by its end. */
function pathOfUri(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}
