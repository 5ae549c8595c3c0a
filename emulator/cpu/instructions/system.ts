import type { Core } from '../core';
import { Cause, DEBUG_LEVEL, DebugCause, DebugTrap, NMI_LEVEL, Trap } from '../exceptions';
import { regionStart, type Side } from '../region-protection';
import { PS, PS_OWB_SHIFT, SPECIAL_REGISTERS, SR, type SpecialRegister } from '../special-registers';
import type { Datapath } from './datapath';
import { compute, control, raise, type Instruction, type Traits } from './instruction';
import { AR, AS, AT, GPIO_MASK, IMM_S, IMM_T } from './operands';

export const ILLEGAL = raise('ill', 0, [], Cause.IllegalInstruction);

function breakWith(core: Core, debugCause: number): void {
  if (core.registers.interruptLevel < DEBUG_LEVEL) throw new DebugTrap(debugCause);
}

// Each instruction completes before the next begins, so barriers have nothing to wait for.
const NO_EFFECT = Object.entries({
  nop: 0x20f0,
  'nop.n': 0xf03d,
  isync: 0x2000,
  rsync: 0x2010,
  esync: 0x2020,
  dsync: 0x2030,
  excw: 0x2080,
  memw: 0x20c0,
  extw: 0x20d0,
}).map(([name, opcode]) => compute(name, opcode, [], () => {}));

const RETURN: Traits = { flow: 'return', changesWindowRules: true };

function leaveException<V>(x: Datapath<V>): void {
  const ps = x.hold(x.and(x.special(SR.PS), ~PS.EXCM));
  x.mayUnmaskInterrupts(ps);
  x.setSpecial(SR.PS, ps);
  x.jump(x.special(SR.EPC + 1));
}

function leaveWindowException<V>(x: Datapath<V>, frameIsLive: boolean): void {
  leaveException(x);
  const frame = x.shl(1, x.special(SR.WINDOWBASE));
  const starts = x.special(SR.WINDOWSTART);
  x.setSpecial(SR.WINDOWSTART, frameIsLive ? x.or(starts, frame) : x.and(starts, x.xor(frame, -1)));
  x.setSpecial(SR.WINDOWBASE, x.shrUnsigned(x.and(x.special(SR.PS), PS.OWB), PS_OWB_SHIFT));
}

function returnFromInterrupt({ registers: { sr }, interrupts }: Core, level: number): number {
  if (level < 2 || level > NMI_LEVEL) throw new Trap(Cause.IllegalInstruction);
  sr[SR.PS] = sr[SR.EPS + level];
  interrupts.recheck();
  return sr[SR.EPC + level];
}

function waitForInterrupt({ registers: { sr }, state, counter }: Core, level: number): void {
  sr[SR.PS] = (sr[SR.PS] & ~PS.INTLEVEL) | level;
  state.waitingForInterrupt = true;
  counter.endSlice();
}

const EXCEPTIONS = [
  ILLEGAL,
  raise('ill.n', 0xf06d, [], Cause.IllegalInstruction),
  raise('syscall', 0x5000, [], Cause.Syscall),
  control('break', 0x4000, [IMM_S, IMM_T], (core) => breakWith(core, DebugCause.BREAK)),
  control('break.n', 0xf02d, [IMM_S], (core) => breakWith(core, DebugCause.BREAK_N)),
  // These leave on-chip debug mode, which needs a JTAG probe to enter.
  raise('rfdo', 0xf1e000, [IMM_S], Cause.IllegalInstruction),
  raise('rfdd', 0xf1e010, [], Cause.IllegalInstruction),
  compute('rfe', 0x3000, [], leaveException, RETURN),
  compute('rfde', 0x3200, [], (x) => x.jump(x.special(SR.DEPC)), RETURN),
  compute('rfwo', 0x3400, [], (x) => leaveWindowException(x, false), RETURN),
  compute('rfwu', 0x3500, [], (x) => leaveWindowException(x, true), RETURN),
  control('rfi', 0x3010, [IMM_S], returnFromInterrupt, RETURN),
  control('waiti', 0x7000, [IMM_S], waitForInterrupt),
  compute('rsil', 0x6000, [AT, IMM_S], (x, t, level) => {
    const ps = x.hold(x.or(x.and(x.special(SR.PS), ~PS.INTLEVEL), level));
    x.mayUnmaskInterrupts(ps);
    x.set(t, x.special(SR.PS));
    x.setSpecial(SR.PS, ps);
  }),
];

const RSR = 0x030000;
const WSR = 0x130000;
const XSR = 0x610000;

