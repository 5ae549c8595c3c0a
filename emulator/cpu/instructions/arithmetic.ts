import { Cause } from '../exceptions';
import { SR } from '../special-registers';
import { signExtend, type Datapath } from './datapath';
import { compute, type Instruction } from './instruction';
import * as O from './operands';
import { AR, AS, AT } from './operands';

const RST = [AR, AS, AT];

function divisor<V>(x: Datapath<V>, register: number): V {
  x.trapIf(x.eq(x.get(register), 0), Cause.IntegerDivideByZero);
  return x.get(register);
}

const MOVES = [
  compute('movi', 0xa002, [AT, O.SIGNED_12], (x, t, value) => x.set(t, value)),
  compute('movi.n', 0x000c, [AS, O.NARROW_CONSTANT], (x, s, value) => x.set(s, value)),
  compute('mov.n', 0x000d, [AT, AS], (x, t, s) => x.set(t, x.get(s))),
  compute('moveqz', 0x830000, RST, (x, r, s, t) => x.set(r, x.select(x.get(t), x.get(r), x.get(s)))),
  compute('movnez', 0x930000, RST, (x, r, s, t) => x.set(r, x.select(x.get(t), x.get(s), x.get(r)))),
  compute('movltz', 0xa30000, RST, (x, r, s, t) => x.set(r, x.select(x.ltSigned(x.get(t), 0), x.get(s), x.get(r)))),
  compute('movgez', 0xb30000, RST, (x, r, s, t) => x.set(r, x.select(x.geSigned(x.get(t), 0), x.get(s), x.get(r)))),
];

const SUMS = [
  compute('add', 0x800000, RST, (x, r, s, t) => x.set(r, x.add(x.get(s), x.get(t)))),
  compute('add.n', 0x000a, RST, (x, r, s, t) => x.set(r, x.add(x.get(s), x.get(t)))),
  compute('sub', 0xc00000, RST, (x, r, s, t) => x.set(r, x.sub(x.get(s), x.get(t)))),
  compute('addi', 0xc002, [AT, AS, O.SIGNED_8], (x, t, s, value) => x.set(t, x.add(x.get(s), value))),
  compute('addmi', 0xd002, [AT, AS, O.SIGNED_8_BY_256], (x, t, s, value) => x.set(t, x.add(x.get(s), value))),
  compute('addi.n', 0x000b, [AR, AS, O.NARROW_ADDEND], (x, r, s, value) => x.set(r, x.add(x.get(s), value))),
  ...[1, 2, 3].flatMap((shift) => [
    compute(`addx${1 << shift}`, 0x800000 + (shift << 20), RST, (x, r, s, t) =>
      x.set(r, x.add(x.shl(x.get(s), shift), x.get(t))),
    ),
    compute(`subx${1 << shift}`, 0xc00000 + (shift << 20), RST, (x, r, s, t) =>
      x.set(r, x.sub(x.shl(x.get(s), shift), x.get(t))),
    ),
  ]),
  compute('neg', 0x600000, [AR, AT], (x, r, t) => x.set(r, x.sub(0, x.get(t)))),
  compute('abs', 0x600100, [AR, AT], (x, r, t) =>
    x.set(r, x.select(x.ltSigned(x.get(t), 0), x.sub(0, x.get(t)), x.get(t))),
  ),
];

const COMPARISONS = [
  compute('salt', 0x720000, RST, (x, r, s, t) => x.set(r, x.ltSigned(x.get(s), x.get(t)))),
  compute('saltu', 0x620000, RST, (x, r, s, t) => x.set(r, x.ltUnsigned(x.get(s), x.get(t)))),
  compute('min', 0x430000, RST, (x, r, s, t) => x.set(r, x.select(x.ltSigned(x.get(s), x.get(t)), x.get(s), x.get(t)))),
  compute('max', 0x530000, RST, (x, r, s, t) => x.set(r, x.select(x.ltSigned(x.get(s), x.get(t)), x.get(t), x.get(s)))),
  compute('minu', 0x630000, RST, (x, r, s, t) =>
    x.set(r, x.select(x.ltUnsigned(x.get(s), x.get(t)), x.get(s), x.get(t))),
  ),
  compute('maxu', 0x730000, RST, (x, r, s, t) =>
    x.set(r, x.select(x.ltUnsigned(x.get(s), x.get(t)), x.get(t), x.get(s))),
  ),
  compute('clamps', 0x330000, [AR, AS, O.SIGN_BIT], (x, r, s, bit) => {
    const limit = x.xor(x.shrSigned(x.get(s), 31), (1 << bit) - 1);
    x.set(r, x.select(x.eq(signExtend(x, x.get(s), bit + 1), x.get(s)), x.get(s), limit));
  }),
];

