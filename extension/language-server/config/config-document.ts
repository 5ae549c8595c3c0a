import { findNodeAtOffset, getNodeValue, type Node } from 'jsonc-parser';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { configDiagnostics } from '../../../debug-adapter/host/config-diagnostics';
import type { Config } from '../../../emulator/config/config';
import { configSchema } from '../../../emulator/config/config-schema';
import { isError, type Diagnostic, type TextRange } from '../../../emulator/config/diagnostics';
import { draftOf } from '../../../emulator/config/draft';
import { isJsonObject, type JsonObject } from '../../../emulator/config/json-text';
import { readJsonTree, withPlainSpaces } from '../../../emulator/config/json-tree';
import type { ClientFeatures } from '../client-features';

/** Undefined for what is not a file on this machine. */
function folderOf(uri: string): string | undefined {
  try {
    return dirname(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** One version of an open esp32s2.json, read as far as it can be while it is being typed. */
export class ConfigDocument {
  readonly text: string;
  readonly root?: Node;
  readonly data: JsonObject;

  constructor(
    readonly document: TextDocument,
    readonly features: ClientFeatures,
  ) {
    this.text = withPlainSpaces(document.getText());
    this.root = readJsonTree(this.text).root;
    const data: unknown = this.root && getNodeValue(this.root);
    this.data = isJsonObject(data) ? data : {};
  }

  draft(): Config {
    return draftOf(configSchema, this.data).draft;
  }

  diagnostics(): Diagnostic[] {
    return configDiagnostics(this.text, folderOf(this.document.uri));
  }

  /** The key or plain value at an offset. */
  tokenAt(offset: number): Node | undefined {
    const node = this.root && findNodeAtOffset(this.root, offset);
    return node?.children ? undefined : node;
  }

  range({ start, end }: TextRange): lsp.Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  toLsp(diagnostic: Diagnostic): lsp.Diagnostic {
    const severity = isError(diagnostic) ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning;
    return {
      range: this.range(diagnostic),
      severity,
      code: diagnostic.code,
      message: diagnostic.message,
      source: 'ESP32-S2',
    };
  }
}
