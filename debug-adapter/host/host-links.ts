import { resolve } from 'node:path';
import type { SerialInput } from '../../emulator/board/console';
import { InputError } from '../../emulator/core/errors';
import type { Machine, MachineOptions } from '../../emulator/machine';
import { SavedChip } from './persistence/saved-chip';
import { StateFolder } from './persistence/state-folder';
import { SerialServer } from './serial/serial-server';

export interface LinkSettings {
  /** The folder that keeps flash and eFuses between runs. */
  readonly persist?: string;
  /** The TCP port for UART0. */
  readonly serialPort?: number;
  /** Power on in download mode. */
  readonly download?: boolean;
}

export interface LinkMessages {
  note(line: string): void;
  /** Saving or the port does not work. The chip can run on without. */
  fail(line: string): void;
}

/** Whoever runs the machine. */
export interface LinkOwner {
  input(input: SerialInput): void;
  /** True while the chip goes over ground that it has covered before. */
  isReplaying?(): boolean;
}

const SAVE_INTERVAL_MILLISECONDS = 1000;
/** Saving a large flash to a slow disk takes at most one part in this many of the time. */
const SAVE_COST_RATIO = 20;
/** More than a stretch of running can carry at any baud rate. */
const MAX_BACKLOG = 16 * 1024;
/** Reset, boot with GPIO0 low, let go. */
const INTO_DOWNLOAD_MODE = [
  { dtr: false, rts: true },
  { dtr: true, rts: false },
  { dtr: false, rts: false },
];

/** Stays open from one power-on to the next, until the last that uses it is closed. */
interface Shared<T> {
  readonly key: string | number;
  readonly value: T;
  users: number;
}

function share<T>(key: string | number, earlier: Shared<T> | undefined, open: () => T): Shared<T> {
  const shared = earlier?.key === key && earlier.users > 0 ? earlier : { key, value: open(), users: 0 };
  shared.users++;
  return shared;
}

/** What ties one power-on of a chip to this computer: the files of its flash and eFuses, and its serial port. */
export class HostLinks {
  /** Resolves once the port is open, or has failed. */
  readonly ready?: Promise<void>;
  private readonly folder?: Shared<StateFolder>;
  private readonly server?: Shared<SerialServer>;
  private readonly saved?: SavedChip;
  private chip?: { readonly machine: Machine; readonly owner: LinkOwner };
  private nextSave = 0;
  private lastFailure?: string;
  private isClosed = false;

  /**
   * For a restart, `previous` lends its folder and its port, so that a connected tool stays connected. Throws
   * InputError if the folder cannot be used.
   */
  constructor(
    private readonly settings: LinkSettings,
    private readonly messages: LinkMessages,
    previous?: HostLinks,
  ) {
    const { persist, serialPort } = settings;
    previous?.save();
    if (persist !== undefined) {
      this.folder = share(resolve(persist), previous?.folder, () => new StateFolder(persist));
      this.saved = new SavedChip(this.folder.value);
    }
    if (serialPort === undefined) return;
    this.server = share(serialPort, previous?.server, () => new SerialServer(serialPort));
    this.ready = this.server.value.listening.then(messages.note, (error: InputError) => {
      // So that a restart tries again.
      this.server!.users = 0;
      messages.fail(error.message);
    });
  }

  /** The options to build the machine with. Throws InputError if the saved files cannot be used. */
  prepare(options: MachineOptions): MachineOptions {
    return this.saved?.load(options) ?? options;
  }

  /** Before the machine first runs. */
  attach(machine: Machine, owner: LinkOwner): void {
    this.chip = { machine, owner };
    for (const remark of this.saved?.remarks(machine) ?? []) this.messages.note(remark);
    const server = this.server?.value;
    if (server) machine.console.cable.onOutput((...sent) => owner.isReplaying?.() || server.send(...sent));
    if (this.settings.download)
      for (const lines of INTO_DOWNLOAD_MODE) owner.input({ kind: 'serial', bytes: [], lines });
  }

  /** Before each stretch of running forwards. A chip that is stopped hears nothing from the port. */
  service(): void {
    if (!this.chip) return;
    const { machine, owner } = this.chip;
    for (let input; machine.console.cable.backlog < MAX_BACKLOG && (input = this.server?.value.take());)
      owner.input(input);
    if (this.saved && performance.now() >= this.nextSave) this.save();
  }

  /** Saves the chip as it is now, if it has changed. */
  save(): void {
    const start = performance.now();
    try {
      if (this.chip) this.saved?.save(this.chip.machine);
      this.lastFailure = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message !== this.lastFailure) this.messages.fail(error.message);
      this.lastFailure = error.message;
    }
    const end = performance.now();
    this.nextSave = end + Math.max(SAVE_INTERVAL_MILLISECONDS, SAVE_COST_RATIO * (end - start));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.save();
    this.chip = undefined;
    for (const shared of [this.folder, this.server]) if (shared && --shared.users === 0) shared.value.close();
  }
}
