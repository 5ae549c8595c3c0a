// Renders media/icon.svg as the PNG that the manifest needs: npm run build:icon
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { CHROMIUM, findOnPath } from './code-server.mjs';
import { root } from './install.mjs';

const browser = await chromium.launch({ executablePath: findOnPath(CHROMIUM) });
try {
  const page = await browser.newPage();
  await page.setContent(readFileSync(`${root}media/icon.svg`, 'utf8'));
  await page.locator('svg').screenshot({ path: `${root}media/icon.png`, omitBackground: true });
} finally {
  await browser.close();
}
