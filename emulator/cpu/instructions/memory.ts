import type { Size } from '../../memory/host-memory';
import { SR } from '../special-registers';
import { signExtend } from './datapath';
import { compute, type Instruction } from './instruction';
import { AS, AT, LITERAL, literalAddress, NARROW_OFFSET, scaledOffset, SPILL_OFFSET } from './operands';

function load(name: string, opcode: number, size: Size, offsetOperand = scaledOffset(size)): Instruction {
  return compute(
    name,
    opcode,
    [AT, AS, offsetOperand],
    (x, t, s, offset) => x.set(t, x.load(x.add(x.get(s), offset), size)),
    { transfer: { direction: 'load', size } },
  );
}

function store(name: string, opcode: number, size: Size, offsetOperand = scaledOffset(size)): Instruction {
  return compute(
    name,
    opcode,
    [AT, AS, offsetOperand],
    (x, t, s, offset) => x.store(x.add(x.get(s), offset), size, x.get(t)),
    { transfer: { direction: 'store', size } },
  );
}

export const LOADS_AND_STORES: readonly Instruction[] = [
  load('l8ui', 0x0002, 1),
  load('l16ui', 0x1002, 2),
  load('l32i', 0x2002, 4),
  load('l32ai', 0xb002, 4),
  load('l32i.n', 0x0008, 4, NARROW_OFFSET),
  load('l32e', 0x090000, 4, SPILL_OFFSET),
  compute(
    'l16si',
    0x9002,
    [AT, AS, scaledOffset(2)],
    (x, t, s, offset) => x.set(t, signExtend(x, x.load(x.add(x.get(s), offset), 2), 16)),
    { transfer: { direction: 'load', size: 2 } },
  ),
  compute('l32r', 0x0001, [AT, LITERAL], (x, t, offset) => x.set(t, x.loadLiteral(literalAddress(x.pc, offset)))),

  store('s8i', 0x4002, 1),
  store('s16i', 0x5002, 2),
  store('s32i', 0x6002, 4),
  store('s32ri', 0xf002, 4),
  store('s32i.n', 0x0009, 4, NARROW_OFFSET),
  store('s32nb', 0x590000, 4, NARROW_OFFSET),
  store('s32e', 0x490000, 4, SPILL_OFFSET),

  compute('lddr32.p', 0x70e0, [AS], (x, s) => {
    x.setSpecial(SR.DDR, x.load(x.add(x.get(s), 4), 4));
    x.set(s, x.add(x.get(s), 4));
  }),
  compute('sddr32.p', 0x70f0, [AS], (x, s) => {
    x.store(x.add(x.get(s), 4), 4, x.special(SR.DDR));
    x.set(s, x.add(x.get(s), 4));
  }),
];
