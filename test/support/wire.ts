import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveSettings } from '../../connector/configuration/settings.js';
import { ConnectionFactory } from '../../connector/connection/factory.js';
import { readServices } from '../../generator/read-source.js';
import { temporaryFolder } from './processes.js';

export const NAMESPACES =
  'xmlns:t="urn:t" xmlns:o="urn:other" xmlns:xsd="http://www.w3.org/2001/XMLSchema" ' +
  'xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:ap="http://xml.apache.org/xml-soap" ' +
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"';

export function schema(content: string, attributes = 'targetNamespace="urn:t"') {
  return `<schema xmlns="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</schema>`;
}

/** A WSDL with one port type `Test`. `operations` and `bound` are the content of its portType and binding. */
export function wsdlText({ types, messages, operations, bound, style = 'document', soap12 = false }) {
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:t" ${NAMESPACES}
      xmlns:s="http://schemas.xmlsoap.org/wsdl/soap${soap12 ? '12' : ''}/">
    <types>${types}</types>${messages}
    <portType name="Test">${operations}</portType>
    <binding name="B" type="t:Test">
      <s:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>${bound}
    </binding>
    <service name="S"><port name="P" binding="t:B"><s:address location="http://127.0.0.1:9/"/></port></service>
  </definitions>`;
}

export function wsdlFile(text: string) {
  const file = join(temporaryFolder(), 'test.wsdl');
  writeFileSync(file, text);
  return file;
}

export async function serviceOf(text: string, options = {}) {
  return (await readServices({ wsdl: wsdlFile(text), ...options })).services[0].service;
}

export function envelope(body: string, { header = '', soap12 = false } = {}) {
  const namespace = soap12 ? 'http://www.w3.org/2003/05/soap-envelope' : 'http://schemas.xmlsoap.org/soap/envelope/';
  const head = header && `<e:Header>${header}</e:Header>`;
  return `<e:Envelope xmlns:e="${namespace}" ${NAMESPACES}>${head}<e:Body>${body}</e:Body></e:Envelope>`;
}

/** A factory whose every call is answered by `answer(requestText)`: text, bytes, or `{ body, status, contentType }`. */
export function cannedFactory(answer, configuration = {}, chunkBytes = Infinity) {
  const requests = [];
  const transport = {
    send(request, receiver) {
      let aborted = false;
      let resume = () => {};
      void (async () => {
        const { body: sent } = request.message;
        const chunks = [];
        for await (const chunk of typeof sent === 'string' ? [sent] : sent.open()) chunks.push(Buffer.from(chunk));
        const text = Buffer.concat(chunks).toString();
        requests.push({ ...request, text });
        const given = await answer(text);
        const { body, status = 200, contentType = 'text/xml' } = given.body === undefined ? { body: given } : given;
        if (!aborted) receiver.start({ status, contentType, headers: () => ({ 'content-type': contentType }) });
        const bytes = Buffer.from(body);
        for (let at = 0; at < bytes.length && !aborted; at += chunkBytes) {
          const more = receiver.data(bytes.subarray(at, at + chunkBytes));
          if (!more && !aborted) await new Promise((resolve) => (resume = resolve));
        }
        if (!aborted) receiver.end();
      })();
      return { resume: () => resume(), abort: () => ((aborted = true), 'unknown') };
    },
    statistics: () => ({}),
    close: async () => {},
  };
  const settings = resolveSettings({ ConnectionURL: 'http://127.0.0.1:9/soap', ...configuration });
  return { factory: new ConnectionFactory(settings, transport), requests };
}

/**
 * An rpc operation `echo` that takes and returns a part `v` of a type. `write` gives the XML of that part in a request,
 * `read` decodes it from a reply, and `echo` does one after the other.
 */
export async function echoOf(type: string, types = '', { encoded = false, soap12 = false, ...options } = {}) {
  const use = `<s:body use="${encoded ? 'encoded' : 'literal'}" namespace="urn:t"/>`;
  const text = wsdlText({
    types: types.startsWith('<schema') ? types : schema(types),
    messages: `<message name="M"><part name="v" type="${type}"/></message>`,
    operations: '<operation name="echo"><input message="t:M"/><output message="t:M"/></operation>',
    bound: `<operation name="echo"><s:operation soapAction="echo"/><input>${use}</input><output>${use}</output></operation>`,
    style: 'rpc',
    soap12,
  });
  const service = await serviceOf(text, options);
  const call = async (answer, value, configuration, chunkBytes) => {
    const { factory, requests } = cannedFactory(answer, configuration, chunkBytes);
    const result = await (await factory.getConnection()).call(service, 'echo', [value]);
    return { result, request: requests[0].text };
  };
  const unasked = { ...service, operations: { echo: { ...service.operations.echo, input: { parts: [] } } } };
  const readReply = async (reply, configuration?, chunkBytes?) => {
    const { factory } = cannedFactory(() => reply, configuration, chunkBytes);
    return (await factory.getConnection()).call(unasked, 'echo', []);
  };
  return {
    service,
    readReply,
    read: (xml, after = '', configuration?) =>
      readReply(envelope(`<t:echoResponse>${xml}</t:echoResponse>${after}`, { soap12 }), configuration),
    write: async (value, configuration?) =>
      /:echo[^>]*>(.*)<\/[^>]*echo>/s.exec((await call((sent) => sent, value, configuration)).request)[1],
    echo: async (value, chunkBytes?) => (await call((sent) => sent, value, {}, chunkBytes)).result,
  };
}

export function complex(name: string, content: string) {
  return `<complexType name="${name}">${content}</complexType>`;
}

/** Elements from `name:type` with `?`, `*`, `+` or `!` (nillable) after it. A type with no prefix is XML Schema's. */
export function elements(list: string) {
  const marks = {
    '?': 'minOccurs="0"',
    '*': 'minOccurs="0" maxOccurs="unbounded"',
    '+': 'maxOccurs="unbounded"',
    '!': 'nillable="true"',
  };
  const each = (item) => {
    const [, name, type, signs] = /^([^:]+):([\w:]+)(.*)$/.exec(item);
    return `<element name="${name}" type="${type}" ${[...signs].map((sign) => marks[sign]).join(' ')}/>`;
  };
  return list.split(' ').map(each).join('');
}

export function struct(name: string, list: string) {
  return complex(name, `<sequence>${elements(list)}</sequence>`);
}

export function extension(name: string, base: string, list: string) {
  return complex(
    name,
    `<complexContent><extension base="${base}"><sequence>${elements(list)}</sequence></extension></complexContent>`,
  );
}

export function encodedArray(name: string, arrayType: string) {
  const attribute = `<attribute ref="enc:arrayType" wsdl:arrayType="${arrayType}"/>`;
  return complex(name, `<complexContent><restriction base="enc:Array">${attribute}</restriction></complexContent>`);
}
