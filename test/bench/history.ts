import { readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { toSeconds } from '../../emulator/core/time';
import { DapClient } from '../debug-adapter/dap-client';
import { buildFile, builds, ROM_PATH } from '../support/firmware-set';
import { askAsViews } from './debugger';
import { isMissing, PYTHON_LOOP } from './firmware';
import { median, medianRuns, percentMore, printTable } from './measure';

const STEPS = 15;

const sizeOfElf = (name: string) => statSync(buildFile(name, 'program.elf'), { throwIfNoEntry: false })?.size ?? 0;
const summary = (seconds: number[]) =>
  `${(median(seconds) * 1e3).toFixed(0)} ms, ${(Math.max(...seconds) * 1e3).toFixed(0)} ms`;

async function time(action: () => Promise<unknown>) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1e3;
}

/** Until the editor has all that it asks for at a stop. */
async function showStop(client: DapClient) {
  const { threadId } = await client.take('stopped');
  await client.request('threads');
  const { stackFrames } = await client.request('stackTrace', { threadId });
  const { scopes } = await client.request('scopes', { frameId: stackFrames[0].id });
  await client.request('variables', scopes[0]);
}

async function inSession<T>(use: (client: DapClient) => Promise<T>) {
  const client = new DapClient();
  try {
    return await use(client);
  } finally {
    client.process.kill();
  }
}

async function timeSteps(client: DapClient, command: string) {
  const seconds = [];
  for (let step = 0; step < STEPS; step++)
    seconds.push(await time(() => client.request(command).then(() => showStop(client))));
  return seconds;
}

const secondsOf = async (client: DapClient) => toSeconds((await client.request('esp32s2/clocks')).status.now);

async function runFor(client: DapClient, seconds: number) {
  await client.request('continue');
  while (!((await secondsOf(client)) >= seconds)) await sleep(50);
  await client.request('pause');
  await showStop(client);
}

/** A build that keeps the CPU busy and dirties much memory, which is the worst case for recording. */
const runPython = (historyMB: number) =>
  inSession(async (client) => {
    await client.launch({ image: buildFile('micropython-1.18'), rom: ROM_PATH, historyMB });
    await client.until(() => client.printed().includes('>>> '));
    await client.request('esp32s2/input', { text: PYTHON_LOOP.line(700_000) });
    return { seconds: await time(() => client.until(() => client.printed().includes(PYTHON_LOOP.answer(700_000)))) };
  });

/** The adapter's memory over simulated hours, with the register tree and every panel refreshing. */
export async function benchDebuggedHour() {
  if (isMissing()) return;
  const files = { program: buildFile('idf51-hello-cdc', 'program.elf'), image: buildFile('idf51-hello-cdc') };
  const rows = await inSession(async (client) => {
    await client.launch({ ...files, rom: ROM_PATH, stopAt: false, __extension: true });
    const resident = () =>
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${client.process.pid}/status`, 'utf8'))![1]);
    const samples = [];
    // Longer than an hour, because history levels off only once it has all its checkpoints.
    for (let minutes = 15; minutes <= 240; minutes += 15) {
      while (!((await secondsOf(client)) >= minutes * 60)) await askAsViews(client).then(() => sleep(200));
      samples.push([minutes, `${(resident() / 1e3).toFixed(0)} MB`]);
    }
    return samples;
  });
  printTable(['Simulated minutes', 'Resident'], rows);
}

export async function benchHistory() {
  if (isMissing()) return;
  const [{ name }] = builds().sort((a, b) => sizeOfElf(b.name) - sizeOfElf(a.name));
  const attributes = {
    program: buildFile(name, 'program.elf'),
    image: buildFile(name),
    rom: ROM_PATH,
    __extension: true,
  };
  const launch = (client: DapClient, more = {}) =>
    client.launch({ ...attributes, ...more }).then(() => showStop(client));
  const runMinute = (historyMB: number) =>
    inSession(async (client) => {
      await launch(client, { historyMB });
      return { seconds: await time(() => runFor(client, 60)) };
    });

  const [started, minuteOff, minuteOn, pythonOff, pythonOn] = await medianRuns([
    async () => ({ seconds: await time(() => inSession((client) => launch(client, { realtime: true }))) }),
    () => runMinute(0),
    () => runMinute(256),
    () => runPython(0),
    () => runPython(256),
  ]);
  const [forwards, backwards] = await inSession(async (client) => {
    await launch(client);
    const steps = await timeSteps(client, 'stepIn');
    await runFor(client, 60);
    return [steps, await timeSteps(client, 'stepBack')];
  });

  printTable(
    [`Measure, on ${name}`, 'Result'],
    [
      ['Process start to a stop in app_main, with its stack and locals', `${started.seconds.toFixed(2)} s`],
      [`Step into, median and worst of ${STEPS}`, summary(forwards)],
      [`Step back after a simulated minute, median and worst of ${STEPS}`, summary(backwards)],
      ['Recording history over that minute', percentMore(minuteOn, minuteOff)],
      ['Recording history of a busy MicroPython loop', percentMore(pythonOn, pythonOff)],
    ],
  );
}
