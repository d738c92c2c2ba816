import { createHash } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { Attachment, createConnectionFactory, SoapFault, XmlElement } from '../../connector/index.js';
import { createAuthority } from '../support/certificates.js';
import { cannedFactory, echoOf, envelope } from '../support/wire.js';
import { aBolt, changed, endpointOf, partService, pemStore, requestOf } from './support.js';

const authority = createAuthority();
const signing = { signRequests: true, ...pemStore(authority.issue('client')) };
const requiring = { requireSignedReplies: true, trustStoreFilename: authority.certFile };
const serverKeys = {
  signReplies: true,
  trustStoreFilename: authority.certFile,
  ...pemStore(authority.issue('server')),
};
const service = await partService();

async function caller(answer, keys = {}, called = service) {
  const { factory } = cannedFactory(answer, { ...signing, ...requiring, ...keys });
  const connection = await factory.getConnection({ userName: 'u', password: 'the-password' });
  return (value = aBolt) => connection.call(called, 'echo', [value]);
}

const refused = (reason: RegExp) => ({ code: 'SIGNATURE_INVALID', message: expect.stringMatching(reason) });

describe('requireSignedReplies', () => {
  it.each([{}, { soap12: true, encoded: true }])('takes a signed result and a signed fault in %o', async (style) => {
    const styled = await partService(style);
    const send = await endpointOf(styled, serverKeys, ({ args: [part] }) => {
      if (part.name === 'none') throw new SoapFault('No such part.', { faultCode: '{urn:codes}Missing' });
      return part;
    });
    const call = await caller(send, {}, styled);
    expect(await call()).toEqual(aBolt);
    const expected = await (
      await caller(send, { requireSignedReplies: false }, styled)
    )({ name: 'none' }).catch((fault) => fault);
    expect(expected).toMatchObject({ code: 'SOAP_FAULT', message: 'No such part.' });
    await expect(call({ name: 'none' })).rejects.toEqual(expected);
  });

  it('is a setting apart from signRequests', async () => {
    const send = await endpointOf(service, serverKeys);
    expect(await (await caller(send, { signRequests: false }))()).toEqual(aBolt);
    expect(await (await caller(send, { requireSignedReplies: false }))()).toEqual(aBolt);
    expect(await (await caller(send, { signRequests: false, requireSignedReplies: false }))()).toEqual(aBolt);
  });

  it('refuses a reply that is unsigned, changed or from a stranger', async () => {
    const send = await endpointOf(service, serverKeys);
    const stranger = await endpointOf(service, { ...serverKeys, ...pemStore(createAuthority().issue('mallory')) });
    const unsigned = await endpointOf(service, { ...serverKeys, signReplies: false });
    const altered = async (xml) => changed((await send(xml)).body, '>8<', '>9<');
    await expect((await caller(unsigned))()).rejects.toMatchObject(refused(/reply is not signed/));
    await expect((await caller(altered))()).rejects.toMatchObject(refused(/"Body" was changed/));
    await expect((await caller(stranger))()).rejects.toMatchObject(refused(/"CN=mallory" is not trusted/));
  });

  it("refuses another call's reply, a replayed one, and its own request", async () => {
    const send = await endpointOf(service, serverKeys);
    const other = await send((await requestOf(service, [aBolt], signing)).text);
    await expect((await caller(() => other))()).rejects.toMatchObject(refused(/signed for another request/));
    await expect((await caller((xml) => xml))()).rejects.toMatchObject(refused(/request that was sent back/));
    let first;
    const call = await caller(async (xml) => (first ??= await send(xml)), { signRequests: false });
    await call();
    await expect(call()).rejects.toMatchObject(refused(/is a replay/));
  });

  it('quotes an unsigned fault, but does not throw it as one', async () => {
    const body = envelope(
      '<e:Fault><faultcode>e:Server</faultcode><faultstring>Bad\nthe-password</faultstring></e:Fault>',
    );
    const error = await (await caller(() => ({ status: 500, body })))().catch((thrown) => thrown);
    expect(error).not.toBeInstanceOf(SoapFault);
    expect(error).toMatchObject(refused(/not signed.* a fault that claims: "Bad\\n\*{4}"/));
  });

  it("reports a gateway's page by its status", async () => {
    const page = { status: 502, contentType: 'text/html', body: '<html><body>Bad gateway</body></html>' };
    await expect((await caller(() => page))()).rejects.toMatchObject({ code: 'HTTP_STATUS', status: 502 });
  });

  it('needs a trust store, and sends nothing until that can be read', async () => {
    expect(() => createConnectionFactory({ ConnectionURL: 'http://127.0.0.1:9/', requireSignedReplies: true })).toThrow(
      /needs trustStoreFilename/,
    );
    const answer = vi.fn();
    await expect((await caller(answer, { trustStoreFilename: `${authority.certFile}.gone` }))()).rejects.toThrow(
      /trustStoreFilename/,
    );
    expect(answer).not.toHaveBeenCalled();
  });
});

