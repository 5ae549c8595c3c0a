import { SPI_REGISTERS } from '../../chip/registers/spi';
import { linesOf, MISO, MOSI, type Lanes } from './lines';
import type { SpiRegisters } from './ports';

export const STATES = SPI_REGISTERS.FSM.fields.ST.values;

/** One part of a master's transaction. */
export interface Phase {
  readonly state: number;
  readonly cycles: number;
  readonly send?: readonly number[];
  readonly receive?: readonly number[];
  /** The bytes of a command or an address. */
  readonly header?: readonly number[];
  readonly restsClock?: boolean;
}

/** The transaction that the registers describe. */
export function phasesOf({ USER, USER1, USER2, CTRL, ADDR, MOSI_DLEN, MISO_DLEN }: SpiRegisters): Phase[] {
  const lanes = (dual: number, quad: number, octal: number): Lanes =>
    octal || USER.OPI_MODE ? 8 : quad || USER.QPI_MODE ? 4 : dual ? 2 : 1;
  const phases: Phase[] = [];
  const write = (state: number, lastBit: number, count: Lanes, header?: number[]): void =>
    void phases.push({ state, cycles: Math.floor(lastBit / count) + 1, send: linesOf(count, MOSI), header });

  if (USER.USR_COMMAND) {
    const { USR_COMMAND_VALUE: command, USR_COMMAND_BITLEN } = USER2;
    const count = lanes(CTRL.FCMD_DUAL, CTRL.FCMD_QUAD, CTRL.FCMD_OCT);
    write(STATES.COMMAND, USR_COMMAND_BITLEN, count, [command, command >> 8]);
  }
  if (USER.USR_ADDR) {
    const bytes = [24, 16, 8, 0].map((shift) => ADDR.USR_ADDR_VALUE >>> shift);
    write(STATES.ADDRESS, USER1.USR_ADDR_BITLEN, lanes(CTRL.FADDR_DUAL, CTRL.FADDR_QUAD, CTRL.FADDR_OCT), bytes);
  }
  if (USER.USR_DUMMY)
    phases.push({ state: STATES.DUMMY, cycles: USER1.USR_DUMMY_CYCLELEN + 1, restsClock: USER.USR_DUMMY_IDLE === 1 });

  const input = USER.SIO ? MOSI : MISO;
  if (USER.DOUTDIN && USER.USR_MOSI && USER.USR_MISO) {
    phases.push({ state: STATES.WRITE, cycles: MOSI_DLEN.USR_MOSI_DBITLEN + 1, send: [MOSI], receive: [input] });
    return phases;
  }
  if (USER.USR_MOSI)
    write(STATES.WRITE, MOSI_DLEN.USR_MOSI_DBITLEN, lanes(USER.FWRITE_DUAL, USER.FWRITE_QUAD, USER.FWRITE_OCT));
  if (USER.USR_MISO) {
    const count = lanes(CTRL.FREAD_DUAL, CTRL.FREAD_QUAD, CTRL.FREAD_OCT);
    const cycles = Math.floor(MISO_DLEN.USR_MISO_DBITLEN / count) + 1;
    phases.push({ state: STATES.READ, cycles, receive: linesOf(count, input) });
  }
  return phases;
}
