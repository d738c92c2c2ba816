import type { PeerCertificate } from 'node:tls';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';

const UNREACHABLE: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused. Check that it is running, and its host and port',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'there is no route to the host',
  ENETUNREACH: 'the network is unreachable',
  ETIMEDOUT: 'it does not answer',
  ECONNRESET: 'it closed the connection',
};

const TLS_PROBLEMS: readonly (readonly [RegExp, string])[] = [
  [/CERTIFICATE_REQUIRED/, 'it demands a client certificate. Set tls.cert and tls.key, or tls.pfx'],
  [/ALERT_CERTIFICATE_EXPIRED/, 'it says that the client certificate has expired'],
  [/ALERT_(UNKNOWN_CA|\w*CERTIFICATE)/, 'it does not trust the client certificate. Check tls.cert or tls.pfx'],
  [/ALERT_HANDSHAKE_FAILURE/, 'it demands a client certificate (tls.cert), or shares no cipher with this client'],
  [/^CERT_HAS_EXPIRED/, 'its certificate has expired'],
  [/^CERT_NOT_YET_VALID/, "its certificate is not valid yet. Check this machine's clock"],
  [
    /SELF_SIGNED|^UNABLE_TO_(GET_ISSUER|VERIFY)|^CERT_(UNTRUSTED|SIGNATURE)/,
    "its certificate is not trusted. Set tls.ca to the file of its authority's certificate",
  ],
  [/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/, 'it does not speak TLS on that port. Try http:// in the URL'],
];

function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code);
}

/** `peer` is a phrase such as "https://host" or "the proxy http://host:3128". */
export function tlsError(cause: unknown, peer: string): ConnectorError | undefined {
  const code = codeOf(cause);
  const known = TLS_PROBLEMS.find(([pattern]) => pattern.test(code))?.[1];
  if (known === undefined && !/^ERR_(SSL|TLS)_|CERT|^INVALID_(CA|PURPOSE)|^EPROTO$/.test(code)) return undefined;
  const detail = (cause as { reason?: string }).reason ?? messageOf(cause);
  const reason =
    known ?? (code.endsWith('ALTNAME_INVALID') ? `its certificate is for another host (${detail})` : detail);
  return new ConnectorError('TLS_FAILED', `No secure connection to ${peer}: ${reason}.`, { cause });
}

export function connectError(cause: unknown, peer: string, code: 'CONNECTION_FAILED' | 'PROXY_FAILED'): ConnectorError {
  if (cause instanceof ConnectorError) return cause;
  const reason = UNREACHABLE[codeOf(cause)] ?? (messageOf(cause) || codeOf(cause));
  return tlsError(cause, peer) ?? new ConnectorError(code, `Cannot reach ${peer}: ${reason}.`, { cause });
}

/** The likely reason why a server hung up on a new connection. Many do so to a client certificate, with no TLS alert. */
export function hangUpHint(url: URL, certificate: PeerCertificate | undefined): string {
  if (url.protocol === 'http:') return ' If that port speaks TLS, put https:// in the URL.';
  if (!certificate) return ' It may demand a client certificate (tls.cert or tls.pfx).';
  const nameOf = (party: object | undefined): string =>
    JSON.stringify((party as { CN?: string } | undefined)?.CN ?? '');
  const own = `client certificate ${nameOf(certificate.subject)}`;
  const end = new Date(certificate.valid_to);
  if (end.getTime() < Date.now()) return ` The ${own} expired on ${end.toISOString()}.`;
  return ` It may not trust the ${own}, which ${nameOf(certificate.issuer)} issued.`;
}

/** For a connection that was open. `hint` is a sentence on the likely reason, used where no reply had begun. */
export function lostError(cause: unknown, peer: string, replying: boolean, hint: string): ConnectorError {
  const code = codeOf(cause);
  if (code === 'UND_ERR_HEADERS_OVERFLOW') {
    const message = `The reply from ${peer} has more headers than Node's --max-http-header-size allows.`;
    return new ConnectorError('LIMIT_EXCEEDED', message, { cause });
  }
  if (replying) return new ConnectorError('CONNECTION_LOST', `The reply from ${peer} was cut short.`, { cause });
  if (messageOf(cause) === 'bad response') {
    const message = `${peer} sent a reply that was not asked for, such as 100 Continue, which this client cannot read.`;
    return new ConnectorError('INVALID_MESSAGE', message, { cause });
  }
  if (cause instanceof Error && cause.name === 'HTTPParserError') {
    return new ConnectorError('INVALID_MESSAGE', `The reply from ${peer} is not HTTP. Check scheme and port.`, {
      cause,
    });
  }
  return new ConnectorError('CONNECTION_LOST', `${peer} closed the connection before it replied.${hint}`, { cause });
}