describe('signRequests', () => {
  it('puts base64Binary in the envelope both ways, where the signature covers it', async () => {
    const binary = { ...(await echoOf('xsd:base64Binary', '', { binary: 'attachment' })).service, mtom: true };
    const send = await endpointOf(binary, serverKeys, async ({ args }) => Attachment.from(await args[0].bytes()));
    const bytes = Buffer.from('\0binary\r\n');
    const result = await (await caller(send, {}, binary))(Attachment.from(bytes));
    expect(await result.bytes()).toEqual(bytes);
    const forge = (xml) => send(changed(xml, bytes.toString('base64'), 'AAAA'));
    await expect((await caller(forge, {}, binary))(Attachment.from(bytes))).rejects.toThrow(/"Body" was changed/);
  });

  it("joins the caller's own Security header, and leaves a foreign token in it alone", async () => {
    const wsse = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
    const xmlHeaders = [`<s:Security xmlns:s="${wsse}"><Assertion xmlns="urn:saml"/></s:Security>`];
    const { text } = await requestOf(service, [aBolt], signing, { xmlHeaders });
    const [security, second] = XmlElement.parse(text).select('//s:Security', { s: wsse });
    expect([second, security.child('Assertion').attributes]).toEqual([undefined, []]);
    expect((await (await endpointOf(service, serverKeys))(text)).status).toBe(200);
  });

  it('is needed for authUser: without it there is one warning, and the name is not sent', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const { factory, requests } = cannedFactory((xml) => xml, { usernameToken: 'text' });
    for (const authUser of ['alice', 'bob'])
      await (await factory.getConnection({ userName: 'u', authUser })).call(service, 'echo', [aBolt]);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/Set signRequests/), { code: 'IE_CONNECTOR_UNSIGNED_AUTH_USER' }],
    ]);
    expect(requests[0].text).not.toMatch(/alice|authUser/);
    warn.mockRestore();
  });
});

describe('usernameToken', () => {
  const spec = { userName: 'u', password: 'pä<ss' };
  const fields = (xml: string) =>
    Object.fromEntries(
      XmlElement.parse(xml)
        .select('//*[local-name()="UsernameToken"]/*')
        .map(({ name, text }) => [name, text]),
    );

  it('as text holds the password', async () => {
    const { text } = await requestOf(service, [aBolt], { usernameToken: 'text' }, { spec });
    expect(fields(text)).toMatchObject({ Username: 'u', Password: 'pä<ss' });
  });

  it('as digest holds none, and a resend has a new nonce', async () => {
    const { text, renew } = await requestOf(service, [aBolt], { usernameToken: 'digest' }, { spec });
    const { Nonce, Created, Password } = fields(text);
    expect(Password).toBe(
      createHash('sha1').update(Buffer.from(Nonce, 'base64')).update(`${Created}pä<ss`).digest('base64'),
    );
    expect(fields((await renew()).body).Nonce).not.toBe(Nonce);
  });

  it.each([
    [{}, /needs a userName/],
    [{ userName: 'u', password: 'a\0b' }, /XML cannot carry/],
  ])('refuses the spec %j', async (bad, message) => {
    await expect(requestOf(service, [aBolt], { usernameToken: 'text' }, { spec: bad })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    });
  });
});
