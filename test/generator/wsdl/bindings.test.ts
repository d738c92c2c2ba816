import { describe, expect, it } from 'vitest';
import { methodNames } from '../../../generator/wsdl/method-names.js';
import { definitions, echoWsdl, extension, read, schema, sequence } from '../small-wsdl.js';

const MESSAGES = `<types>${schema('<element name="Order" type="int"/><element name="Token" type="string"/>')}</types>
  <message name="two"><part name="a" type="xsd:int"/><part name="b" element="t:Order"/></message>
  <message name="login"><part name="h" element="t:Token"/></message><message name="empty"/>`;

function wsdlOf(declared: string, bound: string, { style = 'rpc', extra = '', policy = '' } = {}) {
  return definitions(`${MESSAGES}${extra}<portType name="Shop">${declared}</portType>
    <binding name="B" type="t:Shop">${policy}<soap:binding style="${style}"/>${bound}</binding>`);
}

async function inputOf(bound: string, style = 'rpc', attributes = '') {
  const declared = `<operation name="op" ${attributes}><input message="t:two"/></operation>`;
  return (await read(wsdlOf(declared, `<operation name="op"><input>${bound}</input></operation>`, { style })))
    .operations.op.input;
}

const A = { name: 'a', type: 'xsd:int' };
const B = { name: 'b', element: 't:Order', type: 'xsd:int' };

describe('messages', () => {
  it('wraps rpc parts, of a type or an element, and leaves document parts bare', async () => {
    expect(await inputOf('<soap:body use="literal"/>')).toEqual({ wrapper: 't:op', parts: [A, B] });
    expect(await inputOf('<soap:body use="literal"/>', 'document')).toEqual({ parts: [A, B] });
  });

  it('follows parameterOrder only in the encoding, where it is the order on the wire', async () => {
    expect((await inputOf('<soap:body use="encoded"/>', 'rpc', 'parameterOrder="b a"')).parts).toEqual([B, A]);
    expect((await inputOf('<soap:body use="literal"/>', 'rpc', 'parameterOrder="b a"')).parts).toEqual([A, B]);
  });

  it('reads use= in any case, and never takes an unknown one for literal', async () => {
    expect((await inputOf('<soap:body use="Encoded"/>')).encoded).toBe(true);
    await expect(inputOf('<soap:body use="encode"/>')).rejects.toThrow(/a\.wsdl:\d+: use must be literal or encoded/);
  });

  it('takes the one part of a message for a header that names none', async () => {
    expect((await inputOf('<soap:header message="t:login"/>')).headers).toMatchObject([{ element: 't:Token' }]);
    await expect(inputOf('<soap:header message="t:two"/>')).rejects.toThrow('needs the attribute part');
  });

  it("reads PHP's xsd:void as no part", async () => {
    const { operations, warnings } = await read(echoWsdl('', { echo: 'xsd:void' }));
    expect([operations.echo.output.parts, warnings]).toEqual([[], [expect.stringMatching(/^a\.wsdl:2: .*no part/)]]);
  });

  it('finds a message or port type under the wrong prefix, unless an import that may hold it failed', async () => {
    const wrong = echoWsdl('').replace(/"t:(m0|Shop)"/g, '"mime:$1"');
    const { operations, warnings } = await read(wrong);
    expect(operations).toEqual((await read(echoWsdl(''))).operations);
    expect(warnings).toEqual(['Shop', 'm0'].map((name) => expect.stringContaining(`It is read as {urn:t}${name}.`)));
    await expect(read(wrong.replace('<types>', '<import location="gone.wsdl"/><types>'))).rejects.toThrow('gone.wsdl');
  });

  it('honours parts=', async () => {
    expect((await inputOf('<soap:body parts="b"/>')).parts).toEqual([B]);
    expect((await inputOf('<soap:body parts=""/>')).parts).toEqual([]);
    await expect(inputOf('<soap:body parts="bb"/>')).rejects.toThrow(/has no part "bb"\. The nearest known one is "b"/);
  });

  it('takes headers out of the body, and from other messages', async () => {
    const { parts, headers } =
      await inputOf(`<soap:body/><soap:header message="t:two" part="a" use="encoded" namespace="urn:t"/>
      <soap:header message="t:login" part="h"><soap:headerfault message="t:login" part="h"/></soap:header>`);
    expect(parts).toEqual([B]);
    expect(headers).toEqual([
      { name: 'a', element: 't:a', type: 'xsd:int', encoded: true },
      { name: 'Token', element: 't:Token', type: 'xsd:string' },
    ]);
  });

  it('makes a part that is bound to MIME an attachment', async () => {
    const { parts } = await inputOf(`<mime:multipartRelated><mime:part><soap:body/></mime:part>
      <mime:part><mime:content part="a" type="image/gif"/><mime:content part="a" type="image/png"/></mime:part></mime:multipartRelated>`);
    expect(parts).toEqual([{ name: 'a', type: 'mime:Attachment', mime: ['image/gif', 'image/png'] }, B]);
  });

  it('reads two parts of one name only where parameterOrder tells them apart', async () => {
    const twins = (order) =>
      read(
        wsdlOf(`<operation name="op" ${order}><input message="t:twins"/></operation>`, '<operation name="op"/>', {
          extra: `<message name="twins">${'<part name="x" type="xsd:int"/>'.repeat(2)}</message>`,
        }),
      );
    expect((await twins('parameterOrder="x y"')).operations.op.input.parts.map(({ name }) => name)).toEqual(['x', 'y']);
    await expect(twins('')).rejects.toThrow('Two parts have the name x.');
  });
});

