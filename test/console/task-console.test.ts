import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startTaskServer } from '../../server/index.js';
import { projectRoot, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { moduleTask, writeTaskRoot } from '../support/task-roots.js';
import { chromiumInstalled, useBrowser } from './browser.js';
import { runShownCode } from './shown-code.js';

const MARKUP = '<img src=x onerror=alert(1)>';

describeWith([chromiumInstalled], "the task server's console", () => {
  const open = useBrowser();
  const taskRoot = temporaryFolder();
  let server;
  beforeAll(async () => {
    for (const sample of ['math', 'parts'])
      cpSync(join(projectRoot, 'samples', sample, 'tasks'), taskRoot, { recursive: true });
    const file = ['@param javax.activation.DataSource file', '@return javax.activation.DataSource'];
    const group = ['@param INFOENGINE_GROUP rows', '@return string'];
    writeTaskRoot(
      {
        ...moduleTask('a/Tools/bounce', file, 'export default ({ file }) => file;'),
        ...moduleTask(
          'a/Tools/say',
          [`Says ${MARKUP}`, '@param string text', '@return string'],
          'export default ({ text }) => text;',
        ),
        ...moduleTask('a/Tools/whoAmI', ['@return string'], 'export default (_, { user }) => user;'),
        ...moduleTask(
          'a/Tools/flatten',
          group,
          'export default ({ rows }) => JSON.stringify([rows.name, rows.elements]);',
        ),
      },
      taskRoot,
    );
    server = await startTaskServer({ taskRoot, port: 0, log: false });
  });
  afterAll(() => server?.close());

  it('sums by keyboard alone, and shows the XML, the time and code that does the same', async () => {
    const ui = await open(server.consoleUrl, { permissions: ['clipboard-read', 'clipboard-write'] });
    const { keyboard } = ui.page;
    await ui.pick('sum');
    await ui.page.getByText('The first summand.').waitFor();
    for (const key of ['4', 'Tab', '5']) await keyboard.press(key);
    expect(await ui.call('Enter')).toMatch(/^OK · HTTP 200 · [\d.]+ m?s$/);
    expect(await ui.panel.textContent()).toBe('9');
    await keyboard.press('Alt+2');
    expect(await ui.panel.textContent()).toMatch(/<x [^>]*>4<\/x>\n +<y [^>]*>5<\/y>/);
    await keyboard.press('ArrowRight');
    expect(await ui.panel.textContent()).toMatch(/sumResponse[^]*>9</);

    const code = await ui.code();
    expect(code).toContain('await dao.sum(4, 5);');
    for (const key of ['Tab', 'Enter']) await keyboard.press(key);
    await ui.page.getByText('Copied').waitFor();
    expect(await ui.page.evaluate(() => navigator.clipboard.readText())).toBe(code);
    expect(await runShownCode({ taskRoot, soapClass: 'org.myOrg.Math' }, [code])).toMatchObject([
      { code: 0, stdout: '9\n' },
    ]);
  });

  it('puts the cursor on a value that is refused', async () => {
    const ui = await open(server.consoleUrl);
    await ui.pick('average');
    for (const text of ['4', 'five']) {
      await ui.page.getByRole('button', { name: '+ Add' }).press('Enter');
      await ui.page.locator('textarea:focus').fill(text);
    }
    await ui.page.keyboard.press('Alt+0');
    expect(await ui.call()).toBe('Not sent');
    expect(await ui.panel.textContent()).toMatch(/nums\[1] must be a number, not "five"/);
    await ui.page.locator('.invalid textarea:focus').fill('7');
    await ui.call();
    expect(await ui.panel.textContent()).toBe('5.5');
  });

  it("shows a fault in the browser's language, and a group as a table or a tree", async () => {
    const ui = await open(server.consoleUrl, { locale: 'de-DE' });
    await ui.pick('billOfMaterials');
    await ui.input('number').fill('P-0');
    expect(await ui.call()).toMatch(/^Failed · HTTP 500/);
    expect(await ui.panel.textContent()).toMatch(/^Fault.*Teil.*P-0.*com\.example\.NoSuchPart/);
    await ui.input('number').fill('P-100');
    await ui.call();
    expect(await ui.panel.getByRole('columnheader').allTextContents()).toEqual(
      expect.arrayContaining(['number', 'quantity']),
    );
    await ui.panel.getByRole('button', { name: 'Show as tree' }).click();
    expect(await ui.panel.getByRole('table').count()).toBe(0);
    expect(await ui.panel.getByText('quantity').count()).toBeGreaterThan(1);
  });

  it('uploads a file, and offers what comes back only as a download', async () => {
    const ui = await open(server.consoleUrl);
    const buffer = Buffer.concat([Buffer.from('<script>alert(1)</script>'), Buffer.alloc(3_000_000, 0xfe)]);
    await ui.pick('bounce');
    await ui.input('file').setInputFiles({ name: 'Prüfung 1.html', mimeType: 'text/html', buffer });
    expect(await ui.call()).toMatch(/^OK/);
    const [download] = await Promise.all([ui.page.waitForEvent('download'), ui.panel.getByRole('link').press('Enter')]);
    expect(download.suggestedFilename()).toBe('Prüfung 1.html');
    expect(readFileSync(await download.path()).equals(buffer)).toBe(true);
    const { headers } = await fetch(download.url());
    expect(headers.get('content-type')).toBe('application/octet-stream');
    expect(headers.get('content-disposition')).toMatch(/^attachment;/);
    expect(headers.get('content-security-policy')).toMatch(/^sandbox;/);
    const upload = await ui.code();

    await ui.pick('flatten');
    await ui.input('rows', 'name').fill('parts');
    for (const path of [['elements'], ['elements', 'attributes']])
      await ui
        .group(...path)
        .getByRole('button', { name: '+ Add' })
        .click();
    await ui.input('attributes', 'name').fill('id');
    await ui.input('values', 'string').fill('7');
    await ui.call();
    expect(await ui.panel.textContent()).toBe('["parts",[{"id":"7"}]]');
    const runs = await runShownCode({ taskRoot, soapClass: 'a.Tools' }, [upload, await ui.code()], {
      files: { 'Prüfung 1.html': buffer },
    });
    expect(runs.map(({ stdout }) => stdout)).toEqual([
      expect.stringMatching(/Prüfung 1\.html[^]*text\/html/),
      '["parts",[{"id":"7"}]]\n',
    ]);
  });

  it('keeps the text of a task and of a reply as text, and keeps a form while another is open', async () => {
    const ui = await open(server.consoleUrl);
    await ui.pick('say');
    await ui.input('text').fill(`${MARKUP}\n two `);
    await ui.call();
    await ui.pick('sum');
    await ui.page.goBack();
    await ui.page.getByRole('main').getByText(`Says ${MARKUP}`).waitFor();
    expect(await ui.panel.textContent()).toBe(`${MARKUP}\n two `);
    expect(await ui.page.locator('img').count()).toBe(0);
  });

  it("calls as the browser's user, and leaves the password out of the code", async () => {
    await using guarded = await startTaskServer({
      taskRoot,
      port: 0,
      log: false,
      'login.check': (_user, password) => password === 'open sesame',
    });
    expect((await fetch(guarded.consoleUrl)).status).toBe(401);
    const ui = await open(guarded.consoleUrl, { httpCredentials: { username: 'wcadmin', password: 'open sesame' } });
    await ui.pick('whoAmI');
    await ui.call('Enter');
    expect(await ui.panel.textContent()).toBe('wcadmin');
    expect(await ui.code()).toMatch(/userName: 'wcadmin',\s+password: process\.env\['CONNECTION_PASSWORD']/);
  });
});
