/** The commands of the half-duplex slave. The high digit of one that moves data gives its lines. */
import type { Store } from './data-path';
import type { Lanes } from './lines';

export const SlaveCommand = {
  WriteBuffer: 0x1,
  ReadBuffer: 0x2,
  WriteDma: 0x3,
  ReadDma: 0x4,
  EndSegments: 0x5,
  EnterQpi: 0x6,
  EndWrite: 0x7,
  EndRead: 0x8,
  Signal9: 0x9,
  SignalA: 0xa,
  LeaveQpi: 0xdd,
} as const;

export interface DataCommand {
  readonly store: Store;
  /** The master writes. */
  readonly isWrite: boolean;
  readonly addressLanes: Lanes;
  readonly dataLanes: Lanes;
  readonly dummyCycles: number;
}

const LANES: Readonly<Record<number, readonly [address: Lanes, data: Lanes] | undefined>> = {
  0x0: [1, 1],
  0x1: [1, 2],
  0x2: [1, 4],
  0x5: [2, 2],
  0xa: [4, 4],
};

/** The command without its lines. Undefined if the slave does not know it. */
export function baseCommand(command: number): number | undefined {
  if (command === SlaveCommand.LeaveQpi) return command;
  const base = command & 0xf;
  return LANES[command >> 4] && base >= SlaveCommand.WriteBuffer && base <= SlaveCommand.SignalA ? base : undefined;
}

/** Undefined for a command that moves no data. */
export function dataCommand(command: number, isQpi: boolean): DataCommand | undefined {
  const base = baseCommand(command);
  if (base === undefined || base > SlaveCommand.ReadDma) return undefined;
  const [addressLanes, dataLanes] = LANES[isQpi ? 0xa : command >> 4]!;
  return {
    store: base <= SlaveCommand.ReadBuffer ? 'buffer' : 'dma',
    isWrite: base === SlaveCommand.WriteBuffer || base === SlaveCommand.WriteDma,
    addressLanes,
    dataLanes,
    dummyCycles: dataLanes === 1 ? 8 : 4,
  };
}
