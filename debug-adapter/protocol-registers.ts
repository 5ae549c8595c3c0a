// The register tree, the Problems panel and the status bar. A register is named by its path, such as `GPIO.OUT`.

export interface CodePlace {
  readonly pc: number;
  readonly function?: string;
  /** As the ELF spells it. */
  readonly file?: string;
  readonly line?: number;
  /** The file on this machine, if it was found. */
  readonly path?: string;
}

export interface BlockState {
  readonly summary: string;
  /** Its clock is gated, or it is held in reset. */
  readonly isAsleep: boolean;
  /** How many registers differ from the stop before. Counted only while the chip is stopped. */
  readonly changes?: number;
  /** In address order. Only for the blocks that were asked for. */
  readonly values?: readonly number[];
  /** The same at the stop before, or at power-on. */
  readonly previous?: readonly number[];
}

export interface LastWrite {
  readonly seconds: number;
  /** The register that was written: the one asked about, or one that sets or clears its bits. */
  readonly through: string;
  /** Absent for an edit in the debugger. */
  readonly place?: CodePlace;
  readonly isBeforeReset: boolean;
}

export interface RegisterBreakpoint {
  readonly register: string;
  readonly access: 'read' | 'write';
}

export interface RegisterRequests {
  /** The state of every block by name, with the values of those in `expanded`. All reads are peeks. */
  'esp32s2/registers': {
    arguments: { expanded: readonly string[] };
    body: { blocks: Readonly<Record<string, BlockState>> };
  };
  /** Writes a whole register, or one field without disturbing the others. Answers with the register as it then reads. */
  'esp32s2/writeRegister': { arguments: { register: string; field?: string; value: number }; body: { value: number } };
  'esp32s2/lastWrite': { arguments: { register: string }; body: { write?: LastWrite } };
  /** Replaces the whole set, which outlives a restart. */
  'esp32s2/setRegisterBreakpoints': { arguments: { breakpoints: readonly RegisterBreakpoint[] }; body: void };
}

export interface ChipStatus {
  /** How far it is behind the furthest that it has run, after going backwards. */
  readonly secondsBehind?: number;
  readonly isRunning: boolean;
  /** Simulated, since power-on. */
  readonly seconds: number;
  /** Simulated seconds for each real one, lately. Absent while stopped, and until it has been measured. */
  readonly speed?: number;
}

export interface PlacedFinding {
  readonly id: string;
  readonly cause: string;
  readonly fix: string;
  readonly seconds: number;
  /** Innermost first. Empty if an outside input caused it. */
  readonly stack: readonly CodePlace[];
  /** The firmware's file, for a finding that has no source line. */
  readonly firmware: string;
}

/** Only the extension gets these. */
export interface RegisterEvents {
  /** At a launch and at each restart. `config` is the esp32s2.json that the chip was made from. */
  'esp32s2/poweredOn': { readonly config?: string };
  /** At each stop, resumption and register edit, and several times a second while the chip runs. */
  'esp32s2/status': ChipStatus;
  'esp32s2/finding': PlacedFinding;
}
