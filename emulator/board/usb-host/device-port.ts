export type Token = 'setup' | 'in' | 'out';

/** `none` is silence: another address, or no such endpoint. */
export type Handshake = 'ack' | 'nak' | 'stall' | 'none';

/**
 * A full-speed device as its host sees it, a packet at a time. The host can ask what a token would get without
 * sending it, and hears of every change, so it never has to poll.
 */
export interface DevicePort {
  /** D+ is pulled up. */
  readonly isAttached: boolean;
  /** It has had a bus reset, and has not left the bus or been reset by its firmware since. */
  readonly isEnabled: boolean;
  /** Firmware listens for bus resets and has dealt with the last one, so the host need not wait for it. */
  readonly awaitsReset: boolean;
  /** Firmware has yet to see the end of the last control transfer. */
  readonly hasControlEvent: boolean;
  onChange(listener: () => void): void;

  beginReset(): void;
  endReset(): void;

  /** No side effects. The three transactions below may follow only an `ack`. */
  handshake(token: Token, address: number, endpoint: number): Handshake;
  setup(packet: readonly number[]): void;
  out(endpoint: number, packet: readonly number[]): void;
  in(endpoint: number): readonly number[];
}
