import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DapClient } from '../debug-adapter/dap-client';
import { buildKernel, FIRMWARE_FOLDER } from '../support/programs';
import { median, medianRuns, percentMore, printTable } from './measure';

const SOURCE = join(FIRMWARE_FOLDER, 'kernels', 'switch.c');

/** Times a debugged run from its first stop to its checksum. */
async function debugRun(program: string, meanwhile: (client: DapClient, finished: () => boolean) => Promise<unknown>) {
  const client = new DapClient(FIRMWARE_FOLDER);
  try {
    await client.launch({ program });
    await client.take('stopped');
    const finished = () => client.printed().includes('\n');
    const start = performance.now();
    await client.request('continue');
    const [end] = await Promise.all([
      client.until(finished).then(() => performance.now()),
      meanwhile(client, finished),
    ]);
    return { seconds: (end - start) / 1e3 };
  } finally {
    client.process.kill();
  }
}

/** On lines inside the kernel's hot switch that its program never runs. */
async function setUnusedBreakpoints(client: DapClient) {
  const lines = readFileSync(SOURCE, 'utf8')
    .split('\n')
    .flatMap((text, index) => (text.endsWith('// unused') ? [index + 1] : []));
  const breakpoints = await client.setBreakpoints(SOURCE, ...lines);
  assert.deepEqual(
    breakpoints.map(({ verified, line }) => verified && line),
    lines,
  );
}

export async function benchDebugger() {
  const program = buildKernel('switch', 16000, 'ram', ['-gdwarf-4']);
  const [plain, withBreakpoints] = await medianRuns([
    () => debugRun(program, async () => {}),
    () => debugRun(program, setUnusedBreakpoints),
  ]);

  const pauses: number[] = [];
  await debugRun(program, async (client, finished) => {
    for (await sleep(53); !finished(); await sleep(53)) {
      const start = performance.now();
      await client.request('pause');
      await client.take('stopped');
      pauses.push(performance.now() - start);
      await client.request('continue');
    }
  });

  printTable(
    ['Measure', 'Result'],
    [
      ['Breakpoints in the hot function that are not hit', percentMore(withBreakpoints, plain)],
      [
        `Pause to stopped event, median and worst of ${pauses.length}`,
        `${median(pauses).toFixed(0)} ms, ${Math.max(...pauses).toFixed(0)} ms`,
      ],
    ],
  );
}
