import { maskUrls } from '../configuration/masking.js';
import type { Properties } from '../configuration/properties.js';
import { resolveSettings, transportKind, type Settings } from '../configuration/settings.js';
import { createConnectionFactory } from '../connection/factory.js';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { locateQueues } from '../transports/queue/locate.js';
import type { Warn } from './factory-entry.js';
import { lookupConfiguration } from './lookup.js';
import type { Provider } from './provider.js';

const STEPS = ['look-up', 'connect', 'TLS', 'login', 'ping'] as const;
type Step = (typeof STEPS)[number];

export interface StepReport {
  readonly step: Step;
  readonly result: 'ok' | 'failed' | 'not used' | 'not reached' | 'unknown';
  readonly detail?: string | undefined;
  /** What to do about a failure, beyond what its detail says. */
  readonly advice?: string | undefined;
}

export interface FactoryTest {
  readonly name: string;
  readonly overrides: Readonly<Properties>;
  readonly login: { readonly userName?: string; readonly password?: string };
  readonly timeoutMs: number;
}

type Passed = Record<Step, Omit<StepReport, 'step'>>;

/** Errors name the keys to set. This adds how the command takes them. */
function adviceOn(step: Step, error: unknown): string | undefined {
  const { code, message } = error as ConnectorError;
  if (code === 'TIMEOUT') return 'In this test, -timeout=MS sets the waits.';
  if (step === 'TLS' && message.includes('tls.')) return 'Give such a key after the name, as in tls.ca=FILE.';
  if (step === 'login' && !message.includes('queueConnectionFactory')) {
    return "Give the service's login with -user and -userPassword.";
  }
  if (step === 'login' || code === 'INVALID_CONFIGURATION')
    return 'To try another value, add key=value after the name.';
  return step === 'ping' ? 'Only an Info*Engine service answers ping.' : undefined;
}

/** One real call runs through all the steps after the look-up, and its error tells how far it came. */
function failedStep({ code, status, outcome }: ConnectorError): Step {
  if (code === 'TLS_FAILED' || code === 'FILE_FAILED') return 'TLS';
  if (['AUTHENTICATION_FAILED', 'LOGIN_PAGE'].includes(code) || status === 403) return 'login';
  // A broker that speaks another protocol is a fault in the configuration too, but one that only a call finds.
  if (code === 'KEYSTORE_FAILED' || (code === 'INVALID_CONFIGURATION' && outcome === undefined)) return 'look-up';
  return code === 'CONNECTION_FAILED' || code === 'PROXY_FAILED' || outcome === 'not-sent' ? 'connect' : 'ping';
}

function passedOverHttp(settings: Settings, { userName }: FactoryTest['login']): Passed {
  const url = settings.ConnectionURL ?? '';
  const hasLogin = userName !== undefined || /:\/\/[^/]*@/.test(url) || settings['http.bearerToken'] !== undefined;
  return {
    'look-up': { result: 'ok', detail: 'HTTP' },
    connect: { result: 'ok', detail: maskUrls(url) },
    TLS: { result: /(^|[\s,])https:/i.test(url) ? 'ok' : 'not used' },
    login: hasLogin ? { result: 'ok', detail: userName } : { result: 'not used' },
    ping: { result: 'ok' },
  };
}

/** The administered objects are part of the look-up, and the login is the broker's. */
async function passedOnQueue(settings: Settings): Promise<Passed> {
  const { brokers } = await locateQueues(settings);
  const user = brokers.find(({ login }) => login)?.login?.user;
  return {
    'look-up': { result: 'ok', detail: 'queue' },
    connect: { result: 'ok', detail: brokers.map(({ origin }) => origin).join(' or ') },
    TLS: { result: brokers.some(({ secure }) => secure) ? 'ok' : 'not used' },
    login: user === undefined ? { result: 'not used' } : { result: 'ok', detail: user },
    ping: { result: 'ok' },
  };
}

function reportOf(passed: Partial<Passed>, failed: Step, error: unknown): StepReport[] {
  // A server may give a fault only to those who may log in, but any other answer says nothing of the login.
  const isLoginUnproven = failed === 'ping' && (error as ConnectorError).code !== 'SOAP_FAULT';
  return STEPS.map((step, index) => {
    if (step === failed) return { step, result: 'failed', detail: messageOf(error), advice: adviceOn(step, error) };
    if (index > STEPS.indexOf(failed)) return { step, result: 'not reached' };
    const report = passed[step] ?? { result: 'not reached' };
    return step === 'login' && isLoginUnproven && report.result === 'ok'
      ? { step, result: 'unknown' }
      : { step, ...report };
  });
}

/** Looks a factory up as a client would, pings its server, and says how each step went. */
export async function testFactory(provider: Provider, test: FactoryTest, warn: Warn): Promise<StepReport[]> {
  const waits = {
    'http.timeout': test.timeoutMs,
    'http.connectTimeout': test.timeoutMs,
    'broker.connectTimeout': test.timeoutMs,
    // It starts before the connection does, and must leave a silent broker time to be named.
    'out.queue.wait': 2 * test.timeoutMs,
  };
  const overrides = { ...waits, 'retry.count': 0, ...test.overrides };
  let passed: Passed | undefined;
  try {
    const configuration = await lookupConfiguration(provider, test.name, overrides, warn);
    const settings = resolveSettings(configuration);
    passed = transportKind(settings) === 'http' ? passedOverHttp(settings, test.login) : await passedOnQueue(settings);
    const factory = createConnectionFactory(configuration);
    await factory.ping(test.login).finally(() => factory.close());
  } catch (error) {
    if (!passed || !(error instanceof ConnectorError)) return reportOf({}, 'look-up', error);
    // A file that cannot be read stops the call before it connects.
    return reportOf(error.code === 'FILE_FAILED' ? { 'look-up': passed['look-up'] } : passed, failedStep(error), error);
  }
  return STEPS.map((step) => ({ step, ...passed[step] }));
}
