/** What went wrong. The codes are stable; docs/errors.md explains each. */
export type ErrorCode =
  | 'ABORTED'
  | 'ATTACHMENT_FAILED'
  | 'AUTHENTICATION_FAILED'
  | 'BUILD_FAILED'
  | 'CLOSED'
  | 'CONNECTION_FAILED'
  | 'CONNECTION_LOST'
  | 'DIRECTORY_FAILED'
  | 'FILE_FAILED'
  | 'HTTP_STATUS'
  | 'INVALID_ARGUMENT'
  | 'INVALID_CONFIGURATION'
  | 'INVALID_DESCRIPTOR'
  | 'INVALID_MESSAGE'
  | 'INVALID_TASK'
  | 'INVALID_VALUE'
  | 'INVALID_WSDL'
  | 'KEYSTORE_FAILED'
  | 'LIMIT_EXCEEDED'
  | 'LOGIN_PAGE'
  | 'MUST_UNDERSTAND'
  | 'NAME_IN_USE'
  | 'NOT_FOUND'
  | 'POOL_EXHAUSTED'
  | 'PROXY_FAILED'
  | 'SIGNATURE_INVALID'
  | 'SOAP_FAULT'
  | 'TASK_FAILED'
  | 'TIMEOUT'
  | 'TLS_FAILED';

export interface ErrorDetails {
  readonly cause?: unknown;
  /** The HTTP status. */
  readonly status?: number | undefined;
  /** Where in a value the error is, such as `order.items[3].price`. */
  readonly path?: string | undefined;
  /** The file or URL that holds the error. With `line`, it is put before the message. */
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  /** For a call that got no reply: whether the request provably never left, or may have been carried out. */
  readonly outcome?: 'not-sent' | 'unknown' | undefined;
}

/** The base of every error that this package throws. */
export class ConnectorError extends Error {
  override readonly name: string = 'ConnectorError';
  readonly code: ErrorCode;
  declare readonly status?: number;
  declare readonly path?: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly outcome?: 'not-sent' | 'unknown';

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    const { cause, status, path, file, line, outcome } = details;
    const place = file === undefined ? '' : line === undefined ? `${file}: ` : `${file}:${line}: `;
    super(place + message, cause === undefined ? undefined : { cause });
    this.code = code;
    const stated = Object.entries({ status, path, file, line, outcome }).filter(([, value]) => value !== undefined);
    Object.assign(this, Object.fromEntries(stated));
  }
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
