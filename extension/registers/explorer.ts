import * as vscode from 'vscode';
import type { RegisterBreakpoint } from '../../debug-adapter/protocol-registers';
import { toSvd } from '../../emulator/chip/svd';
import { hex } from '../../emulator/core/format';
import { request } from '../adapter-link';
import { locationOf } from '../code-places';
import { toCsv } from './csv';
import {
  addressOf,
  BLOCK_NODES,
  hasValue,
  isWritable,
  registerPathOf,
  type ChipNode,
  type TreeNode,
  type ValueNode,
} from './nodes';
import { formatNumber, RADIXES, WORD_BITS } from './numbers';
import { askForNode, askForValue, saveAs } from './prompts';
import { describeWrite } from './tooltips';
import { RegisterTree, type TreePorts } from './tree';

const NOTE_MILLISECONDS = 8000;
const RADIX_EXAMPLE = 42;

const isInChip = (node: TreeNode): node is ChipNode => node.kind !== 'section';
const isEditable = (node: TreeNode): node is ValueNode => hasValue(node) && isWritable(node);

/** Does `action` to the row that a command came from. From the palette there is none, so it asks for one. */
async function withNode<N extends ChipNode>(
  given: TreeNode | undefined,
  accepts: (node: TreeNode) => node is N,
  action: (node: N) => unknown,
): Promise<void> {
  const node = given && accepts(given) ? given : await askForNode(accepts);
  if (node) await action(node);
}

const tell = (message: string, detail?: string): void =>
  void vscode.window.showInformationMessage(message, { modal: true, detail });

/** The register tree and its commands. A command that fails throws one line for the user. */
export class Explorer {
  readonly tree: RegisterTree;

  constructor(private readonly ports: TreePorts) {
    this.tree = new RegisterTree(ports);
  }

  search(): Promise<void> {
    return withNode(undefined, isInChip, (node) => this.ports.view.reveal(node, { focus: true, expand: true }));
  }

  async chooseRadix(): Promise<void> {
    const { preferences } = this.ports;
    const items = RADIXES.map((radix) => ({
      radix,
      label: radix[0].toUpperCase() + radix.slice(1),
      description: formatNumber(RADIX_EXAMPLE, 8, radix) + (radix === preferences.current.radix ? ' · current' : ''),
    }));
    const chosen = await vscode.window.showQuickPick(items, { placeHolder: 'Show register values in' });
    if (chosen) preferences.set('radix', chosen.radix);
  }

  edit(given?: TreeNode): Promise<void> {
    const session = this.requireSession();
    return withNode(given, isEditable, async (node) => {
      const value = await askForValue(node, await this.valueOf(node), this.ports.preferences.current.radix);
      if (value === undefined) return;
      const field = node.kind === 'field' ? node.field : undefined;
      const register = registerPathOf(node);
      const after = await request(session, 'esp32s2/writeRegister', { register, field: field?.name, value });
      const settings = node.placed.masks['read-write'] & (field?.mask ?? -1);
      if ((after.value ^ (value << (field?.low ?? 0))) & settings)
        void vscode.window.showWarningMessage(
          `${register} reads ${hex(after.value)} after the write. It is write-protected, or the hardware changed it again.`,
        );
    });
  }

  goToWriter(given?: TreeNode): Promise<void> {
    const session = this.requireSession();
    return withNode(given, hasValue, async (node) => {
      const register = registerPathOf(node);
      const { write } = await request(session, 'esp32s2/lastWrite', { register });
      if (!write) return tell(`No instruction has written ${register} since power-on.`);
      const story = `${register} was last written ${describeWrite(write, node)}.`;
      const location = write.place && locationOf(write.place);
      if (!location) {
        const file = write.place?.file;
        return tell(
          story,
          file && `${file} is not on this machine. Say where its folder is with "sourceFileMap" in launch.json.`,
        );
      }
      const document = await vscode.workspace.openTextDocument(location.uri);
      const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(
        document.validatePosition(location.range.start),
      );
      const selection = range.with(range.start.with({ character: firstNonWhitespaceCharacterIndex }));
      await vscode.window.showTextDocument(document, { selection });
      const when = `${write.seconds.toFixed(6)} s${write.isBeforeReset ? ', before the last reset' : ''}`;
      vscode.window.setStatusBarMessage(`Wrote ${node.block.name}.${write.through} at ${when}`, NOTE_MILLISECONDS);
    });
  }