describe('operations', () => {
  it('matches overloads by the names of their messages', async () => {
    const { operations } = await read(
      wsdlOf(
        `<operation name="op"><input name="one" message="t:login"/></operation><operation name="op"><input name="two" message="t:two"/></operation>`,
        ['two', 'one']
          .map(
            (name) => `<operation name="op"><soap:operation soapAction="${name}"/><input name="${name}"/></operation>`,
          )
          .join(''),
      ),
    );
    expect(operations).toMatchObject({ op: { action: 'one' }, op2: { name: 'op', action: 'two' } });
    expect(operations.op.output).toBeUndefined();
  });

  it('sends an empty Body where there is no input, and leaves out what is not bound', async () => {
    const { operations, warnings } = await read(
      wsdlOf(
        '<operation name="op"><output message="t:empty"/></operation><operation name="loose"/>',
        '<operation name="op"/>',
      ),
    );
    expect(operations).toEqual({
      op: { action: '', input: { parts: [] }, output: { wrapper: 't:opResponse', parts: [] } },
    });
    expect(warnings).toEqual([expect.stringMatching(/^The operation loose is left out\. a\.wsdl:3: The binding/)]);
  });

  it('warns of one in which the service speaks first', async () => {
    const declared = '<operation name="op"><output message="t:empty"/><input message="t:two"/></operation>';
    const { warnings } = await read(wsdlOf(declared, '<operation name="op"/>'));
    expect(warnings).toEqual([expect.stringMatching(/^a\.wsdl:3: The output of op stands before its input/)]);
  });

  it('names a fault for itself, or for its message where its own name is shared', async () => {
    const operation = (name, faults) => `<operation name="${name}"><input message="t:empty"/>${faults}</operation>`;
    const { operations } = await read(
      wsdlOf(
        operation('a', '<fault name="No-Stock" message="t:login"/><fault name="fault" message="t:empty"/>') +
          operation('b', '<fault name="fault" message="t:login"/><fault name="Error" message="t:empty"/>'),
        '<operation name="a"/><operation name="b"/>',
      ),
    );
    const detail = { name: 'Token', element: 't:Token', type: 'xsd:string' };
    expect(operations.a.faults).toEqual([{ name: 'NoStock', detail }, { name: 'empty' }]);
    expect(operations.b.faults).toEqual([{ name: 'login', detail }, { name: 'ErrorFault' }]);
  });

  it('gives each a harmless method of its own', () => {
    const names = [
      'search-Export2',
      'searchExport2',
      'delete',
      'then',
      'constructor',
      '__proto__',
      'toString',
      '2fa',
      '$call',
      'größe',
    ];
    expect(methodNames(names)).toEqual([
      'searchExport22',
      'searchExport2',
      'delete',
      'then_',
      'constructor_',
      '__proto___',
      'toString_',
      '_2fa',
      'call',
      'größe',
    ]);
  });

  it('keeps only those asked for, with the types that they reach', async () => {
    const declarations =
      sequence('Base', '') +
      extension('A', 't:Base') +
      extension('Sibling', 't:Base') +
      extension('Child', 't:A') +
      sequence('B', '');
    const wsdl = echoWsdl(declarations, { 'get-a': 't:A', b: 't:B' });
    const { operations, types } = await read(wsdl, {}, { operations: 'getA' });
    expect([Object.keys(operations), Object.keys(types)]).toEqual([['getA'], ['t:A', 't:Base', 't:Child']]);
    await expect(read(wsdl, {}, { operations: 'b, geta' })).rejects.toThrow(
      'There is no operation "geta". The nearest known one is "getA".',
    );
  });
});

