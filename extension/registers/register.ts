import * as vscode from 'vscode';
import type { ChipWatcher } from '../chip-watcher';
import { keepBreakpointsSet } from './breakpoints';
import type { Explorer } from './explorer';
import type { TreeNode } from './nodes';
import { Preferences } from './preferences';

/** Each is a method of Explorer, and `esp32s2.registers.NAME` in the manifest. */
const COMMANDS = [
  ...(['search', 'chooseRadix', 'edit', 'goToWriter', 'pin', 'unpin'] as const),
  ...(['copyValue', 'copyExpression', 'copyAddress', 'exportValues', 'exportAllValues', 'exportSvd'] as const),
  ...(['breakOnRead', 'breakOnWrite', 'removeBreakpoints'] as const),
];

/** The register tree and its commands. The register map is loaded on first use. */
export function registerRegisterTree(context: vscode.ExtensionContext, chips: ChipWatcher): vscode.Disposable[] {
  const preferences = new Preferences(context.workspaceState);
  const changed = new vscode.EventEmitter<TreeNode[] | undefined>();
  let loading: Promise<Explorer> | undefined;
  const load = (): Promise<Explorer> =>
    (loading ??= import('./explorer').then(({ Explorer }) => {
      const explorer = new Explorer({ view, changed, chips, preferences });
      context.subscriptions.push(explorer.tree);
      return explorer;
    }));

  const view: vscode.TreeView<TreeNode> = vscode.window.createTreeView('esp32s2.registers', {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getParent: (node) => node.parent,
      getChildren: async (node) => (await load()).tree.childrenOf(node),
      getTreeItem: async (node) => (await load()).tree.itemOf(node),
      resolveTreeItem: async (item, node) => ({ ...item, tooltip: await (await load()).tree.tooltipOf(node) }),
    },
  });

  const commands = COMMANDS.map((name) =>
    vscode.commands.registerCommand(`esp32s2.registers.${name}`, async (node?: TreeNode) => {
      try {
        const explorer = await load();
        await explorer.tree.holdStill(() => explorer[name](node));
      } catch (error) {
        // A dialog, because a notification would make links of a firmware's text.
        void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error), { modal: true });
      }
    }),
  );

  return [preferences, changed, view, ...commands, ...keepBreakpointsSet(preferences)];
}
