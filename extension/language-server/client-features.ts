import { MarkupKind, type InitializeParams } from 'vscode-languageserver';
import type { InitializationOptions } from './protocol';

/** What the editor at the other end can take. Positions are in UTF-16, which every editor must. */
export interface ClientFeatures {
  readonly snippets: boolean;
  readonly labelDetails: boolean;
  readonly markdown: boolean;
  readonly codeActions: boolean;
  /** It is our extension, so it has the wizards' commands and those of VS Code. */
  readonly commands: boolean;
}

export function featuresOf({ capabilities, initializationOptions }: InitializeParams): ClientFeatures {
  const { completion, hover, codeAction } = capabilities.textDocument ?? {};
  return {
    snippets: completion?.completionItem?.snippetSupport === true,
    labelDetails: completion?.completionItem?.labelDetailsSupport === true,
    markdown: hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false,
    codeActions: Boolean(codeAction?.codeActionLiteralSupport),
    commands: (initializationOptions as InitializationOptions | null | undefined)?.isExtension === true,
  };
}