function specialWrite(register: SpecialRegister, opcode: number): Instruction {
  const { number, mask } = register;
  const exchanges = opcode === XSR;
  const name = `${exchanges ? 'xsr' : 'wsr'}.${register.name.toLowerCase()}`;
  if (register.active) {
    return control(name, opcode | (number << 8), [AT], (core, t) => {
      const value = core.registers.a(t);
      if (exchanges) core.registers.setA(t, core.registers.special(number));
      core.writeSpecial(register, value);
    });
  }
  const isPs = number === SR.PS;
  const write = <V>(x: Datapath<V>, t: number): void => {
    const value = x.hold(x.and(x.get(t), mask));
    if (isPs) x.mayUnmaskInterrupts(value);
    if (exchanges) x.set(t, x.special(number));
    if (mask !== 0) x.setSpecial(number, value);
  };
  return compute(name, opcode | (number << 8), [AT], write, {
    changesWindowRules: isPs || number === SR.WINDOWBASE || number === SR.WINDOWSTART,
  });
}

function specialAccess(register: SpecialRegister): Instruction[] {
  const { number, access } = register;
  const read = compute(`rsr.${register.name.toLowerCase()}`, RSR | (number << 8), [AT], (x, t) =>
    x.set(t, number === SR.CCOUNT ? x.cycleCount() : x.special(number)),
  );
  if (access === 'read-only') return [read];
  if (access === 'write-only') return [specialWrite(register, WSR)];
  return [read, specialWrite(register, WSR), ...(number === SR.CONFIGID0 ? [] : [specialWrite(register, XSR)])];
}

function regionAccess(side: Side, opcode: number): Instruction[] {
  const tlb = `${side[0]}tlb`;
  return [
    control(`r${tlb}0`, opcode | 0x3000, [AT, AS], ({ registers }, t) => registers.setA(t, 0)),
    control(`r${tlb}1`, opcode | 0x7000, [AT, AS], ({ registers, protection }, t, s) =>
      registers.setA(t, regionStart(registers.a(s)) | protection.attribute(side, registers.a(s))),
    ),
    // Every region is always mapped: a probe hits, and there is nothing to invalidate.
    control(`p${tlb}`, opcode | 0x5000, [AT, AS], ({ registers }, t, s) =>
      registers.setA(t, regionStart(registers.a(s)) | 1),
    ),
    control(`i${tlb}`, opcode | 0x4000, [AS], () => {}),
    control(`w${tlb}`, opcode | 0x6000, [AT, AS], ({ registers, protection }, t, s) =>
      protection.setAttribute(side, registers.a(s), registers.a(t)),
    ),
  ];
}

function writeGpio({ registers: { sr }, counter, gpioPort }: Core, mask: number, bits: number): void {
  sr[SR.GPIO_OUT] = ((sr[SR.GPIO_OUT] & ~mask) | (bits & mask)) & 0xff;
  counter.sync();
  gpioPort?.write(sr[SR.GPIO_OUT]);
  counter.waitForDevice(0);
}

const USER_STATE = [
  compute('rur.threadptr', 0xe30e70, [AR], (x, r) => x.set(r, x.special(SR.THREADPTR))),
  compute('wur.threadptr', 0xf3e700, [AT], (x, t) => x.setSpecial(SR.THREADPTR, x.get(t))),
  compute('rur.gpio_out', 0xe30000, [AR], (x, r) => x.set(r, x.special(SR.GPIO_OUT))),
  control('wur.gpio_out', 0xf30000, [AT], (core, t) => writeGpio(core, -1, core.registers.a(t))),
  control('clr_bit_gpio_out', 0x060000, [GPIO_MASK], (core, mask) => writeGpio(core, mask, 0)),
  control('set_bit_gpio_out', 0x061000, [GPIO_MASK], (core, mask) => writeGpio(core, mask, -1)),
  control('wr_mask_gpio_out', 0x062000, [AS, AT], (core, s, t) =>
    writeGpio(core, core.registers.a(t), core.registers.a(s)),
  ),
  control('get_gpio_in', 0x063000, [AT], (core, t) => {
    core.counter.sync();
    core.registers.setA(t, core.gpioPort?.read() ?? 0);
  }),
];

// Zero is also what the debug status reads on silicon with no probe attached.
const EXTERNAL_REGISTERS = [
  control('rer', 0x406000, [AT, AS], ({ registers }, t) => registers.setA(t, 0)),
  control('wer', 0x407000, [AT, AS], ({ findings }) =>
    findings.reportNotModelled("The core's debug module (TRAX, performance counters)", 'its registers read 0'),
  ),
];

export const SYSTEM: readonly Instruction[] = [
  ...NO_EFFECT,
  control('simcall', 0x5100, [], (core) => void core.onSimcall?.(core)),
  ...EXCEPTIONS,
  ...SPECIAL_REGISTERS.flatMap(specialAccess),
  ...regionAccess('instruction', 0x500000),
  ...regionAccess('data', 0x508000),
  ...USER_STATE,
  ...EXTERNAL_REGISTERS,
];
