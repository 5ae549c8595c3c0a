// `npm run fuzz -- [READER...] [--seconds N] [--seed N] [--count N]`. docs/limits.md describes it.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { writeSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { isInstalled } from '../support/requirements';
import { cpuSeconds, howToRepeat, trySeed } from './harness';
import { READERS } from './readers';

const SEED_PIPE = 3;
const MAX_CPU_SECONDS = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '30' },
    seed: { type: 'string', default: String(randomInt(2 ** 30)) },
    count: { type: 'string', default: 'Infinity' },
    child: { type: 'boolean' },
  },
});

/** Reports each kind of failure once. */
function fuzz(name: string) {
  const kinds = new Set<string>();
  const end = cpuSeconds() + Number(values.seconds);
  let [tried, successes] = [0, 0];
  for (; tried < Number(values.count) && cpuSeconds() < end; tried++) {
    const [seed, start] = [Number(values.seed) + tried, cpuSeconds()];
    writeSync(SEED_PIPE, `${seed}\n`);
    try {
      successes += Number(trySeed(READERS[name], seed));
      const seconds = cpuSeconds() - start;
      if (seconds > MAX_CPU_SECONDS) throw new Error(`It took ${seconds.toFixed(1)} s.`);
    } catch (error) {
      const lines = String((error as Error).stack).split('\n');
      const kind = lines[0].replace(/\d+/g, '').slice(0, 60) + lines.find((line) => line.startsWith('    at '));
      const trace = lines.slice(0, 6).map((line) => line.slice(0, 300));
      if (!kinds.has(kind)) console.log(`${howToRepeat(name, seed)}\n${trace.join('\n')}`);
      kinds.add(kind);
    }
  }
  console.log(`${name}: ${tried} inputs from seed ${values.seed}, ${successes} read, ${kinds.size} kinds of failure`);
  process.exitCode = Number(kinds.size > 0);
}

/** In a process of its own, so that the seed is known even if it runs out of memory. */
function supervise(name: string) {
  const missing = READERS[name].tools?.filter((tool) => !isInstalled(tool)) ?? [];
  if (missing.length > 0)
    return console.log(`${name}: skipped, because these are not installed: ${missing.join(', ')}`);
  const options = Object.entries(values).map(([key, value]) => `--${key}=${value}`);
  const { status, output } = spawnSync(
    process.execPath,
    [...process.execArgv, process.argv[1], name, '--child', ...options],
    {
      stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
      maxBuffer: Infinity,
    },
  );
  if (status !== 0) process.exitCode = 1;
  if (status !== 0 && status !== 1)
    console.log(howToRepeat(name, String(output[SEED_PIPE]).trim().split('\n').at(-1)!));
}

const names = positionals.length > 0 ? positionals : Object.keys(READERS);
if (names.every((name) => Object.hasOwn(READERS, name))) names.forEach(values.child ? fuzz : supervise);
else {
  console.error(`Choose among these readers: ${Object.keys(READERS).join(', ')}.`);
  process.exitCode = 2;
}
