import { once } from 'node:events';
import { createServer } from 'node:http';
import soap from 'soap';
import { afterAll, beforeAll, describe } from 'vitest';
import { labWsdl } from './lab-wsdl.js';
import { codePoints, daoFor, itComputes } from './lab.js';
import { exactTypes, NIL } from './soap-client.js';

const operations = {
  spell: ({ text }) => (text == null ? 'nil' : `[${codePoints(text)}]`),
  compose: ({ points = [] }) => String.fromCodePoint(...points),
  subtract: ({ a, b }) => String(BigInt(a) - BigInt(b)),
  negate: ({ amount }) => `-${amount}`,
  half: ({ value }) => String(value / 2).replace('Infinity', 'INF'),
  invert: ({ flag }) => !flag,
  nextDay: ({ time }) => new Date(time.getTime() + 86_400_000).toISOString(),
  reverse: ({ bytes }) => Buffer.from(bytes, 'base64').reverse().toString('base64'),
  bracket: ({ texts = [] }) => texts.map((text) => (text === null ? NIL : `<${text}>`)),
  revise: ({ part }) => ({
    name: null,
    id: String(BigInt(part.id) + 1n),
    tags: [...part.tags, part.name],
    parent: part,
  }),
  reserve({ sku, count }) {
    if (count === 0)
      throw { Fault: { faultcode: 'soap:Client', faultstring: `Cannot reserve 0 of ${sku}`, statusCode: 500 } };
    const detail = { NoStock: { attributes: { xmlns: 'urn:lab' }, sku, available: count - 1 } };
    throw { Fault: { faultcode: 'soap:Server', faultstring: 'Sold out', detail, statusCode: 500 } };
  },
};

describe("the soap library's server, in the document style", () => {
  const server = createServer();
  let peer;

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const port = Object.entries(operations).map(([name, run]) => [name, (params) => ({ return: run(params ?? {}) })]);
    const services = { Lab: { Lab: Object.fromEntries(port) } };
    const options = { path: '/lab', services, xml: labWsdl({}), customDeserializer: exactTypes, handleNilAsNull: true };
    const { wsdl } = await new Promise((done) =>
      soap.listen(server, { ...options, callback: (_, ready) => done(ready) }),
    );
    // `listen` does not pass this option on.
    wsdl.options.preserveWhitespace = true;
    peer = await daoFor(`http://127.0.0.1:${server.address().port}/lab`);
  });
  afterAll(() => void server.close());

  itComputes(() => peer);
});
