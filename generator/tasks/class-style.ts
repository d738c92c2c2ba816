import { IE_DOCUMENT, IE_RPC } from '../../connector/xml/namespaces.js';

/** Info*Engine's bindings: rpc/encoded (the default), rpc/literal (`VERSION=1.1`) and `STYLE=document`. */
export type ClassStyle = 'encoded' | 'literal' | 'document';

/** A name as it may stand in a URI or an HTTP header. Names in ASCII stay as they are. */
function uriText(name: string): string {
  return name.replace(/[^!-~]+|["%\\]/gu, encodeURIComponent);
}

export function classNamespace(className: string, style: ClassStyle): string {
  return style === 'encoded' ? IE_RPC : (style === 'literal' ? IE_RPC : IE_DOCUMENT) + uriText(className);
}

export function classAction(className: string, method: string, style: ClassStyle): string {
  return `urn:ie-soap${style === 'encoded' ? '-rpc' : ''}:${uriText(className)}!${uriText(method)}`;
}

/** The query of the address in the class's WSDL. */
export function classQuery(className: string, style: ClassStyle): Record<string, string> | undefined {
  if (style === 'encoded') return undefined;
  return style === 'literal' ? { VERSION: '1.1', URN: classNamespace(className, style) } : { STYLE: 'document' };
}
