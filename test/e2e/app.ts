// The `app` fixture: Pechat on a clean profile, in whichever host the project names.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test as base, expect, type Browser, type Locator } from '@playwright/test';
import { pechatIn, ROOT } from '../support/programs.ts';
import { Scratch } from '../support/scratch.ts';
import { electronRuntime, NO_RUNTIME, startElectron, startLoopback, type Host } from './hosts.ts';

export { expect };

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const AXE_TAGS = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];

export interface StartOptions {
  language?: 'en' | 'ru';
  /** Such as a token's PECHAT_DRIVERS. It lasts over a restart, and `app.pechat` has it too. */
  env?: NodeJS.ProcessEnv;
  /** Given on the command line, so they open in Documents. */
  files?: string[];
}

/** A button to click, or something to do. */
type Trigger = Locator | (() => Promise<unknown>);

export class App {
  readonly scratch = new Scratch();
  readonly home = this.scratch.path('home');
  /** Uncaught exceptions and breaches of the content security policy. Any of them fails the test. */
  readonly faults: string[] = [];
  env: NodeJS.ProcessEnv = { PECHAT_DRIVERS: '', PECHAT_DRIVES: '' };
  host: Host;
  #browser: Browser | undefined;

  constructor(browser: Browser | undefined) {
    this.#browser = browser;
  }

  get isDesktop() {
    return this.#browser === undefined;
  }

  get page() {
    return this.host.page;
  }

  /** Runs the command on the same profile, in the scratch folder. */
  pechat(args: string[], env: NodeJS.ProcessEnv = {}) {
    return pechatIn(this.scratch.folder, { ...this.env, ...env })(args);
  }

  /** Starts Pechat, or restarts it on the same profile, and gives its page. */
  async start({ language, env, files = [] }: StartOptions = {}) {
    await this.stop();
    Object.assign(this.env, env);
    if (language) await this.pechat(['settings', `language=${language}`]);
    const all = { ...process.env, LANGUAGE: 'en_GB', PECHAT_LANG: 'en', PECHAT_HOME: this.home, ...this.env };
    this.host = await (this.#browser ? startLoopback(this.#browser, all, files) : startElectron(all, files));
    this.page.setDefaultTimeout(20_000);
    this.page.on('pageerror', (error) => this.faults.push(error.stack ?? error.message));
    this.page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) this.faults.push(message.text());
    });
    await this.page.getByRole('heading', { level: 1 }).waitFor();
    return this.page;
  }

  async stop() {
    await this.host?.stop();
    this.host = undefined;
  }

  goTo(screen: string) {
    return this.page.getByRole('navigation').getByRole('button', { name: screen }).click();
  }

  button(name: string | RegExp) {
    const dialog = this.page.locator('body > :not([inert])');
    return dialog.getByRole('button', { name, exact: true });
  }

  /** Answers the file dialog that `trigger` opens, with files or with one folder. */
  choose(paths: string | string[], trigger: Trigger) {
    return this.host.choose([paths].flat(), action(trigger));
  }

  /** Drops files or folders on the window, as the system does. */
  async drop(...files: string[]) {
    const letGo = await this.dragIn(...files);
    await letGo();
  }

  /** Holds files over the window, and gives the function that drops them. */
  async dragIn(...files: string[]) {
    const session = await this.page.context().newCDPSession(this.page);
    const drag = { x: 500, y: 300, data: { items: [], files, dragOperationsMask: 1 } };
    const send = (type) => session.send('Input.dispatchDragEvent', { type, ...drag });
    await send('dragEnter');
    await send('dragOver');
    return () => send('drop');
  }

  /** In a browser, keeps the page's next such request from the host until it is released. */
  async holdBack(route: 'upload' | 'send', having = '') {
    const [reached, released] = [Promise.withResolvers(), Promise.withResolvers()];
    let isTaken = false;
    await this.page.route(`**/${route}?*`, async (request) => {
      if (!isTaken && (request.request().postData() ?? '').includes(having)) {
        isTaken = true;
        reached.resolve();
        await released.promise;
      }
      await request.continue();
    });
    return { reached: reached.promise, release: released.resolve };
  }

  /** Takes the file that `trigger` saves or downloads, and gives its path. */
  async save(name: string, trigger: Trigger) {
    await this.host.save(this.scratch.path(name), action(trigger));
    return this.scratch.path(name);
  }

  /** Runs axe on what is shown now, in both themes. */
  async expectAccessible() {
    if (!(await this.page.evaluate('window.axe !== undefined'))) await this.page.evaluate(AXE);
    await this.#inBothThemes(async (theme) => {
      // The theme changes nothing but colours.
      const runOnly = theme === 'light' ? AXE_TAGS : ['color-contrast'];
      const violations = await this.page.evaluate(async (runOnly) => {
        const { violations } = await window.axe.run({ runOnly, resultTypes: ['violations'], preload: false });
        return violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
      }, runOnly);
      expect(violations, `axe, in the ${theme} theme`).toEqual([]);
    });
  }

  /** With SCREENSHOTS=1, writes test-results/screenshots/NAME.LANGUAGE.THEME.png for both themes. */
  async screenshot(name: string) {
    if (!process.env.SCREENSHOTS) return;
    const language = await this.page.evaluate(() => document.documentElement.lang);
    await this.#inBothThemes((theme) =>
      this.page.screenshot({
        path: join(ROOT, 'test-results/screenshots', `${name}.${language}.${theme}.png`),
      }),
    );
  }

  async #inBothThemes(look: (theme: string) => Promise<unknown>) {
    const before = await this.page.evaluate(() => document.documentElement.dataset.theme);
    const wear = (theme) =>
      this.page.evaluate((theme) => (document.documentElement.dataset.theme = theme), theme);
    for (const theme of ['light', 'dark']) {
      await wear(theme);
      await look(theme);
    }
    await wear(before);
  }
}

function action(trigger: Trigger) {
  return typeof trigger === 'function' ? trigger : () => trigger.click();
}

export const test = base.extend<{ app: App }, { hostBrowser: Browser | undefined }>({
  hostBrowser: [
    async ({ playwright }, use, { project }) => {
      const browser =
        project.name === 'electron' ? undefined : await playwright.chromium.launch(project.use.launchOptions);
      await use(browser);
      await browser?.close();
    },
    { scope: 'worker' },
  ],
  async app({ hostBrowser }, use, testInfo) {
    testInfo.skip(!hostBrowser && !electronRuntime(), NO_RUNTIME);
    const app = new App(hostBrowser);
    await use(app);
    if (testInfo.status !== testInfo.expectedStatus) {
      await app.host?.page.screenshot({ path: testInfo.outputPath('failure.png') }).catch(() => {});
    }
    await app.stop();
    app.scratch.remove();
    expect(app.faults).toEqual([]);
  },
});
