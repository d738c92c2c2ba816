import type { CallTarget, Identity } from '../transport.js';
import type { Delivery, MessageProperties } from './broker.js';

/** The version of W3C's SOAP over Java Message Service, which defines the properties named `SOAPJMS_…`. */
export const BINDING_VERSION = '1.0';

/** A WSDL names its port type as it likes, but an Info*Engine action holds the class. */
const INFO_ENGINE_ACTION = /^ur[ni]:ie-soap(?:-rpc)?:([^!]+)!/;

/** What every request for one operation on one queue carries. The queue's URI (RFC 6167) takes the address's query. */
export function targetProperties(target: CallTarget, queue: string): MessageProperties {
  const query = new URLSearchParams(target.query).toString().replaceAll('+', '%20');
  return {
    SOAPJMS_bindingVersion: BINDING_VERSION,
    SOAPJMS_requestURI: `jms:queue:${encodeURIComponent(queue)}${query && `?${query}`}`,
    SOAPJMS_soapAction: target.action || undefined,
    com_infoengine_SOAP_class: INFO_ENGINE_ACTION.exec(target.action)?.[1] ?? target.className,
    com_infoengine_SOAP_method: target.functionName,
  };
}

/** A handle's password is never among them: a queue keeps its messages, and others can browse it. */
export function requestProperties(
  ofTarget: MessageProperties,
  { authUser, userName, locale }: Identity,
  contentType: string,
): MessageProperties {
  // Spread last, since V8 is slow to add to an object that began as a copy.
  return {
    SOAPJMS_contentType: contentType,
    com_infoengine_user: authUser ?? userName,
    com_infoengine_locale: locale?.replaceAll('-', '_'),
    ...ofTarget,
  };
}

export function textProperty({ properties }: Delivery, name: string): string | undefined {
  const value = properties[name];
  return value === undefined || value === '' ? undefined : String(value);
}

/** The properties as a task or a caller sees them. */
export function propertiesAsText({ properties }: Delivery): Record<string, string> {
  // Every reply asks for them, and most messages need no copy.
  if (Object.values(properties).every((value) => typeof value === 'string'))
    return properties as Record<string, string>;
  return Object.fromEntries(Object.entries(properties).map(([name, value]) => [name, String(value)]));
}

/** The broker hands over a text message in UTF-8, whatever charset its sender or its XML declaration states. */
export function contentTypeOf(delivery: Delivery): string | undefined {
  const stated = textProperty(delivery, 'SOAPJMS_contentType') ?? delivery.contentType;
  if (!delivery.isText || stated?.endsWith('; charset=utf-8') || /^\s*multipart/i.test(stated ?? '')) return stated;
  return `${(stated ?? 'text/xml').replace(/;\s*charset\s*=\s*("[^"]*"|[^\s;]*)/i, '')}; charset=utf-8`;
}
