import type * as vscode from 'vscode';
import type * as z from 'zod';
import type { ConfigEdit } from '../../emulator/config/edit';

/** A page that edits esp32s2.json. Its description is loaded at activation, so it imports nothing heavy. */
export interface Wizard {
  readonly command: string;
  /** Its folder in webviews/. The page extends `WizardPage`. */
  readonly page: string;
  readonly title: string;
  /** For a wizard with messages of its own. It is called when the panel opens, or turns to another file. */
  start?(link: WizardLink): WizardHandler | Promise<WizardHandler>;
}

export interface WizardLink {
  readonly file: vscode.Uri;
  readonly isVisible: boolean;
  /** The text as the editor has it, saved or not. */
  text(): Promise<string>;
  /** One step of undo. Rejects if the file has a syntax error or a newer version. */
  edit(edits: readonly ConfigEdit[]): Promise<void>;
  /** To the page's `receive`. */
  post(message: unknown): void;
}

export interface WizardHandler<Message = unknown> {
  /** What the page's `post` may send. Anything else is ignored. */
  readonly messages?: z.ZodType<Message>;
  /** What it throws is shown to the user. */
  onMessage?(message: Message): unknown;
  /** The page has loaded or been shown, or the file has changed: the time to post what the page needs. */
  onUpdate?(): unknown;
  dispose?(): void;
}
