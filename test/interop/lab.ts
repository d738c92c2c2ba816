// Every server in this folder has the operations of one small service, "Lab". Each computes its answer, since an echo
// would hide a mistake that is made in both directions.
import { pathToFileURL } from 'node:url';
import { createConnectionFactory, SoapFault } from 'ie-connector';
import { generateDao } from 'ie-connector/generator';
import { afterAll, expect, it } from 'vitest';
import { temporaryFolder } from '../support/processes.js';
import { installedFile, program } from '../support/requirements.js';

export const php = [program('php', 'php-cli'), installedFile('/usr/share/doc/php-soap', 'php-soap')];
export const zeep = [installedFile('/usr/lib/python3/dist-packages/zeep', 'python3-zeep')];

export const HARD_TEXT = ' a\r\n\tb\r<&>]]>"é\u0085\u2028𝄞 ';
export const LARGEST_LONG = 2n ** 63n - 1n;
export const DECIMAL = '12345678901234567890.1234567891';

export const codePoints = (text: string) => [...text].map((character) => character.codePointAt(0));
/** Axis writes a CR as it is, so that any XML parser reads a line feed (XML 1.0, section 2.11). */
export const withoutCr = (text: string) => text.replace(/\r\n?/g, '\n');
export const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => expect.unreachable('The call did not fail.'),
    (error) => error,
  );

const factories = [];
afterAll(() => Promise.all(factories.map((factory) => factory.close())));

export function openFactory(ConnectionURL: string, settings = {}) {
  factories.push(createConnectionFactory({ ConnectionURL, 'proxy.url': 'none', ...settings }));
  return factories.at(-1);
}

/** Generates a DAO, which must give no warning, and gives its module. */
export async function generate(source) {
  const { file, warnings } = await generateDao({ ...source, class: 'LabDAO', fileSystem: temporaryFolder() });
  expect(warnings).toEqual([]);
  return import(pathToFileURL(file).href);
}

/** The module that is generated from the WSDL which `url` serves, and a `dao` that calls there. */
export async function daoFor(url: string) {
  const module = await generate({ wsdl: `${url}?wsdl` });
  return { ...module, dao: new module.LabDAO(await openFactory(url).getConnection()) };
}

/** The tests that every server must pass. `peer()` gives what `daoFor` gave. */
export function itComputes(peer, { rpc = false, sentText = HARD_TEXT } = {}) {
  const call = (method, params) => peer().dao[method](...(rpc ? Object.values(params) : [params]));

  it('gets every character of a text, and tells empty from nil', async () => {
    expect(await call('spell', { text: HARD_TEXT })).toBe(`[${codePoints(HARD_TEXT)}]`);
    expect(await call('spell', { text: '' })).toBe('[]');
    expect(await call('spell', { text: null })).toBe('nil');
  });

  it('sends every character of a text', async () => {
    expect(await call('compose', { points: codePoints(HARD_TEXT) })).toBe(sentText);
    expect(await call('compose', { points: [] })).toBe('');
  });

  it('computes with exact numbers', async () => {
    expect(await call('subtract', { a: LARGEST_LONG, b: 1 })).toBe(LARGEST_LONG - 1n);
    expect(await call('subtract', { a: -1n, b: LARGEST_LONG })).toBe(-(2n ** 63n));
    expect(await call('negate', { amount: DECIMAL })).toBe(`-${DECIMAL}`);
  });

  it.each([5, 1e300, -Infinity, Infinity, NaN])('halves the double %d', async (value) => {
    expect(await call('half', { value })).toBe(value / 2);
  });

  it('computes with booleans, dates and bytes', async () => {
    expect([await call('invert', { flag: true }), await call('invert', { flag: false })]).toEqual([false, true]);
    const time = new Date('2024-02-28T23:59:59.123Z');
    expect(await call('nextDay', { time })).toEqual(new Date('2024-02-29T23:59:59.123Z'));
    expect([...(await call('reverse', { bytes: Uint8Array.of(0, 13, 255, 128) }))]).toEqual([128, 255, 13, 0]);
  });

  it.each([
    { texts: [], expected: [] },
    { texts: ['a'], expected: ['<a>'] },
    { texts: ['a', null, '', 'a'], expected: ['<a>', null, '<>', '<a>'] },
  ])('maps the array $texts', async ({ texts, expected }) => {
    expect(await call('bracket', { texts })).toEqual(expected);
  });

  it('revises a bean', async () => {
    const part = { name: 'bolt', id: LARGEST_LONG - 1n, tags: ['M8'], parent: null };
    expect(await call('revise', { part })).toEqual({
      name: null,
      id: LARGEST_LONG,
      tags: ['M8', 'bolt'],
      parent: part,
    });
  });

  it('sends a declared fault', async () => {
    const fault = await failureOf(call('reserve', { sku: 'é<1>', count: 5 }));
    expect(fault).toBeInstanceOf(peer().NoStock);
    expect(fault.detail).toMatchObject({ sku: 'é<1>', available: 4 });
  });

  it('sends an undeclared fault', async () => {
    const fault = await failureOf(call('reserve', { sku: 'é<1>', count: 0 }));
    expect(fault.constructor).toBe(SoapFault);
    expect(fault.message).toMatch(/Cannot reserve 0 of é<1>$/);
  });
}
