import type { CallTarget, Identity } from '../transports/transport.js';

/** The header of WS-Security, which whoever has a `MessageSecurity` understands. */
export const SECURITY_HEADER =
  '{http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd}Security';

/** One call. The same object goes with its request, each resend and its reply. */
export interface SecuredCall {
  readonly identity: Identity;
  readonly target: CallTarget;
  /** As in `WireRequest`. */
  readonly deadline: number | undefined;
  /** Hides known secrets in text from a message. */
  readonly mask: (text: string) => string;
}

/** A client's WS-Security. It works on an envelope's whole text. */
export interface MessageSecurity {
  /** Adds tokens and a signature. It is called afresh for a resend. */
  readonly protect: ((xml: string, call: SecuredCall) => Promise<string>) | undefined;
  /** Checks a reply, and gives back an envelope of only what may be trusted. */
  readonly verify: ((xml: string, call: SecuredCall) => Promise<string>) | undefined;
}
