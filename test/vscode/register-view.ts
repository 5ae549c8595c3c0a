import type { Editor } from './editor';

const LIST = '.pane:has(.pane-header[aria-label^="Peripheral Registers"]) .monaco-list';

/** Works the Peripheral Registers view as a user would. A row is given by the start of its text. */
export class RegisterView {
  constructor(private readonly editor: Editor) {}

  async show() {
    // A stop brings the Run view to the front a moment later.
    await this.editor.eventually(async (timeout) => {
      await this.editor.runCommand('Focus on Peripheral Registers View');
      await this.editor.page.locator(`${LIST} .monaco-list-row`).first().waitFor({ timeout });
    });
  }

  see(text: string | RegExp) {
    return this.editor.see(`${LIST} .monaco-list-row`, text);
  }

  async toTop() {
    await this.editor.page.locator(LIST).press('Home');
  }

  /** Searches for a path, and waits until its row is selected. */
  async find(path: string) {
    await this.editor.page.locator(LIST).press('ControlOrMeta+f');
    await (await this.editor.see('.quick-input-box input[placeholder^="Search registers"]')).fill(path);
    await this.pick(new RegExp(`^${path}0x`));
    await this.editor.see(`${LIST} .monaco-list-row.selected`, new RegExp(`^${path.split('.').at(-1)}`));
  }

  /** Presses one of a row's buttons. */
  async click(start: string, button: string) {
    const row = await this.see(new RegExp(`^${start}`));
    await row.hover();
    await row.locator(`.action-label[aria-label^="${button}"]`).click();
  }

  /** Chooses from a row's context menu. */
  async choose(start: string, item: string) {
    await this.editor.chooseFromMenu(await this.see(new RegExp(`^${start}`)), item, { x: 80, y: 10 });
  }

  async edit(path: string, choice: RegExp) {
    await this.find(path);
    await this.click(`${path.split('.').at(-1)} =`, 'Edit Register Value');
    await this.editor.see('.quick-input-title', `Write ${path}`);
    await this.pick(choice);
  }

  private async pick(choice: RegExp) {
    await (await this.editor.see('.quick-input-list .monaco-list-row', choice)).click();
  }
}
