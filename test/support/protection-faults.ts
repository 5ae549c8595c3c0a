import assert from 'node:assert/strict';
import { code } from './encode';
import { boot } from './firmware-set';

/** An instruction, its address, and how ESP-IDF's panic handler names it. */
const FAULTS = [
  ['s32i a3, a2, 0', 0x3ffb8010, 'Write', 'DRAM0_SRAM'],
  ['s32i a3, a2, 0', 0x40028010, 'Write', 'IRAM0_SRAM'],
  ['l32i a3, a2, 0', 0x40060000, 'Read', 'IRAM0_SRAM'],
  ['jx a2', 0x40060000, 'Instruction fetch', 'IRAM0_SRAM'],
  ['s32i a3, a2, 0', 0x40071000, 'Write', 'IRAM0_RTCFAST'],
  ['l32i a3, a2, 0', 0x3f421100, 'Read', 'PERI1_RTCSLOW'],
  ['jx a2', 0x50000100, 'Read', 'PERI2_RTCSLOW_0'],
  ['s32i a3, a2, 0', 0x60021100, 'Write', 'PERI2_RTCSLOW_1'],
] as const;

/** Boots a build until it is idle, and then has its idle task make each forbidden access in turn. */
export function assertReportsFaults(name: string, started: string, { namesPeriBus1 = false } = {}) {
  const session = boot(name);
  const { machine } = session;
  const { registers, state } = machine.cpu.core;
  session.waitFor(started);
  for (let step = 0; step < 500 && !state.waitingForInterrupt; step++) session.run(0.001);
  assert.ok(!machine.findings.all.some(({ id }) => id === 'memory-protection'));
  const idle = machine.save();
  for (const [instruction, address, operation, memory] of FAULTS) {
    machine.restore(idle);
    machine.memory.poke(registers.pc, code(`${instruction}; j 0`));
    registers.setA(2, address);
    session.waitFor('Memory protection fault', 1);
    // ESP-IDF 5.1 and older look for PeriBus1's fault in DRAM0's register.
    if (memory === 'PERI1_RTCSLOW' && !namesPeriBus1) continue;
    session.waitFor(`${operation} operation at address 0x${address.toString(16)} not permitted (${memory})`, 1);
  }
}
