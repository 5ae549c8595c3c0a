import { Cause } from '../exceptions';
import { PS, PS_CALLINC_SHIFT, SR } from '../special-registers';
import { enterFrame, entryOverflows, leaveFrame, returnUnderflows } from '../windows';
import type { Datapath, Input } from './datapath';
import { compute, control, type Instruction, type Traits } from './instruction';
import * as O from './operands';
import { AS, AT } from './operands';

const BRANCH: Traits = { flow: 'branch' };
const RETURN: Traits = { flow: 'return', ignoredBits: AS.bits };
const PAIR = [AS, AT, O.TARGET_8];
const CONSTANT = [AS, O.BRANCH_CONSTANT, O.TARGET_8];
const UNSIGNED_CONSTANT = [AS, O.BRANCH_CONSTANT_UNSIGNED, O.TARGET_8];
const BIT = [AS, O.BIT_NUMBER, O.TARGET_8];
const ZERO = [AS, O.TARGET_12];

const BRANCHES = [
  compute('beq', 0x1007, PAIR, (x, s, t, to) => x.branchIf(x.eq(x.get(s), x.get(t)), x.pc + to)),
  compute('bne', 0x9007, PAIR, (x, s, t, to) => x.branchIf(x.ne(x.get(s), x.get(t)), x.pc + to)),
  compute('blt', 0x2007, PAIR, (x, s, t, to) => x.branchIf(x.ltSigned(x.get(s), x.get(t)), x.pc + to)),
  compute('bge', 0xa007, PAIR, (x, s, t, to) => x.branchIf(x.geSigned(x.get(s), x.get(t)), x.pc + to)),
  compute('bltu', 0x3007, PAIR, (x, s, t, to) => x.branchIf(x.ltUnsigned(x.get(s), x.get(t)), x.pc + to)),
  compute('bgeu', 0xb007, PAIR, (x, s, t, to) => x.branchIf(x.geUnsigned(x.get(s), x.get(t)), x.pc + to)),
  compute('bany', 0x8007, PAIR, (x, s, t, to) => x.branchIf(x.and(x.get(s), x.get(t)), x.pc + to)),
  compute('bnone', 0x0007, PAIR, (x, s, t, to) => x.branchIf(x.eq(x.and(x.get(s), x.get(t)), 0), x.pc + to)),
  compute('ball', 0x4007, PAIR, (x, s, t, to) => x.branchIf(x.eq(x.and(x.get(s), x.get(t)), x.get(t)), x.pc + to)),
  compute('bnall', 0xc007, PAIR, (x, s, t, to) => x.branchIf(x.ne(x.and(x.get(s), x.get(t)), x.get(t)), x.pc + to)),
  compute('bbs', 0xd007, PAIR, (x, s, t, to) => x.branchIf(x.and(x.get(s), x.shl(1, x.get(t))), x.pc + to)),
  compute('bbc', 0x5007, PAIR, (x, s, t, to) => x.branchIf(x.eq(x.and(x.get(s), x.shl(1, x.get(t))), 0), x.pc + to)),
  compute('bbsi', 0xe007, BIT, (x, s, bit, to) => x.branchIf(x.and(x.get(s), 1 << bit), x.pc + to)),
  compute('bbci', 0x6007, BIT, (x, s, bit, to) => x.branchIf(x.eq(x.and(x.get(s), 1 << bit), 0), x.pc + to)),
  compute('beqi', 0x26, CONSTANT, (x, s, value, to) => x.branchIf(x.eq(x.get(s), value), x.pc + to)),
  compute('bnei', 0x66, CONSTANT, (x, s, value, to) => x.branchIf(x.ne(x.get(s), value), x.pc + to)),
  compute('blti', 0xa6, CONSTANT, (x, s, value, to) => x.branchIf(x.ltSigned(x.get(s), value), x.pc + to)),
  compute('bgei', 0xe6, CONSTANT, (x, s, value, to) => x.branchIf(x.geSigned(x.get(s), value), x.pc + to)),
  compute('bltui', 0xb6, UNSIGNED_CONSTANT, (x, s, value, to) => x.branchIf(x.ltUnsigned(x.get(s), value), x.pc + to)),
  compute('bgeui', 0xf6, UNSIGNED_CONSTANT, (x, s, value, to) => x.branchIf(x.geUnsigned(x.get(s), value), x.pc + to)),
  compute('beqz', 0x16, ZERO, (x, s, to) => x.branchIf(x.eq(x.get(s), 0), x.pc + to)),
  compute('bnez', 0x56, ZERO, (x, s, to) => x.branchIf(x.get(s), x.pc + to)),
  compute('bltz', 0x96, ZERO, (x, s, to) => x.branchIf(x.ltSigned(x.get(s), 0), x.pc + to)),
  compute('bgez', 0xd6, ZERO, (x, s, to) => x.branchIf(x.geSigned(x.get(s), 0), x.pc + to)),
  compute('beqz.n', 0x8c, [AS, O.TARGET_6], (x, s, to) => x.branchIf(x.eq(x.get(s), 0), x.pc + to)),
  compute('bnez.n', 0xcc, [AS, O.TARGET_6], (x, s, to) => x.branchIf(x.get(s), x.pc + to)),
].map((instruction) => ({ ...instruction, ...BRANCH }));

