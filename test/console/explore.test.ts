import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { orderReply, shopWsdl } from '../support/shop.js';
import { complex, elements, envelope, extension, schema, struct, wsdlFile, wsdlText } from '../support/wire.js';
import { chromiumInstalled, explore, useBrowser } from './browser.js';
import { faultReply, recordingServer } from './recording-server.js';
import { runShownCode } from './shown-code.js';

const TYPES = [
  '<simpleType name="Colour"><restriction base="string"><enumeration value="red"/><enumeration value="it\'s"/></restriction></simpleType>',
  struct('Shape', 'colour:t:Colour?'),
  extension('Circle', 't:Shape', 'radius:double'),
  struct('Node', 'id:long next:t:Node?'),
  complex('Steps', `<choice maxOccurs="unbounded">${elements('wait:int say:string')}</choice>`),
  complex(
    'Order',
    `<sequence>${elements('price:decimal at:dateTime absent:string?! nil:string?! empty:string?! __proto__:string')}` +
      `${elements('shapes:t:Shape* node:t:Node steps:t:Steps bytes:base64Binary any:anyType map:ap:Map?')}` +
      `<choice>${elements('cash:boolean card:string')}</choice></sequence><attribute name="rush" type="boolean"/>`,
  ),
  '<element name="order" type="t:Order"/>',
].join('');

const ECHO_WSDL = wsdlText({
  types: schema(TYPES),
  messages: '<message name="M"><part name="p" element="t:order"/></message>',
  operations: '<operation name="echo"><input message="t:M"/><output message="t:M"/></operation>',
  bound:
    '<operation name="echo"><s:operation soapAction="e"/><input><s:body use="literal"/></input><output><s:body use="literal"/></output></operation>',
});

async function fillOrder(ui) {
  await ui.pick('order');
  await ui.input('sku').fill('A');
  await ui.input('count').fill('1');
}

