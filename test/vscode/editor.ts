import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Browser, type FrameLocator, type Page } from 'playwright-core';
import { findOnPath, installCodeServer, isCodeServerInstalled, startCodeServer } from '../../scripts/code-server.mjs';
import { root } from '../../scripts/install.mjs';
import { ROM_PATH } from '../support/firmware-set';
import { requireTools } from '../support/requirements';
import { installedVsix } from './installed-vsix';

const CHROMIUM_FLAGS = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run'],
  ...['--disable-background-networking', '--disable-component-update', '--disable-sync'],
];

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

const PATIENCE_MILLISECONDS = 60_000;
const THEME_CLASSES = { light: 'vs', dark: 'vs-dark', contrast: 'hc-black' } as const;
export type Theme = keyof typeof THEME_CLASSES;

/** One window of real VS Code, with the built extension loaded. */
export class Editor {
  constructor(readonly page: Page) {}

  /** Waits until an element that matches `selector` shows `text`. */
  async see(selector: string, text?: string | RegExp) {
    const element = this.page.locator(selector, { hasText: text }).first();
    await element.waitFor();
    return element;
  }

  /** The workbench shows before it has registered extensions, and the palette lists only what it had when it opened. */
  async waitForExtension() {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    const command = this.page.locator('.quick-input-list .monaco-list-row', { hasText: 'ESP32-S2: Show Console' });
    for (let found = false; !found; await this.page.keyboard.press('Escape')) {
      if (Date.now() > deadline) throw new Error('VS Code did not load the extension.');
      await this.typeInPalette('>ESP32-S2: Show Console');
      await this.page.waitForTimeout(300);
      found = await command.isVisible();
    }
  }

  async runCommand(title: string) {
    await this.pick(`>${title}`, title);
  }

  async openFile(name: string, line = 1) {
    await (await this.see('.explorer-item', name)).dblclick();
    await this.see('.tab.active', name);
    await this.see('.view-line');
    await this.pick(`:${line}`, `Go to line ${line}`);
  }

  /** Waits until the call stack shows a stop in this function, at this line. */
  async seeStop(name: string, line: number) {
    const hasText = new RegExp(`^${name}\\D.*?(?<!\\d)${line}:\\d+`);
    await this.page.locator('.debug-call-stack .stack-frame').first().filter({ hasText }).waitFor();
  }

  /** The callers come a moment after the top frame. */
  async callStack() {
    await this.page.locator('.debug-call-stack .stack-frame').nth(1).waitFor();
    return this.page.locator('.debug-call-stack .stack-frame .label').allInnerTexts();
  }

  seeInTerminal(text: string | RegExp) {
    return this.see('.terminal-wrapper.active .xterm-rows', text);
  }

  async typeInTerminal(text: string) {
    await this.page.locator('.terminal-wrapper.active .xterm-screen').click();
    await this.page.keyboard.type(text);
  }

  /** The page of the open webview that has an element matching `selector`, such as its root tag. */
  async webview(selector: string): Promise<FrameLocator> {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    while (Date.now() < deadline) {
      for (const outer of await this.page.locator('iframe.webview').all()) {
        const name = await outer.getAttribute('name');
        const frame = this.page.frameLocator(`iframe.webview[name="${name}"]`).frameLocator('#active-frame');
        if (await frame.locator(selector).count()) return frame;
      }
      await this.page.waitForTimeout(100);
    }
    throw new Error(`No webview has ${selector}.`);
  }

  /** Runs a command that opens a webview, and returns its page. */
  async openWebview(command: string, selector: string) {
    await this.runCommand(command);
    return this.webview(selector);
  }

  async setTheme(theme: Theme) {
    await this.page.emulateMedia({
      colorScheme: theme === 'light' ? 'light' : 'dark',
      forcedColors: theme === 'contrast' ? 'active' : 'none',
    });
    await this.see(`.monaco-workbench.${THEME_CLASSES[theme]}`);
    // Webviews hear of it a moment later.
    if (await this.page.locator('iframe.webview').count()) await this.page.waitForTimeout(300);
  }

  /** Saves test-results/NAME-light.png, NAME-contrast.png and NAME-dark.png, and leaves the dark theme on. */
  async screenshots(name: string) {
    await this.page.mouse.move(0, 0);
    for (const theme of ['light', 'contrast', 'dark'] as const) {
      await this.setTheme(theme);
      await this.screenshot(`${name}-${theme}`);
    }
  }

  screenshot(name: string) {
    return this.page.screenshot({ path: join(root, 'test-results', `${name}.png`), animations: 'disabled' });
  }

  private async typeInPalette(text: string) {
    // A webview that has the focus passes keys on late, or not at all while it loads.
    await this.page.evaluate(
      () => document.activeElement instanceof HTMLIFrameElement && document.activeElement.blur(),
    );
    await this.page.keyboard.press('F1');
    await (await this.see('.quick-input-box input')).fill(text);
  }

  private async pick(typed: string, choice: string) {
    await this.typeInPalette(typed);
    await (await this.see('.quick-input-list .monaco-list-row', choice)).click();
  }
}

/**
 * Starts VS Code for the enclosing suite, with this tree as the extension or with its VSIX installed.
 * Returns a way to open a folder in a window that lasts for one test.
 */
export function useVsCode({ isPackaged = Boolean(process.env.ESP32S2_TEST_VSIX) } = {}) {
  let profile = '';
  const editors: Editor[] = [];
  let codeServer: Awaited<ReturnType<typeof startCodeServer>> | undefined;
  let browser: Browser | undefined;

  requireTools('chromium');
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
      extensions: isPackaged ? (await installedVsix()).extensions : undefined,
      environment: { PATH: process.env.PATH, HOME: join(profile, 'home'), ESP_ROM_ELF_DIR: join(profile, 'rom') },
    });
    browser = await chromium.launch({ executablePath: findOnPath('chromium'), args: CHROMIUM_FLAGS });
  });

  afterEach(async function () {
    for (const editor of editors.splice(0)) {
      if (this.currentTest?.isFailed())
        await editor.screenshot(`failed-${this.currentTest.title.replace(/\W+/g, '-')}`);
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
    const page = await browser!.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: 'dark' });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const editor = new Editor(page);
    editors.push(editor);
    const kind = folder?.endsWith('.code-workspace') ? 'workspace' : 'folder';
    await page.goto(`${codeServer!.url}/?${folder ? `${kind}=${encodeURIComponent(folder)}` : 'ew=true'}`);
    await editor.see(folder ? '.explorer-item' : '.statusbar');
    await editor.waitForExtension();
    return editor;
  };
}
