import type { Identity } from '../transports/transport.js';

/** The header of WS-Security, which whoever has a `MessageSecurity` understands. */
export const SECURITY_HEADER =
  '{http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd}Security';

/** A client's WS-Security. It works on an envelope's whole text. */
export interface MessageSecurity {
  /** Adds tokens and a signature. It is called afresh for a resend. `deadline` is as in `WireRequest`. */
  readonly protect: ((xml: string, identity: Identity, deadline: number | undefined) => Promise<string>) | undefined;
  /** Checks a reply, and gives back an envelope of only what may be trusted. */
  readonly verify: ((xml: string) => Promise<string>) | undefined;
}
