import { referenceOf } from '../codec/reading/special-attributes.js';
import { statedTypeKey } from '../codec/reading/stated-type.js';
import { mayBeEmpty } from '../description/content-model.js';
import type { SchemaDescriptor, TypeKey } from '../description/descriptor.js';
import { subtypesOf } from '../description/hierarchy.js';
import { declaredType, ownValue } from '../description/names.js';
import { SoapFault, type FaultClasses, type SoapFaultInit } from '../errors/soap-fault.js';
import { SOAP11_ENVELOPE, SOAP12_ENVELOPE, XML } from '../xml/namespaces.js';
import { expandedName } from '../xml/scope.js';
import type { XmlElement } from '../xml/xml-element.js';
import type { OperationCodec } from './operation-codec.js';
import type { ReceivedEnvelope } from './received-envelope.js';

/** A code that is no proper QName is kept as it was written. */
function codeOf(element: XmlElement | undefined): string | undefined {
  const text = element?.text.trim();
  const resolved = text?.includes(':') ? element?.scope.resolveName(text) : undefined;
  if (!resolved) return text;
  const isSoaps = resolved.namespace === SOAP11_ENVELOPE || resolved.namespace === SOAP12_ENVELOPE;
  return isSoaps ? resolved.name : expandedName(resolved.namespace, resolved.name);
}

function subcodesOf(code: XmlElement | undefined): string[] {
  const subcode = code?.child('Subcode');
  return subcode ? [codeOf(subcode.child('Value')) ?? '', ...subcodesOf(subcode)] : [];
}

/** Our own server, Axis and JAX-WS each name the exception in their own way. */
function exceptionClassOf(detail: XmlElement | undefined): string | undefined {
  const named = detail?.child('exceptionClass') ?? detail?.child('exceptionName');
  return named?.text.trim() ?? detail?.child('exception')?.attribute('class');
}

/** The declared fault that a detail entry carries: by its type, which tells most, else by its name. */
function declaredFault(
  envelope: ReceivedEnvelope,
  operation: OperationCodec,
  start: number,
): OperationCodec['faults'][number] | undefined {
  const { tape } = envelope;
  const { schema } = operation.service;
  const tag = tape.tagAt(start);
  const type = statedTypeKey(schema, tape.tagAt(tape.ids.get(referenceOf(tag) ?? '') ?? start));
  const ranked = operation.faults.map((fault) => {
    const { detail } = fault;
    if (!detail) return { fault, rank: 0 };
    const byName = detail.local !== tag.name ? 0 : detail.namespace === tag.namespace ? 2 : 1;
    const declared = detail.descriptor.type;
    const typeCounts = type !== undefined && (byName > 0 || (detail.codecs.style.encoded && !type.startsWith('xsd:')));
    const byType = !typeCounts ? 0 : type === declared ? 6 : subtypesOf(schema, declared).includes(type) ? 3 : 0;
    return { fault, rank: byName + byType };
  });
  return ranked.filter(({ rank }) => rank > 0).sort((one, other) => other.rank - one.rank)[0]?.fault;
}

function needsContent(schema: SchemaDescriptor, key: TypeKey | undefined): boolean {
  const type = key === undefined ? undefined : declaredType(schema, key);
  if (type?.kind !== 'complex') return false;
  return !mayBeEmpty({ sequence: type.content ?? [] }) || needsContent(schema, type.extends);
}

/** Where an operation declares one fault, PHP puts its element, empty, into every other fault too. */
function isPlaceholder(entry: XmlElement, schema: SchemaDescriptor, type: TypeKey): boolean {
  return entry.children.length === 0 && entry.attributes.length === 0 && needsContent(schema, type);
}

/** The fault in a reply, of its generated class where the operation declares it. */
export function readFault(
  envelope: ReceivedEnvelope,
  faultAt: number,
  operation: OperationCodec,
  classes: FaultClasses | undefined,
  status: number | undefined,
  mask: (text: string) => string,
): SoapFault<unknown> {
  const { tape } = envelope;
  const fault = tape.elementAt(faultAt);
  const reasons = (fault.child('Reason')?.elements ?? []).map((reason) => ({
    text: mask(reason.text),
    language: reason.attribute('lang', XML) ?? '',
  }));
  const detail = fault.child('detail') ?? fault.child('Detail');
  const faultCode = codeOf(fault.child('Code')?.child('Value') ?? fault.child('faultcode'));
  const text = reasons[0]?.text ?? mask((fault.child('faultstring') ?? fault.child('Reason'))?.text ?? '');
  const message = text.trim() ? text : `The service sent a ${faultCode ?? 'Server'} fault with no text.`;
  const init: SoapFaultInit<never> = {
    faultCode,
    subcodes: subcodesOf(fault.child('Code')),
    reasons,
    actor: (fault.child('faultactor') ?? fault.child('Node') ?? fault.child('Role'))?.text.trim(),
    exceptionClass: exceptionClassOf(detail),
    status,
  };
  const detailAt = tape.childrenOf(faultAt).find((start) => tape.tagAt(start).name === detail?.name);
  for (const start of detailAt === undefined ? [] : tape.childrenOf(detailAt)) {
    const { descriptor, detail: part } = declaredFault(envelope, operation, start) ?? {};
    if (!descriptor || !part) continue;
    if (isPlaceholder(tape.elementAt(start), operation.service.schema, part.descriptor.type)) continue;
    try {
      const value = envelope.decode(start, part.field, part.codecs.style.encoded) as never;
      const Declared = classes && ownValue(classes, descriptor.name);
      if (Declared) return new Declared(message, { ...init, detail: value });
      return Object.assign(new SoapFault(message, { ...init, detail: value }), { name: descriptor.name });
    } catch (cause) {
      // A detail that does not fit its type must not hide the fault.
      return new SoapFault(message, { ...init, detail, cause });
    }
  }
  return new SoapFault(message, { ...init, detail });
}