/** A windowed call keeps its size in PS and in the top two bits of the return address. */
function call<V>(x: Datapath<V>, size: number, target: Input<V>): void {
  const next = x.pc + 3;
  if (size > 0) x.setSpecial(SR.PS, x.or(x.and(x.special(SR.PS), ~PS.CALLINC), size << PS_CALLINC_SHIFT));
  x.set(size * 4, size > 0 ? (size << 30) | (next & 0x3fff_ffff) : next);
  x.jump(target);
}

const CALLS = [0, 1, 2, 3].flatMap((size) => {
  const traits: Traits = { flow: 'call', implicitRegister: size * 4 };
  const name = size * 4;
  return [
    compute(
      `call${name}`,
      0x05 | (size << 4),
      [O.CALL_TARGET],
      (x, to) => call(x, size, O.callAddress(x.pc, to)),
      traits,
    ),
    compute(`callx${name}`, 0xc0 | (size << 4), [AS], (x, s) => call(x, size, x.hold(x.get(s))), traits),
  ];
});

const JUMPS = [
  compute('j', 0x06, [O.TARGET_18], (x, to) => x.jump(x.pc + to), { flow: 'jump' }),
  compute('jx', 0xa0, [AS], (x, s) => x.jump(x.get(s)), { flow: 'jump' }),
  compute('ret', 0x80, [], (x) => x.jump(x.get(0)), RETURN),
  compute('ret.n', 0xf00d, [], (x) => x.jump(x.get(0)), RETURN),
];

const WINDOWED_RETURN: Traits = { ...RETURN, windowCheck: returnUnderflows };

const WINDOWS = [
  control('entry', 0x36, [AS, O.FRAME_SIZE], (core, s, size) => enterFrame(core.registers, s, size), {
    windowCheck: entryOverflows,
  }),
  control('retw', 0x90, [], (core) => leaveFrame(core.registers), WINDOWED_RETURN),
  control('retw.n', 0xf01d, [], (core) => leaveFrame(core.registers), WINDOWED_RETURN),
  compute(
    'rotw',
    0x408000,
    [O.SIGNED_4],
    (x, distance) => x.setSpecial(SR.WINDOWBASE, x.and(x.add(x.special(SR.WINDOWBASE), distance), 15)),
    { changesWindowRules: true },
  ),
  compute('movsp', 0x1000, [AT, AS], (x, t, s) => {
    // The caller's registers must be live, or the handler has to move their save area along with the stack.
    const starts = x.mul(x.special(SR.WINDOWSTART), 0x1_0001);
    const callers = x.and(x.shrUnsigned(starts, x.add(x.special(SR.WINDOWBASE), 13)), 7);
    x.trapIf(x.eq(callers, 0), Cause.Alloca);
    x.set(t, x.get(s));
  }),
];

export const FLOW: readonly Instruction[] = [...BRANCHES, ...CALLS, ...JUMPS, ...WINDOWS];
