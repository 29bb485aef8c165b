import { expect, type Locator, type Page } from '@playwright/test';

/** What a user does in the window, by the names on its controls. */
export class Workbench {
  readonly properties: Locator;
  readonly tree: Locator;

  constructor(readonly page: Page) {
    this.properties = page.getByRole('region', { name: 'Properties', exact: true }).last();
    this.tree = page.getByRole('tree', { name: 'Model tree' });
  }

  button(name: string | RegExp, within: Locator | Page = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  tool(name: string | RegExp) {
    return this.button(name, this.page.getByRole('toolbar', { name: 'Main toolbar' })).click();
  }

  async menu(...names: (string | RegExp)[]) {
    for (const name of names) {
      const item = this.page.getByRole('menuitem', { name, exact: true }).last();
      await expect(item).toBeEnabled();
      const box = await item.boundingBox();
      if (!box) throw new Error(`There is no menu item ${name}`);
      // A submenu stays open only for a pointer that travels towards it.
      const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
      await this.page.mouse.move(x, y, { steps: 5 });
      await this.page.mouse.click(x, y);
    }
    // An open menu holds the focus.
    await expect(this.page.getByRole('menu')).toHaveCount(0);
  }

  field(name: string) {
    return this.properties.getByRole('textbox', { name, exact: true });
  }

  async type(name: string, text: string) {
    await this.field(name).fill(text);
    await this.field(name).press('Enter');
  }

  choose(name: string, label: string) {
    return this.properties.getByRole('combobox', { name, exact: true }).selectOption({ label });
  }

  tile(name: string) {
    return this.properties.getByRole('radio', { name, exact: true }).click();
  }

  async finish(action: string) {
    await this.button(action, this.page.getByRole('form')).click();
    await expect(this.page.getByRole('form')).toBeHidden();
  }

  async select(name: string) {
    await this.page.getByRole('searchbox', { name: 'Search the model' }).fill(name);
    await this.tree.getByRole('treeitem', { name, exact: true }).last().click();
    await expect(this.field('Name').first()).toHaveValue(name);
  }

  /** The server's answer to the next call that matches. */
  answerTo(call: RegExp) {
    return this.page.waitForResponse((response) => call.test(String(response.request().postDataBuffer())));
  }

  async save() {
    await this.page.keyboard.press('Control+s');
    await expect(this.page).toHaveTitle(/^[^●]/);
  }

  async run() {
    await this.tool('Run');
    await expect(this.page.getByRole('status', { name: 'Run status' })).toContainText('Finished', { timeout: 90_000 });
  }

  async saveAs(name: string) {
    await this.menu('File', 'Save as…');
    await this.page.getByRole('textbox', { name: 'File name' }).fill(name);
    // The title cannot tell: it is clean already if nothing was edited.
    const saved = this.answerTo(/saveProject/);
    await this.button('Save', this.page.getByRole('dialog')).click();
    await saved;
    await expect(this.page).toHaveTitle(/^[^●]/);
  }
}
