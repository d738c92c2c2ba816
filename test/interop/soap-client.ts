import soap from 'soap';
import { codePoints, DECIMAL, failureOf, LARGEST_LONG } from './lab.js';

/** Left alone, the library rounds longs and decimals, and does not know INF. */
export const exactTypes = { long: String, decimal: String, double: (text) => Number(text.replace('INF', 'Infinity')) };

/** The library writes a null item as an empty one, and throws on a null rpc parameter. */
export const NIL = { attributes: { 'xsi:nil': 'true', 'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance' } };

/** An element with `xsi:type` is read as `{ attributes, $value }`. */
const plain = (value) => value?.$value ?? value;
const listOf = (items) => [items ?? []].flat().map(plain);
const array = (value) => value && listOf(value.item === null ? [null] : value.item);
const part = (value) => value && [plain(value.name), plain(value.id), array(value.tags), part(value.parent)];
const row = ({ Attributes }) =>
  listOf(Attributes.Attribute).map(({ Name, Value }) => `${plain(Name)}=${listOf(Value)}`);

/** Calls the Lab class with the soap library, and gives what came back. */
export async function soapResults(wsdl: string, text: string) {
  const options = { preserveWhitespace: true, handleNilAsNull: true, customDeserializer: exactTypes };
  const client = await soap.createClientAsync(wsdl, options);
  const call = async (method, params) => plain(Object.values((await client[`${method}Async`](params))[0])[0]);
  // In the rpc styles, the library may leave a number as text.
  const half = async (value) => exactTypes.double(String(await call('half', { value })));
  const arrays = [{ item: [] }, { item: ['a'] }, { item: ['a', NIL, '', 'a'] }, NIL];
  const { faultcode, faultstring } = (await failureOf(call('reserve', { sku: 'é<1>' }))).root.Envelope.Body.Fault;
  const bolt = { name: 'bolt', id: String(LARGEST_LONG - 1n), tags: { item: ['M8'] }, parent: null };
  return {
    spell: await Promise.all([text, '', NIL].map((each) => call('spell', { text: each }))),
    compose: await call('compose', { points: { item: codePoints(text) } }),
    subtract: await call('subtract', { a: String(LARGEST_LONG), b: 1 }),
    negate: await call('negate', { amount: DECIMAL }),
    half: [await half(5), (await half('-INF')) === -Infinity],
    invert: await call('invert', { flag: false }),
    nextDay: (await call('nextDay', { time: '2024-02-29T05:44:59.123+05:45' })).getTime(),
    bracket: await Promise.all(arrays.map(async (texts) => array(await call('bracket', { texts })))),
    revise: part(await call('revise', { part: bolt })),
    reserve: [faultcode.split(':')[1], faultstring],
    stock: listOf((await call('stock', { sku: 'A' })).Elements.Element).map(row),
    report: await call('report', { sku: 'é<1>' }),
  };
}
