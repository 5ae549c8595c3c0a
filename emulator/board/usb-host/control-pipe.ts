import type { Simulation } from '../../core/simulation';
import type { DevicePort, Handshake, Token } from './device-port';

export interface Request {
  /** bmRequestType. */
  readonly type: number;
  readonly code: number;
  readonly value: number;
  readonly index: number;
  /** How many bytes to ask for. */
  readonly length?: number;
  /** Or what to send. */
  readonly data?: readonly number[];
}

/** The size that every device's first packet has at least. */
const SMALLEST_PACKET = 8;

const littleEndian16 = (value: number): number[] => [value & 0xff, value >> 8];

/** Carries out control transfers on endpoint 0, a transaction at a time. */
export class ControlPipe {
  /** How to reach the device. */
  readonly target;
  private readonly state;

  constructor(
    sim: Simulation,
    private readonly device: DevicePort,
  ) {
    this.target = sim.keep({ address: 0, packetSize: SMALLEST_PACKET });
    this.state = sim.keep({
      request: { type: 0, code: 0, value: 0, index: 0 } as Request,
      stage: 'setup' as 'setup' | 'data' | 'status',
      /** What has been received or sent. */
      moved: [] as number[],
    });
  }

  /** What the next transaction would get. */
  get handshake(): Handshake {
    return this.device.handshake(this.token, this.target.address, 0);
  }

  forgetDevice(): void {
    Object.assign(this.target, { address: 0, packetSize: SMALLEST_PACKET });
  }

  begin(request: Request): void {
    Object.assign(this.state, { request, stage: 'setup', moved: [] });
  }

  /** Makes the next transaction. After the last, it returns the data of the transfer. */
  transact(): readonly number[] | undefined {
    const { state, device } = this;
    const { type, code, value, index, data = [], length = data.length } = state.request;
    const { packetSize } = this.target;
    if (state.stage === 'setup') {
      device.setup([type, code, ...[value, index, length].flatMap(littleEndian16)]);
      state.stage = length > 0 ? 'data' : 'status';
      return undefined;
    }
    const isStatus = state.stage === 'status';
    let packet: readonly number[] = isStatus ? [] : data.slice(state.moved.length, state.moved.length + packetSize);
    if (this.token === 'in') packet = device.in(0);
    else device.out(0, packet);
    if (isStatus) return state.moved;
    state.moved.push(...packet);
    if (packet.length < packetSize || state.moved.length >= length) state.stage = 'status';
    return undefined;
  }

  get token(): Token {
    const { stage, request } = this.state;
    if (stage === 'setup') return 'setup';
    return (stage === 'data') === (request.length !== undefined) ? 'in' : 'out';
  }
}
