import assert from 'node:assert/strict';
import { buildKernel, KERNELS, runInQemu, runKernelOnHost } from '../support/programs';
import { medianRuns, printTable, runCommand, timed } from './measure';

/** Enough for the faster of the two emulators to take a few seconds. */
const ROUNDS: Record<string, number> = {
  crc: 24000,
  matrix: 7000,
  calls: 12000,
  chase: 60000,
  switch: 12000,
  wide: 12000,
  bytes: 36000,
  sort: 2800,
};

export async function benchKernels() {
  const scale = Number(process.env.ESP32S2_SCALE ?? 1);
  const rows = [];
  const ratios = [];
  for (const name of process.env.ESP32S2_KERNELS?.split(',') ?? KERNELS) {
    const rounds = Math.ceil(ROUNDS[name] * scale);
    const expected = runKernelOnHost(name, rounds);
    const [forChip, forQemu] = (['ram', 'shared'] as const).map((layout) => buildKernel(name, rounds, layout));
    const [ours, qemu] = await medianRuns([
      () => runCommand(forChip, '--expect', '\n', '--timeout', '3600'),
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
