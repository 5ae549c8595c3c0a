import * as vscode from 'vscode';
import type { Block } from '../../emulator/chip/declare';
import { request } from '../adapter-link';
import type { ChipWatcher } from '../chip-watcher';
import {
  BLOCK_NODES,
  BREAKPOINTS,
  childrenOf,
  copyInto,
  FAVOURITES,
  hasValue,
  registerPathOf,
  type TreeNode,
} from './nodes';
import type { Preferences } from './preferences';
import { Readings } from './readings';
import { rowOf, type Row } from './rows';
import { createTooltip } from './tooltips';

export interface TreePorts {
  readonly view: vscode.TreeView<TreeNode>;
  readonly changed: vscode.EventEmitter<TreeNode[] | undefined>;
  readonly chips: ChipWatcher;
  readonly preferences: Preferences;
}

/** Redrawing a row redraws all below it, which closes tooltips and can swallow a click. */
const OPEN_BLOCK_MILLISECONDS = 2000;
/** About how long the editor takes to carry out a redraw. */
const REDRAW_MILLISECONDS = 300;
const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

/** The rows of the view. It reads only blocks that have a value showing, and redraws only rows that have changed. */
export class RegisterTree implements vscode.Disposable {
  private readings = new Readings();
  private readonly expanded = new Set<TreeNode>();
  private readonly drawn = new Map<TreeNode, string>();
  /** Reads go one after another, so that an old answer never replaces a newer one. */
  private reading = Promise.resolve();
  private isRefreshWaiting = false;
  private redrawsAll = false;
  private holds = 0;
  private drawnAt = 0;
  private openBlocksDrawnAt = 0;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly ports: TreePorts) {
    const { view, chips, preferences } = ports;
    this.subscriptions = vscode.Disposable.from(
      view.onDidExpandElement(({ element }) => {
        this.expanded.add(element);
        this.refresh();
      }),
      view.onDidCollapseElement(({ element }) => this.expanded.delete(element)),
      view.onDidChangeVisibility(() => this.refresh({ everything: true })),
      // A tooltip lasts as long as its row, and may be out of date even if the value is the same.
      chips.onDidChange(() => this.refresh({ everything: !chips.current?.status.isRunning })),
      preferences.onDidChange(() => ports.changed.fire(undefined)),
    );
    this.refresh({ everything: true });
  }

  async childrenOf(parent?: TreeNode): Promise<TreeNode[]> {
    if (parent) this.expanded.add(parent);
    const children = this.below(parent);
    const blocks = blocksShownBy(children);
    if (!blocks.every((block) => this.readings.hasValuesOf(block))) await this.enqueue(() => this.read(blocks));
    return children;
  }

  itemOf(node: TreeNode): vscode.TreeItem {
    const row = this.rowOf(node);
    this.drawn.set(node, JSON.stringify(row));
    const { label, changedFrom, notes, icon, colour, traits } = row;
    return {
      id: node.id,
      label: { label, highlights: changedFrom === undefined ? [] : [[changedFrom, label.length]] },
      description: notes.join(' · '),
      iconPath: new vscode.ThemeIcon(icon, colour === undefined ? undefined : new vscode.ThemeColor(colour)),
      contextValue: traits.join(' '),
      collapsibleState: node.kind === 'section' ? Expanded : childrenOf(node).length === 0 ? None : Collapsed,
      accessibilityInformation: { label: [label, ...notes].join(', ') },
    };
  }

  async tooltipOf(node: TreeNode): Promise<vscode.MarkdownString | undefined> {
    if (node.kind === 'section') return undefined;
    const session = this.ports.chips.current?.session;
    const asking =
      session && hasValue(node) && request(session, 'esp32s2/lastWrite', { register: registerPathOf(node) });
    return createTooltip(node, this.readings, asking ? (await asking.catch(() => undefined))?.write : undefined);
  }

  /** Fresh values of these blocks. */
  async peek(blocks: readonly Block[]): Promise<Readings> {
    const session = this.ports.chips.current?.session;
    const expanded = [...new Set(blocks)].map(({ name }) => name);
    return new Readings(session && (await request(session, 'esp32s2/registers', { expanded })).blocks);
  }

  /** For a command: a redraw takes the focus back to the tree, which would close a prompt that is just opening. */
  async holdStill(action: () => Promise<void>): Promise<void> {
    this.holds++;
    try {
      const wait = this.drawnAt + REDRAW_MILLISECONDS - Date.now();
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
      await action();
    } finally {
      this.holds--;
      this.refresh();
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private refresh({ everything = false } = {}): void {
    const { view, changed, chips } = this.ports;
    view.message = chips.current ? undefined : 'Reset values. Start debugging (F5) to see live ones.';
    if (everything) this.redrawsAll = true;
    if (!view.visible || this.isRefreshWaiting) return;
    this.isRefreshWaiting = true;
    void this.enqueue(async () => {
      this.isRefreshWaiting = false;
      await this.read();
      const stale = this.holds > 0 ? [] : this.staleRows();
      if (stale.length === 0) return;
      this.drawnAt = Date.now();
      changed.fire(stale);
    });
  }

  private staleRows(): TreeNode[] {
    if (this.redrawsAll) this.drawn.clear();
    this.redrawsAll = false;
    const isDue = Date.now() - this.openBlocksDrawnAt >= OPEN_BLOCK_MILLISECONDS;
    if (isDue) this.openBlocksDrawnAt = Date.now();
    return this.showing().filter((node) => {
      const drawn = this.drawn.get(node);
      const canWait = drawn !== undefined && !isDue && !hasValue(node) && this.expanded.has(node);
      return !canWait && drawn !== JSON.stringify(this.rowOf(node));
    });
  }

  private enqueue(job: () => Promise<void>): Promise<void> {
    // A session that is ending no longer answers. Its end brings a refresh of its own.
    return (this.reading = this.reading.then(job).catch(() => {}));
  }

  private async read(also: readonly Block[] = []): Promise<void> {
    this.readings = await this.peek([...blocksShownBy(this.showing()), ...also]);
  }

  private rowOf(node: TreeNode): Row {
    return rowOf(node, { readings: this.readings, ...this.ports.preferences.current });
  }

  private showing(parent?: TreeNode): TreeNode[] {
    return this.below(parent).flatMap((node) => (this.expanded.has(node) ? [node, ...this.showing(node)] : node));
  }

  private below(parent?: TreeNode): TreeNode[] {
    if (!parent) return [...[FAVOURITES, BREAKPOINTS].filter((each) => this.below(each).length > 0), ...BLOCK_NODES];
    if (parent.kind !== 'section') return [...childrenOf(parent)];
    const { favourites, breakpoints } = this.ports.preferences.current;
    const paths = parent === FAVOURITES ? favourites : [...new Set(breakpoints.map(({ register }) => register))];
    return paths.flatMap((path) => copyInto(parent, path) ?? []);
  }
}

const blocksShownBy = (nodes: readonly TreeNode[]): Block[] =>
  nodes.flatMap((node) => (node.kind === 'section' || node.kind === 'block' ? [] : node.block));
