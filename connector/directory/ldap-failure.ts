import { ResultCodeError } from 'ldapts';
import { MASK } from '../configuration/masking.js';
import { ConnectorError, messageOf, type ErrorCode } from '../errors/connector-error.js';
import { printable } from '../text/printable.js';
import type { LdapUrl } from './ldap-url.js';

/** How far a connection has come. */
export type Phase = 'connect' | 'tls' | 'login' | 'ready';

const SCHEMA_ADVICE = 'It needs java.schema for factories and queues, and ie-connector.schema for delegates.';

function loginAdvice({ principal = '', dn }: LdapUrl): string {
  const isShort = dn !== '' && /^[^,]+=[^,]+$/.test(principal);
  const advice = isShort ? `, which most servers want in full: "${principal},${dn}"` : '';
  return `refused the login of "${principal}". Check the password and the principal${advice}.`;
}

/** The result codes are those of RFC 4511, appendix A. */
function explainResult(result: number, url: LdapUrl, phase: Phase, task: string): [ErrorCode, string] {
  if (phase === 'tls') return ['TLS_FAILED', 'does not offer StartTLS. Give it a certificate, or use ldaps.'];
  if (result === 13) return ['TLS_FAILED', 'demands TLS. Use ldaps or StartTLS.'];
  if (phase === 'login' && [32, 34, 48, 49].includes(result)) return ['AUTHENTICATION_FAILED', loginAdvice(url)];
  if ([8, 48, 50].includes(result)) {
    const who = url.principal === undefined ? 'an anonymous user' : `"${url.principal}"`;
    return ['AUTHENTICATION_FAILED', `does not allow ${who} to ${task}. Log in as a principal who may.`];
  }
  if (result === 32) return ['NOT_FOUND', `cannot ${task}: that entry, or one above it, does not exist.`];
  if (result === 68) return ['NAME_IN_USE', `cannot ${task}: the entry exists.`];
  if (result === 4) return ['DIRECTORY_FAILED', `cannot ${task}: there are more than its size limit. Raise the limit.`];
  if (result === 10)
    return ['DIRECTORY_FAILED', 'refers to another server. Name that one: referrals are not followed.'];
  const lacksSchema = [17, 21, 34, 65].includes(result);
  return ['DIRECTORY_FAILED', `refused to ${task}, with result ${result}.${lacksSchema ? ` ${SCHEMA_ADVICE}` : ''}`];
}

function explainNetwork(cause: unknown, phase: Phase, task: string): [ErrorCode, string] {
  const { code } = cause as NodeJS.ErrnoException;
  if (phase === 'connect') {
    return [
      'CONNECTION_FAILED',
      `cannot be reached (${code ?? messageOf(cause)}). Check its host and port, and that it runs.`,
    ];
  }
  if (phase !== 'tls') {
    return [
      'CONNECTION_LOST',
      `closed the connection when asked to ${task}. Check whether the port is for ldap or ldaps.`,
    ];
  }
  const isTrust = /CERT|SIGNATURE/.test(code ?? '') && !/ALTNAME|EXPIRED/.test(code ?? '');
  const advice = isTrust ? 'Give the certificate of its CA with the option ca.' : 'Check its port and certificate.';
  return ['TLS_FAILED', `failed the TLS handshake: ${messageOf(cause).trim()}. ${advice}`];
}

/** Turns what ldapts or a socket threw into a message that says what to do. `task` completes "asked to …". */
export function ldapFailure(cause: unknown, url: LdapUrl, phase: Phase, task: string): ConnectorError {
  if (cause instanceof ConnectorError) return cause;
  const subject = `The directory ${url.toDisplayString()}`;
  if (!(cause instanceof ResultCodeError)) {
    const [code, predicate] = explainNetwork(cause, phase, task);
    return new ConnectorError(code, `${subject} ${printable(predicate)}`, { cause });
  }
  const [code, predicate] = explainResult(cause.code, url, phase, task);
  const said = cause.message.replace(/\s*Code: 0x\w+$/, '').slice(0, 200);
  const remark = url.secret ? said.replaceAll(url.secret, MASK) : said;
  const detail = code === 'DIRECTORY_FAILED' && remark !== '' ? ` It said: ${remark}` : '';
  // The server's own words may repeat what it was sent, so its error is not kept as the cause.
  return new ConnectorError(code, printable(`${subject} ${predicate}${detail}`));
}
