import { pathToFileURL } from 'node:url';
import { generateDao } from '../../generator/index.js';
import { temporaryFolder } from './processes.js';
import { elements, schema, struct, wsdlFile, wsdlText } from './wire.js';

const element = (name, list) =>
  `<element name="${name}"><complexType><sequence>${list ? elements(list) : ''}</sequence></complexType></element>`;

/** A document/literal service with headers, a declared fault, a one-way operation and one with no input. */
export function shopWsdl({ soap12 = false, addressing = false } = {}) {
  const parts = {
    order: 'lines:t:Line+ password:string?',
    orderResponse: 'id:long total:decimal',
    list: 'count:int',
    listResponse: 'page:t:Page',
    notify: 'text:string',
    time: '',
    timeResponse: 'now:dateTime',
    Session: 'sessionId:string',
    Quota: 'left:int',
    NoStock: 'sku:string available:int',
  };
  const types = struct('Line', 'sku:string count:int') + struct('Page', 'title:string? line:t:Line*');
  const body = '<s:body use="literal"/>';
  const header = (name) => `<s:header message="t:${name}" part="p" use="literal"/>`;
  const plain = (name) => `<input message="t:${name}"/><output message="t:${name}Response"/>`;
  const bind = (name, content) =>
    `<operation name="${name}"><s:operation soapAction="urn:${name}"/>${content}</operation>`;
  return wsdlText({
    types: schema(
      types +
        Object.entries(parts)
          .map(([name, list]) => element(name, list))
          .join(''),
      'targetNamespace="urn:t" elementFormDefault="qualified"',
    ),
    messages: Object.keys(parts)
      .map((name) => `<message name="${name}"><part name="p" element="t:${name}"/></message>`)
      .join(''),
    operations:
      `<operation name="order">${plain('order')}<fault name="NoStock" message="t:NoStock"/></operation>` +
      `<operation name="list">${plain('list')}</operation><operation name="time">${plain('time')}</operation>` +
      '<operation name="notify"><input message="t:notify"/></operation>',
    bound:
      (addressing ? '<UsingAddressing xmlns="http://www.w3.org/2006/05/addressing/wsdl"/>' : '') +
      bind(
        'order',
        `<input>${body}${header('Session')}</input><output>${body}${header('Quota')}</output><fault name="NoStock"><s:fault name="NoStock" use="literal"/></fault>`,
      ) +
      ['list', 'time'].map((name) => bind(name, `<input>${body}</input><output>${body}</output>`)).join('') +
      bind('notify', `<input>${body}</input>`),
    soap12,
  });
}

/** The generated module: `TestDAO`, and its fault class as `NoStock`. */
export async function shop(options = {}) {
  const { file } = await generateDao({ wsdl: wsdlFile(shopWsdl(options)), fileSystem: temporaryFolder() });
  const { TestDAO } = await import(pathToFileURL(file).href);
  return { TestDAO, NoStock: Object.values(TestDAO.faults)[0], file };
}

export const anOrder = { lines: [{ sku: 'A', count: 1 }] };
export const orderReply = '<t:orderResponse><t:id>1</t:id><t:total>2.50</t:total></t:orderResponse>';
