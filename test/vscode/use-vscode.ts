import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';
import {
  CHROMIUM,
  findOnPath,
  installCodeServer,
  isCodeServerInstalled,
  startCodeServer,
} from '../../scripts/code-server.mjs';
import { ROM_PATH } from '../support/firmware-set';
import { requireTools } from '../support/requirements';
import { Editor, PATIENCE_MILLISECONDS } from './editor';
import { installedVsix } from './installed-vsix';

const CHROMIUM_FLAGS = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run'],
  ...['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  // A window is closed before optimising its scripts would pay.
  '--js-flags=--max-optimized-bytecode-size=0 --no-maglev --min-semi-space-size=64',
];

const WINDOW = {
  viewport: { width: 1280, height: 800 },
  colorScheme: 'dark',
  // The server would compress the whole workbench for each window.
  extraHTTPHeaders: { 'accept-encoding': 'identity' },
} as const;

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'editor.minimap.enabled': false,
  // It would cover rows that a test clicks.
  'workbench.tree.enableStickyScroll': false,
  // The theme follows the browser's colour scheme, which a test can set.
  'window.autoDetectColorScheme': true,
  'window.dialogStyle': 'custom',
  // Keeps the terminal's text in the page.
  'terminal.integrated.gpuAcceleration': 'off',
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
};

/**
 * Starts VS Code for the enclosing suite, with this tree as the extension or with its VSIX installed.
 * Returns a way to open a folder in a window that lasts for one test.
 */
export function useVsCode({ isPackaged = Boolean(process.env.ESP32S2_TEST_VSIX), asksForTrust = false } = {}) {
  let profile = '';
  const editors: Editor[] = [];
  let codeServer: Awaited<ReturnType<typeof startCodeServer>> | undefined;
  let browser: Browser | undefined;

  requireTools(CHROMIUM);
  before(async function () {
    this.timeout(15 * 60_000);
    if (!isCodeServerInstalled() && !process.env.ESP32S2_REQUIRE_TOOLS) {
      console.log('    Skipped, because code-server is not installed. "node scripts/code-server.mjs" installs it.');
      return this.skip();
    }
    installCodeServer();
    profile = mkdtempSync(join(tmpdir(), 'esp32s2-vscode-'));
    mkdirSync(join(profile, 'data', 'User'), { recursive: true });
    writeFileSync(join(profile, 'data', 'User', 'settings.json'), JSON.stringify(SETTINGS));
    mkdirSync(join(profile, 'home'));
    codeServer = await startCodeServer({
      profile,
      asksForTrust,
      extensions: isPackaged ? (await installedVsix()).extensions : undefined,
      environment: { PATH: process.env.PATH, HOME: join(profile, 'home'), ESP_ROM_ELF_DIR: join(profile, 'rom') },
    });
    browser = await chromium.launch({ executablePath: findOnPath(CHROMIUM), args: CHROMIUM_FLAGS });
  });

  // A key or a click can still go astray on a busy computer. The report shows each second try, and why.
  beforeEach(function () {
    this.currentTest!.retries(1);
  });

  afterEach(async function () {
    for (const editor of editors.splice(0)) {
      if (!this.currentTest!.isPassed())
        await editor.screenshot(`failed-${this.currentTest!.title.replace(/\W+/g, '-')}`);
      // Leaving the page ends its extension host and adapter. Only closing it would keep them for a reconnection.
      editor.page.on('dialog', (dialog) => dialog.accept());
      await editor.page.goto('about:blank');
      await editor.page.close();
    }
  });

  after(async () => {
    await browser?.close();
    if (codeServer?.server.kill()) await once(codeServer.server, 'exit');
    if (profile) rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });

  /** The editor has a home folder of its own, so it finds a ROM only if asked to. */
  return async (folder?: string, { withRom = false } = {}) => {
    const romFolder = join(profile, 'rom');
    rmSync(romFolder, { recursive: true, force: true });
    if (withRom) cpSync(ROM_PATH, join(romFolder, 'esp32s2_rev0_rom.elf'));
    const page = await browser!.newPage(WINDOW);
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const editor = new Editor(page);
    editors.push(editor);
    const kind = folder?.endsWith('.code-workspace') ? 'workspace' : 'folder';
    await page.goto(`${codeServer!.url}/?${folder ? `${kind}=${encodeURIComponent(folder)}` : 'ew=true'}`);
    await editor.see(folder ? '.explorer-item' : '.statusbar');
    if (!asksForTrust) await editor.waitForExtension();
    return editor;
  };
}
