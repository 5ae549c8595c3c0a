import * as vscode from 'vscode';
import { hex } from '../../emulator/core/format';
import { addressOf, descriptionOf, type ChipNode, type ValueNode } from './nodes';
import { formatNumber, parseNumber, WORD_BITS, type Radix } from './numbers';
import { search } from './search';

const MAX_RESULTS = 100;

/** Lets the user search the chip for a node that `accepts` takes. */
export function askForNode<N extends ChipNode>(accepts: (node: ChipNode) => node is N): Promise<N | undefined> {
  const pick = vscode.window.createQuickPick<vscode.QuickPickItem & { node: N }>();
  const update = (): void => {
    const nodes = search(pick.value).filter(accepts).slice(0, MAX_RESULTS);
    pick.items = nodes.map((node) => ({
      node,
      label: node.path,
      description: hex(addressOf(node)),
      detail: descriptionOf(node),
      alwaysShow: true,
    }));
    pick.activeItems = pick.items.slice(0, 1);
  };
  pick.placeholder = 'Search registers and fields by name, address or description';
  pick.onDidChangeValue(update);
  update();
  pick.show();
  return new Promise<N | undefined>((resolve) => {
    pick.onDidAccept(() => resolve(pick.selectedItems.at(0)?.node));
    pick.onDidHide(() => resolve(undefined));
  }).finally(() => pick.dispose());
}

/** The values to pick from, by name. None where a number must be typed. */
function choicesFor(node: ValueNode): [string, number][] {
  if (node.kind === 'register') return [];
  const { values, width, access } = node.field.field;
  if (values || width > 1) return Object.entries(values ?? {});
  if (access === 'write-1-to-clear') return [['Write 1 to clear it', 1]];
  return access === 'read-write' ? [0, 1].map((value) => [String(value), value]) : [['Write 1', 1]];
}

/** Asks what to write in place of `current`. */
export async function askForValue(node: ValueNode, current: number, radix: Radix): Promise<number | undefined> {
  const width = node.kind === 'field' ? node.field.field.width : WORD_BITS;
  const [title, description] = [`Write ${node.path}`, descriptionOf(node)];
  const choices = choicesFor(node);
  if (choices.length > 0) {
    const items = choices.map(([label, value]): vscode.QuickPickItem & { value?: number } => {
      const notes = [
        width > 1 || !label.includes(String(value)) ? String(value) : '',
        value === current ? 'current' : '',
      ];
      return { label, value, description: notes.filter(Boolean).join(' · ') };
    });
    if (width > 1 && choices.length < 2 ** width) items.push({ label: 'Another value…' });
    const chosen = await vscode.window.showQuickPick(items, { title, placeHolder: description });
    if (!chosen || chosen.value !== undefined) return chosen?.value;
  }
  // Offering a flag's or a trigger's present 1 would have Enter clear or fire it.
  const { masks } = node.placed;
  const harmless =
    node.kind === 'field' ? (node.field.mask & masks['read-write'] ? current : 0) : current & masks['read-write'];
  const text = await vscode.window.showInputBox({
    title,
    prompt: description,
    value: formatNumber(harmless >>> 0, width, radix),
    validateInput: (typed) => {
      const parsed = parseNumber(typed, width);
      return typeof parsed === 'string' ? parsed : undefined;
    },
  });
  return text === undefined ? undefined : Number(parseNumber(text, width));
}

/** Asks where to save a file, and saves it. */
export async function saveAs(name: string, filters: Record<string, string[]>, text: string): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const uri = await vscode.window.showSaveDialog({
    title: `Export ${name}`,
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
    filters,
  });
  if (!uri) return;
  await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  await vscode.window.showTextDocument(uri);
}
