import type { Board } from '../../emulator/board/board';
import { Button } from '../../emulator/board/parts/button';
import type { Part } from '../../emulator/board/parts/create-part';
import { Encoder } from '../../emulator/board/parts/encoder';
import { Led } from '../../emulator/board/parts/led';
import { Ws2812Strip } from '../../emulator/board/parts/ws2812';
import type { PartView } from '../protocol-views';

const MAX_SHOWN_LEDS = 256;

function viewPart(part: Part, board: Board): PartView | undefined {
  const { id } = part.settings;
  if (part instanceof Button) {
    const { pin: pad, activeLevel = 0 } = part.settings;
    // An input needs an id to name a button. Without one, a page drives the pad instead.
    const isPressed = id === undefined ? board.appliedLevel(pad) === activeLevel : part.isPressed;
    return { type: 'button', id, pad, activeLevel, isPressed };
  }
  if (part instanceof Led)
    return {
      type: 'led',
      id,
      pad: part.settings.pin,
      color: part.settings.color ?? 'red',
      brightness: part.brightness,
    };
  if (part instanceof Ws2812Strip) {
    const { colors } = part;
    return {
      type: 'ws2812',
      id,
      pad: part.settings.pin,
      count: colors.length,
      colors: colors.slice(0, MAX_SHOWN_LEDS),
    };
  }
  return part instanceof Encoder
    ? { type: 'encoder', id, pad: part.settings.pinA, position: part.position }
    : undefined;
}

/** The parts that there is something to see of, or to operate. */
export const viewParts = (board: Board): PartView[] => board.parts.flatMap((part) => viewPart(part, board) ?? []);

/** The part that is wired to a pad. */
export function partAt(board: Board, pad: number): Part | undefined {
  return board.parts.find(({ settings }) => {
    if ('pin' in settings) return settings.pin === pad;
    return ('sda' in settings ? [settings.sda, settings.scl] : [settings.pinA, settings.pinB]).includes(pad);
  });
}
