import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readServices } from '../../generator/index.js';
import { temporaryFolder } from '../support/processes.js';

export const XSD = 'http://www.w3.org/2001/XMLSchema';

const PREFIXES = `xmlns:t="urn:t" xmlns:xsd="${XSD}" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"
  xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
  xmlns:soap12="http://schemas.xmlsoap.org/wsdl/soap12/" xmlns:mime="http://schemas.xmlsoap.org/wsdl/mime/"
  xmlns:xmime="http://www.w3.org/2005/05/xmlmime"`.replace(/\s+/g, ' ');

/** Adds no line, so a line of `body` is that line of the document. */
export function definitions(body: string) {
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" ${PREFIXES} targetNamespace="urn:t">${body}</definitions>`;
}

export function schema(body: string, attributes = 'targetNamespace="urn:t"') {
  return `<schema xmlns="${XSD}" ${attributes}>${body}</schema>`;
}

export function sequence(name: string, body: string, after = '') {
  return `<complexType name="${name}"><sequence>${body}</sequence>${after}</complexType>`;
}

export function extension(name: string, base: string, body = '', attributes = '') {
  const content = `<extension base="${base}"><sequence>${body}</sequence></extension>`;
  return `<complexType name="${name}" ${attributes}><complexContent>${content}</complexContent></complexType>`;
}

/** The port type `Shop`, with an rpc operation for each entry of `echoes` that takes and returns that type. */
export function echoWsdl(declarations: string, echoes: Record<string, string> = { echo: 'xsd:string' }, types = '') {
  const each = (write: (name: string, index: number) => string) => Object.keys(echoes).map(write).join('');
  const body = '<soap:body use="literal"/>';
  return definitions(`<types>${schema(declarations)}${types}</types>
    ${each((name, index) => `<message name="m${index}"><part name="value" type="${echoes[name]}"/></message>`)}
    <portType name="Shop">
      ${each((name, index) => `<operation name="${name}"><input message="t:m${index}"/><output message="t:m${index}"/></operation>`)}
    </portType>
    <binding name="Binding" type="t:Shop"><soap:binding style="rpc"/>
      ${each((name) => `<operation name="${name}"><input>${body}</input><output>${body}</output></operation>`)}
    </binding>`);
}

export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Reads `wsdl` as the file a.wsdl, beside `files`. Warnings lose the folder. */
export async function read(wsdl: string | Uint8Array, files = {}, options = {}) {
  const baseDir = folderWith({ 'a.wsdl': wsdl, ...files });
  const { services, schema, warnings } = await readServices({ baseDir, wsdl: 'a.wsdl', ...options });
  const { service } = services[0];
  const short = warnings.map((warning) => warning.replaceAll(join(baseDir, '/'), ''));
  return { services, service, operations: service.operations, types: schema.types, schema, warnings: short };
}
