import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatDn, parseDn } from '../../connector/directory/distinguished-name.js';
import { LdapUrl } from '../../connector/directory/ldap-url.js';
import { formatObjectName, parseObjectName } from '../../connector/directory/object-name.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';

const full = 'ldaps://cn=Manager,o=X:MARKER@[::1]:1636/ou=A%20B,o=X?cn,mail?sub?(cn=a*)?!StartTLS,x-a=b%2Cc';
const seeded = { seed: 5, numRuns: 3000 };
const anyText = fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.string({ minLength: 1 }));

describe('LdapUrl', () => {
  it('parses and prints every part', () => {
    const url = new LdapUrl(full);
    expect({ ...url, secret: url.secret }).toEqual({
      scheme: 'ldaps',
      principal: 'cn=Manager,o=X',
      secret: 'MARKER',
      host: '::1',
      port: 1636,
      dn: 'ou=A B,o=X',
      attributes: ['cn', 'mail'],
      scope: 'sub',
      filter: '(cn=a*)',
      extensions: ['!StartTLS', 'x-a=b,c'],
    });
    expect(url.toString()).toBe(full);
    expect(url.providerUrl).toBe('ldaps://[::1]:1636/');
  });

  it.each([
    ['ldap:///', { host: '', port: 389, dn: '' }],
    [' LDAP://host/o=My Company??ONE ', { scheme: 'ldap', dn: 'o=My Company', scope: 'one' }],
    ['ldap://host/o=Why%3f,c=US', { dn: 'o=Why?,c=US' }],
    ['ldap://host/o=An%20Example%5C2C%20Inc.,c=US', { dn: 'o=An Example\\2C Inc.,c=US' }],
    ['ldap://cn=Zo%C3%AB:p@s:s#100%@host/mail=a@b', { principal: 'cn=Zoë', secret: 'p@s:s#100%', dn: 'mail=a@b' }],
    ['ldap://cn=a:@host', { principal: 'cn=a', secret: '' }],
  ])('reads %s', (text, parts) => expect(new LdapUrl(text)).toMatchObject(parts));

  it('changes a copy', () => {
    const url = new LdapUrl('ldap://cn=a:b@host/o=X');
    expect(String(url.with({ scheme: 'ldaps', secret: 'c/d', dn: 'o=Y' }))).toBe('ldaps://cn=a:c%2Fd@host/o=Y');
    expect(String(url)).toBe('ldap://cn=a:b@host/o=X');
    expect(String(new LdapUrl({ host: 'h', scheme: 'ldaps' }))).toBe('ldaps://h/');
    expect(() => url.with({ port: 65536 })).toThrow('port from 0 to 65535');
  });

  it('shows its secret only in toString', () => {
    const url = new LdapUrl(full);
    const raw = inspect(url, { customInspect: false, showHidden: true });
    expect([url.toDisplayString(), inspect(url), raw, JSON.stringify(url)].join()).not.toContain('MARKER');
  });

  it.each([
    'http://a:MARKER@host/',
    'ldap://cn=a:MARKER/x@host/o=X',
    'ldap://a:1/MARKER@host/o=X',
    'ldap://a:MARKER%ff@host/',
    'ldap://a:MARKER@host/o=X??deep',
    'ldap://a:MARKER@host/o=X?????',
  ])('refuses %s without quoting it', (text) => expect(() => new LdapUrl(text)).toThrow(/^The LDAP URL (?!.*MARKER)/));

  it('gives a value that prints stably, or a ConnectorError, for any mutation', () => {
    const insert = fc.oneof(fc.constantFrom(...'%?/@:,[]\\!= \0', '%00', '%ff', '%2F', '\ud800', ''), fc.string());
    const edits = fc.array(fc.tuple(fc.nat(full.length), fc.nat(6), insert), { minLength: 1, maxLength: 4 });
    let parsed = 0;
    const holds = (changes) => {
      const text = changes.reduce((url, [at, cut, added]) => url.slice(0, at) + added + url.slice(at + cut), full);
      let url;
      try {
        url = new LdapUrl(text);
      } catch (error) {
        expect(error).toBeInstanceOf(ConnectorError);
        return expect(error.message).not.toContain('MARKER');
      }
      parsed++;
      expect(String(new LdapUrl(String(url)))).toBe(String(url));
    };
    fc.assert(
      fc.property(edits, (changes) => void holds(changes)),
      seeded,
    );
    expect(parsed).toBeGreaterThan(300);
  });

  it('carries any text in its login, name and filter', () => {
    const holds = (principal, secret, value, filter) => {
      const parts = { principal, secret, dn: formatDn([{ type: 'o', value }]), filter };
      expect(new LdapUrl(String(new LdapUrl(parts)))).toMatchObject(parts);
    };
    fc.assert(fc.property(anyText, anyText, anyText, anyText, holds), seeded);
  });
});

describe('names', () => {
  it('survive escaping', () => {
    const holds = (value) => {
      const name = [{ type: 'cn', value }];
      expect(parseDn(formatDn(name))).toEqual(name);
      if (value.trim() !== '') expect(parseObjectName(formatObjectName(name))).toEqual(name);
    };
    fc.assert(fc.property(anyText, holds), seeded);
  });

  it.each([
    ['cxFactory.HTTP', 'cn=cxFactory.HTTP'],
    ['CN = cxFactory.HTTP ', 'CN=cxFactory.HTTP'],
    ['a,ou=b', 'cn=a\\,ou\\=b'],
    ['cn=a, ou=b', 'cn=a,ou=b'],
    ['cn=Smith, "J"', 'cn=Smith\\, \\"J\\"'],
    ['cn=Zo\\C3\\AB\\2C', 'cn=Zoë\\,'],
  ])('%s is read as %s', (text, dn) => expect(formatDn(parseObjectName(text))).toBe(dn));
});
