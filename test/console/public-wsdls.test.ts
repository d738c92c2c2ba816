import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, sharedDir, sharedFiles } from '../support/requirements.js';
import { chromiumInstalled, explore, useBrowser } from './browser.js';
import { recordingServer } from './recording-server.js';
import { runShownCode } from './shown-code.js';

/** A DAO for some operations alone numbers its prefixes otherwise, so each is replaced by its namespace. */
function withoutPrefixes(xml: string): string {
  const declaration = / xmlns:(\w+)="([^"]*)"/g;
  const namespaces = new Map(Array.from(xml.matchAll(declaration), ([, prefix, uri]) => [`${prefix}:`, `{${uri}}`]));
  return xml.replace(declaration, '').replace(/\w+:/g, (prefix) => namespaces.get(prefix) ?? prefix);
}

describeWith([chromiumInstalled, sharedFiles], 'the console on public WSDLs', () => {
  const open = useBrowser();

  async function start(...path) {
    const server = await recordingServer();
    const wsdl = join(sharedDir, 'wsdl', ...path);
    const ui = await open((await explore([`wsdl=${wsdl}`, `endPoint=${server.url}`])).url);
    const expectSameCall = async (operations) => {
      await ui.call();
      expect(await ui.panel.textContent()).toContain('Recorded.');
      await runShownCode({ wsdl, operations }, [await ui.code()]);
      const [{ body }] = server.requests;
      expect(server.requests.map((request) => withoutPrefixes(request.body))).toEqual(
        Array(2).fill(withoutPrefixes(body)),
      );
      return body;
    };
    return { ...ui, expectSameCall };
  }

  it("draws a page of e-conomic's 1,511 operations, and finds any of them", async () => {
    const ui = await start('e-conomic', 'economic.wsdl');
    await ui.page.getByText('1,511 operations').first().waitFor();
    expect(await ui.page.getByRole('option').count()).toBe(100);
    for (let page = 0; page < 11; page++) await ui.page.keyboard.press('PageDown');
    expect(await ui.page.locator('[role=option][aria-selected]').count()).toBe(1);
    await ui.pick('Debtor_FindByNumber');
    await ui.page.keyboard.type('007');
    expect(await ui.call('Enter')).toMatch(/^Failed/);
    expect(await ui.code()).toContain("dao.Debtor_FindByNumber({ number: '007' })");
  });

  it("fetches NetSuite's types as they are opened", async () => {
    const ui = await start('netsuite-2017-2', 'netsuite.wsdl');
    const fetched = [];
    ui.page.on('request', (request) => request.url().includes('api/type') && fetched.push(request.url()));
    await ui.pick('add');
    await ui.code();
    expect(await ui.panel.textContent()).toContain('record.$type is required');
    await ui.group('record').getByLabel('$type').selectOption('Customer');
    await ui.input('companyName').fill('Acme');
    await ui.state('subsidiary').selectOption('value');
    await ui.input('subsidiary', 'internalId').fill('3');
    expect(fetched.length).toBeLessThan(8);
    expect(await ui.expectSameCall('add')).toMatch(/:Customer">.*companyName>Acme<.*subsidiary internalId="3"/);
  });

  it("fills Exchange's choices, $items and recursive restrictions", async () => {
    const ui = await start('exchange-ews', 'services.wsdl');
    await ui.pick('FindItem');
    await ui.state('Restriction').selectOption('value');
    const choices = ui.group('Restriction').getByLabel('one of');
    for (const [level, branch] of ['Not', 'Not', 'Exists', 'FieldURI'].entries())
      await choices.nth(level).selectOption(branch);
    await ui.group('ParentFolderIds').getByRole('combobox', { name: 'item' }).selectOption('DistinguishedFolderId');
    await ui.input('DistinguishedFolderId', 'Id').selectOption('inbox');
    expect(await ui.expectSameCall('FindItem')).toMatch(/:Not><\w+:Not><\w+:Exists>.*DistinguishedFolderId Id="inbox"/);
  });
});
