import { quote } from '../config/diagnostics';
import { frameOf, matchesFrame, type WrittenFrame } from '../config/scenario-frames';
import { describeFrame, describeIdentifier } from '../peripherals/twai/frame';
import type { TwaiPeer } from './parts/twai-peer';

/** Looks for frames in order among those that a peer receives, each from the match of the one before. */
export class FrameWatch {
  private seen = 0;
  private passed = 0;

  constructor(
    private readonly peer: TwaiPeer,
    private readonly expected: readonly WrittenFrame[],
    onMatch: () => void,
  ) {
    peer.onFrame((frame) => {
      const next = expected.at(this.seen);
      if (!next || !matchesFrame(next, frame)) return;
      this.seen++;
      onMatch();
    });
  }

  /** Moves on to the next frame, if the present one has come. */
  pass(): boolean {
    if (this.passed === this.seen) return false;
    this.passed++;
    return true;
  }

  describeMiss(seconds: string): string {
    const written = this.expected[this.passed];
    const isWhole = written.data !== undefined || written.length !== undefined;
    const wanted = (isWhole ? describeFrame : describeIdentifier)(frameOf(written));
    const { lastReceived } = this.peer.traffic;
    const last = lastReceived
      ? `The last that it received is ${describeFrame(lastReceived)}.`
      : `It has received none: check the pins, and that the firmware runs at ${this.peer.bitRate} bit/s.`;
    return `The TWAI peer ${quote(this.peer.settings.id)} has not received the frame ${wanted} by ${seconds} s. ${last}`;
  }
}
