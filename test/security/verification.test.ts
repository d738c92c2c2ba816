import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ConnectorError } from '../../connector/index.js';
import { createAuthority } from '../support/certificates.js';
import { aBolt, changed, elementText, endpointOf, partService, pemStore, requestOf } from './support.js';

const MINUTE = 60_000;
const authority = createAuthority();
const client = authority.issue('client');
const signing = { signRequests: true, ...pemStore(client) };
const service = await partService();
const onQueue = { ConnectionURL: 'stomp://127.0.0.1:9', 'in.queue': 'in', 'out.queue': 'out' };

const signed = async (keys = {}, options = {}) =>
  (await requestOf(service, [aBolt], { ...signing, ...keys }, { spec: { authUser: 'alice' }, ...options })).text;
const server = (keys = {}, served = service) =>
  endpointOf(served, { requireSignedRequests: true, trustStoreFilename: authority.certFile, ...keys });
const later = (ms: number) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms });
const inHeader = (xml: string, block: string) => changed(xml, '</soap:Header>', `${block}$&`);
const forgedUser = '<x:authUser xmlns:x="urn:ie-connector:security">admin</x:authUser>';

function expectRefusal({ call, error, body }, reason: RegExp, code = 'SIGNATURE_INVALID') {
  expect(call).toBeUndefined();
  expect(error).toMatchObject({ code, message: expect.stringMatching(reason) });
  expect(body).toContain('<faultcode>soap:Client</faultcode>');
}

afterEach(() => vi.useRealTimers());

describe('a signed request', () => {
  it.each([{}, { soap12: true }, { encoded: true }, { encoded: true, soap12: true }])(
    'keeps its values in %o',
    async (style) => {
      const styled = await partService(style);
      const part = { ...aBolt };
      if (style.encoded) part.next = part;
      const { text } = await requestOf(styled, [part], signing, { spec: { authUser: 'a <&> é' } });
      const { call } = await (await server({}, styled))(text, { user: 'login' });
      expect(call.args).toEqual([part]);
      expect(call.user).toBe('a <&> é');
    },
  );

  it('keeps any text', async () => {
    const send = await server();
    const text = fc.string({ unit: fc.constantFrom(...'a <>&"\'\r\n\t]é😀\u0085\u2028:', 'soap:', '$&') });
    const keeps = async (name: string) => {
      const { call } = await send((await requestOf(service, [{ name }], signing)).text);
      expect(call.args[0].name).toBe(name);
    };
    await fc.assert(fc.asyncProperty(text, keeps), { seed: 1, numRuns: 40 });
  });

  it('runs as its login where it has no authUser, and never as a claimed user', async () => {
    const send = await server();
    expect((await send(await signed({}, { spec: {} }), { user: 'login' })).call.user).toBe('login');
    expect((await send(await signed({}, { spec: {} }), { claimedUser: 'admin' })).call.user).toBeUndefined();
  });

  it('loses a header that was added on the way', async () => {
    const xml = inHeader(await signed({}, { xmlHeaders: ['<own xmlns="urn:h">1</own>'] }), '<added xmlns="urn:h"/>');
    const { call } = await (await server())(xml);
    expect(call.xmlHeaders.map(({ name }) => name)).toEqual(['action', 'authUser', 'own']);
  });

  it('may come from a certificate that is trusted itself', async () => {
    expect((await (await server({ trustStoreFilename: client.certFile }))(await signed())).status).toBe(200);
  });
});

