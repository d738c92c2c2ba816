/** Parameters and result of each operation, as `name:type`. */
const OPERATIONS = {
  spell: ['text:string', 'string'],
  compose: ['points:int[]', 'string'],
  subtract: ['a:long b:long', 'long'],
  negate: ['amount:decimal', 'decimal'],
  half: ['value:double', 'double'],
  invert: ['flag:boolean', 'boolean'],
  nextDay: ['time:dateTime', 'dateTime'],
  reverse: ['bytes:base64Binary', 'base64Binary'],
  bracket: ['texts:string[]', 'string[]'],
  revise: ['part:Part', 'Part'],
  twice: ['part:Part', 'Part[]'],
  reserve: ['sku:string count:int', 'int'],
};

const qualified = (type) => (type === 'Part' ? 't:Part' : `xsd:${type}`);
const each = (list, write) => list.map(write).join('\n');
const eachField = (fields, write) => each(fields.split(' '), (field) => write(...field.split(':')));

/** The Lab service's WSDL, for the stacks that write none themselves. Its address is never used. */
export function labWsdl({ encoded = false, soap12 = false }) {
  const encoding = soap12 ? 'http://www.w3.org/2003/05/soap-encoding' : 'http://schemas.xmlsoap.org/soap/encoding/';
  const typeOf = (type) =>
    encoded && type.endsWith('[]') ? `t:${type.slice(0, -2)}Array` : qualified(type.replace('[]', ''));
  const element = (name, type) => {
    const occurs = !encoded && type.endsWith('[]') ? 'minOccurs="0" maxOccurs="unbounded"' : '';
    return `<xsd:element name="${name}" type="${typeOf(type)}" nillable="true" ${occurs}/>`;
  };
  const sequence = (fields) => `<xsd:sequence>${eachField(fields, element)}</xsd:sequence>`;
  const wrapper = ([name, fields]) =>
    `<xsd:element name="${name}"><xsd:complexType>${sequence(fields)}</xsd:complexType></xsd:element>`;
  const array = (item) => {
    // Without arraySize here, PHP sends a SOAP 1.2 array with its size and none of its items.
    const attribute = soap12
      ? `<xsd:attribute ref="enc:itemType" w:itemType="${qualified(item)}"/><xsd:attribute ref="enc:arraySize" w:arraySize="*"/>`
      : `<xsd:attribute ref="enc:arrayType" w:arrayType="${qualified(item)}[]"/>`;
    return `<xsd:complexType name="${item}Array"><xsd:complexContent><xsd:restriction base="enc:Array">
      ${attribute}</xsd:restriction></xsd:complexContent></xsd:complexType>`;
  };
  const messages = Object.entries(OPERATIONS).flatMap(([name, [params, result]]) => [
    [name, params],
    [`${name}Response`, `return:${result}`],
  ]);
  const parts = (name, fields) =>
    encoded
      ? eachField(fields, (part, type) => `<part name="${part}" type="${typeOf(type)}"/>`)
      : `<part name="parameters" element="t:${name}"/>`;
  const use = encoded ? `use="encoded" namespace="urn:lab" encodingStyle="${encoding}"` : 'use="literal"';
  const names = Object.keys(OPERATIONS);

  return `<definitions name="Lab" targetNamespace="urn:lab" xmlns:t="urn:lab" xmlns:enc="${encoding}"
    xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:w="http://schemas.xmlsoap.org/wsdl/"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap${soap12 ? '12' : ''}/" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
  <types><xsd:schema targetNamespace="urn:lab" elementFormDefault="${encoded ? 'unqualified' : 'qualified'}">
    ${encoded ? `<xsd:import namespace="${encoding}"/>${each(['int', 'string', 'Part'], array)}` : each(messages, wrapper)}
    <xsd:complexType name="Part">${sequence('name:string id:long tags:string[] parent:Part')}</xsd:complexType>
    ${wrapper(['NoStock', 'sku:string available:int'])}
  </xsd:schema></types>
  ${each(messages, ([name, fields]) => `<message name="${name}">${parts(name, fields)}</message>`)}
  <message name="NoStock"><part name="NoStock" element="t:NoStock"/></message>
  <portType name="Lab">${each(
    names,
    (name) => `
    <operation name="${name}"><input message="t:${name}"/><output message="t:${name}Response"/>
      ${name === 'reserve' ? '<fault name="NoStock" message="t:NoStock"/>' : ''}</operation>`,
  )}
  </portType>
  <binding name="Lab" type="t:Lab">
    <soap:binding style="${encoded ? 'rpc' : 'document'}" transport="http://schemas.xmlsoap.org/soap/http"/>${each(
      names,
      (name) => `
    <operation name="${name}"><soap:operation soapAction="urn:lab:${name}"/>
      <input><soap:body ${use}/></input><output><soap:body ${use}/></output>
      ${name === 'reserve' ? '<fault name="NoStock"><soap:fault name="NoStock" use="literal"/></fault>' : ''}</operation>`,
    )}
  </binding>
  <service name="Lab"><port name="Lab" binding="t:Lab"><soap:address location="http://127.0.0.1/lab"/></port></service>
</definitions>`;
}
