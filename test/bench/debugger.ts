import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DapClient } from '../debug-adapter/dap-client';
import { buildKernel, FIRMWARE_FOLDER } from '../support/programs';
import { median, medianRuns, percentMore, printTable } from './measure';

const SOURCE = join(FIRMWARE_FOLDER, 'kernels', 'switch.c');

/** Times a debugged run from its first stop to its checksum. */
async function debugRun(
  program: string,
  meanwhile: (client: DapClient, finished: () => boolean) => Promise<unknown>,
  attributes = {},
) {
  const client = new DapClient(FIRMWARE_FOLDER);
  try {
    await client.launch({ program, ...attributes });
    await client.take('stopped');
    const finished = () =>
      client.events.some(({ body }) => (body?.output ?? body?.text)?.endsWith('\n') && body.category !== 'console');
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

/** What the extension asks with the register tree and all four panels open. */
export async function askAsViews(client: DapClient) {
  await client.request('esp32s2/registers', { expanded: ['GPIO', 'UART0'] });
  await client.request('esp32s2/interrupts', { source: 'GPIO_INTERRUPT_PRO' });
  await client.request('esp32s2/gpio', { pad: 5 });
  await client.request('esp32s2/clocks');
  await client.request('esp32s2/waveforms', { span: 4_800_000_000, columns: 1000 });
}

async function refreshViews(client: DapClient, finished: () => boolean) {
  for (; !finished(); await sleep(200)) await askAsViews(client);
}

export async function benchDebugger() {
  const program = buildKernel('switch', 16000, 'ram', ['-gdwarf-4', '-DPWM']);
  const [plain, withBreakpoints, withViews] = await medianRuns([
    () => debugRun(program, async () => {}),
    () => debugRun(program, setUnusedBreakpoints),
    () => debugRun(program, refreshViews, { __extension: true }),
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
      ['Every view open and refreshing', percentMore(withViews, plain)],
      [
        `Pause to stopped event, median and worst of ${pauses.length}`,
        `${median(pauses).toFixed(0)} ms, ${Math.max(...pauses).toFixed(0)} ms`,
      ],
    ],
  );
}
