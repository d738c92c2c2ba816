import { checkSpoolSettings } from '../../connector/attachments/spill/spool.js';
import type { ReadSettings } from '../../connector/codec/reading/input.js';
import { attachmentKeys } from '../../connector/configuration/keys/attachment-keys.js';
import { limitKeys } from '../../connector/configuration/keys/limit-keys.js';
import { parseKeys } from '../../connector/configuration/parse-keys.js';
import { Answer, type EndpointSecurity } from './answer.js';
import type { Router, SoapEndpoint } from './contract.js';

export const endpointKeys = { ...limitKeys, ...attachmentKeys };

export type EndpointSettings = Partial<ReadSettings>;

export interface EndpointOptions {
  readonly route: Router;
  readonly settings?: EndpointSettings | undefined;
  /** Undeclared headers, as `{namespace}local`, that handlers deal with and so may be `mustUnderstand`. */
  readonly understoodHeaders?: readonly string[] | undefined;
  readonly security?: EndpointSecurity | undefined;
}

/** Decodes requests, has their routes answer them, and encodes the results. */
export function createSoapEndpoint({
  route,
  settings = {},
  understoodHeaders = [],
  security,
}: EndpointOptions): SoapEndpoint {
  const own = Object.keys(endpointKeys).map((name) => [name, settings[name as keyof ReadSettings]] as const);
  const context = { route, settings: parseKeys(endpointKeys, Object.fromEntries(own)), understoodHeaders, security };
  checkSpoolSettings(context.settings);
  return (request) => new Answer(context, request).make();
}
