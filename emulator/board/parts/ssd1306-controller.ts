import type { Simulation } from '../../core/simulation';
import { clone, overwrite } from '../../core/state';

const DISPLAY_WIDTH = 128;
const [ROWS, PAGES] = [64, 8];
const [HORIZONTAL, VERTICAL, PAGE] = [0, 1, 2];

/** How many bytes follow each command that takes any. */
const ARGUMENT_COUNTS: Readonly<Record<number, number | undefined>> = {
  ...Object.fromEntries(
    [0x20, 0x23, 0x81, 0x8d, 0xa8, 0xad, 0xd3, 0xd5, 0xd6, 0xd9, 0xda, 0xdb].map((code) => [code, 1]),
  ),
  ...{ 0x21: 2, 0x22: 2, 0xa3: 2, 0x26: 6, 0x27: 6, 0x29: 5, 0x2a: 5 },
};

const AT_RESET = {
  /** A command that still lacks arguments. */
  command: [] as number[],
  addressing: PAGE,
  column: 0,
  page: 0,
  columns: [0, DISPLAY_WIDTH - 1],
  pages: [0, PAGES - 1],
  startLine: 0,
  offset: 0,
  multiplex: ROWS,
  contrast: 0x7f,
  isOn: false,
  isPumpOn: false,
  isInverted: false,
  isAllLit: false,
  remapsColumns: false,
  scansUpwards: false,
};

/** The commands and the memory of an SSD1306, whichever bus brings the bytes. */
export class Ssd1306Controller {
  private readonly state;
  private readonly ram: Uint8Array;

  constructor(
    private readonly sim: Simulation,
    readonly height: number,
  ) {
    this.state = sim.keep(clone(AT_RESET));
    this.ram = sim.keep({ bytes: new Uint8Array(DISPLAY_WIDTH * PAGES) }).bytes;
  }

  /** Modules make the panel's voltage with the charge pump, so without it they stay dark. */
  get power(): 'on' | 'off' | 'no-pump' {
    return !this.state.isOn ? 'off' : this.state.isPumpOn ? 'on' : 'no-pump';
  }

  /** From 0 to 255. */
  get contrast(): number {
    return this.state.contrast;
  }

  /** Rows from the top, with `#` for a lit pixel and `.` for a dark one. */
  get picture(): string[] {
    const row = (y: number): string =>
      Array.from({ length: DISPLAY_WIDTH }, (_, x) => (this.isLit(x, y) ? '#' : '.')).join('');
    return Array.from({ length: this.height }, (_, y) => row(y));
  }

  /** From the top left of a module, whose glass is mounted so that commands 0xA1 and 0xC8 give an upright picture. */
  private isLit(x: number, y: number): boolean {
    const { multiplex, scansUpwards, startLine, offset, isAllLit, isInverted } = this.state;
    const common = this.height - 1 - y;
    if (this.power !== 'on' || common >= multiplex) return false;
    const row = ((scansUpwards ? multiplex - 1 - common : common) + startLine + offset) % ROWS;
    const isSet = (this.ram[(row >> 3) * DISPLAY_WIDTH + DISPLAY_WIDTH - 1 - x] >> (row & 7)) & 1;
    return isAllLit || (isSet === 1) !== isInverted;
  }

  /** The memory keeps its contents. */
  reset(): void {
    overwrite(this.state, AT_RESET);
  }

  writeData(byte: number): void {
    const { state } = this;
    const { columns, pages, addressing } = state;
    // The remap acts as data is written, so it leaves what is already shown as it is.
    this.ram[state.page * DISPLAY_WIDTH + (state.remapsColumns ? DISPLAY_WIDTH - 1 - state.column : state.column)] =
      byte;
    const wrapsColumn = (): boolean => {
      const wraps = state.column === columns[1];
      state.column = wraps ? columns[0] : (state.column + 1) % DISPLAY_WIDTH;
      return wraps;
    };
    const wrapsPage = (): boolean => {
      const wraps = state.page === pages[1];
      state.page = wraps ? pages[0] : (state.page + 1) % PAGES;
      return wraps;
    };
    const [inner, outer] = addressing === VERTICAL ? [wrapsPage, wrapsColumn] : [wrapsColumn, wrapsPage];
    if (inner() && (addressing === HORIZONTAL || addressing === VERTICAL)) outer();
  }

  writeCommand(byte: number): void {
    const { command } = this.state;
    command.push(byte);
    if (command.length > (ARGUMENT_COUNTS[command[0]] ?? 0)) this.obey(command.splice(0));
  }

  private obey([code, first, second]: readonly number[]): void {
    const { state } = this;
    const isOdd = (code & 1) === 1;
    if (code < 0x10) state.column = (state.column & 0x70) | code;
    else if (code < 0x20) state.column = (state.column & 0x0f) | ((code & 7) << 4);
    else if (code === 0x20) state.addressing = first & 3;
    else if (code === 0x21) [state.column] = state.columns = [first % DISPLAY_WIDTH, second % DISPLAY_WIDTH];
    else if (code === 0x22) [state.page] = state.pages = [first % PAGES, second % PAGES];
    else if (code === 0x2f) this.sim.findings.reportNotModelled("The SSD1306's scrolling", 'the picture stands still');
    else if (code >> 6 === 1) state.startLine = code % ROWS;
    else if (code === 0x81) state.contrast = first;
    else if (code === 0x8d) state.isPumpOn = (first & 4) !== 0;
    else if (code === 0xa0 || code === 0xa1) state.remapsColumns = isOdd;
    else if (code === 0xa4 || code === 0xa5) state.isAllLit = isOdd;
    else if (code === 0xa6 || code === 0xa7) state.isInverted = isOdd;
    else if (code === 0xa8) state.multiplex = (first % ROWS) + 1;
    else if (code === 0xae || code === 0xaf) state.isOn = isOdd;
    else if (code >> 3 === 0xb0 >> 3) state.page = code % PAGES;
    else if (code >> 4 === 0xc) state.scansUpwards = (code & 8) !== 0;
    else if (code === 0xd3) state.offset = first % ROWS;
  }
}
