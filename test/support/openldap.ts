import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, projectRoot, runProcess, startProcess, temporaryFolder } from './processes.js';
import { findProgram, program } from './requirements.js';

export const openLdap = [program('slapd', 'slapd'), program('ldapsearch', 'ldap-utils')];

export interface OpenLdapOptions {
  /** PEM files. With them the server offers StartTLS, and listens on `secureUrl` too. */
  tls?: { certificate: string; key: string };
  /** More lines for the database's part of slapd.conf, such as access rules. */
  configuration?: string;
}

const base = 'o=MyCompany';
const principal = `cn=Manager,${base}`;
const password = 'admin';

function slapdConf(folder: string, { tls, configuration = '' }: OpenLdapOptions) {
  return `
include /etc/ldap/schema/core.schema
include /etc/ldap/schema/java.schema
include "${join(projectRoot, 'schema', 'ie-connector.schema')}"
modulepath /usr/lib/ldap
moduleload back_mdb
pidfile "${join(folder, 'slapd.pid')}"
${tls ? `TLSCertificateFile "${tls.certificate}"\nTLSCertificateKeyFile "${tls.key}"` : ''}
database mdb
dbnosync
suffix "${base}"
rootdn "${principal}"
rootpw ${password}
directory "${join(folder, 'data')}"
${configuration}
`;
}

/** Starts OpenLDAP with the entry `o=MyCompany`, which anyone may read. It is stopped after the test file. */
export async function startOpenLdap(options: OpenLdapOptions = {}) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'slapd.conf'), slapdConf(folder, options));
  const [port, securePort] = [await freePort(), await freePort()];
  const origin = `ldap://127.0.0.1:${port}`;
  const listeners = `${origin}/${options.tls ? ` ldaps://127.0.0.1:${securePort}/` : ''}`;
  const server = startProcess(findProgram('slapd'), ['-f', join(folder, 'slapd.conf'), '-h', listeners, '-d', '0']);
  await server.waitForPort(port);

  const tool = async (name: string, args: string[], input = '') => {
    const result = await runProcess(name, ['-x', '-H', origin, '-D', principal, '-w', password, ...args], { input });
    if (result.code !== 0) throw new Error(`${name} failed: ${result.stderr}`);
    return result.stdout;
  };
  const add = (ldif: string) => tool('ldapadd', [], ldif);
  await add(`dn: ${base}\nobjectClass: organization\no: MyCompany\n`);
  return {
    port,
    origin,
    base,
    principal,
    password,
    /** The provider with no login. */
    url: `${origin}/${base}`,
    /** The provider with the root's login. */
    adminUrl: `ldap://${principal}:${password}@127.0.0.1:${port}/${base}`,
    secureUrl: `ldaps://127.0.0.1:${securePort}/${base}`,
    /** Adds the entries of an LDIF text. */
    add,
    /** What `ldapsearch` prints for the subtree. */
    search: (dn = base, filter = '(objectClass=*)') =>
      tool('ldapsearch', ['-LLL', '-o', 'ldif-wrap=no', '-b', dn, filter]),
    stop: server.stop,
  };
}
