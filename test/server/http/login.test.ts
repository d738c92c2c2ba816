import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { hashPassword } from '../../../server/http/index.js';
import { openPasswordFile } from '../../../server/http/password-file.js';
import { client, failure } from '../../connector/transports/http/harness.js';
import { createAuthority } from '../../support/certificates.js';
import { openLdap, startOpenLdap } from '../../support/openldap.js';
import { eventually, temporaryFolder } from '../../support/processes.js';
import { describeWith } from '../../support/requirements.js';
import { ask, serve } from './harness.js';

const whoAmI = (exchange) => exchange.sendText(200, exchange.caller.user);
const basic = (login) => ({ authorization: `Basic ${Buffer.from(login).toString('base64')}` });
const authority = createAuthority();
const own = authority.issue('server');

/** The user that the server sees, or the status of its refusal. */
async function outcome(url, login) {
  const { status, text } = await ask(url, basic(login));
  return status === 200 ? text.trim() : status;
}

function saved(content) {
  const file = join(temporaryFolder(), 'passwords');
  writeFileSync(file, content);
  return file;
}

describe('a password file', async () => {
  const hash = await hashPassword('pä:ss');

  it('admits the right password alone, and a user added later', async () => {
    const file = saved(`jörg:${hash}\n`);
    const { url, origin } = await serve(whoAmI, { 'login.passwordFile': file });
    const logins = ['jörg:pä:ss', 'jörg:pa\u0308:ss', 'jörg:wrong', 'ann:pä:ss', '__proto__:', 'jörg'];
    expect(await Promise.all(logins.map((login) => outcome(url, login)))).toEqual(['jörg', 'jörg', 401, 401, 401, 401]);
    expect((await ask(url)).headers['www-authenticate']).toMatch(/^Basic realm=/);
    expect((await ask(`${origin}/health`)).status).toBe(200);
    appendFileSync(file, `ann:${hash}\n`);
    expect(await outcome(url, 'ann:pä:ss')).toBe('ann');
  });

  it('forgets a password that was changed, and bounds the logins that wait', async () => {
    const file = saved(`ann:${hash}`);
    const check = await openPasswordFile(file, 2);
    expect([await check('ann', 'pä:ss'), await check('ann', 'pä:ss')]).toEqual([true, true]);
    const flood = await Promise.all(Array.from({ length: 9 }, (_, n) => check('ann', `${n}`).catch((e) => e.status)));
    expect(new Set(flood)).toEqual(new Set([false, 503]));
    writeFileSync(file, `ann:${await hashPassword('new')}`);
    expect([await check('ann', 'pä:ss'), await check('ann', 'new')]).toEqual([false, true]);
  });

  it.each([
    ['UTF-16 with CRLF', Buffer.from(`\ufeff# users\r\n\r\n jörg : ${hash} \r\n`, 'utf16le')],
    ['Windows-1252', Buffer.from(`jörg:${hash}`, 'latin1')],
  ])('may be saved in %s', async (_, content) => {
    expect(await outcome((await serve(whoAmI, { 'login.passwordFile': saved(content) })).url, 'jörg:pä:ss')).toBe(
      'jörg',
    );
  });

  it.each([
    [`a:${hash}\nb:MARKER`, /passwords:2: A line must be user:hash/],
    [`a:${hash.slice(0, -5)}`, /passwords:1: A line must be/],
    [`a:${hash.replace('ln=14', 'ln=40')}`, /passwords:1: A line must be/],
    [`a:${hash}\n\na:${hash}`, /passwords:3: The user "a" is listed twice/],
    ['# nobody', /lists no user/],
  ])('that is wrong (%#) stops the server from starting', async (content, message) => {
    const error = await failure(serve(whoAmI, { 'login.passwordFile': saved(content) }));
    expect(error.message).toMatch(message);
    expect(inspect(error)).not.toContain('MARKER');
  });
});