describeWith([chromiumInstalled], 'dao-gen --explore', () => {
  const open = useBrowser();

  it('sends a nested request exactly, and shows code that sends the same bytes', async () => {
    const server = await recordingServer(({ body }) => ({ body }));
    const wsdl = wsdlFile(ECHO_WSDL);
    const ui = await open((await explore([`wsdl=${wsdl}`, `endPoint=${server.url}`])).url);
    const add = (name) => ui.group(name).getByRole('button', { name: '+ Add' }).click();
    await ui.pick('echo');
    await ui.input('rush').selectOption('true');
    await ui.input('price').fill('0.10000000000000000000010');
    await ui.input('at').fill('2024-05-31T12:00:00.1234+02:00');
    await ui.state('nil').selectOption('nil');
    await ui.state('empty').selectOption('value');
    await ui.input('__proto__').fill('\'"`${x}\\\n</a>');
    await add('shapes');
    await ui.group('shapes').getByLabel('$type').selectOption('Circle');
    await ui.input('radius').fill('-INF');
    await ui.input('colour').selectOption("it's");
    await ui.input('node', 'id').fill('9223372036854775807');
    await ui.state('next').selectOption('value');
    await ui.input('next', 'id').fill('-9007199254740993');
    await ui.group('steps').getByRole('combobox', { name: 'item' }).selectOption('say');
    await ui.input('say').fill('hello');
    await add('steps');
    await ui.input('wait').fill('3');
    await ui.page
      .getByLabel('bytes from a file')
      .setInputFiles({ name: 'a.bin', mimeType: '', buffer: Buffer.from([0, 255]) });
    await ui.page.getByLabel('Type of any').selectOption('decimal');
    await ui.input('any').fill('1.50');
    await ui.state('map').selectOption('value');
    await add('map');
    await ui.input('key').fill('k');
    await ui.page.getByLabel('one of').selectOption('card');
    await ui.input('card').fill('4111');

    expect(await ui.call()).toBe('Not sent');
    expect(await ui.panel.textContent()).toMatch(/at has digits past the millisecond.*dates=string/);
    await ui.page.locator(':focus').fill('2024-05-31T12:00:00.123+02:00');
    expect(await ui.call()).toMatch(/^OK/);
    const [{ body }] = server.requests;
    expect(body).toContain(
      'rush="true"><price>0.10000000000000000000010</price><at>2024-05-31T10:00:00.123Z</at><nil xsi:nil="true"/><empty></empty>',
    );
    expect(body).toMatch(/:Circle"><colour>it's<\/colour><radius>-INF<\/radius>/);
    expect(body).toContain('<node><id>9223372036854775807</id><next><id>-9007199254740993</id></next></node>');
    expect(body).toContain(
      '<steps><say>hello</say><wait>3</wait></steps><bytes>AP8=</bytes><any xsi:type="xsd:decimal">1.50</any>',
    );
    expect(body).toMatch(/>k<\/key>.*<card>4111<\/card>/);
    const shown = await ui.panel.textContent();
    for (const text of [
      '0.10000000000000000000010',
      'id9223372036854775807',
      'nilnilempty__proto__\'"`${x}',
      'hex 00ff',
    ])
      expect(shown).toContain(text);

    const [run] = await runShownCode({ wsdl }, [await ui.code()], { files: { 'a.bin': Buffer.from([0, 255]) } });
    expect(run.stderr).toBe('');
    expect(server.requests.map((request) => request.body)).toEqual([body, body]);
  });

  it("calls a WSDL's URL less its wsdl query, sends headers, and shows a declared fault", async () => {
    const decoy = await recordingServer();
    const detail = '<detail><t:NoStock><t:sku>A</t:sku><t:available>0</t:available></t:NoStock></detail>';
    const server = await recordingServer(({ method }) =>
      method === 'GET'
        ? { body: shopWsdl().replace('http://127.0.0.1:9/', decoy.url) }
        : { status: 500, body: faultReply('&lt;b>Sold out').body.replace('</e:Fault>', `${detail}$&`) },
    );
    const ui = await open((await explore([`wsdl=${server.url}?tenant=7&WSDL`])).url);
    await fillOrder(ui);
    await ui.state('Session').selectOption('value');
    await ui.input('sessionId').fill('s-1');
    await ui.call();
    expect(await ui.panel.textContent()).toMatch(/^Fault NoStock<b>Sold out.*skuAavailable0$/);
    expect(server.requests.at(-1)).toMatchObject({
      url: '/soap?tenant=7',
      body: expect.stringContaining('sessionId>s-1<'),
    });
    expect((await ui.code()).replace(/\s+/g, ' ')).toContain("{ headers: { Session: { sessionId: 's-1' } } }");
    expect(decoy.requests).toEqual([]);
  });

  it('says how to give an endpoint where there is none, and still shows code', async () => {
    const decoy = await recordingServer();
    const command = await explore([`wsdl=${wsdlFile(shopWsdl().replace('http://127.0.0.1:9/', decoy.url))}`]);
    expect(command.output.stdout).toContain('endPoint=URL');
    const ui = await open(command.url);
    await ui.pick('time');
    expect(await ui.call()).toBe('Not sent');
    expect(await ui.panel.textContent()).toContain('endPoint=URL');
    expect(await ui.code()).toContain('await dao.time();');
    expect(decoy.requests).toEqual([]);
    expect((await fetch(new URL('/api/catalog', command.url))).status).toBe(404);
    expect((await command.stop()).code).toBe(0);
  });

  it('hands no stored credential to the page, even one that the service echoes', async () => {
    const secrets = ['url-s3cret', 'header-s3cret', 'query-s3cret', btoa('admin:url-s3cret')];
    const server = await recordingServer(({ url, headers, body }) => {
      const echo = `${url} ${headers.authorization} ${headers['x-api-key']} url-s3cret`;
      return body.includes('count>2')
        ? { body: envelope(`<t:listResponse><t:page><t:title>${echo}</t:title></t:page></t:listResponse>`) }
        : faultReply(echo);
    });
    const properties = join(temporaryFolder(), 'client.properties');
    const url = `${server.url.replace('//', '//admin:url-s3cret@')}?token=query-s3cret`;
    writeFileSync(properties, `ConnectionURL=${url}\nhttp.headers.X-Api-Key=header-s3cret\n`);
    const wsdl = wsdlFile(shopWsdl());
    const command = await explore([`wsdl=${wsdl}`, `properties=${properties}`]);
    const ui = await open(command.url);
    const received = [command.output.stdout];
    ui.page.on('response', (response) => received.push(response.text()));
    await ui.page.reload();
    await ui.page.getByRole('listbox').waitFor();
    await ui.pick('list');
    for (const count of ['1', '2']) {
      await ui.input('count').fill(count);
      await ui.call();
      expect(await ui.panel.textContent()).toContain('/soap?token=**** Basic **** **** ****');
    }
    const code = await ui.code();
    const everything = (await Promise.all(received)).join();
    expect(secrets.filter((secret) => everything.includes(secret))).toEqual([]);
    const [run] = await runShownCode({ wsdl }, [code]);
    expect(run.stdout).toContain(secrets[3]);
  });

  it("keeps a session's cookie, and gives a call up on Escape", async () => {
    const server = await recordingServer(({ headers }) =>
      headers.cookie ? new Promise(() => {}) : { headers: { 'set-cookie': 'id=1' }, body: envelope(orderReply) },
    );
    const ui = await open((await explore([`wsdl=${wsdlFile(shopWsdl())}`, `endPoint=${server.url}`])).url);
    await fillOrder(ui);
    expect(await ui.call()).toMatch(/^OK/);
    await ui.page.keyboard.press('Enter');
    const waiting = await eventually(() => server.requests[1]);
    await ui.page.keyboard.press('Escape');
    await ui.panel.getByText('may still have carried out').waitFor();
    await waiting.closed;
    expect(waiting.headers.cookie).toBe('id=1');
  });
});
