import * as z from 'zod';
import { Button } from '../emulator/board/parts/button';
import type { Part } from '../emulator/board/parts/create-part';
import { Encoder } from '../emulator/board/parts/encoder';
import { Led } from '../emulator/board/parts/led';
import { Potentiometer } from '../emulator/board/parts/potentiometer';
import { Ssd1306 } from '../emulator/board/parts/ssd1306';
import { TwaiPeer } from '../emulator/board/parts/twai-peer';
import { Ws2812Strip } from '../emulator/board/parts/ws2812';
import { quote } from '../emulator/config/diagnostics';
import { INPUT_RANGES } from '../emulator/config/input-ranges';
import { checkFrame, frameFields, frameOf } from '../emulator/config/scenario-frames';
import { offer } from '../emulator/config/validate';
import { InputError } from '../emulator/core/errors';
import { fromSeconds } from '../emulator/core/time';
import type { Machine } from '../emulator/machine';
import type { Frame } from '../emulator/peripherals/twai/frame';
import type * as Api from './api';
import { between, checked, period, wholeBetween } from './arguments';

const DEFAULT_STEP_SECONDS = 0.02;
const MAX_STEPS = 1e6;
const KEPT_FRAMES = 10_000;

const twaiFrame = z.strictObject(frameFields).superRefine(checkFrame);

/** So that a received frame can be sent again, what only repeats its other keys is let through. */
function withoutRepeats(frame: Api.TwaiFrame | undefined): Api.TwaiFrame | undefined {
  if (frame?.remote && frame.data?.length === 0) return { ...frame, data: undefined };
  return frame?.data && !frame.remote && frame.length === frame.data.length ? { ...frame, length: undefined } : frame;
}

function receivedFrame({ identifier, isExtended, isRemote, dlc, data }: Frame): Required<Api.TwaiFrame> {
  return { identifier, extended: isExtended, remote: isRemote, length: isRemote ? dlc : data.length, data: [...data] };
}

/** The frames that each peer has received. */
export type Mailboxes = ReadonlyMap<TwaiPeer, readonly Frame[]>;

/** Handles on the parts of a board. They stay good through a restore. */
export class Parts {
  private readonly mailboxes = new Map<TwaiPeer, Frame[]>();

  constructor(private readonly machine: Machine) {
    for (const peer of machine.board.parts.filter((part) => part instanceof TwaiPeer)) {
      const frames: Frame[] = [];
      this.mailboxes.set(peer, frames);
      peer.onFrame((frame) => frames.push(frame) > KEPT_FRAMES && frames.shift());
    }
  }

  button(id: string): Api.Button {
    this.find(Button, 'button', id);
    const move = (pressed: boolean) => () => this.machine.input({ kind: 'button', id, pressed });
    return { press: move(true), release: move(false) };
  }

  led(id: string): Api.Led {
    const led = this.find(Led, 'led', id);
    return {
      get isOn() {
        return led.brightness > 0;
      },
      get brightness() {
        return led.brightness;
      },
    };
  }

  encoder(id: string): Api.Encoder {
    this.find(Encoder, 'encoder', id);
    return {
      turn: (steps, secondsPerStep = DEFAULT_STEP_SECONDS) =>
        this.machine.input({
          kind: 'encoder',
          id,
          steps: checked('steps', wholeBetween(-MAX_STEPS, MAX_STEPS), steps),
          stepTime: fromSeconds(checked('secondsPerStep', period, secondsPerStep)),
        }),
    };
  }

  potentiometer(id: string): Api.Potentiometer {
    this.find(Potentiometer, 'potentiometer', id);
    const percent = between(INPUT_RANGES.percent);
    return {
      turnTo: (given) => this.machine.input({ kind: 'potentiometer', id, percent: checked('percent', percent, given) }),
    };
  }

  ws2812(id: string): Api.Ws2812 {
    const strip = this.find(Ws2812Strip, 'ws2812', id);
    return {
      get colors() {
        return strip.colors;
      },
    };
  }

  ssd1306(id: string): Api.Ssd1306 {
    const { display } = this.find(Ssd1306, 'ssd1306', id);
    return {
      get rows() {
        return display.picture;
      },
    };
  }

  twaiPeer(id: string): Api.TwaiPeer {
    const frames = this.mailboxes.get(this.find(TwaiPeer, 'twai-peer', id)) ?? [];
    return {
      get received() {
        return frames.map(receivedFrame);
      },
      send: (given) => {
        const frame = frameOf(checked('frame', twaiFrame, withoutRepeats(given)));
        this.machine.input({ kind: 'twai-frame', id, frame });
      },
    };
  }

  save(): Mailboxes {
    return new Map(Array.from(this.mailboxes, ([peer, frames]) => [peer, [...frames]]));
  }

  restore(saved: Mailboxes): void {
    for (const [peer, frames] of this.mailboxes) frames.splice(0, frames.length, ...(saved.get(peer) ?? []));
  }

  private find<P extends Part>(kind: abstract new (...parameters: never[]) => P, type: string, id: string): P {
    const named = this.machine.board.parts.filter(
      (part): part is P => part instanceof kind && part.settings.id !== undefined,
    );
    const part = named.find(({ settings }) => settings.id === id);
    if (part) return part;
    const ids = named.map(({ settings }) => settings.id);
    const advice =
      ids.length > 0 ? offer(id, ids).message : 'Add it to "parts" in esp32s2.json, and give that file as "config".';
    throw new InputError(`The board has no ${type} with the id ${quote(id)}. ${advice}`);
  }
}
