import * as vscode from 'vscode';
import type { RegisterBreakpoint } from '../../debug-adapter/protocol-registers';
import type { Radix } from './numbers';

interface Choices {
  readonly radix: Radix;
  /** Paths of blocks, registers and fields. */
  readonly favourites: readonly string[];
  readonly breakpoints: readonly RegisterBreakpoint[];
}

const KEY = 'esp32s2.registers';
const DEFAULTS: Choices = { radix: 'hexadecimal', favourites: [], breakpoints: [] };

/** What the user has chosen in the register tree. The workspace remembers it. */
export class Preferences implements vscode.Disposable {
  private choices: Choices;
  private readonly changed = new vscode.EventEmitter<keyof Choices>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly memento: vscode.Memento) {
    this.choices = { ...DEFAULTS, ...memento.get<Choices>(KEY) };
  }

  get current(): Choices {
    return this.choices;
  }

  set<K extends keyof Choices>(key: K, value: Choices[K]): void {
    this.choices = { ...this.choices, [key]: value };
    void this.memento.update(KEY, this.choices);
    this.changed.fire(key);
  }

  dispose(): void {
    this.changed.dispose();
  }
}
