import * as z from 'zod';
import { PAGE_READY, type PageProtocol } from './page-protocol';

const vscode = acquireVsCodeApi<unknown>();

/** Hands each message that fits the protocol to `receive`, and returns the way to answer. Call it once. */
export function connect<ToPage, ToHost>(
  protocol: PageProtocol<ToPage, ToHost>,
  receive: (message: ToPage) => void,
): (message: ToHost) => void {
  window.addEventListener('message', ({ data, origin }) => {
    if (origin !== window.origin) return;
    const parsed = protocol.toPage.safeParse(data, { jitless: true });
    if (parsed.success) receive(parsed.data);
    else console.error(`Ignored a message that does not fit: ${z.prettifyError(parsed.error)}`);
  });
  vscode.postMessage(PAGE_READY);
  return (message) => vscode.postMessage(message);
}

/** What the page last gave `saveState`. It outlives a reload of the window. */
export function loadState<State>(schema: z.ZodType<State>, fallback: State): State {
  return schema.safeParse(vscode.getState(), { jitless: true }).data ?? fallback;
}

export function saveState(state: unknown): void {
  vscode.setState(state);
}
