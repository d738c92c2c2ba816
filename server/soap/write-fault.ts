import type { Output } from '../../connector/codec/writing/output.js';
import type { OperationCodec } from '../../connector/envelope/operation-codec.js';
import type { SoapFault } from '../../connector/errors/soap-fault.js';
import { escapeAttribute, escapeTextLeniently, isXmlName } from '../../connector/xml/escape.js';
import { IE_RPC } from '../../connector/xml/namespaces.js';
import { splitExpandedName } from '../../connector/xml/scope.js';
import { XmlElement } from '../../connector/xml/xml-element.js';

const IN_SOAP12: Readonly<Record<string, string>> = { Client: 'Sender', Server: 'Receiver' };
const IN_SOAP11: Readonly<Record<string, string>> = { Sender: 'Client', Receiver: 'Server' };
const SOAP12_CODES = ['Sender', 'Receiver', 'MustUnderstand', 'VersionMismatch', 'DataEncodingUnknown'];

function qualified(code: string, output: Output): string {
  const { namespace, name } = splitExpandedName(code);
  return isXmlName(name) ? output.qualify(namespace, name) : 'soap:Server';
}

function detailContent(fault: SoapFault<unknown>, operation: OperationCodec | undefined, output: Output): string {
  const { detail, exceptionClass } = fault;
  const declared = operation?.faults.find(({ descriptor }) => descriptor.name === fault.name)?.detail;
  let xml = declared ? declared.write(detail, output) : '';
  if (!declared && detail instanceof XmlElement) {
    const entries = /^detail$/i.test(detail.name) ? detail.children : [detail];
    const others = entries.filter((each) => typeof each === 'string' || each.name !== 'exceptionClass');
    xml = others.map((each) => (typeof each === 'string' ? escapeTextLeniently(each) : each.toString())).join('');
  }
  if (exceptionClass === undefined) return xml;
  return `${xml}<ie:exceptionClass xmlns:ie="${IE_RPC}">${escapeTextLeniently(exceptionClass)}</ie:exceptionClass>`;
}

function optional(element: string, content: string | undefined): string {
  return content ? `<${element}>${content}</${element}>` : '';
}

function fault11(fault: SoapFault<unknown>, detail: string, output: Output): string {
  const code = fault.faultCode.replace(/^(Sender|Receiver)$/, (name) => IN_SOAP11[name] ?? name);
  return (
    `<soap:Fault><faultcode>${isXmlName(code) ? `soap:${code}` : qualified(code, output)}</faultcode>` +
    `<faultstring>${escapeTextLeniently(fault.message)}</faultstring>` +
    `${optional('faultactor', escapeTextLeniently(fault.actor ?? ''))}${optional('detail', detail)}</soap:Fault>`
  );
}

/** SOAP 1.2 allows only its own codes at the top, so any other becomes the first subcode. */
export function soap12Codes({ faultCode, subcodes }: SoapFault<unknown>): [string, ...string[]] {
  const [head = '', ...dotted] = faultCode.startsWith('{') ? [] : faultCode.split('.');
  const code = head.replace(/^(Client|Server)$/, (name) => IN_SOAP12[name] ?? name);
  return SOAP12_CODES.includes(code) ? [code, ...dotted, ...subcodes] : ['Receiver', faultCode, ...subcodes];
}

function fault12(fault: SoapFault<unknown>, detail: string, output: Output): string {
  const [code, ...subcodes] = soap12Codes(fault);
  const nested = subcodes.reduceRight(
    (inner, each) => `<soap:Subcode><soap:Value>${qualified(each, output)}</soap:Value>${inner}</soap:Subcode>`,
    '',
  );
  const reasons = (fault.reasons.length > 0 ? fault.reasons : [{ text: fault.message, language: 'en' }]).map(
    ({ text, language }) =>
      `<soap:Text xml:lang="${escapeAttribute(language)}">${escapeTextLeniently(text)}</soap:Text>`,
  );
  return (
    `<soap:Fault><soap:Code><soap:Value>soap:${code}</soap:Value>${nested}</soap:Code>` +
    `<soap:Reason>${reasons.join('')}</soap:Reason>` +
    `${optional('soap:Node', escapeTextLeniently(fault.actor ?? ''))}${optional('soap:Detail', detail)}</soap:Fault>`
  );
}

/** The Body's content for a fault. Throws where a declared fault's detail does not fit its type. */
export function writeFault(
  fault: SoapFault<unknown>,
  soap12: boolean,
  operation: OperationCodec | undefined,
  output: Output,
): string {
  return (soap12 ? fault12 : fault11)(fault, detailContent(fault, operation, output), output);
}
