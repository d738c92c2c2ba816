import fc from 'fast-check';
import { ConnectorError } from 'ie-connector';
import { describe, expect, it } from 'vitest';
import { facetsOf } from '../../../generator/tasks/condition-facets.js';
import { readTaskHeader } from '../../../generator/tasks/task-header.js';
import { soapComment } from '../../support/task-roots.js';

const contractOf = (...lines) => readTaskHeader(soapComment(...lines), 'a/t.xml').contract;

describe('the SOAP comment', () => {
  it('gives description, parameters and result, with comments that run on', () => {
    const { doc, parameters, result } = contractOf(
      'Ships an order.',
      '@param java.lang.Long id the order,',
      '   as it is printed',
      '@param double[]weights',
      '@param a.b.Address [] [] stops {not: an option}',
      '@param string codes[]',
      '@author Shipping',
      '@return dateTime $(out[state=a)b]eta[]) when it arrives',
    );
    expect(doc).toBe('Ships an order.\n@author Shipping');
    expect(parameters.map(({ name, type, doc }) => [name, type.item, type.dimensions, doc])).toEqual([
      ['id', 'xsd:long', 0, 'the order,\nas it is printed'],
      ['weights', 'xsd:double', 1, ''],
      ['stops', 'a.b.Address', 2, '{not: an option}'],
      ['codes', 'xsd:string', 1, ''],
    ]);
    expect(result).toMatchObject({ selection: '$(out[state=a)b]eta[])', doc: 'when it arrives', line: 9 });
  });

  it('reads the content types of attachments', () => {
    const { parameters, result } = contractOf(
      '@param javax.activation.DataSource file {contentType:image/gif,image/png} a picture',
      '@return java.io.InputStream {contentType:application/pdf}',
    );
    expect(parameters[0]).toMatchObject({ contentTypes: ['image/gif', 'image/png'], doc: 'a picture' });
    expect(result).toMatchObject({ type: { item: 'mime:Attachment' }, contentTypes: ['application/pdf'] });
  });

  it.each([
    ['@param int', 'needs a type and a name'],
    ['@param int\nwords that run on', 'needs a type and a name'],
    ['@param', 'must start with a type'],
    ['@param int[ x', 'must start with a type'],
    ['@param int 1st', 'cannot be a name'],
    ['@param int FIRST', 'already declared on line 2'],
    ['@parm int x', 'The nearest known one is "param"'],
    ['@return', 'must start with a type'],
    ['@return int $(output[]sum[]', 'substitution in @return is malformed'],
    ['@return int {constraint:>0}', 'takes no constraint'],
    ['@param int x {constrant:>0}', 'Write {constraint:…}'],
    ['@param int x {constraint:>0', 'no closing brace'],
    ['@param int x {constraint:>1.5}', '"1.5", which is not of the type int'],
    ['@param int x {constraint:[9..1]}', 'allows no value'],
    ['@param int x {constraint:(1..1]}', 'allows no value'],
    ['@param int x {constraint:(0,10]}', 'is no range'],
    ['@param int x {constraint:LENGTH(1..2)}', 'applies only to a string'],
    ['@param boolean x {constraint:>false}', 'does not apply to a boolean'],
    ['@param dateTime x {constraint:=2030-02-30}', 'not of the type dateTime'],
    ['@param string x {constraint:BEGINWITH(a)}', 'The nearest known one is "BEGINSWITH"'],
    ['@param int x {enumeration:colours}', 'applies only to a string'],
    ['@param string x {contentType:text/plain}', 'applies only to javax.activation.DataSource'],
    ['@param javax.activation.DataSource[] x', 'cannot be an array'],
  ])('refuses %j with file and line', (line, message) => {
    expect(() => contractOf('@param int first', line)).toThrow(/^a\/t\.xml:3: /);
    expect(() => contractOf('@param int first', line)).toThrow(message);
  });

  it.each([
    ['\n<!--com.infoengine.soap.rpc.def\n@param int x', ':2: The SOAP comment has no closing'],
    ['<!--com.infoengine.soap.rpc.def\n<!-- other -->', ':1: The SOAP comment has no closing'],
    ['<!-- com.infoengine.soap.rcp.def -->', ':1: A SOAP comment starts with'],
    [soapComment('') + soapComment(''), ':4: A task has one SOAP comment'],
    [soapComment('@return int', '@return int'), ':3: A task has one @return'],
    ['\r\n\r\n<%@page access="htp"%>', ':3: The access "htp" is not known. The nearest known one is "http"'],
    ['<%@page acess="internal"%>', ':1: The page attribute "acess" is not known'],
  ])('refuses the header %j', (text, message) => {
    expect(() => readTaskHeader(text, 't.xml')).toThrow(message);
  });

  it('is not looked for in scriptlets, nor a directive in comments', () => {
    const hidden = `<% s = "${soapComment('@x')}"; %><%-- <%@page access="http"%> --%><!-- <%@page access="soap"%> -->`;
    expect(readTaskHeader(hidden, 't.xml')).toEqual({ access: undefined, contract: undefined });
    expect(readTaskHeader(`<%@ page language='java'\naccess='HTTP | soap'%>`, 't.xml').access).toEqual({
      soap: true,
      http: true,
    });
  });

  it('gives a contract or a ConnectorError for any change to a task', () => {
    const task = `<%@page access="soap"%>${soapComment(
      '@param java.math.BigDecimal[] a {constraint:(0.5..9]} {constraint:[1,2]}',
      '@param string b {constraint:LENGTH(1..4)} {enumeration:x y}',
      '@return int $(a[]b[])',
    )}`;
    const edit = fc.tuple(fc.nat(task.length), fc.nat(4), fc.string({ maxLength: 3 }));
    const property = fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const text = edits.reduce((each, [at, cut, added]) => each.slice(0, at) + added + each.slice(at + cut), task);
      try {
        for (const each of readTaskHeader(text, 't.xml').contract?.parameters ?? [])
          facetsOf(each.type.item, each.conditions);
      } catch (error) {
        expect(error).toBeInstanceOf(ConnectorError);
        expect(error.line).toBeGreaterThan(0);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });
});

describe('conditions as facets', () => {
  it.each([
    ['int', ['[1..10)'], { minInclusive: '1', maxExclusive: '10' }],
    ['int', ['>=5', '>5', '&lt;=9', '[..20]'], { minExclusive: '5', maxInclusive: '9' }],
    ['java.math.BigDecimal', ['[-10.09..10.090]'], { minInclusive: '-10.09', maxInclusive: '10.090' }],
    ['dateTime', ['>2030-01-12 00:00:00'], { minExclusive: '2030-01-12T00:00:00.000Z' }],
    ['string', ['[A, B,C]', '[C,B,D]'], { enumeration: ['B', 'C'] }],
    ['string', ['EQUALS(a b)', 'LENGTH(..40)'], { enumeration: ['a b'], maxLength: 40 }],
    ['string', ['[a..m]', '!=x', 'CONTAINS(y)', 'SET'], {}],
    ['boolean', ['=true'], {}],
  ])('%s %j', (type, conditions, facets) => {
    const [parameter] = contractOf(
      `@param ${type} x ${conditions.map((each) => `{constraint:${each}}`).join(' ')}`,
    ).parameters;
    expect(facetsOf(parameter.type.item, parameter.conditions)).toEqual(facets);
  });
});
