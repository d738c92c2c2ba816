import { keyword } from '../documents/problems.js';
import { childrenNamed, documentationText, type SourceElement } from '../documents/source-element.js';

export const WSDL = 'http://schemas.xmlsoap.org/wsdl/';
export const WSDL_MIME = 'http://schemas.xmlsoap.org/wsdl/mime/';
const WSDL_SOAP11 = 'http://schemas.xmlsoap.org/wsdl/soap/';
const WSDL_SOAP12 = 'http://schemas.xmlsoap.org/wsdl/soap12/';

export function wsdlChildren(element: SourceElement, name: string): SourceElement[] {
  return childrenNamed(element, WSDL, name);
}

/** Children from the binding for either version of SOAP. */
export function soapChildren(element: SourceElement | undefined, name: string): SourceElement[] {
  const isSoap = ({ namespace }: SourceElement): boolean => namespace === WSDL_SOAP11 || namespace === WSDL_SOAP12;
  return element?.children.filter((child) => child.name === name && isSoap(child)) ?? [];
}

/** `undefined` for a binding to anything but SOAP. */
export function soapVersionOf(binding: SourceElement): '1.1' | '1.2' | undefined {
  const [soap] = soapChildren(binding, 'binding');
  return soap && (soap.namespace === WSDL_SOAP12 ? '1.2' : '1.1');
}

/** Of a `soap:body`, `soap:header` or `soap:fault`. */
export function isEncoded(use: SourceElement | undefined): boolean {
  return use !== undefined && keyword(use, 'use', ['literal', 'encoded']) === 'encoded';
}

export function documentationOf(element: SourceElement | undefined): { doc?: string } {
  return documentationText(element?.children.filter(({ name }) => name === 'documentation') ?? []);
}
