import type { Board } from '../../emulator/board/board';
import { Button } from '../../emulator/board/parts/button';
import type { Part } from '../../emulator/board/parts/create-part';
import { Encoder } from '../../emulator/board/parts/encoder';
import { Led } from '../../emulator/board/parts/led';
import { Potentiometer } from '../../emulator/board/parts/potentiometer';
import { Ssd1306 } from '../../emulator/board/parts/ssd1306';
import { TwaiPeer } from '../../emulator/board/parts/twai-peer';
import { Ws2812Strip } from '../../emulator/board/parts/ws2812';
import { terminalsOf } from '../../emulator/config/part-fields';
import { describeFrame } from '../../emulator/peripherals/twai/frame';
import type { PartView } from '../protocol-views';

const MAX_SHOWN_LEDS = 256;

const padsOf = ({ settings }: Part): number[] => terminalsOf(settings).map(({ pad }) => pad);

function viewPart(part: Part, board: Board): PartView | undefined {
  const wired = { id: part.settings.id, pads: padsOf(part) };
  if (part instanceof Button) {
    const { id, pin, activeLevel = 0 } = part.settings;
    // An input needs an id to name a button. Without one, a page drives the pad instead.
    const isPressed = id === undefined ? board.appliedLevel(pin) === activeLevel : part.isPressed;
    return { type: 'button', ...wired, activeLevel, isPressed };
  }
  if (part instanceof Led)
    return { type: 'led', ...wired, color: part.settings.color ?? 'red', brightness: part.brightness };
  if (part instanceof Ws2812Strip) {
    const { colors } = part;
    return { type: 'ws2812', ...wired, count: colors.length, colors: colors.slice(0, MAX_SHOWN_LEDS) };
  }
  if (part instanceof Potentiometer) return { type: 'potentiometer', ...wired, percent: part.percent };
  if (part instanceof Ssd1306) {
    const { power, contrast, picture } = part.display;
    return { type: 'display', ...wired, power, contrast, rows: picture };
  }
  if (part instanceof TwaiPeer) {
    const { lastReceived, ...counts } = part.traffic;
    return { type: 'twai-peer', ...wired, ...counts, lastReceived: lastReceived && describeFrame(lastReceived) };
  }
  return part instanceof Encoder ? { type: 'encoder', ...wired, position: part.position } : undefined;
}

/** The parts that there is something to see of, or to operate. */
export const viewParts = (board: Board): PartView[] => board.parts.flatMap((part) => viewPart(part, board) ?? []);

/** The part that is wired to a pad. */
export const partAt = (board: Board, pad: number): Part | undefined =>
  board.parts.find((part) => padsOf(part).includes(pad));
