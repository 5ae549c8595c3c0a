import { findNodeAtOffset, getNodeValue, parseTree, type Node } from 'jsonc-parser';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { configDiagnostics } from '../../../debug-adapter/host/config-diagnostics';
import { configSchema, withPlainSpaces, type Config } from '../../../emulator/config/config';
import { isError, type Diagnostic, type TextRange } from '../../../emulator/config/diagnostics';
import { draftOf } from '../../../emulator/config/draft';
import { isJsonObject, type JsonObject } from '../../../emulator/config/json-text';

function readTree(text: string): { root?: Node; data: JsonObject } {
  try {
    const root = parseTree(text, [], { allowTrailingComma: true });
    const data: unknown = root && getNodeValue(root);
    return { root, data: isJsonObject(data) ? data : {} };
  } catch (error) {
    // It nests too deeply, which the diagnostics say.
    if (error instanceof RangeError) return { data: {} };
    throw error;
  }
}

export const spanOf = ({ offset, length }: Node): TextRange => ({ start: offset, end: offset + length });

/** One version of an open esp32s2.json, read as far as it can be while it is being typed. */
export class ConfigDocument {
  readonly text: string;
  readonly root?: Node;
  readonly data: JsonObject;

  constructor(readonly document: TextDocument) {
    this.text = withPlainSpaces(document.getText());
    ({ root: this.root, data: this.data } = readTree(this.text));
  }

  draft(): Config {
    return draftOf(configSchema, this.data).draft;
  }

  diagnostics(): Diagnostic[] {
    const { uri } = this.document;
    return configDiagnostics(this.text, uri.startsWith('file:///') ? dirname(fileURLToPath(uri)) : undefined);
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
