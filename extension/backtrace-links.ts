import * as vscode from 'vscode';
import type { CodePlace } from '../debug-adapter/protocol-registers';
import { AddressScanner, findPrintedAddresses } from '../debug-adapter/protocol-stacks';
import { request } from './adapter-link';
import { describePlace, locationOf } from './code-places';

/** Firmware may print new addresses for ever. */
const MAX_REMEMBERED = 10_000;

export interface BacktraceLink extends vscode.TerminalLink {
  /** Innermost first, where functions are inlined. */
  readonly places: readonly CodePlace[];
}

/** The addresses in one terminal's crash reports. They are looked up when printed, so that links outlive the session. */
export class BacktraceLinks {
  private readonly scanner = new AddressScanner();
  private readonly places = new Map<number, readonly CodePlace[]>();

  async learn(text: string, session: vscode.DebugSession): Promise<void> {
    const addresses = [...new Set(this.scanner.feed(text))].slice(-MAX_REMEMBERED);
    if (addresses.length === 0) return;
    const { places } = await request(session, 'esp32s2/locate', { addresses });
    if (this.places.size > MAX_REMEMBERED) this.places.clear();
    addresses.forEach((address, index) => this.places.set(address, places[index]));
  }

  in(line: string): BacktraceLink[] {
    return findPrintedAddresses(line).flatMap(({ address, index, length }) => {
      const places = this.places.get(address);
      if (places?.[0].function === undefined) return [];
      return { startIndex: index, length, places, tooltip: describe(places) };
    });
  }
}

const describe = (places: readonly CodePlace[]): string => places.map(describePlace).join(', inlined into ');

/** Opens the innermost source that is on this machine. */
export async function follow({ places }: BacktraceLink): Promise<void> {
  const location = places.map(locationOf).find((each) => each !== undefined);
  if (location) return void (await vscode.window.showTextDocument(location.uri, { selection: location.range }));
  const { file } = places[0];
  const reason =
    file === undefined
      ? 'It has no source line.'
      : `${file} is not on this machine. Say where its folder is with "sourceFileMap" in launch.json.`;
  // A notification would turn text in brackets into a link.
  void vscode.window.showInformationMessage(`${describe(places)}. ${reason}`.replaceAll('](', '] ('));
}
