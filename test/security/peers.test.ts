import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileJava, javaLibrary } from '../support/java.js';
import { runProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';
import { cannedFactory, envelope } from '../support/wire.js';
import { aBolt, changed, endpointOf, fileOf, partService, requestOf } from './support.js';

const wss4j = javaLibrary({ 'libwss4j-java': ['wss4j', 'xmlsec', 'commons-logging', 'commons-codec', 'slf4j-api'] });
const STORE_PASSWORD = 'store-pass';
/** WSS4J's `WSConstants`. */
const KEY_IDENTIFIERS = { token: 1, 'issuer and serial': 2, certificate: 3, 'key identifier': 4, thumbprint: 8 };
const KEYS = { rsa: { alias: 'iesoap', password: STORE_PASSWORD }, ecdsa: { alias: 'curve', password: 'curve-pass' } };

describeWith([...wss4j.requirements, program('xmlsec1', 'xmlsec1')], 'keytool, WSS4J and xmlsec1', () => {
  const folder = temporaryFolder();
  const stores = Object.fromEntries(['JKS', 'PKCS12', 'trust'].map((name) => [name, join(folder, name)]));
  const certificates = { rsa: join(folder, 'rsa.pem'), ecdsa: join(folder, 'ecdsa.pem') };
  let peer, service;
  let asked = 0;

  async function keytool(line: string, store: string, ...more: string[]) {
    const args = ['-J-XX:TieredStopAtLevel=1', ...line.split(' '), '-keystore', store, '-storepass', STORE_PASSWORD];
    const { code, stdout, stderr } = await runProcess('keytool', [...args, '-noprompt', ...more]);
    if (code !== 0) throw new Error(stdout + stderr);
  }

  async function makeStores() {
    await keytool('-genkeypair -storetype PKCS12 -alias iesoap -keyalg RSA -dname CN=rsa', stores.PKCS12);
    await keytool('-genkeypair -alias curve -keyalg EC -dname CN=ecdsa', stores.PKCS12);
    const from = ['-srckeystore', stores.PKCS12, '-srcstorepass', STORE_PASSWORD];
    for (const [name, { alias, password }] of Object.entries(KEYS)) {
      await Promise.all([
        keytool(`-importkeystore -storetype JKS -srcalias ${alias} -destkeypass ${password}`, stores.JKS, ...from),
        keytool(`-exportcert -rfc -alias ${alias}`, stores.PKCS12, '-file', certificates[name]),
      ]);
    }
    await keytool('-importcert -alias client', stores.trust, '-file', certificates.ecdsa);
  }

  beforeAll(async () => {
    const [java] = await Promise.all([compileJava(wss4j, ['wss4j/Wss4jPeer.java']), makeStores()]);
    peer = java.start('Wss4jPeer');
    service = await partService();
  });

  async function ask(command: string, xml: string, ...args) {
    const words = [++asked, command, Buffer.from(xml).toString('base64'), stores.JKS, STORE_PASSWORD, ...args];
    peer.child.stdin.write(`${words.join('\t')}\n`);
    const [, verdict, answer] = await peer.waitForOutput(new RegExp(`#${asked} (\\w+) (\\S*);`));
    const text = Buffer.from(answer, 'base64').toString();
    if (verdict !== 'ok') throw new Error(text);
    return text;
  }

  const javaVerifies = (xml, password = '-') => ask('verify', xml, password);
  const javaSigns = (xml, { key = 'rsa', identifier = 1, method = `${key}-sha256` } = {}) =>
    ask('sign', xml, KEYS[key].alias, KEYS[key].password, identifier, method);

  async function xmlsecAccepts(xml: string, key: string) {
    const ids = ['Body', 'Timestamp', 'authUser', 'action', 'SignatureConfirmation'].flatMap((name) => [
      '--id-attr:Id',
      name,
    ]);
    const args = ['--verify', '--pubkey-cert-pem', certificates[key], ...ids, fileOf(xml)];
    return (await runProcess('xmlsec1', args)).code === 0;
  }

  const keysOf = (type = 'JKS', key = 'rsa') => ({
    keyStoreFilename: stores[type],
    keyStorePassword: STORE_PASSWORD,
    ...(key === 'ecdsa' && { certificateAlias: 'CURVE', ...(type === 'JKS' && { privateKeyPassword: 'curve-pass' }) }),
  });
  const signing = (...store) => ({ signRequests: true, ...keysOf(...store) });
  const requiring = (more = {}) => ({ requireSignedRequests: true, trustStoreFilename: stores.JKS, ...more });
  const echo = (part: string, options = {}) => envelope(`<t:echo>${part}</t:echo>`, options);
  const bolt = '<v xsi:type="t:Bolt"><name>M8</name><kind>o:steel</kind><size>8</size></v>';
  const readBolt = { $type: 'Bolt', name: 'M8', kind: '{urn:other}steel', size: 8 };

  describe('our signatures', () => {
    it.each([
      ['JKS', 'rsa', {}],
      ['JKS', 'ecdsa', { soap12: true }],
      ['PKCS12', 'rsa', { encoded: true, soap12: true }],
      ['PKCS12', 'ecdsa', { encoded: true }],
    ])('from %s with %s pass both, and fail both once changed (%o)', async (type, key, style) => {
      const spec = { authUser: 'alice' };
      const { text } = await requestOf(await partService(style), [aBolt], signing(type, key), { spec });
      expect(await javaVerifies(text)).toBe('Body Timestamp action authUser');
      expect(await xmlsecAccepts(text, key)).toBe(true);
      for (const forged of [changed(text, 'alice', 'admin'), changed(text, 'urn:kinds', 'urn:other')]) {
        await expect(javaVerifies(forged)).rejects.toThrow(/signature or decryption was invalid/);
        expect(await xmlsecAccepts(forged, key)).toBe(false);
      }
    });

    it('sort prefixes and attributes by character code, and cover default namespaces', async () => {
      const odd =
        '<Z:h xmlns:Z="urn:a" xmlns:a="urn:ab" xmlns:wsu="urn:taken" xmlns="urn:d" Z:z="1" a:a="2" xml:lang="de">' +
        '<in><Z:x xmlns=""><CanonicalizationMethod/></Z:x></in></Z:h>';
      const { text } = await requestOf(service, [aBolt], signing(), { xmlHeaders: [odd] });
      expect(await javaVerifies(text)).toBe('Body Timestamp action h');
    });

    it('on a reply pass both', async () => {
      const send = await endpointOf(service, requiring({ signReplies: true, ...keysOf('PKCS12', 'ecdsa') }));
      const { body } = await send(await javaSigns(echo(bolt)));
      expect(await javaVerifies(body)).toBe('Body SignatureConfirmation Timestamp');
      expect(await xmlsecAccepts(body, 'ecdsa')).toBe(true);
    });
  });

  it.each(['text', 'digest'])('WSS4J accepts a UsernameToken as %s, signed or not', async (usernameToken) => {
    const spec = { userName: 'Jörg <&>', password: 'pä<s>&s 😀' };
    const { text } = await requestOf(service, [aBolt], { usernameToken }, { spec });
    expect(await javaVerifies(text, spec.password)).toBe('user=Jörg <&>');
    await expect(javaVerifies(text, 'other')).rejects.toThrow(/could not be authenticated/);
    const signed = await requestOf(service, [aBolt], { usernameToken, ...signing() }, { spec });
    expect(await javaVerifies(signed.text, spec.password)).toBe('Body Timestamp UsernameToken action user=Jörg <&>');
  });

  describe("WSS4J's signatures", () => {
    const cases = Object.keys(KEYS).flatMap((key) => Object.keys(KEY_IDENTIFIERS).map((name) => [key, name]));

    it.each(cases)('with %s and the signer given by %s pass, and fail once changed', async (key, name) => {
      const send = await endpointOf(service, requiring());
      const signed = await javaSigns(echo(bolt), { key, identifier: KEY_IDENTIFIERS[name] });
      expect((await send(changed(signed, '>M8<', '>M9<'))).error.message).toMatch(/"Body" was changed/);
      expect((await send(signed)).call.args).toEqual([readBolt]);
    });

    it.each([1, 2])("count only from a signer in keytool's trust store (identifier %i)", async (identifier) => {
      const send = await endpointOf(
        service,
        requiring({ trustStoreFilename: stores.trust, trustStorePassword: STORE_PASSWORD }),
      );
      expect((await send(await javaSigns(echo(bolt), { key: 'ecdsa', identifier }))).status).toBe(200);
      expect((await send(await javaSigns(echo(bolt), { identifier }))).error.message).toMatch(/is not trusted/);
    });

    it('pass in SOAP 1.2, with SHA-512, comments, CDATA and upper-case prefixes', async () => {
      const send = await endpointOf(await partService({ soap12: true }), requiring());
      const part = '<v xmlns:Z="urn:z" xmlns:a="urn:a" a:x="1" Z:x="2"><name>M<!-- c -->8<![CDATA[<]]>&#13;</name></v>';
      const { call } = await send(await javaSigns(echo(part, { soap12: true }), { method: 'rsa-sha512' }));
      expect(call.args).toEqual([{ $type: 'Part', name: 'M8<\r' }]);
    });

    it('pass with multiRefs and the usual prefixes declared in place, as Axis writes them', async () => {
      const send = await endpointOf(await partService({ encoded: true }), requiring());
      const name =
        '<name xmlns:soapenc="http://schemas.xmlsoap.org/soap/encoding/" xsi:type="soapenc:string">M8</name>';
      const shared = `<multiRef id="id0" enc:root="0" xsi:type="t:Part">${name}<next href="#id0"/></multiRef>`;
      const { call } = await send(await javaSigns(envelope(`<t:echo><v href="#id0"/></t:echo>${shared}`)));
      expect(call.args[0].name).toBe('M8');
      expect(call.args[0].next).toBe(call.args[0]);
    });

    it('are refused where the namespace of a type is left unsigned, unless that is allowed', async () => {
      const signed = await javaSigns(echo(changed(bolt, 'xsi:type="t:', 'xmlns:ns2="urn:t" xsi:type="ns2:')));
      const { error } = await (await endpointOf(service, requiring()))(signed);
      expect(error.message).toMatch(/namespace of "ns2:Bolt".*InclusiveNamespaces.*signature.allowUnsignedPrefixes/);
      const lenient = await endpointOf(service, requiring({ 'signature.allowUnsignedPrefixes': true }));
      expect((await lenient(signed)).call.args).toEqual([readBolt]);
    });

    it("are refused with WSS4J's default, SHA-1", async () => {
      const { error } = await (
        await endpointOf(service, requiring())
      )(await javaSigns(echo(bolt), { method: 'default' }));
      expect(error.message).toMatch(/rsa-sha1" is not accepted. Use RSA or ECDSA with SHA-256/);
    });

    it("bind the operation by the Body's element, or by a signed WS-Addressing action", async () => {
      const action = (text) => ({
        header: `<a:Action xmlns:a="http://www.w3.org/2005/08/addressing">${text}</a:Action>`,
      });
      const send = await endpointOf(service, requiring());
      expect((await send(await javaSigns(envelope(`<o:echo>${bolt}</o:echo>`)))).error.message).toMatch(
        /signed for "{urn:other}echo"/,
      );
      expect((await send(await javaSigns(echo(bolt, action('other'))))).error.message).toMatch(/signed for "other"/);
      const strict = await endpointOf(service, requiring({ requireSignedAction: true }));
      expect((await strict(await javaSigns(echo(bolt)))).error.message).toMatch(/needs the action signed/);
      expect((await strict(await javaSigns(echo(bolt, action('echo'))))).status).toBe(200);
    });

    it('on a reply pass the client', async () => {
      const reply = await javaSigns(envelope(`<t:echoResponse>${bolt}</t:echoResponse>`));
      const { factory } = cannedFactory(() => reply, {
        requireSignedReplies: true,
        trustStoreFilename: certificates.rsa,
      });
      expect(await (await factory.getConnection()).call(service, 'echo', [aBolt])).toEqual(readBolt);
    });
  });

  it.each([
    ['JKS', { keyStorePassword: 'wrong-pass' }, 'keyStorePassword is wrong'],
    ['PKCS12', { keyStorePassword: 'wrong-pass' }, 'keyStorePassword is wrong'],
    ['JKS', { privateKeyPassword: 'wrong-pass' }, '"iesoap" cannot be opened: privateKeyPassword is wrong'],
    ['PKCS12', { privateKeyPassword: 'wrong-pass' }, 'privateKeyPassword is wrong'],
    ['JKS', { certificateAlias: 'curve' }, 'a password of its own. Set privateKeyPassword'],
    ['JKS', { certificateAlias: 'nope' }, 'no alias "nope". Set certificateAlias to one of: "curve", "iesoap".'],
    ['PKCS12', { privateKeyAlias: 'nope' }, 'no alias "nope". Set privateKeyAlias to one of: "curve", "iesoap".'],
    ['PKCS12', { privateKeyAlias: 'curve' }, 'does not belong to the certificate "CN=rsa"'],
    ['trust', { certificateAlias: 'client' }, 'has no private key'],
  ])('%s with %o names the cause', async (type, keys, message) => {
    const error = await requestOf(service, [aBolt], { ...signing(type), ...keys }).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'KEYSTORE_FAILED',
      file: stores[type],
      message: expect.stringContaining(message),
    });
    expect(error.stack).not.toMatch(/-pass/);
  });
});
