import { maskUrls } from '../configuration/masking.js';
import type { Properties } from '../configuration/properties.js';
import { resolveSettings, transportKind, type Settings } from '../configuration/settings.js';
import { createConnectionFactory } from '../connection/factory.js';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import type { Warn } from './factory-entry.js';
import { lookupConfiguration } from './lookup.js';
import type { Provider } from './provider.js';

const STEPS = ['look-up', 'connect', 'TLS', 'login', 'ping'] as const;
type Step = (typeof STEPS)[number];

export interface StepReport {
  readonly step: Step;
  readonly result: 'ok' | 'failed' | 'not used' | 'not reached' | 'unknown';
  readonly detail?: string | undefined;
  /** What to do about a failure. */
  readonly advice?: string;
}

export interface FactoryTest {
  readonly name: string;
  readonly overrides: Readonly<Properties>;
  readonly login: { readonly userName?: string; readonly password?: string };
  readonly timeoutMs: number;
}

const ADVICE: Record<Step, string> = {
  'look-up': 'Check the provider, its login and the name. Give keys that the entry lacks as name=value after the name.',
  connect: 'Check that the server runs, and that its host, port and any proxy can be reached from this machine.',
  TLS: 'For a private CA add tls.ca=FILE; where the server wants a client certificate, tls.cert=FILE and tls.key=FILE.',
  login: "Give the service's login with -user and -userPassword, or a broker's as queueConnectionFactory.user=NAME.",
  ping: 'Check that ConnectionURL has the path of an Info*Engine SOAP servlet or, on a queue, that a worker runs.',
};

/** One real call runs through all the steps, and its error tells how far it came. */
function failedStep({ code, status, outcome }: ConnectorError): Step {
  if (['DIRECTORY_FAILED', 'INVALID_CONFIGURATION', 'KEYSTORE_FAILED', 'NOT_FOUND'].includes(code)) return 'look-up';
  if (code === 'TLS_FAILED' || code === 'FILE_FAILED') return 'TLS';
  if (['AUTHENTICATION_FAILED', 'LOGIN_PAGE'].includes(code) || status === 403) return 'login';
  return code === 'CONNECTION_FAILED' || code === 'PROXY_FAILED' || outcome === 'not-sent' ? 'connect' : 'ping';
}

function passedSteps(settings: Settings, { login }: FactoryTest): Record<Step, Omit<StepReport, 'step'>> {
  const url = settings.ConnectionURL;
  const user = login.userName ?? settings['queueConnectionFactory.user'];
  const hasLogin = user !== undefined || /:\/\/[^/]*@/.test(url ?? '') || settings['http.bearerToken'] !== undefined;
  const usesTls = /(^|[\s,])(https|amqps|stomp\+ssl):/i.test(url ?? '');
  return {
    'look-up': { result: 'ok', detail: transportKind(settings) === 'http' ? 'HTTP' : 'queue' },
    connect: { result: 'ok', detail: url === undefined ? settings.queueConnectionFactory : maskUrls(url) },
    TLS: { result: url === undefined ? 'unknown' : usesTls ? 'ok' : 'not used' },
    login: hasLogin ? { result: 'ok', detail: user } : { result: 'not used' },
    ping: { result: 'ok' },
  };
}

function reportOf(passed: Partial<ReturnType<typeof passedSteps>>, failed: Step, error: unknown): StepReport[] {
  // A server may give a fault only to those who may log in, but any other answer says nothing of the login.
  const isLoginUnproven = failed === 'ping' && (error as ConnectorError).code !== 'SOAP_FAULT';
  return STEPS.map((step, index) => {
    if (step === failed) return { step, result: 'failed', detail: messageOf(error), advice: ADVICE[step] };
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
    'out.queue.wait': test.timeoutMs,
  };
  const overrides = { ...waits, 'retry.count': 0, ...test.overrides };
  let passed;
  try {
    const configuration = await lookupConfiguration(provider, test.name, overrides, warn);
    passed = passedSteps(resolveSettings(configuration), test);
    const factory = createConnectionFactory(configuration);
    await factory.ping(test.login).finally(() => factory.close());
  } catch (error) {
    if (!passed || !(error instanceof ConnectorError)) return reportOf({}, 'look-up', error);
    // A file that cannot be read stops the call before it connects.
    return reportOf(error.code === 'FILE_FAILED' ? { 'look-up': passed['look-up'] } : passed, failedStep(error), error);
  }
  return STEPS.map((step) => ({ step, ...passed[step] }));
}
