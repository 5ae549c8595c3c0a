// `npm run bench [-- PART...]`. docs/performance.md describes the method.
import '../../scripts/build.mjs';
import { cpus } from 'node:os';
import { benchActivation } from './activation';
import { benchDebugger } from './debugger';
import { benchBuilds, benchFirmware, benchHour } from './firmware';
import { benchDebuggedHour, benchHistory } from './history';
import { benchKernels, benchPwm } from './kernels';
import { benchReaders } from './readers';

const PARTS = {
  kernels: benchKernels,
  pwm: benchPwm,
  firmware: benchFirmware,
  builds: benchBuilds,
  hour: benchHour,
  debugger: benchDebugger,
  history: benchHistory,
  'debugged-hour': benchDebuggedHour,
  activation: benchActivation,
  readers: benchReaders,
};

const chosen = process.argv.slice(2);
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const [name, run] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) await run();