describe("the user's own check", () => {
  it('admits on true alone, and its error reaches only the log', async () => {
    const verdicts = {
      yes: () => true,
      later: async () => true,
      no: () => false,
      text: () => 'false',
      none: () => null,
    };
    const { url, reported } = await serve(whoAmI, { 'login.check': (user) => verdicts[user]() });
    const users = [...Object.keys(verdicts), 'throws'];
    expect(await Promise.all(users.map((user) => outcome(url, `${user}:x`)))).toEqual([
      'yes',
      'later',
      401,
      401,
      401,
      500,
    ]);
    expect(reported).toHaveLength(1);
  });

  it.each([
    [{ 'login.check': () => true, 'login.ldapUrl': 'ldap://127.0.0.1/uid={user}' }, 'Set only one of'],
    [{ 'login.ldapUrl': 'ldap://127.0.0.1/o=X' }, 'must hold {user}'],
    [{ 'tls.ca': authority.certFile }, 'tls.ca needs HTTPS'],
  ])('or another login that cannot work (%#) is refused at the start', async (options, words) => {
    expect((await failure(serve(whoAmI, options))).message).toContain(words);
  });
});

describe('HTTPS', () => {
  const ann = authority.issue('ann');
  const trusting = { 'tls.ca': authority.certFile };
  const presenting = ({ pfxFile }) => ({ ...trusting, 'tls.pfx': pfxFile });
  const demanding = { ...trusting, 'tls.cert': own.certFile, 'tls.key': own.keyFile };

  it('is served from a PKCS12 file', async () => {
    const { url } = await serve((exchange) => exchange.sendText(200, exchange.origin), { 'tls.pfx': own.pfxFile });
    expect(`${(await client(url, trusting).call()).text.trim()}/rpc`).toBe(url);
    expect(url).toMatch(/^https:/);
  });

  it("takes a client certificate's name for the user, and admits no one without a good one", async () => {
    const { url, reported } = await serve(whoAmI, demanding);
    const { call } = client(url, { ...presenting(ann), 'pool.idleTimeout': 1 });
    for (let n = 0; n < 3; n++) expect((await call()).text).toBe('ann\n');
    const bad = [createAuthority('Stranger').issue('ann'), authority.issue('ann', { expired: true })];
    for (const keys of [trusting, ...bad.map(presenting)]) {
      expect((await failure(client(url, keys).call())).message).toContain('client certificate');
    }
    await eventually(() => reported.length === 2);
    expect(reported.map(({ message }) => message)).toEqual([
      expect.stringContaining('no authority in tls.ca'),
      expect.stringContaining('it has expired'),
    ]);
  });

  it('asks for a password too where a login is set', async () => {
    const { call } = client((await serve(whoAmI, { ...demanding, 'login.check': () => true })).url, presenting(ann));
    expect((await failure(call())).status).toBe(401);
    expect((await call('x', { identity: { userName: 'bob' } })).text).toBe('bob\n');
  });
});

describeWith(openLdap, 'an LDAP bind', () => {
  it('checks the password over TLS, and admits no new login while the directory is down', async () => {
    const ldap = await startOpenLdap({ tls: { certificate: own.certFile, key: own.keyFile } });
    await ldap.add(`dn: cn=ann,${ldap.base}\nobjectClass: person\ncn: ann\nsn: A\nuserPassword: MARKER\n`);
    const { url, reported } = await serve(whoAmI, {
      'login.ldapUrl': ldap.secureUrl.replace(ldap.base, `cn={user},${ldap.base}`),
      'login.ldapCa': authority.certFile,
    });
    const logins = ['ann:MARKER', 'ann:wrong', 'ann:', 'bob:MARKER', `ann,${ldap.base}:MARKER`];
    expect(await Promise.all(logins.map((login) => outcome(url, login)))).toEqual(['ann', 401, 401, 401, 401]);
    await ldap.stop();
    expect(await outcome(url, 'bob:MARKER')).toBe(500);
    expect(reported[0].code).toBe('CONNECTION_FAILED');
    expect(inspect(reported, { depth: null })).not.toContain('MARKER');
  });
});
