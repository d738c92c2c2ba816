import type { Settings } from '../configuration/settings.js';
import type { OutputOptions } from '../codec/writing/output.js';
import type { HeaderValues, XmlHeaders } from '../envelope/headers.js';
import type { MessageSecurity } from '../envelope/message-security.js';
import type { Identity, Transport } from '../transports/transport.js';

/** What the handles of one factory share. */
export interface Runtime {
  readonly settings: Settings;
  readonly output: OutputOptions;
  readonly transport: Transport;
  readonly security: MessageSecurity | undefined;
  closed: boolean;
}

/** What the calls of one handle share. */
export interface Handle {
  readonly runtime: Runtime;
  readonly identity: Identity;
  headers: HeaderValues | undefined;
  xmlHeaders: XmlHeaders | undefined;
  closed: boolean;
}