const PRODUCTS = [
  compute('mull', 0x820000, RST, (x, r, s, t) => x.set(r, x.mul(x.get(s), x.get(t)))),
  compute('muluh', 0xa20000, RST, (x, r, s, t) => x.set(r, x.mulHighUnsigned(x.get(s), x.get(t)))),
  compute('mulsh', 0xb20000, RST, (x, r, s, t) => x.set(r, x.mulHighSigned(x.get(s), x.get(t)))),
  compute('mul16u', 0xc10000, RST, (x, r, s, t) => x.set(r, x.mul(x.and(x.get(s), 0xffff), x.and(x.get(t), 0xffff)))),
  compute('mul16s', 0xd10000, RST, (x, r, s, t) =>
    x.set(r, x.mul(signExtend(x, x.get(s), 16), signExtend(x, x.get(t), 16))),
  ),
  compute('quou', 0xc20000, RST, (x, r, s, t) => x.set(r, x.divUnsigned(x.get(s), divisor(x, t)))),
  compute('quos', 0xd20000, RST, (x, r, s, t) => x.set(r, x.divSigned(x.get(s), divisor(x, t)))),
  compute('remu', 0xe20000, RST, (x, r, s, t) => x.set(r, x.remUnsigned(x.get(s), divisor(x, t)))),
  compute('rems', 0xf20000, RST, (x, r, s, t) => x.set(r, x.remSigned(x.get(s), divisor(x, t)))),
];

const BITS = [
  compute('and', 0x100000, RST, (x, r, s, t) => x.set(r, x.and(x.get(s), x.get(t)))),
  compute('or', 0x200000, RST, (x, r, s, t) => x.set(r, x.or(x.get(s), x.get(t)))),
  compute('xor', 0x300000, RST, (x, r, s, t) => x.set(r, x.xor(x.get(s), x.get(t)))),
  compute('extui', 0x040000, [AR, AT, O.FIELD_POSITION, O.FIELD_WIDTH], (x, r, t, position, width) =>
    x.set(r, x.and(x.shrUnsigned(x.get(t), position), (1 << width) - 1)),
  ),
  compute('sext', 0x230000, [AR, AS, O.SIGN_BIT], (x, r, s, bit) => x.set(r, signExtend(x, x.get(s), bit + 1))),
  compute('nsau', 0x40f000, [AT, AS], (x, t, s) => x.set(t, x.clz(x.get(s)))),
  compute('nsa', 0x40e000, [AT, AS], (x, t, s) =>
    x.set(t, x.sub(x.clz(x.xor(x.get(s), x.shrSigned(x.get(s), 31))), 1)),
  ),
];

const SHIFTS = [
  compute('slli', 0x010000, [AR, AS, O.SHIFT_LEFT], (x, r, s, count) => x.set(r, x.shl(x.get(s), count))),
  compute('srai', 0x210000, [AR, AT, O.SHIFT_RIGHT], (x, r, t, count) => x.set(r, x.shrSigned(x.get(t), count))),
  compute('srli', 0x410000, [AR, AT, O.IMM_S], (x, r, t, count) => x.set(r, x.shrUnsigned(x.get(t), count))),
  compute('src', 0x810000, RST, (x, r, s, t) => x.set(r, x.funnel(x.get(s), x.get(t), x.special(SR.SAR)))),
  compute('sll', 0xa10000, [AR, AS], (x, r, s) => x.set(r, x.funnel(x.get(s), 0, x.special(SR.SAR)))),
  compute('srl', 0x910000, [AR, AT], (x, r, t) => x.set(r, x.funnel(0, x.get(t), x.special(SR.SAR)))),
  compute('sra', 0xb10000, [AR, AT], (x, r, t) => {
    const count = x.special(SR.SAR);
    x.set(r, x.shrSigned(x.get(t), x.select(x.ltUnsigned(count, 32), count, 31)));
  }),
  compute('ssr', 0x400000, [AS], (x, s) => x.setSpecial(SR.SAR, x.and(x.get(s), 31))),
  compute('ssl', 0x401000, [AS], (x, s) => x.setSpecial(SR.SAR, x.sub(32, x.and(x.get(s), 31)))),
  compute('ssa8l', 0x402000, [AS], (x, s) => x.setSpecial(SR.SAR, x.shl(x.and(x.get(s), 3), 3))),
  compute('ssa8b', 0x403000, [AS], (x, s) => x.setSpecial(SR.SAR, x.sub(32, x.shl(x.and(x.get(s), 3), 3)))),
  compute('ssai', 0x404000, [O.SHIFT_AMOUNT], (x, count) => x.setSpecial(SR.SAR, count)),
];

export const ARITHMETIC: readonly Instruction[] = [...MOVES, ...SUMS, ...COMPARISONS, ...PRODUCTS, ...BITS, ...SHIFTS];
