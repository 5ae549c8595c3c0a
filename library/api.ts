// All that the library promises. The build ships this file as its declarations, so it imports nothing and has no code.

/**
 * Powers on a chip with this firmware: an ELF, an app image, a whole flash image, a UF2, a flasher_args.json,
 * a wokwi.toml, or a project or build folder. No time passes until you run it. A chip needs no closing.
 */
export declare function load(firmware: string, options?: LoadOptions): Chip;

export interface LoadOptions {
  /** Symbols for an image. */
  readonly elf?: string | undefined;
  /** An esp32s2.json, with the board and the eFuses. By default, that of the project folder. */
  readonly config?: string | undefined;
  /** `auto` (Espressif's where it is installed, else the built-in one), `builtin`, or the path of Espressif's ROM ELF. */
  readonly rom?: string | undefined;
  /** For the chip's random number generator. 1 by default. */
  readonly seed?: number | undefined;
}

/** An ESP32-S2 on its board. All times are simulated seconds, which pass only in `run`, `waitFor` and `waitUntil`. */
export interface Chip {
  /** Since power-on. */
  readonly seconds: number;
  /** What UART0 and the USB serial port have printed, read as UTF-8. The last 16 million characters are kept. */
  readonly output: string;
  /** What the firmware has done that silicon would punish silently, or that is not modelled. `restore` leaves it alone. */
  readonly findings: readonly Finding[];

  run(seconds: number): void;
  /** Runs until the console has printed `text`, looking from the end of the last match. Throws TimeoutError. */
  waitFor(text: string, options?: WaitOptions): void;
  /** The same for a line that matches. Each line is tried once it is complete, and without its line end. */
  waitFor(line: RegExp, options?: WaitOptions): RegExpExecArray;
  /** Runs until `condition` holds. Throws TimeoutError. */
  waitUntil(condition: () => boolean, options?: PollOptions): void;
  /** Types at the console. The bytes wait until the firmware reads them. */
  type(text: string | Uint8Array): void;

  /** By number, by a name such as `GPIO4`, or by its label in esp32s2.json. */
  pin(name: number | string): Pin;
  button(id: string): Button;
  led(id: string): Led;
  encoder(id: string): Encoder;
  potentiometer(id: string): Potentiometer;
  ws2812(id: string): Ws2812;
  ssd1306(id: string): Ssd1306;
  twaiPeer(id: string): TwaiPeer;
  /** From -40 to 125. It starts at 25. */
  setTemperature(celsius: number): void;
  /** What the brown-out detector sees, from 0 to 3.6. It starts at 3.3. */
  setSupply(volts: number): void;

  /** The value of a C expression over globals and registers: `count`, `&buffer`, `$GPIO.OUT`. It has no side effects. */
  read(expression: string): number;
  /** It has no side effects, even on registers. */
  readMemory(address: number, length: number): Uint8Array;

  save(): Snapshot;
  /** Puts the chip, the board, the time and the console as they were at one of this chip's `save`s. */
  restore(snapshot: Snapshot): void;
}

export interface WaitOptions {
  /** 30 by default. */
  readonly timeout?: number | undefined;
}

export interface PollOptions extends WaitOptions {
  /** Between two looks at the condition. 0.001 by default. */
  readonly interval?: number | undefined;
}

/** The net that a pin is on. */
export interface Pin {
  /** `conflict` while it is driven both ways. */
  readonly level: 0 | 1 | 'float' | 'conflict';
  /** Undefined while it floats. */
  readonly volts: number | undefined;
  /** Drives it from outside, or lets go of it. */
  setLevel(level: 0 | 1 | 'float'): void;
  /** From 0 to 3.6. */
  setVolts(volts: number): void;
  /** Puts a finger on one of GPIO1 to GPIO14, or takes it off. */
  setTouched(touched: boolean): void;
}

export interface Button {
  press(): void;
  release(): void;
}

export interface Led {
  /** At any duty. */
  readonly isOn: boolean;
  /** From 0 to 1: under PWM, the share of the time that it is lit. */
  readonly brightness: number;
}

export interface Encoder {
  /** Starts a turn, clockwise for positive steps, which goes on as the chip runs. A step takes 0.02 by default. */
  turn(steps: number, secondsPerStep?: number): void;
}

export interface Potentiometer {
  /** 0 is ground and 100 is 3.3 V. */
  turnTo(percent: number): void;
}

export interface Ws2812 {
  /** As 0xRRGGBB, from the LED nearest the chip. */
  readonly colors: readonly number[];
}

export interface Ssd1306 {
  /** From the top, with `#` for a lit pixel and `.` for a dark one. */
  readonly rows: readonly string[];
}

export interface TwaiPeer {
  /** Oldest first. The last 10,000 are kept. */
  readonly received: readonly Required<TwaiFrame>[];
  /** Queues a frame, which goes out as the chip runs. */
  send(frame: TwaiFrame): void;
}

export interface TwaiFrame {
  readonly identifier: number;
  /** By default, true for an identifier above 0x7ff. */
  readonly extended?: boolean;
  readonly data?: readonly number[];
  readonly remote?: boolean;
  /** How many bytes a remote frame asks for. Any other has the length of its data. */
  readonly length?: number;
}

export interface Finding {
  /** Stable, such as `not-modelled`. */
  readonly id: string;
  /** One line, with the cause, the likely fix and the place in the sources. */
  readonly message: string;
  readonly pc: number;
  readonly seconds: number;
}

/** A moment of one chip. It lives in memory only. */
export interface Snapshot {
  readonly seconds: number;
}

/** A file, a name or a value cannot be used. */
export declare class InputError extends Error {}

/** A wait has run out. The message shows the end of the console, and the findings. */
export declare class TimeoutError extends Error {}
