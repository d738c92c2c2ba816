import { deepStrictEqual } from 'node:assert';

export interface Item {
  id: number;
  name: string;
  note: string;
  price: number;
  active: boolean;
  changed: Date;
}

export type Style = 'literal' | 'encoded';

export const NAMESPACE = 'urn:bench';
export const IE = 'http://www.ptc.com/infoengine/soap/rpc/message/';
const TYPES = { id: 'int', name: 'string', note: 'string', price: 'double', active: 'boolean', changed: 'dateTime' };

export function itemAt(index: number): Item {
  return {
    id: index,
    name: `Part ${index}`,
    note: index % 10 === 0 ? 'Nuts & bolts' : 'Steel, zinc plated',
    price: index + 0.25,
    active: index % 2 === 0,
    changed: new Date(1_700_000_000_000 + index * 1000),
  };
}

export function checkItems(items: readonly unknown[], count: number): void {
  deepStrictEqual(items.length, count);
  for (const index of [0, 1, count - 1]) deepStrictEqual({ ...(items[index] as object) }, itemAt(index));
}

function fieldsOf(index: number): [name: string, type: string, text: string][] {
  return Object.entries(itemAt(index)).map(([name, value]) => [
    name,
    TYPES[name as keyof Item],
    value instanceof Date ? value.toISOString() : String(value).replace('&', '&amp;'),
  ]);
}

export function itemXml(index: number, style: Style): string {
  const typed = (type: string): string => (style === 'encoded' ? ` xsi:type="${type}"` : '');
  const fields = fieldsOf(index).map(([name, type, text]) => `<${name}${typed(`xsd:${type}`)}>${text}</${name}>`);
  return `<item${typed('t:Item')}>${fields.join('')}</item>`;
}

export const ENVELOPE_START =
  '<?xml version="1.0" encoding="UTF-8"?><soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" ' +
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema" ' +
  `xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:t="${NAMESPACE}"><soap:Body>`;
export const ENVELOPE_END = '</soap:Body></soap:Envelope>';

export function message(element: string, content: string): string {
  return `${ENVELOPE_START}<t:${element}>${content}</t:${element}>${ENVELOPE_END}`;
}

function repeat(count: number, make: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => make(index)).join('');
}

function array(name: string, type: string, count: number, make: (index: number) => string): string {
  return `<${name} xsi:type="enc:Array" enc:arrayType="${type}[${count}]">${repeat(count, make)}</${name}>`;
}

export function itemsXml(count: number, style: Style): string {
  const item = (index: number): string => itemXml(index, style);
  return style === 'literal' ? repeat(count, item) : array('item', 't:Item', count, item);
}

/** The items as an encoded INFOENGINE_GROUP. */
export function groupXml(count: number): string {
  const element = (index: number): string => {
    const attributes = fieldsOf(index).map(([name, type, text]) => {
      const value = `<Value${type === 'string' ? '' : ` xsi:type="xsd:${type}"`}>${text}</Value>`;
      return `<Attribute><Name>${name}</Name>${value}</Attribute>`;
    });
    return `<Element>${array('Attributes', 'wc:INFOENGINE_ATTRIBUTE', 6, (at) => attributes[at] ?? '')}</Element>`;
  };
  const elements = array('Elements', 'wc:INFOENGINE_ELEMENT', count, element);
  return `<return xmlns:wc="${IE}" xsi:type="wc:INFOENGINE_GROUP"><Name>items</Name>${elements}</return>`;
}

/** A service with `sum`, `list` and `store`, and in the encoded style `group`. */
export function wsdl(style: Style): string {
  const operations: Record<string, Record<string, string>> = {
    sum: { x: 'xsd:int', y: 'xsd:int' },
    sumResponse: { result: 'xsd:int' },
    list: { count: 'xsd:int' },
    listResponse: { item: 't:Items' },
    store: { item: 't:Items' },
    storeResponse: { result: 'xsd:int' },
    ...(style === 'encoded' && { group: { count: 'xsd:int' }, groupResponse: { return: 'xsd:anyType' } }),
  };
  const each = <Value>(table: Record<string, Value>, make: (name: string, value: Value) => string): string =>
    Object.entries(table)
      .map(([name, value]) => make(name, value))
      .join('');
  const sequence = (fields: Record<string, string>): string =>
    `<xsd:sequence>${each(fields, (name, type) => `<xsd:element name="${name}" type="${type === 't:Items' ? 't:Item" minOccurs="0" maxOccurs="unbounded' : type.replace(/^(?=\w+$)/, 'xsd:')}"/>`)}</xsd:sequence>`;
  const own =
    style === 'literal'
      ? each(
          operations,
          (name, fields) =>
            `<xsd:element name="${name}"><xsd:complexType>${sequence(fields)}</xsd:complexType></xsd:element>`,
        )
      : '<xsd:complexType name="Items"><xsd:complexContent><xsd:restriction base="enc:Array">' +
        '<xsd:attribute ref="enc:arrayType" wsdl:arrayType="t:Item[]"/></xsd:restriction></xsd:complexContent></xsd:complexType>';
  const parts = (name: string, fields: Record<string, string>): string =>
    style === 'literal'
      ? `<part name="parameters" element="t:${name}"/>`
      : each(fields, (part, type) => `<part name="${part}" type="${type}"/>`);
  const body = `<soap:body use="${style}"${style === 'encoded' ? ` namespace="${NAMESPACE}" encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"` : ''}/>`;
  const eachOperation = (make: (name: string) => string): string =>
    each(operations, (name) =>
      name.endsWith('Response') ? '' : `<operation name="${name}">${make(name)}</operation>`,
    );
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xsd="http://www.w3.org/2001/XMLSchema"
    xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:t="${NAMESPACE}" targetNamespace="${NAMESPACE}">
  <types><xsd:schema targetNamespace="${NAMESPACE}"><xsd:complexType name="Item">${sequence(TYPES)}</xsd:complexType>${own}</xsd:schema></types>
  ${each(operations, (name, fields) => `<message name="${name}">${parts(name, fields)}</message>`)}
  <portType name="Bench">${eachOperation((name) => `<input message="t:${name}"/><output message="t:${name}Response"/>`)}</portType>
  <binding name="BenchBinding" type="t:Bench">
    <soap:binding style="${style === 'literal' ? 'document' : 'rpc'}" transport="http://schemas.xmlsoap.org/soap/http"/>
    ${eachOperation((name) => `<soap:operation soapAction="${name}"/><input>${body}</input><output>${body}</output>`)}
  </binding>
  <service name="BenchService"><port name="BenchPort" binding="t:BenchBinding"><soap:address location="http://127.0.0.1/rpc"/></port></service>
</definitions>`;
}
