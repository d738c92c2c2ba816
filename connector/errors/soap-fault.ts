import type { XmlElement } from '../xml/xml-element.js';
import { ConnectorError } from './connector-error.js';

export interface FaultReason {
  readonly text: string;
  readonly language: string;
}

export interface SoapFaultInit<Detail> {
  /** Default: `Server`. */
  readonly faultCode?: string | undefined;
  readonly subcodes?: readonly string[] | undefined;
  readonly reasons?: readonly FaultReason[] | undefined;
  readonly actor?: string | undefined;
  readonly detail?: Detail;
  readonly exceptionClass?: string | undefined;
  readonly status?: number | undefined;
  readonly cause?: unknown;
}

/**
 * A fault that a service sent, or that a handler throws to send one. `detail` is the fault's detail element; in the
 * subclass generated for a declared fault it is the decoded value.
 */
export class SoapFault<Detail = XmlElement | undefined> extends ConnectorError {
  override readonly name: string = 'SoapFault';
  /** A code of SOAP's own by its local name (`Client`, `Server`, `Sender`, …); any other as `{namespace}local`. */
  readonly faultCode: string;
  /** SOAP 1.2 subcodes, outermost first, as `{namespace}local`. */
  readonly subcodes: readonly string[];
  /** Every SOAP 1.2 reason. `message` is the first. */
  readonly reasons: readonly FaultReason[];
  readonly actor: string | undefined;
  readonly detail: Detail;
  /** The class of the exception behind the fault, where the server names it. */
  readonly exceptionClass: string | undefined;

  constructor(message: string, init: SoapFaultInit<Detail> = {}) {
    super('SOAP_FAULT', message, { status: init.status, cause: init.cause });
    this.faultCode = init.faultCode ?? 'Server';
    this.subcodes = init.subcodes ?? [];
    this.reasons = init.reasons ?? [];
    this.actor = init.actor;
    this.detail = init.detail as Detail;
    this.exceptionClass = init.exceptionClass;
  }
}

/** The classes of a service's declared faults, by `FaultDescriptor.name`. */
export type FaultClasses = Readonly<
  Record<string, new (message: string, init: SoapFaultInit<never>) => SoapFault<unknown>>
>;
