import * as vscode from 'vscode';
import type { ChipStatus } from '../debug-adapter/protocol-registers';
import type { ChipWatcher } from './chip-watcher';

/** Just after the debugger's own item, and before passing messages. */
const PRIORITY = 10;

const describeSpeed = (speed: number): string =>
  `${speed < 0.095 ? speed.toPrecision(1) : speed.toFixed(speed < 10 ? 1 : 0)}×`;

function describe({ isRunning, seconds, speed, secondsBehind }: ChipStatus): { time: string; pace: string } {
  // A step takes microseconds, which would be only a blur while the chip runs.
  const digits = isRunning ? 1 : 6;
  const time = `${seconds.toFixed(digits)} s`;
  if (secondsBehind !== undefined) return { time, pace: `${secondsBehind.toFixed(digits)} s back` };
  if (!isRunning) return { time, pace: 'paused' };
  return { time, pace: speed === undefined ? 'running' : describeSpeed(speed) };
}

/** Simulated time, and speed compared with a real chip. */
export function createStatusBar(chips: ChipWatcher): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('esp32s2.time', vscode.StatusBarAlignment.Left, PRIORITY);
  item.name = 'ESP32-S2 Simulated Time';
  item.tooltip = 'ESP32-S2: simulated time since power-on, and speed compared with a real chip';
  item.command = 'esp32s2.registers.focus';
  const update = (): void => {
    if (!chips.current) return item.hide();
    const { time, pace } = describe(chips.current.status);
    const icon = chips.current.status.secondsBehind === undefined ? 'chip' : 'history';
    item.text = `$(${icon}) ${time} · ${pace}`;
    item.accessibilityInformation = { label: `ESP32-S2 simulated time ${time}, ${pace}` };
    item.show();
  };
  return [item, chips.onDidChange(update)];
}
