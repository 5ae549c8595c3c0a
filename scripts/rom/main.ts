// `npm run build:rom`. With --if-needed, for `npm run build`, it leaves a ROM that is up to date as it is.
import { utimesSync } from 'node:fs';
import { buildRom, BUILTIN_ROM_PATH, isRomUpToDate } from './build';

const onlyIfNeeded = process.argv.includes('--if-needed');
try {
  if (onlyIfNeeded && isRomUpToDate()) {
    utimesSync(BUILTIN_ROM_PATH, new Date(), new Date());
  } else {
    const { freeBytes, largestGap } = buildRom();
    if (!onlyIfNeeded)
      console.log(`Built the ROM. ${freeBytes} bytes are free, and the largest gap has ${largestGap}.`);
  }
} catch (error) {
  const { code, path, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
  console.error(
    code === 'ENOENT'
      ? `The ROM was not rebuilt, because ${path} is missing. .ci/run names its package.`
      : stderr || message,
  );
  process.exitCode = 1;
}
