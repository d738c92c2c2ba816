import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../../support/processes.js';
import { create, JS, run, webject } from '../language/support.js';

const taskRoot = temporaryFolder();
mkdirSync(join(taskRoot, 'shop'));
const files = {
  'Texts.properties': "1=Part {0} is not in {1}.\n2=It''s '{'{0}'}', isn't it, '{1,number}' {2}?\nonly=base",
  'Texts_de.properties': Buffer.from('1=Teil {0} fehlt in {1} \x96 schade, \xe4h.\r\n', 'latin1'),
  'Texts_de_CH.properties': Buffer.from('\ufeffonly=Gr\\u00fcezi\r\n', 'utf16le'),
  'Texts_zh_TW.properties': '\ufeffonly=繁體',
  'Texts_ru.properties': iconv.encode('only=Деталь', 'cp1251'),
  'Texts_pl.properties': iconv.encode('only=Część', 'cp1250'),
  'Texts_ja_JP.rbInfo': iconv.encode('only.value=部品', 'cp932'),
  'Stock.rbInfo': 'ResourceInfo.class=x\n# note\n7.value=Only {0} left\n7.constant=LOW_STOCK\n7.argComment0=count',
  'Stock_fr.rbInfo': '7.value=Plus que {0}',
};
for (const [name, content] of Object.entries(files)) writeFileSync(join(taskRoot, 'shop', name), content);

const thrown = (text, options = {}) =>
  run(text, { taskRoot, ...options }).then(
    () => expect.unreachable(),
    (error) => error,
  );
const raise = (params?) => webject('Throw-Exception', params);
const GENERAL = 'com.infoengine.util.IEException';

describe('Throw-Exception', () => {
  it('throws a fault with its class and message', async () => {
    expect(await thrown(raise({ CLASS: 'a.NoPart', MESSAGE: 'No {0}.' }))).toMatchObject({
      ...{ name: 'SoapFault', faultCode: 'Server', exceptionClass: 'a.NoPart', message: 'No {0}.' },
    });
    expect(await thrown(raise())).toMatchObject({ exceptionClass: GENERAL, message: GENERAL });
  });

  it.each([
    [undefined, { KEY: 1, PARAM: ['{1}', 'B'] }, 'Part {1} is not in B.'],
    ['de-AT', { KEY: 1, PARAM: ['A', 'B'] }, 'Teil A fehlt in B – schade, äh.'],
    ['de-CH', { KEY: 1, PARAM: ['A', 'B'] }, 'Teil A fehlt in B – schade, äh.'],
    ['de_CH', { KEY: 'only' }, 'Grüezi'],
    ['de', { KEY: 'only' }, 'base'],
    ['zh-Hant-TW', { KEY: 'only' }, '繁體'],
    ['../../x', { KEY: 1 }, 'Part {0} is not in {1}.'],
    ['en', { KEY: 2, PARAM: ['$&', 5] }, "It's {$&}, isn't it, '5' {2}?"],
    ['en', { BUNDLE: 'shop.Stock', KEY: 7, PARAM: 2 }, 'Only 2 left'],
    ['fr-CA', { BUNDLE: 'shop.Stock', KEY: 'LOW_STOCK', PARAM: 2 }, 'Plus que 2'],
  ])('in the locale %s, takes %j from a bundle', async (locale, params, message) => {
    expect(await thrown(raise({ BUNDLE: 'shop.Texts', ...params }), { caller: { locale } })).toMatchObject({
      message,
      exceptionClass: GENERAL,
    });
  });

  it.each([
    ['ru', 'ru.properties'],
    ['pl-PL', 'pl.properties'],
    ['ja-JP', 'ja_JP.rbInfo'],
  ])('refuses a bundle for %s in its own code page, in that locale alone', async (locale, file) => {
    const { message } = await thrown(raise({ BUNDLE: 'shop.Texts', KEY: 'only' }), { caller: { locale } });
    expect(message).toMatch(new RegExp(`shop/Texts_${file}: .*Save it as UTF-8`));
  });

  it('prefers MESSAGE to BUNDLE, and BUNDLE to GROUP_IN', async () => {
    const message = async (params) =>
      (await thrown(create('texts', 'only=group {0}') + raise({ KEY: 'only', PARAM: 'x', ...params }))).message;
    expect(await message({ GROUP_IN: 'texts' })).toBe('group x');
    expect(await message({ GROUP_IN: 'absent', BUNDLE: 'shop.Texts' })).toBe('base');
    expect(await message({ GROUP_IN: 'absent', BUNDLE: 'absent', MESSAGE: 'own' })).toBe('own');
  });

  it.each([
    [{}, { exceptionClass: 'a.First', message: 'first' }],
    [{ CLASS: 'a.Second' }, { exceptionClass: 'a.Second', message: 'first' }],
    [{ MESSAGE: 'After $(@SERVER[]exception-message[])' }, { exceptionClass: 'a.First', message: 'After first' }],
  ])('in a failure block, with %j, takes the rest from what was caught', async (params, fault) => {
    const text = `<ie:unit>${raise({ CLASS: 'a.First', MESSAGE: 'first' })}<ie:failure>${raise(params)}</ie:failure></ie:unit>`;
    expect(await thrown(text)).toMatchObject(fault);
  });

  it('rethrows the very object that was caught, with the line where it began', async () => {
    const error = new RangeError('deep');
    const text = `${JS}<ie:unit>\n<% throw getParam('error') %>\n<ie:failure>${raise()}</ie:failure></ie:unit>`;
    const failure = await thrown(text, { params: { error } });
    expect(failure.message).toBe('demo/task.xml:2: RangeError: deep');
    expect(failure.cause).toBe(error);
  });

  it.each([
    [{ KEY: 1 }, 'KEY and PARAM need a BUNDLE or a GROUP_IN.'],
    [{ BUNDLE: 'shop.Texts' }, 'The parameter KEY is missing.'],
    [
      { BUNDLE: 'shop.Texts', KEY: 'onyl' },
      'The bundle shop.Texts has no key "onyl". The nearest known one is "only".',
    ],
    [{ BUNDLE: 'shop.Other', KEY: 1 }, 'There is no bundle shop.Other. Add Other.properties'],
    [{ BUNDLE: '../shop/Texts', KEY: 1 }, '"../shop/Texts" is no bundle name.'],
  ])('refuses %j', async (params, message) => {
    expect((await thrown(raise(params))).message).toContain(`demo/task.xml:1: ${message}`);
  });
});