describe('policy', () => {
  const WSP = 'xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:am="http://www.w3.org/2007/05/addressing/metadata"';
  const declared = `<operation name="op" ${WSP}><input message="t:empty" am:Action="urn:stated"/><output message="t:empty"/></operation>`;
  const readWith = (options) => read(wsdlOf(declared, '<operation name="op"/>', options));
  const extra = `<p:Policy ${WSP} xml:id="P"><p:ExactlyOne><p:All><am:Addressing/><m:OptimizedMimeSerialization xmlns:m="urn:m"/></p:All></p:ExactlyOne></p:Policy>`;

  it('turns WS-Addressing and MTOM on where the binding refers to them', async () => {
    const { service, operations } = await readWith({ extra, policy: `<p:PolicyReference ${WSP} URI="#P"/>` });
    expect([service.mtom, operations.op.input.addressingAction, operations.op.output.addressingAction]).toEqual([
      true,
      'urn:stated',
      'urn:t:Shop:opResponse',
    ]);
  });

  it('leaves them off for a policy that the binding does not use', async () => {
    const { service, operations } = await readWith({ extra });
    expect([service.mtom, operations.op.input.addressingAction]).toEqual([undefined, undefined]);
  });
});

describe('ports', () => {
  const portType = (name) =>
    `<portType name="${name}"><operation name="op"><input message="t:empty"/></operation></portType>`;
  const binding = (name, type, tag) =>
    `<binding name="${name}" type="t:${type}"><${tag}/><operation name="op"/></binding>`;
  const wsdl = definitions(`<import namespace="urn:t" location="b.wsdl"/><import namespace="urn:t" location="c.xsd"/>
    ${portType('Get')}${portType('Shop')}${binding('G', 'Get', 'h:binding xmlns:h="http://schemas.xmlsoap.org/wsdl/http/"')}
    ${binding('New', 'Shop', 'soap12:binding')}${binding('Old', 'Shop', 'soap:binding')}
    <service name="S"><port name="Twelve" binding="t:New"/>
      <port name="Eleven" binding="t:Old"><soap:address location="https://me:pw@host.invalid/p?v=2&amp;apiKey=k"/></port></service>`);
  const files = {
    'b.wsdl': definitions(
      `<import location="a.wsdl"/><message name="empty"/>${portType('Admin')}${binding('A', 'Admin', 'soap12:binding')}`,
    ),
    'c.xsd': schema(sequence('T', '')),
  };

  it('gives each port type with a SOAP binding a service, and prefers SOAP 1.1', async () => {
    const { services, types, warnings } = await read(wsdl, files);
    expect(services.map(({ portType, service }) => [portType, service.soapVersion, service.query])).toEqual([
      ['Shop', '1.1', { v: '2' }],
      ['Admin', '1.2', undefined],
    ]);
    expect(Object.keys(types)).toEqual(['t:T']);
    expect(warnings).toEqual([
      expect.stringMatching(/a\.wsdl:2: The port type Get has no SOAP binding/),
      expect.stringContaining('"apiKey" may be a credential'),
    ]);
  });

  it('takes the port that is named', async () => {
    expect((await read(wsdl, files, { port: 'Twelve' })).service.soapVersion).toBe('1.2');
    await expect(read(wsdl, files, { port: 'Twelf' })).rejects.toThrow('The nearest known one is "Twelve".');
  });
});
