import type { Interceptor } from '../../connection/interceptors.js';
import type { WireLogEntry } from '../../connection/wire-log.js';
import { flag, programmatic, type Key } from '../key.js';

type WireLogger = (entry: WireLogEntry) => void;

const logWire: Key<boolean | WireLogger, boolean | WireLogger> = {
  parse: (input) => (typeof input === 'function' ? input : flag(false).parse(input)),
  default: false,
  local: true,
};

/** Keys that shape each call, whatever carries it. */
export const callKeys = {
  /** Checks enumerations, lengths, bounds and fixed values before sending. Default: true. */
  checkFacets: flag(true),
  /** Sends `Attachment` values of base64Binary as MTOM parts. Default: where the WSDL has a policy or xmime types. */
  mtom: flag(undefined),
  /** Logs each request and reply with secrets masked: to standard error, or to a function. Default: false. */
  logWire,
  /** Functions that wrap every call, outermost first. */
  interceptors: programmatic<readonly Interceptor[]>(
    'an array of functions',
    (input) => Array.isArray(input) && input.every((each) => typeof each === 'function'),
  ),
};
