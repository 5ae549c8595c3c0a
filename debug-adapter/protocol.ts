// What the adapter and the extension say to each other beyond standard DAP. The extension imports only the protocol files.
import type { RegisterBreakpoint, RegisterEvents, RegisterRequests } from './protocol-registers';
import type { StackRequests } from './protocol-stacks';
import type { ViewEvents, ViewRequests } from './protocol-views';

export const DEBUG_TYPE = 'esp32s2';
export const DEFAULT_HISTORY_MB = 256;

/** A launch configuration. Relative paths start at the adapter's working folder, which is the workspace. */
export interface LaunchAttributes {
  /** An ELF file. */
  readonly program?: string;
  /** Anything that `esp32s2 run` takes. */
  readonly image?: string;
  /** The bootloader's ELF file, for its symbols. */
  readonly bootloader?: string;
  readonly rom?: string;
  readonly config?: string;
  /** A function, or `reset`. */
  readonly stopAt?: string | false;
  /** Folders in the ELF's paths, and where they are here. */
  readonly sourceFileMap?: Readonly<Record<string, string>>;
  readonly realtime?: boolean;
  /** The most memory that running backwards may take. 0 turns it off. */
  readonly historyMB?: number;
  /** For the random number generator. */
  readonly seed?: number;
  /** False leaves the flash as it is, and takes only symbols from the build. */
  readonly flash?: boolean;
  /** Keeps flash and eFuses between runs, in this folder or the default one. */
  readonly persist?: boolean | string;
  /** The TCP port for UART0. 0 is any free one. */
  readonly serialPort?: number;
  /** Powers on in download mode. */
  readonly download?: boolean;
  /** Set by the client for "Run Without Debugging". */
  readonly noDebug?: boolean;
  /** Set by the extension: it has a terminal and dialogs, and takes the custom events for them. */
  readonly __extension?: boolean;
  /** Set by the extension, so that they hold from the first instruction. A restart ignores it. */
  readonly __registerBreakpoints?: readonly RegisterBreakpoint[];
}

export interface CustomRequests extends RegisterRequests, StackRequests, ViewRequests {
  /** Types on the chip's console. */
  'esp32s2/input': { arguments: { text: string }; body: void };
}

export interface CustomEvents extends RegisterEvents, ViewEvents {
  /** What the chip has printed. Other clients get `output` events. */
  'esp32s2/console': { text: string };
  /** Why the run cannot go on. Other clients get an important `output` event. */
  'esp32s2/failure': { message: string };
}
