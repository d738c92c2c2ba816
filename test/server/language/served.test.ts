import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createConnectionFactory } from 'ie-connector';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { commandPath, startProcess, temporaryFolder } from '../../support/processes.js';
import { create, subtask, webject } from './support.js';

const task = (tags, body) =>
  `<%@page language="javascript" access="soap|http"%>\n<!--com.infoengine.soap.rpc.def\n${tags}\n-->\n${body}`;

const FILES = {
  'Texts.properties': 'gone=There is no part {0}.',
  'Texts_de.properties': 'gone=Das Teil {0} fehlt.',
  'find.xml': task(
    '@param string number',
    `<ie:unit>${webject('Throw-Exception', { CLASS: 'shop.NoPart', BUNDLE: 'shop.Texts', KEY: 'gone', PARAM: '$(@FORM[]number[])' })}
     <ie:failure><% context.log('not\\nfound') %>${webject('Throw-Exception')}</ie:failure></ie:unit>`,
  ),
  'loop.xml': task('', subtask('loop.xml')),
  'rate.mjs': 'export const rate = 3n;',
  'scale.xml': task(
    '@param long n\n@return long $(output[]n[])',
    `<% const { rate } = await import('./rate.mjs') %>${create('output', "n=<%= getParam('n') * rate %>")}`,
  ),
  'report.xml': task(
    '',
    `<% context.response.setStatus(201) %>${create('g', 'q=$(@FORM[]q[])')}${webject('Display-Object', { PRE_OBJECT_TEXT: '<p>' })}`,
  ),
};

describe('the task language in task-server', () => {
  let server, url, factory;
  const call = async (functionName, record = {}, spec?) =>
    (await factory.getConnection(spec)).createInteraction().execute({ className: 'shop', functionName }, record);

  beforeAll(async () => {
    const root = temporaryFolder();
    mkdirSync(join(root, 'shop'));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(root, 'shop', name), text);
    server = startProcess(process.execPath, [commandPath('task-server'), `taskRoot=${root}`, 'port=0']);
    [, url] = await server.waitForOutput(/listening on (\S+)/);
    factory = createConnectionFactory({ ConnectionURL: url });
  });
  afterAll(() => factory.close());

  it("brings an exception's class and localised message to the caller, and logs under one id", async () => {
    const fault = { name: 'SoapFault', exceptionClass: 'shop.NoPart', message: 'Das Teil <P-1> fehlt.' };
    await expect(call('find', { number: '<P-1>' }, { locale: 'de_CH' })).rejects.toMatchObject(fault);
    const [, id] = await server.waitForOutput(/\[(\S+)\] not\\nfound/);
    await server.waitForOutput(new RegExp(`${id}] .*shop!find`));
  });

  it('answers endless recursion with a fault, and goes on', async () => {
    await expect(call('loop')).rejects.toMatchObject({
      name: 'SoapFault',
      message: expect.stringContaining('limits.subtaskDepth'),
    });
    expect(await call('scale', { n: 3074457345618258602n })).toBe(9223372036854775806n);
  });

  it('displays a page with its data escaped', async () => {
    const reply = await fetch(new URL('IE/tasks/shop/report.xml?q=<b>:x=1', url));
    expect([reply.status, await reply.text()]).toEqual([201, '<p>&lt;b&gt;:x=1']);
  });
});