describe('the verifier refuses', () => {
  const body = (xml) => elementText(xml, 'soap:Body');
  const forgedBody = (xml) => changed(body(xml), '>8<', '>9<');
  const withoutId = (xml) => changed(xml, / wsu:Id="[^"]*"/, '');
  const wrapped = (xml) => `<w xmlns="urn:w">${xml}</w>`;
  const moved = (name) => (xml) => inHeader(changed(xml, elementText(xml, name), ''), wrapped(elementText(xml, name)));

  it.each([
    ['a changed body', (xml) => changed(xml, '>8<', '>9<'), /"Body" was changed/],
    ["a change to a QName's namespace", (xml) => changed(xml, 'urn:kinds', 'urn:other'), /was changed after/],
    [
      'a body moved into a wrapper',
      (xml) => inHeader(changed(xml, body(xml), withoutId(forgedBody(xml))), wrapped(body(xml))),
      /may have been moved/,
    ],
    [
      'a moved body whose id the forgery takes',
      (xml) => inHeader(changed(xml, body(xml), forgedBody(xml)), wrapped(body(xml))),
      /"Body" was changed/,
    ],
    [
      'a body moved into the Header',
      (xml) => inHeader(changed(xml, body(xml), withoutId(forgedBody(xml))), body(xml)),
      /does not cover the Body/,
    ],
    [
      'two bodies of one id',
      (xml) => inHeader(changed(xml, body(xml), forgedBody(xml)), body(xml)),
      /More than one element has the id/,
    ],
    [
      'a second body after the signed one',
      (xml) => changed(xml, body(xml), `$&${withoutId(forgedBody(xml))}`),
      /more than one Body/,
    ],
    [
      'a second body before the signed one',
      (xml) => changed(xml, body(xml), `${withoutId(forgedBody(xml))}$&`),
      /more than one Body/,
    ],
    [
      'a second Header',
      (xml) => changed(xml, '</soap:Header>', `$&<soap:Header>${forgedUser}</soap:Header>`),
      /more than one Header/,
    ],
    ['a second Security header', (xml) => inHeader(xml, elementText(xml, 'wsse:Security')), /more than one Security/],
    [
      'a second timestamp',
      (xml) => changed(xml, '</wsu:Timestamp>', `$&${withoutId(elementText(xml, 'wsu:Timestamp'))}`),
      /more than one Timestamp/,
    ],
    ['a changed authUser', (xml) => changed(xml, 'alice', 'admin'), /"authUser" was changed/],
    ['an unsigned authUser', (xml) => inHeader(xml, forgedUser), /authUser is not signed/],
    ['a hidden authUser', moved('iec:authUser'), /may have been moved/],
    ['a hidden action', moved('iec:action'), /may have been moved/],
    ['a prolonged timestamp', (xml) => changed(xml, '<wsu:Expires>2', '<wsu:Expires>3'), /"Timestamp" was changed/],
    ['a dropped reference', (xml) => changed(xml, elementText(xml, 'ds:Reference'), ''), /signature was changed/],
    ['a changed signature', (xml) => changed(xml, '<ds:SignatureValue>', '$&AAAA'), /signature was changed/],
    ['a removed signature', (xml) => changed(xml, elementText(xml, 'ds:Signature'), ''), /authUser is not signed/],
    [
      'a keyed hash in place of a signature',
      (xml) => changed(xml, 'rsa-sha256', 'hmac-sha256'),
      /hmac-sha256" is not accepted/,
    ],
    [
      'a reference beyond the envelope',
      (xml) => changed(xml, '<ds:Reference URI="', '$&file:x'),
      /no id in the envelope/,
    ],
    [
      'a second transform',
      (xml) => changed(xml, '</ds:Transforms>', '<ds:Transform Algorithm="x"/>$&'),
      /more than one Transform/,
    ],
    ['a swollen signature', (xml) => changed(xml, '</ds:SignedInfo>', `${'<a/>'.repeat(5000)}$&`), /more references/],
    ['a padded signature', (xml) => changed(xml, '</ds:SignedInfo>', `${' '.repeat(2 ** 20)}$&`), /larger than/],
    [
      'a certificate that is none',
      (xml) => changed(xml, '#Base64Binary">', '$&AAAA'),
      /certificate in the message cannot be read/,
    ],
    [
      'an unsigned header that must be understood',
      (xml) => inHeader(xml, '<h xmlns="urn:h" soap:mustUnderstand="1"/>'),
      /"h" is marked mustUnderstand/,
    ],
  ])('%s, and then takes the original', async (_, forge, reason) => {
    const [send, xml] = [await server(), await signed()];
    expectRefusal(await send(forge(xml)), reason);
    expect((await send(xml)).call.user).toBe('alice');
  });

  it('an unsigned request', async () => {
    expectRefusal(await (await server())((await requestOf(service, [aBolt], {})).text), /takes only signed requests/);
  });

  it("an unknown signer, also one whose authority has the trusted one's name", async () => {
    const xml = await signed(pemStore(createAuthority().issue('mallory')));
    expectRefusal(await (await server())(xml), /"CN=mallory" is not trusted.*trustStoreFilename/);
  });

  it("a trusted certificate beside another key's signature", async () => {
    const token = (xml) => /Base64Binary">([^<]*)/.exec(xml)[1];
    const xml = await signed(pemStore(createAuthority().issue('mallory')));
    expectRefusal(
      await (
        await server()
      )(changed(xml, token(xml), token(await signed()))),
      /not made with the key of "CN=client"/,
    );
  });

  it('a certificate or authority that has expired', async () => {
    const xml = await signed();
    const [direct, byAuthority] = [await server({ trustStoreFilename: client.certFile }), await server()];
    later(2 * 24 * 60 * MINUTE);
    expectRefusal(await direct(xml), /certificate "CN=client" expired on 20/);
    expectRefusal(await byAuthority(xml), /authority "CN=Test CA" expired on 20/);
  });

  it('a replay, whatever was added to it or claimed of it over HTTP', async () => {
    const [send, xml] = [await server(), await signed()];
    const first = await Promise.all([send(xml), send(xml)]);
    expect(first.map(({ status }) => status).sort()).toEqual([200, 500]);
    expectRefusal(await send(inHeader(xml, '<added/>')), /is a replay/);
    expectRefusal(await send(xml, { redelivered: true }), /is a replay/);
  });

  it('a stale message, and one from the future', async () => {
    const [send, fresh, stale, long] = [
      await server(),
      await signed(),
      await signed(),
      await signed({ 'signature.lifetime': 60 * MINUTE }),
    ];
    later(5 * MINUTE);
    expect((await send(fresh)).status).toBe(200);
    later(2 * MINUTE);
    expectRefusal(await send(stale), /expired at .* sender's signature.lifetime/);
    expectRefusal(await send(long), /was signed at .* receiver's signature.lifetime/);
    const early = await signed();
    vi.useRealTimers();
    expectRefusal(await send(early), /is dated .* signature.clockSkew/);
  });

  it('a body that SOAPAction hands to another operation', async () => {
    const { echo } = service.operations;
    const twins = { ...service, operations: { echo, erase: { ...echo, action: 'erase' } } };
    expectRefusal(
      await (
        await server({}, twins)
      )(await signed(), { action: 'erase' }),
      /signed for "echo", but is addressed to Test!erase/,
    );
  });

  it('a DTD, and XML past a limit, before it looks at the signature', async () => {
    const xml = await signed();
    const inBody = (text) => changed(xml, '</soap:Body>', `${text}$&`);
    const send = await server({ 'limits.signedNodes': 1000 });
    expectRefusal(await send(changed(xml, '?>', '$&<!DOCTYPE a [<!ENTITY b "c">]>')), /DTD/, 'INVALID_MESSAGE');
    expectRefusal(await send(inBody('<a>'.repeat(100_000))), /limits.depth/, 'LIMIT_EXCEEDED');
    expectRefusal(await send(inBody('<a xmlns:b="c"/>'.repeat(600))), /limits.signedNodes/, 'LIMIT_EXCEEDED');
    expectRefusal(await send(inBody('<a/>'.repeat(100_000))), /limits.signedNodes/, 'LIMIT_EXCEEDED');
  });

  it('more signatures than it can remember, until some expire', async () => {
    const send = await server({ 'limits.rememberedSignatures': 1 });
    expect((await send(await signed())).status).toBe(200);
    expectRefusal(await send(await signed()), /limits.rememberedSignatures/, 'LIMIT_EXCEEDED');
    later(7 * MINUTE);
    expect((await send(await signed())).status).toBe(200);
  });

  it('every mutation that would change the call', async () => {
    const xml = await signed();
    const place = fc.nat(xml.length - 1);
    const pieces = fc.oneof(
      fc.constantFrom('', 'x', ' ', '<a/>', '<!---->'),
      place.map((at) => xml.slice(at, at + 40)),
    );
    const holds = async (at: number, length: number, piece: string) => {
      const { call, error } = await (await server())(xml.slice(0, at) + piece + xml.slice(at + length));
      if (call) expect([call.user, call.args]).toEqual(['alice', [aBolt]]);
      else expect(error).toBeInstanceOf(ConnectorError);
    };
    await fc.assert(fc.asyncProperty(place, fc.nat(3), pieces, holds), { seed: 7, numRuns: 400 });
  });
});

describe('a server that trusts signers and requires none', () => {
  it('takes unsigned requests, but no unsigned authUser or unchecked token', async () => {
    const send = await server({ requireSignedRequests: false });
    const { text } = await requestOf(service, [aBolt], {});
    const token = await requestOf(service, [aBolt], { usernameToken: 'text' }, { spec: { userName: 'admin' } });
    expect((await send(text)).call).toMatchObject({ user: undefined, args: [aBolt] });
    expect((await send(await signed())).call.user).toBe('alice');
    expectRefusal(
      await send(changed(text, '<soap:Body>', `<soap:Header>${forgedUser}</soap:Header>$&`)),
      /authUser is not signed/,
    );
    expectRefusal(await send(token.text), /holds no signature/);
  });
});

describe('a server that trusts nobody', () => {
  it('answers a signed request with the key that it lacks', async () => {
    const { body, call } = await (await endpointOf(service, {}))(await signed());
    expect(body).toMatch(/MustUnderstand.*no trustStoreFilename/);
    expect(call).toBeUndefined();
  });
});

describe('on a queue', () => {
  const lifetimeOf = (xml: string) =>
    Date.parse(/Expires>([^<]*)/.exec(xml)[1]) - Date.parse(/Created>([^<]*)/.exec(xml)[1]);

  it.each([
    [{}, {}, 24 * 60 * MINUTE],
    [{ 'out.queue.wait': 30 * MINUTE }, {}, 30 * MINUTE],
    [{ 'out.queue.wait': 30 * MINUTE }, { timeoutMs: 10 * MINUTE }, 10 * MINUTE],
    [{ 'out.queue.wait': 30 * MINUTE, 'signature.queueLifetime': 20 * MINUTE }, {}, 20 * MINUTE],
  ])('the timestamp lasts until the request expires: %o %o', async (keys, options, lifetime) => {
    later(0);
    expect(lifetimeOf(await signed({ ...onQueue, ...keys }, options))).toBe(lifetime);
  });

  it('a redelivery within that time is accepted and flagged, and a replay is not', async () => {
    const [send, xml] = [await server(), await signed({ ...onQueue, 'out.queue.wait': 60 * MINUTE })];
    later(50 * MINUTE);
    expectRefusal(await send(xml), /receiver's signature.lifetime/);
    expect((await send(xml, { transport: 'queue' })).call.request.caller.redelivered).toBe(false);
    expectRefusal(await send(xml, { transport: 'queue' }), /is a replay/);
    expect((await send(xml, { transport: 'queue', redelivered: true })).call.request.caller.redelivered).toBe(true);
    later(12 * MINUTE);
    expectRefusal(await send(xml, { transport: 'queue', redelivered: true }), /expired at/);
  });

  it('a resend is signed afresh', async () => {
    const [send, { text, renew }] = [await server(), await requestOf(service, [aBolt], { ...signing, ...onQueue })];
    for (const xml of [text, (await renew()).body]) expect((await send(xml, { transport: 'queue' })).status).toBe(200);
  });
});
