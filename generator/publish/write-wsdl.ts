import type { OperationDescriptor, ServiceDescriptor } from '../../connector/description/descriptor.js';
import { MessageWriter } from './message-writer.js';
import { WSDL } from '../wsdl/wsdl-syntax.js';
import { Prefixes } from './prefixes.js';
import { SchemaWriter } from './schema-writer.js';
import { documentation, node, serialize, type XmlNode } from './xml-node.js';

export interface WsdlOptions {
  /**
   * A reference by which the reader finds this same WSDL, such as `?wsdl`. The WSDL then holds the SOAP encoding's schema
   * and imports it from there. It is for zeep, which would download that schema; other clients know it, and refuse this.
   */
  readonly ownLocation?: string | undefined;
}

interface WrittenOperation {
  readonly abstract: XmlNode;
  readonly bound: XmlNode;
}

function namesOf({
  infoEngine,
  name,
}: ServiceDescriptor): Record<'definitions' | 'portType' | 'binding' | 'service' | 'port', string> {
  return infoEngine
    ? {
        definitions: 'IESoap',
        portType: 'IEService',
        binding: 'SoapBinding',
        service: 'IESoapServlet',
        port: 'IESoapPort',
      }
    : { definitions: name, portType: name, binding: `${name}Binding`, service: `${name}Service`, port: `${name}Port` };
}

function withQuery(address: string, query: Readonly<Record<string, string>> = {}): string {
  const given = new URLSearchParams(address.split('?')[1]);
  // Colons and slashes are allowed in a query (RFC 3986, 3.4), and Info*Engine leaves them in its URN.
  const encode = (text: string): string => encodeURIComponent(text).replace(/%3A|%2F/g, decodeURIComponent);
  const added = Object.entries(query).filter(([key]) => !given.has(key));
  if (added.length === 0) return address;
  return address + (address.includes('?') ? '&' : '?') + added.map((pair) => pair.map(encode).join('=')).join('&');
}

function writeOperation(
  method: string,
  operation: OperationDescriptor,
  overloaded: boolean,
  writer: MessageWriter,
): WrittenOperation {
  const name = operation.name ?? method;
  const stem = overloaded ? method.replaceAll('$', '_') : name;
  const style = writer.isRpc(operation.input) ? 'rpc' : 'document';
  const abstract = [documentation(operation)];
  const bound = [node(`${writer.soap}:operation`, { soapAction: operation.action, style })];
  for (const [direction, suffix] of [
    ['input', 'Request'],
    ['output', 'Response'],
  ] as const) {
    const message = operation[direction];
    if (!message) continue;
    const written = writer.body(`${stem}${suffix}Msg`, message);
    // WSDL 1.1, 2.5: operations of one name are told apart by the names of their input and output.
    const named = { name: overloaded ? stem + suffix : undefined };
    abstract.push(node(direction, { ...named, message: written.name, 'wsaw:Action': message.addressingAction }));
    bound.push(node(direction, named, written.binding));
  }
  for (const fault of operation.faults ?? []) {
    const named = { name: fault.name.replaceAll('$', '_') };
    abstract.push(
      node('fault', { ...named, message: writer.single(named.name, fault.detail) }, [documentation(fault)]),
    );
    bound.push(
      node('fault', named, [node(`${writer.soap}:fault`, { ...named, ...writer.use(operation.input.encoded) })]),
    );
  }
  return { abstract: node('operation', { name }, abstract), bound: node('operation', { name }, bound) };
}

function bindingExtensions(service: ServiceDescriptor, writer: MessageWriter): (XmlNode | undefined)[] {
  const inputs = Object.values(service.operations).map((operation) => operation.input);
  const style = inputs.some((input) => writer.isRpc(input)) ? 'rpc' : 'document';
  return [
    service.mtom && node('wsp:Policy', {}, [node('wsoma:OptimizedMimeSerialization')]),
    inputs.some((input) => input.addressingAction !== undefined) ? node('wsaw:UsingAddressing') : undefined,
    node(`${writer.soap}:binding`, { style, transport: 'http://schemas.xmlsoap.org/soap/http' }),
  ];
}

/** Writes a self-contained WSDL 1.1 for a service at `address`. An Info*Engine class gets the names that Windchill gives. */
export function writeWsdl(service: ServiceDescriptor, address: string, options: WsdlOptions = {}): string {
  const names = namesOf(service);
  const prefixes = new Prefixes(service);
  const own = (name: string): string => prefixes.qualify(service.namespace, name);
  const type = own(names.portType);
  const schemas = new SchemaWriter(service.schema, prefixes);
  const writer = new MessageWriter(service, schemas, prefixes);

  const entries = Object.entries(service.operations);
  const sorted = entries.map(([method, operation]) => operation.name ?? method).sort();
  const overloaded = new Set(sorted.filter((name, index) => name === sorted[index + 1]));
  const operations = entries.map(([method, operation]) =>
    writeOperation(method, operation, overloaded.has(operation.name ?? method), writer),
  );

  const location = withQuery(address, service.query);
  const children = [
    node('types', {}, schemas.finish(options.ownLocation)),
    ...writer.messages,
    node('portType', { name: names.portType }, [documentation(service), ...operations.map((each) => each.abstract)]),
    node('binding', { name: names.binding, type }, [
      ...bindingExtensions(service, writer),
      ...operations.map((each) => each.bound),
    ]),
    node('service', { name: names.service }, [
      node('port', { name: names.port, binding: own(names.binding) }, [node(`${writer.soap}:address`, { location })]),
    ]),
  ];
  const attributes = {
    name: names.definitions,
    targetNamespace: service.namespace || undefined,
    ...prefixes.declarations(children),
    [prefixes.hasBareName ? 'xmlns:wsdl' : 'xmlns']: WSDL,
  };
  const definitions = serialize(node('definitions', attributes, children), prefixes.hasBareName ? 'wsdl:' : '');
  return `<?xml version="1.0" encoding="UTF-8"?>\n${definitions}`;
}
