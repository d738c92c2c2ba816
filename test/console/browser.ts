import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { commandPath, startProcess } from '../support/processes.js';
import { findProgram, program } from '../support/requirements.js';

export const chromiumInstalled = program('chromium', 'chromium');

/** Starts `dao-gen --explore`, and gives the console's address. */
export async function explore(args: string[], options = {}) {
  const command = startProcess(process.execPath, [commandPath('dao-gen'), '--explore', ...args], options);
  const [, url] = await command.waitForOutput(/console on (\S+)\n.*\n/);
  return { ...command, url };
}

function driver(page) {
  const scope = (path) => path.reduce((outer, name) => outer.getByRole('group', { name, exact: true }), page);
  const panel = page.getByRole('tabpanel');
  return {
    page,
    panel,
    /** The rows of a field, by the names that lead to it. */
    group: (...path) => scope(path),
    input: (...path) => scope(path).getByLabel(path.at(-1), { exact: true }),
    state: (...path) => scope(path).getByLabel(`State of ${path.at(-1)}`, { exact: true }),
    /** Searches for an operation and opens it, by keyboard. */
    async pick(method) {
      await page.keyboard.press('Control+k');
      await page.keyboard.type(method);
      await page.keyboard.press('Enter');
      await page.getByRole('heading', { name: method, exact: true }).waitFor();
      await page.locator('.request :focus').waitFor();
    },
    /** Makes the call, and gives the status line. */
    async call(key = 'Control+Enter') {
      await Promise.all([page.waitForResponse(/api\/call/), page.keyboard.press(key)]);
      await page.getByRole('button', { name: 'Call', exact: true }).waitFor();
      return page.getByRole('status').textContent();
    },
    async code() {
      await page.keyboard.press('Alt+4');
      await panel.getByText('createConnectionFactory').waitFor();
      return panel.locator('pre').textContent();
    },
  };
}

/** One browser for a suite. A test fails on a script error, a breach of the page's policy or a request elsewhere. */
export function useBrowser() {
  let browser;
  const problems = [];
  beforeAll(async () => {
    const args = [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--disable-gpu',
      '--no-first-run',
    ];
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    const context = await browser.newContext({ viewport: { width: 1360, height: 800 }, ...options });
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content Security|Trusted/.test(message.text()) && problems.push(message.text()));
    page.on(
      'request',
      (request) => new URL(request.url()).origin !== new URL(url).origin && problems.push(request.url()),
    );
    await page.goto(url);
    await page.getByRole('listbox').waitFor({ state: 'attached' });
    return driver(page);
  };
}
