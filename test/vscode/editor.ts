import assert from 'node:assert/strict';
import { join } from 'node:path';
import { errors, type FrameLocator, type Locator, type Page } from 'playwright-core';
import { root } from '../../scripts/install.mjs';

export const PATIENCE_MILLISECONDS = 60_000;
const ATTEMPT_MILLISECONDS = 6_000;
const PALETTE_ROW = '.quick-input-list .monaco-list-row';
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

  /**
   * Repeats an attempt until it works. VS Code closes a palette or a menu whenever the focus moves, as it does some time
   * after each stop, and fills its views piece by piece. The attempt is given the time-out for each of its steps.
   */
  async eventually<T>(attempt: (timeout: number) => T | Promise<T>) {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    for (;;) {
      try {
        return await attempt(ATTEMPT_MILLISECONDS);
      } catch (error) {
        const isTooEarly = error instanceof errors.TimeoutError || error instanceof assert.AssertionError;
        if (!isTooEarly || Date.now() > deadline) throw error;
        await this.page.waitForTimeout(100);
      }
    }
  }

  /**
   * The workbench shows before it has registered extensions, and the palette lists only what it had when it opened.
   * Debuggers come later still. Until then F5 only opens the Run view, and the palette lacks Start Debugging.
   */
  async waitForExtension() {
    await this.eventually(() => this.findInPalette('>ESP32-S2: Show Console', 'ESP32-S2: Show Console', 500));
    // "Start Debugging and Stop on Entry" is there from the first.
    await this.eventually(() => this.findInPalette('>Debug: Start Debugging', /Debug: Start Debugging(?! and)/, 500));
    await this.page.keyboard.press('Escape');
  }

  async runCommand(title: string) {
    await this.pick(`>${title}`, title);
  }

  async startConfiguration(name: string) {
    await this.pick(`debug ${name}`, name);
  }

  async openFile(name: string, line = 1) {
    await (await this.see('.explorer-item', name)).dblclick();
    await this.see('.tab.active', name);
    await this.see('.view-line');
    await this.pick(`:${line}`, `Go to line ${line}`);
  }

  /** The last thing that a stop does is to put the cursor on its line. Until then it can take the focus from anything. */
  async seeFocusAt(line: number) {
    await this.see('.monaco-editor.focused .debug-top-stack-frame-line');
    await this.see('.statusbar-item', `Ln ${line},`);
  }

  /** Waits until the call stack shows a stop in this function, at this line. */
  async seeStop(name: string, line: number) {
    const hasText = new RegExp(`^${name}\\D.*?(?<!\\d)${line}:\\d+`);
    await this.page.locator('.debug-call-stack .stack-frame').first().filter({ hasText }).waitFor();
  }

  /** The callers come after the top frame, and until then those of the last stop stand in. */
  seeCallStack(names: string[]) {
    const labels = this.page.locator('.debug-call-stack .stack-frame .label');
    return this.eventually(async () => assert.deepEqual(await labels.allInnerTexts(), names));
  }

  /** Chooses from the context menu of an element. */
  chooseFromMenu(element: Locator, item: string, position?: { x: number; y: number }) {
    return this.eventually(async (timeout) => {
      const menu = this.page.locator('.monaco-menu .action-item');
      if (await menu.count()) await this.page.keyboard.press('Escape');
      await element.click({ button: 'right', position, timeout });
      // A menu ignores clicks for its first 100 ms.
      await menu.filter({ hasText: item }).first().hover({ timeout });
      await this.page.keyboard.press('Enter');
    });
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

  private async findInPalette(typed: string, choice: string | RegExp, timeout: number) {
    const input = this.page.locator('.quick-input-box input').first();
    if (await input.isVisible()) await this.page.keyboard.press('Escape');
    // A webview that has the focus passes keys on late, or not at all while it loads.
    await this.page.evaluate(
      () => document.activeElement instanceof HTMLIFrameElement && document.activeElement.blur(),
    );
    await this.page.keyboard.press('F1');
    await input.fill(typed, { timeout: ATTEMPT_MILLISECONDS });
    const row = this.page.locator(PALETTE_ROW, { hasText: choice }).first();
    await row.waitFor({ timeout });
    return row;
  }

  private pick(typed: string, choice: string) {
    return this.eventually(async (timeout) => (await this.findInPalette(typed, choice, timeout)).click({ timeout }));
  }
}
