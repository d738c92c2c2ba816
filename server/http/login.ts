import { createHmac, randomBytes } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import { checkLdapPassword, parseLoginUrl } from '../../connector/directory/ldap-login.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { readCertificates } from '../../connector/transports/http/tls-files.js';
import { basicLogin } from './basic-login.js';
import type { HttpExchange } from './http-exchange.js';
import type { HttpServerSettings, LoginCheck } from './http-server-keys.js';
import { openPasswordFile } from './password-file.js';

/** Sets the caller's user and gives true, or answers the request with a refusal. */
export type Login = (exchange: HttpExchange) => boolean | Promise<boolean>;

/** Every request carries the password, and a hash or a bind costs a thousand times a small call. */
const REMEMBERED_MS = 30_000;

/** Remembers right passwords for a while, under a keyed digest. Requests that arrive together share one check. */
function remembering(check: LoginCheck): LoginCheck {
  const key = randomBytes(32);
  const known = new Map<string, true | Promise<boolean>>();
  const settle = async (digest: string, user: string, password: string): Promise<boolean> => {
    let right = false;
    try {
      return (right = await check(user, password));
    } finally {
      if (right) known.set(digest, true);
      if (right) setTimeout(() => known.delete(digest), REMEMBERED_MS).unref();
      else known.delete(digest);
    }
  };
  return (user, password) => {
    const digest = createHmac('sha256', key).update(`${user}:${password}`).digest('base64');
    const verdict = known.get(digest) ?? Promise.resolve().then(() => settle(digest, user, password));
    known.set(digest, verdict);
    return verdict;
  };
}

async function passwordCheck(settings: HttpServerSettings): Promise<LoginCheck | undefined> {
  const stated = (['login.passwordFile', 'login.ldapUrl', 'login.check'] as const).filter((key) => settings[key]);
  if (stated.length > 1) throw new ConnectorError('INVALID_CONFIGURATION', `Set only one of ${stated.join(' and ')}.`);
  const { 'login.passwordFile': file, 'login.ldapUrl': url, 'login.ldapCa': ca } = settings;
  if (file) return remembering(await openPasswordFile(file, settings['limits.concurrentRequests']));
  if (!url) return settings['login.check'];
  parseLoginUrl(url);
  const options = ca ? { ca: readCertificates('login.ldapCa', ca).join('') } : {};
  return remembering((user, password) => checkLdapPassword(url, user, password, options));
}

const certificateNames = new WeakMap<TLSSocket, string>();

/** The TLS layer has already refused any connection without a trusted certificate. */
function certificateLogin({ caller, request }: HttpExchange): boolean {
  const socket = request.socket as TLSSocket;
  caller.user = certificateNames.get(socket);
  if (caller.user !== undefined) return true;
  const { subject, fingerprint256 } = socket.getPeerCertificate() ?? {};
  caller.user = [subject?.CN].flat().at(-1) ?? fingerprint256;
  if (caller.user !== undefined) certificateNames.set(socket, caller.user);
  return caller.user !== undefined;
}

function conclude(exchange: HttpExchange, user: string | undefined, verdict: unknown): boolean {
  // Only `true` lets in: a check in plain JavaScript might return an error or a text by mistake.
  if (verdict === true) exchange.caller.user = user;
  else {
    const reason = user === undefined ? 'This server needs a login.' : 'The user name or password is wrong.';
    exchange.sendText(401, reason, { 'www-authenticate': 'Basic realm="task-server", charset="UTF-8"' });
  }
  return verdict === true;
}

/** The login that the settings ask for, if any. Beside a password, a client certificate only opens the connection. */
export async function createLogin(settings: HttpServerSettings): Promise<Login | undefined> {
  const check = await passwordCheck(settings);
  if (!check) return settings['tls.ca'] ? certificateLogin : undefined;
  return (exchange) => {
    const login = basicLogin(exchange.request.headers.authorization);
    const verdict = login && check(login.user, login.password);
    if (typeof verdict !== 'object') return conclude(exchange, login?.user, verdict);
    return Promise.resolve(verdict).then((right) => conclude(exchange, login?.user, right));
  };
}
