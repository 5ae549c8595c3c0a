import { boot, buildFile, builds, FIRMWARE_SET, hasFirmwareSet, ROM_PATH } from '../support/firmware-set';
import { scratchFile } from '../support/programs';
import { median, medianRuns, printTable, runCommand, timed } from './measure';

const run = (name: string, ...args: string[]) => runCommand(buildFile(name), '--rom', ROM_PATH, ...args);
const megabytes = ({ peakMemoryBytes }: { peakMemoryBytes: number }) => `${(peakMemoryBytes / 1e6).toFixed(0)} MB`;

export function isMissing() {
  if (!hasFirmwareSet) console.log(`Skipped: the firmware set is not in ${FIRMWARE_SET}.\n`);
  return !hasFirmwareSet;
}

export const PYTHON_LOOP = {
  line: (count: number) =>
    `import machine; machine.freq(240000000); print('sum', sum(i * i % 7 for i in range(${count})))\r`,
  // The squares modulo 7 repeat, and add up to 14 each time round.
  answer: (count: number) => `\nsum ${count * 2}\r`,
};

function python(count: number) {
  const steps = [
    { 'wait-serial': '>>> ' },
    { 'write-serial': PYTHON_LOOP.line(count) },
    { 'wait-serial': PYTHON_LOOP.answer(count) },
  ];
  const scenario = scratchFile('python.json', JSON.stringify({ steps }));
  return () => run('micropython-1.18', '--scenario', scenario, '--timeout', '300');
}

function saveAndRestore() {
  const session = boot('micropython-1.18');
  session.waitFor('>>> ');
  session.type('while True: x = [0] * 100\r\r');
  const samples = Array.from({ length: 50 }, () => {
    session.run(0.02);
    const saved = timed(() => session.machine.save());
    session.run(0.02);
    return [saved.seconds, timed(() => session.machine.restore(saved.result)).seconds];
  });
  return [0, 1].map((index) => `${(median(samples.map((sample) => sample[index])) * 1e3).toFixed(1)} ms`).join(', ');
}

export async function benchFirmware() {
  if (isMissing()) return;
  const [hello, countdown, pythonStart, pythonLoop] = await medianRuns([
    () => run('idf51-hello', '--expect', 'Hello world!'),
    () => run('idf51-hello', '--expect', 'Restarting now.'),
    python(7),
    python(1_400_000),
  ]);
  const [pacedStart, paced] = ['Restarting in 10', 'Restarting now.'].map((text) =>
    run('idf51-hello', '--realtime', '--expect', text),
  );
  const share = (cpuSeconds: number, seconds: number) => `${((cpuSeconds / seconds) * 100).toFixed(1)}% of a core`;
  const loop = (key: 'simulatedSeconds' | 'seconds' | 'instructions') => pythonLoop[key] - pythonStart[key];
  printTable(
    ['Measure', 'Result'],
    [
      ['idf51-hello, process start to "Hello world!"', `${hello.seconds.toFixed(2)} s`],
      ['Its countdown, on top', `${(countdown.seconds - hello.seconds).toFixed(2)} s`],
      [
        'Paced in real time, the countdown',
        share(paced.cpuSeconds - pacedStart.cpuSeconds, paced.seconds - pacedStart.seconds),
      ],
      ['Paced in real time, with start-up and boot', share(paced.cpuSeconds, paced.seconds)],
      ['Peak memory, idf51-hello and MicroPython', `${megabytes(countdown)}, ${megabytes(pythonLoop)}`],
      [
        'A MicroPython loop at 240 MHz',
        `${(loop('simulatedSeconds') / loop('seconds')).toFixed(2)}x real time, ${(loop('instructions') / loop('seconds') / 1e6).toFixed(0)} million instructions a second`,
      ],
      ['Save, and restore, while MicroPython allocates', saveAndRestore()],
    ],
  );
}

export function benchHour() {
  if (isMissing()) return;
  const rows = [10, 30, 60].map((minutes) => {
    const result = run('idf51-hello', '--timeout', String(minutes * 60));
    return [
      minutes,
      result.output.split('Hello world!').length - 1,
      `${result.seconds.toFixed(0)} s`,
      megabytes(result),
    ];
  });
  printTable(['Simulated minutes of idf51-hello', 'Boots', 'Wall time', 'Peak memory'], rows);
}

export async function benchBuilds() {
  if (isMissing()) return;
  const rows = [];
  let product = 1;
  for (const { name } of builds()) {
    const [theirs, ours] = await medianRuns(
      [ROM_PATH, 'builtin'].map((rom) => () => runCommand(buildFile(name), '--rom', rom, '--timeout', '10')),
    );
    const ratio = ours.seconds / theirs.seconds;
    product *= ratio;
    const times = [theirs, ours].map(({ seconds }) => `${seconds.toFixed(2)} s`);
    rows.push([name, (theirs.instructions / 1e6).toFixed(0), ...times, ratio.toFixed(2)]);
  }
  printTable(
    ['The first 10 simulated seconds of', 'Million instructions', "Espressif's ROM", 'Built-in ROM', 'Ratio'],
    [...rows, ['Geometric mean', '', '', '', (product ** (1 / rows.length)).toFixed(2)]],
  );
}