  pin(given?: TreeNode): Promise<void> {
    return withNode(given, isInChip, ({ path }) => this.setPinned(path, true));
  }

  unpin(given?: TreeNode): Promise<void> {
    return withNode(given, isInChip, ({ path }) => this.setPinned(path, false));
  }

  copyValue(given?: TreeNode): Promise<void> {
    return withNode(given, hasValue, async (node) => {
      const width = node.kind === 'field' ? node.field.field.width : WORD_BITS;
      const text = formatNumber(await this.valueOf(node), width, this.ports.preferences.current.radix);
      await vscode.env.clipboard.writeText(text.replaceAll('_', ''));
    });
  }

  copyExpression(given?: TreeNode): Promise<void> {
    return withNode(given, isInChip, ({ path }) => vscode.env.clipboard.writeText(`$${path}`));
  }

  copyAddress(given?: TreeNode): Promise<void> {
    return withNode(given, isInChip, (node) => vscode.env.clipboard.writeText(hex(addressOf(node))));
  }

  exportValues(given?: TreeNode): Promise<void> {
    return withNode(given, isInChip, (node) => this.saveValues(node.path, [node]));
  }

  exportAllValues(): Promise<void> {
    return this.saveValues('registers', BLOCK_NODES);
  }

  exportSvd(): Promise<void> {
    return saveAs('esp32s2.svd', { 'CMSIS-SVD': ['svd'] }, toSvd());
  }

  breakOnRead(given?: TreeNode): Promise<void> {
    return this.changeBreakpoints(given, (accesses) => [...accesses, 'read']);
  }

  breakOnWrite(given?: TreeNode): Promise<void> {
    return this.changeBreakpoints(given, (accesses) => [...accesses, 'write']);
  }

  removeBreakpoints(given?: TreeNode): Promise<void> {
    return this.changeBreakpoints(given, () => []);
  }

  private changeBreakpoints(
    given: TreeNode | undefined,
    change: (accesses: RegisterBreakpoint['access'][]) => RegisterBreakpoint['access'][],
  ): Promise<void> {
    const { preferences } = this.ports;
    return withNode(given, hasValue, (node) => {
      const register = registerPathOf(node);
      const { breakpoints } = preferences.current;
      const accesses = change(breakpoints.filter((each) => each.register === register).map(({ access }) => access));
      const others = breakpoints.filter((each) => each.register !== register);
      preferences.set('breakpoints', [...others, ...[...new Set(accesses)].map((access) => ({ register, access }))]);
    });
  }

  private setPinned(path: string, isPinned: boolean): void {
    const { preferences } = this.ports;
    const others = preferences.current.favourites.filter((each) => each !== path);
    preferences.set('favourites', isPinned ? [...others, path] : others);
  }

  private async saveValues(name: string, nodes: readonly ChipNode[]): Promise<void> {
    const readings = await this.tree.peek(nodes.map(({ block }) => block));
    await saveAs(`${name}.csv`, { CSV: ['csv'] }, toCsv(nodes, readings));
  }

  private async valueOf(node: ValueNode): Promise<number> {
    return (await this.tree.peek([node.block])).valueOf(node);
  }

  private requireSession(): vscode.DebugSession {
    const session = this.ports.chips.current?.session;
    if (!session) throw new Error('No chip is running. Start debugging (F5) first.');
    return session;
  }
}
