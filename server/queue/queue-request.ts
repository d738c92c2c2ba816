import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { Delivery } from '../../connector/transports/queue/broker.js';
import { isFromChannel } from '../../connector/transports/queue/channel.js';
import {
  BINDING_VERSION,
  contentTypeOf,
  propertiesAsText,
  textProperty,
} from '../../connector/transports/queue/soap-properties.js';
import { LONGEST_DELAY } from '../../connector/transports/recovery/back-off.js';
import type { Caller, SoapRequest } from '../soap/contract.js';

/** Most tasks ask for none of this, so each part is worked out when it is read. */
export class QueueCaller implements Caller {
  readonly transport = 'queue';
  /** Whoever may write to the queue can state any name. */
  readonly user = undefined;
  readonly redelivered: boolean;
  readonly #delivery: Delivery;
  #headers: Record<string, string> | undefined;
  #controller: AbortController | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isDone = false;

  constructor(delivery: Delivery, redelivered: boolean) {
    this.#delivery = delivery;
    this.redelivered = redelivered;
  }

  get claimedUser(): string | undefined {
    return textProperty(this.#delivery, 'com_infoengine_user');
  }

  get locale(): string | undefined {
    const stated = textProperty(this.#delivery, 'com_infoengine_locale') ?? '';
    return /^[a-z]{1,8}([-_][a-z\d]{1,8})*$/i.test(stated) ? stated.replaceAll('_', '-') : undefined;
  }

  get headers(): Record<string, string> {
    return (this.#headers ??= propertiesAsText(this.#delivery));
  }

  /** A queue does not say when a caller leaves, but its request's expiry says when it stops waiting. */
  get signal(): AbortSignal {
    if (this.#controller) return this.#controller.signal;
    const left = (this.#delivery.expiresAt ?? Infinity) - Date.now();
    if (left <= LONGEST_DELAY && !this.#isDone) {
      this.#timer = setTimeout(() => this.abort('The request has expired.'), Math.max(left, 0));
    }
    return (this.#controller = new AbortController()).signal;
  }

  abort(reason: string): void {
    this.done();
    (this.#controller ??= new AbortController()).abort(new ConnectorError('ABORTED', reason));
  }

  done(): void {
    this.#isDone = true;
    clearTimeout(this.#timer);
  }
}

/** Why a request cannot be read by the rules of SOAP over JMS. Another program need set none of its properties. */
export function bindingError(delivery: Delivery): ConnectorError | undefined {
  if (textProperty(delivery, 'SOAPJMS_bindingVersion') === undefined && isFromChannel(delivery)) {
    const advice = 'Give clients and workers the same protocol: RabbitMQ 3 carries none between AMQP 1.0 and STOMP.';
    return new ConnectorError('INVALID_MESSAGE', `The request has lost its message properties on the way. ${advice}`);
  }
  const problem = (name: string, expected: string): ConnectorError | undefined => {
    const stated = textProperty(delivery, name) ?? expected;
    if (stated === expected) return undefined;
    return new ConnectorError(
      'INVALID_MESSAGE',
      `${name} must be ${expected}, not ${JSON.stringify(stated.slice(0, 40))}.`,
    );
  };
  return problem('SOAPJMS_bindingVersion', BINDING_VERSION) ?? problem('SOAPJMS_contentEncoding', 'identity');
}

export function soapRequestOf(delivery: Delivery, caller: Caller): SoapRequest {
  const uri = textProperty(delivery, 'SOAPJMS_requestURI') ?? '';
  const query = new URLSearchParams(uri.includes('?') ? uri.slice(uri.indexOf('?')) : undefined);
  const className = textProperty(delivery, 'com_infoengine_SOAP_class');
  const method = textProperty(delivery, 'com_infoengine_SOAP_method');
  if (className !== undefined) query.set('CLASS', className);
  if (method !== undefined) query.set('METHOD', method);
  const action = textProperty(delivery, 'SOAPJMS_soapAction')?.replace(/^"(.*)"$/s, '$1');
  return { caller, contentType: contentTypeOf(delivery), action, query, body: delivery.body };
}

/** A request whose body fails with `error`, so that the endpoint writes the fault, and signs it if it signs replies. */
export function failingRequest(request: SoapRequest, error: unknown): SoapRequest {
  const next = (): Promise<never> => Promise.reject(error as Error);
  const contentType = /soap\+xml/i.test(request.contentType ?? '') ? 'application/soap+xml' : 'text/xml';
  return { ...request, contentType, body: { [Symbol.asyncIterator]: () => ({ next }) } };
}
