import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ConnectorError } from '../../connector/index.js';
import { createSoapEndpoint } from '../../server/soap/endpoint.js';
import { serviceRouter } from '../../server/soap/service-router.js';
import { echoOf, encodedArray, envelope, extension, struct } from '../support/wire.js';

const types =
  struct('T', 'n:long? when:dateTime? next:t:T?! grid:t:Grid? any:anyType* map:ap:Map? data:base64Binary? q:QName?') +
  extension('U', 't:T', 'u:decimal') +
  encodedArray('Grid', 'xsd:int[,]');

const SEEDS = [
  envelope(
    '<t:echo><v href="#a"/></t:echo><m id="a" xsi:type="t:U"><n>1</n><when>2024-01-01T00:00:00Z</when><next href="#a"/>' +
      '<grid enc:arrayType="xsd:int[2,2]" enc:offset="[0,1]"><i>1</i><i enc:position="[1,1]" href="#b"/></grid>' +
      '<any xsi:type="enc:Array" enc:arrayType="xsd:string[1]"><i>x</i></any><any><o:x id="c"><y href="#b"/></o:x></any>' +
      '<any xmlns:i="http://www.ptc.com/infoengine/soap/rpc/message/" xsi:type="i:INFOENGINE_GROUP"><Name>g</Name>' +
      '<Elements><Element><Attributes><Attribute><Name>a</Name><Value>1</Value></Attribute></Attributes></Element></Elements></any>' +
      '<map><item><key>k</key><value href="#c"/></item></map><data>AAEC</data><q>o:n</q><u>1.5</u></m><m id="b">2</m>',
    { header: '<o:h e:mustUnderstand="0">x</o:h>' },
  ),
  envelope(
    '<e:Fault><faultcode>e:Server</faultcode><faultstring>x</faultstring><detail><d href="#a"/></detail></e:Fault><m id="a"/>',
  ),
];

const PIECES = [
  '<',
  '>',
  '/',
  '"',
  '&',
  ' href="#a"',
  ' href="cid:x"',
  ' id="a"',
  ' xsi:nil="1"',
  ' xsi:type="t:Grid"',
  '<x/>',
  '<next href="#b"/>',
  '9999999999',
  '-',
  ',',
  '[',
  ']',
  '\0',
  'é',
  '<![CDATA[',
  '__proto__',
];

/** Edits at the borders of tokens, where they are most likely to leave the XML well-formed. */
const mutated = fc
  .tuple(
    fc.constantFrom(...SEEDS),
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.nat(), fc.option(fc.constantFrom(...PIECES))), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(([seed, edits]) => {
    const start = seed.indexOf('>');
    const tokens = seed.slice(start).match(/<\/[^>]*>|<[\w:]+| [\w:]+="[^"]*"|[^<]/g);
    for (const [at, drop, from, piece] of edits)
      tokens.splice(at % tokens.length, drop, piece ?? tokens[from % tokens.length]);
    return seed.slice(0, start) + tokens.join('');
  });

it('gives a value or a ConnectorError for a mutated reply, and a result or a Client fault for such a request', async () => {
  const { readReply, service } = await echoOf('t:T', types, { encoded: true });
  const endpoint = createSoapEndpoint({ route: serviceRouter(service, () => ({})) });
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(mutated, async (xml) => {
      const outcome = await readReply(xml).then(
        () => 'value',
        (error) => (error instanceof ConnectorError ? error.code : error),
      );
      expect(outcome).toBeTypeOf('string');
      outcomes.add(outcome);
      const reply = await endpoint({ caller: { headers: {} }, contentType: 'text/xml', body: Buffer.from(xml) });
      expect(reply.message.body).toMatch(/echoResponse|soap:(Client|MustUnderstand)</);
    }),
    { seed: 3, numRuns: 4000 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['value', 'INVALID_VALUE', 'INVALID_MESSAGE', 'SOAP_FAULT']));
});
