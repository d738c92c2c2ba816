import { IE_DOCUMENT, IE_RPC } from '../../connector/xml/namespaces.js';
import type { ClassStyle } from '../../generator/tasks/class-style.js';
import type { SoapRequest } from '../soap/contract.js';

/** What a request asks for. Names may still be percent-encoded. */
export interface RequestTarget {
  readonly className: string | undefined;
  readonly method: string | undefined;
  readonly style: ClassStyle;
}

/** PTC's own documentation spells the scheme `uri:`. */
const ACTION = /^ur[ni]:ie-soap(-rpc)?:(.+)!([^!]+)$/i;

/** The value of a key in any case; nothing where it is empty. */
export function queryValue(query: URLSearchParams | undefined, key: string): string | undefined {
  let found: string | undefined;
  // Its iterator is several times as slow.
  query?.forEach((value, name) => {
    if (name.length === key.length && value !== '' && name.toUpperCase() === key) found ??= value;
  });
  return found;
}

export function styleOfQuery(query: URLSearchParams | undefined): ClassStyle | undefined {
  if (queryValue(query, 'STYLE')?.toLowerCase() === 'document') return 'document';
  return queryValue(query, 'VERSION') === '1.1' ? 'literal' : undefined;
}

function ofNamespace(namespace = ''): { style: ClassStyle; className?: string } | undefined {
  if (namespace === IE_RPC) return { style: 'encoded' };
  if (namespace.startsWith(IE_RPC)) return { style: 'literal', className: namespace.slice(IE_RPC.length) };
  return namespace.startsWith(IE_DOCUMENT)
    ? { style: 'document', className: namespace.slice(IE_DOCUMENT.length) }
    : undefined;
}

/**
 * Class and method come from the query, else from SOAPAction, else from the Body's element. The style is that of the
 * element's namespace where it is one of Info*Engine's, since the reply must suit the WSDL that the client follows.
 */
export function targetOf(
  { query, action }: SoapRequest,
  element: { namespace: string; name: string } | undefined,
): RequestTarget {
  const [, rpc, actionClass, actionMethod] = ACTION.exec(action?.trim() ?? '') ?? [];
  const body = ofNamespace(element?.namespace);
  return {
    className:
      queryValue(query, 'CLASS') ?? actionClass ?? body?.className ?? ofNamespace(queryValue(query, 'URN'))?.className,
    method: queryValue(query, 'METHOD') ?? actionMethod ?? element?.name,
    style:
      body?.style ?? styleOfQuery(query) ?? (actionClass !== undefined && rpc === undefined ? 'literal' : 'encoded'),
  };
}
