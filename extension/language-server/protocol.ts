/** What the client and the server agree on besides LSP. */

export const CODE_LANGUAGES = ['c', 'cpp', 'rust'];

export interface InitializationOptions {
  readonly isExtension?: boolean;
}

/** Each takes the file's URI as a text, and then what to select. */
export const WIZARD_COMMANDS = {
  Pin: 'esp32s2.configurePins',
  Clock: 'esp32s2.configureClocks',
  eFuse: 'esp32s2.configureEfuses',
} as const;
