import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { buildKernel, KERNELS, runInQemu, runKernelOnHost, scratchFile } from '../support/programs';
import { medianRuns, percentMore, printTable, runCommand, timed } from './measure';

/** Enough for the faster of the two emulators to take a few seconds. */
const ROUNDS: Record<string, number> = {
  crc: 60000,
  matrix: 8000,
  calls: 12000,
  chase: 70000,
  switch: 16000,
  wide: 16000,
  bytes: 45000,
  sort: 4000,
};

const runKernel = (elf: string) => runCommand(elf, '--expect', '\n', '--timeout', '3600');

export async function benchKernels() {
  const scale = Number(process.env.ESP32S2_SCALE ?? 1);
  const rows = [];
  const ratios = [];
  for (const name of process.env.ESP32S2_KERNELS?.split(',') ?? KERNELS) {
    const rounds = Math.ceil(ROUNDS[name] * scale);
    const expected = runKernelOnHost(name, rounds);
    const [forChip, forQemu] = (['ram', 'shared'] as const).map((layout) => buildKernel(name, rounds, layout));
    const [ours, qemu] = await medianRuns([
      () => runKernel(forChip),
      () => {
        const { result, seconds } = timed(() => runInQemu(forQemu, 'peer'));
        return { output: result.toString(), seconds, instructions: 0 };
      },
    ]);
    assert.deepEqual([ours.output, qemu.output], [expected, expected]);
    ratios.push(qemu.seconds / ours.seconds);
    const rate = ours.instructions / ours.seconds / 1e6;
    rows.push([
      name,
      `${ours.seconds.toFixed(2)} s`,
      `${qemu.seconds.toFixed(2)} s`,
      `${ratios.at(-1)!.toFixed(2)}x`,
      rate.toFixed(0),
    ]);
  }
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  rows.push(['Geometric mean', '', '', `${mean.toFixed(2)}x`, '']);
  printTable(['Kernel', 'Ours', 'QEMU', 'Speed against QEMU', 'Million instructions a second'], rows);
}

export async function benchPwm() {
  const [plain, withPwm] = [[], ['-DPWM']].map((flags) => buildKernel('matrix', ROUNDS.matrix / 2, 'ram', flags));
  const vcd = scratchFile('pwm.vcd');
  runCommand(withPwm, '--timeout', '0.0002', '--vcd', vcd);
  assert.ok(readFileSync(vcd, 'utf8').split('#').length > 15_000, 'the pin toggles at 40 MHz');
  const [without, running] = await medianRuns([plain, withPwm].map((elf) => () => runKernel(elf)));
  printTable(['Measure', 'Result'], [['A 40 MHz PWM that nothing listens to', percentMore(running, without)]]);
}
