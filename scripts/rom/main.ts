// `npm run build:rom`
import { buildRom } from './build';

try {
  const { freeBytes, largestGap } = buildRom();
  console.log(`Built the ROM. ${freeBytes} bytes are free, and the largest gap has ${largestGap}.`);
} catch (error) {
  console.error((error as { stderr?: string }).stderr ?? (error as Error).message);
  process.exitCode = 1;
}
