import * as vscode from 'vscode';
import type { PlacedFinding } from '../debug-adapter/protocol-registers';
import { onEvent } from './adapter-link';
import { describePlace, locationOf } from './code-places';

/** The editor cuts a range off at the end of its line. */
const END_OF_LINE = 1000;

/** The innermost line of the user's own code, since a fault inside a driver is usually its caller's. */
function bestLocation({ stack }: PlacedFinding): vscode.Location | undefined {
  const locations = stack.flatMap((place) => locationOf(place) ?? []);
  return locations.find(({ uri }) => vscode.workspace.getWorkspaceFolder(uri)) ?? locations.at(0);
}

/** A line without its indentation. */
async function rangeOf({ uri, range: { start } }: vscode.Location): Promise<vscode.Range> {
  try {
    const { firstNonWhitespaceCharacterIndex, range } = (await vscode.workspace.openTextDocument(uri)).lineAt(start);
    return range.with(start.with({ character: firstNonWhitespaceCharacterIndex }));
  } catch {
    return new vscode.Range(start, start.with({ character: END_OF_LINE }));
  }
}

async function toProblem(finding: PlacedFinding): Promise<[vscode.Uri, vscode.Diagnostic[]]> {
  const { id, cause, fix, seconds, stack, firmware } = finding;
  const location = bestLocation(finding);
  const isElsewhere = stack.length > 0 && (stack.length > 1 || !location);
  const origin = `At ${seconds.toFixed(6)} s${isElsewhere ? `, in ${describePlace(stack[0])}` : ''}.`;
  const diagnostic = new vscode.Diagnostic(
    location ? await rangeOf(location) : new vscode.Range(0, 0, 0, 0),
    `${cause} ${fix} ${origin}`,
    id === 'not-modelled' ? vscode.DiagnosticSeverity.Information : vscode.DiagnosticSeverity.Warning,
  );
  diagnostic.source = 'ESP32-S2';
  diagnostic.code = id;
  diagnostic.relatedInformation = stack.flatMap((place, depth) => {
    const related = locationOf(place);
    if (!related || (related.uri.path === location?.uri.path && related.range.isEqual(location.range))) return [];
    const message = `${depth === 0 ? 'In' : 'Called from'} ${place.function ?? 'here'}`;
    return new vscode.DiagnosticRelatedInformation(related, message);
  });
  return [location?.uri ?? vscode.Uri.file(firmware), [diagnostic]];
}

/** Findings in the Problems panel. They stay after their session, to be fixed, until a chip is powered on again. */
export function registerFindings(): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('esp32s2-findings');
  const bySession = new Map<string, { problems: [vscode.Uri, vscode.Diagnostic[]][]; hasEnded: boolean }>();
  const publish = (): void => {
    collection.clear();
    collection.set([...bySession.values()].flatMap(({ problems }) => problems));
  };
  return [
    collection,
    onEvent('esp32s2/poweredOn', (_, session) => {
      for (const [id, { hasEnded }] of bySession) if (hasEnded) bySession.delete(id);
      bySession.set(session.id, { problems: [], hasEnded: false });
      publish();
    }),
    onEvent('esp32s2/finding', async (finding, session) => {
      bySession.get(session.id)?.problems.push(await toProblem(finding));
      publish();
    }),
    vscode.debug.onDidTerminateDebugSession(({ id }) => {
      const run = bySession.get(id);
      if (run) run.hasEnded = true;
    }),
  ];
}
