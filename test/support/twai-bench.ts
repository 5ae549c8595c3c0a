import { TwaiPeer } from '../../emulator/board/parts/twai-peer';
import type { PartSettings } from '../../emulator/config/parts';
import { describeFrame, type Frame } from '../../emulator/peripherals/twai/frame';
import { BusBench } from './bus-bench';

export const TWAI = 0x3f42b000;
export const PEER: PartSettings = { type: 'twai-peer', id: 'bus', tx: 5, rx: 4 };

/** The controller at 500 kbit/s on GPIO5 and GPIO4, with every interrupt enabled. */
export class TwaiBench extends BusBench {
  /** What the peer has received. */
  readonly heard: string[] = [];

  constructor({ parts = [PEER], mode = 0, code = 0, mask = -1 } = {}) {
    super(parts);
    this.setBits(0x3f4c0040, 1 << 19);
    this.route(123, 5);
    this.routeIn(123, 4);
    this.write(TWAI + 0x18, (2 << 14) | 3);
    this.write(TWAI + 0x1c, (3 << 4) | 14);
    this.write(TWAI + 0x10, 0xef);
    [code, mask].forEach((word, n) =>
      [24, 16, 8, 0].forEach((shift, byte) => this.write(TWAI + 0x40 + 16 * n + 4 * byte, (word >>> shift) & 0xff)),
    );
    this.write(TWAI, mode);
    for (const part of this.machine.board.parts)
      if (part instanceof TwaiPeer) part.onFrame((frame) => this.heard.push(describeFrame(frame)));
    this.advance(30);
  }

  send(buffer: number[], command = 1) {
    buffer.forEach((byte, index) => this.write(TWAI + 0x40 + 4 * index, byte));
    this.write(TWAI + 0x04, command);
  }

  peerSends(identifier: number, data: number[] = [], more: Partial<Frame> = {}) {
    const frame = { identifier, isExtended: identifier > 0x7ff, isRemote: false, dlc: data.length, data, ...more };
    this.machine.input({ kind: 'twai-frame', id: 'bus', frame });
  }

  /** Reads the first bytes of the waiting frame, and releases it. */
  take(length: number) {
    const bytes = Array.from({ length }, (_, index) => this.read(TWAI + 0x40 + 4 * index));
    this.write(TWAI + 0x04, 1 << 2);
    return bytes;
  }

  /** The transmit and the receive error counter. */
  get errors() {
    return [this.read(TWAI + 0x3c), this.read(TWAI + 0x38)];
  }
}
