import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { CLI, scratchFile } from '../support/programs';

export interface Stats {
  instructions: number;
  simulatedSeconds: number;
  wallSeconds: number;
  cpuSeconds: number;
  peakMemoryBytes: number;
}

const REPEATS = Number(process.env.ESP32S2_REPEATS ?? 3);

export function timed<T>(action: () => T) {
  const start = performance.now();
  const result = action();
  return { result, seconds: (performance.now() - start) / 1e3 };
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Takes turns between the trials, so that a busy spell of the computer hits all alike, and keeps each one's median run. */
export async function medianRuns<T extends { seconds: number }>(trials: (() => T | Promise<T>)[]) {
  const runs = trials.map((): T[] => []);
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const [index, trial] of trials.entries()) runs[index].push(await trial());
  }
  return runs.map((each) => each.find(({ seconds }) => seconds === median(each.map((run) => run.seconds)))!);
}

/** One whole process of `esp32s2 run`, which must succeed. */
export function runCommand(...args: string[]) {
  const statsFile = scratchFile('stats.json');
  const { result, seconds } = timed(() =>
    execFileSync(process.execPath, [CLI, 'run', ...args, '--stats', statsFile], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
      maxBuffer: 1 << 28,
    }),
  );
  return { output: result, seconds, ...(JSON.parse(readFileSync(statsFile, 'utf8')) as Stats) };
}

/** As Markdown, ready for docs/performance.md. */
export function printTable(header: string[], rows: (string | number)[][]) {
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

export function percentMore(run: { seconds: number }, base: { seconds: number }) {
  const percent = (run.seconds / base.seconds - 1) * 100;
  return `${percent < 0 ? '' : '+'}${percent.toFixed(1)}% on ${base.seconds.toFixed(2)} s`;
}
