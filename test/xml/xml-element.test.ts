import { describe, expect, it } from 'vitest';
import { XmlElement } from '../../connector/index.js';

describe('an XML value', () => {
  const element = XmlElement.parse('<a xmlns="urn:d" xmlns:p="urn:p"><p:b n="1">x<c/>y</p:b><p:b n="2">&lt;</p:b></a>');

  it('answers XPath with elements, text, numbers and booleans', () => {
    expect(element.select('p:b[@n=2]')).toEqual([element.elements[1]]);
    expect(element.select('//d:c', { d: 'urn:d' })[0]).toBe(element.child('b').child('c'));
    expect(element.evaluate('p:b/@n')).toEqual(['1', '2']);
    expect([element.evaluate('sum(*/@n)'), element.evaluate('count(*) = 2')]).toEqual([3, true]);
    expect([element.selectText('p:b'), element.selectText('none')]).toEqual(['xy', undefined]);
  });

  it.each(['a[', 'unknown:b', 'p:b/@n', 'count(*)'])('refuses the XPath %s', (xpath) => {
    expect(() => element.select(xpath)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  });

  it('stands alone when written', () => {
    expect(String(element.elements[1])).toBe('<p:b xmlns="urn:d" xmlns:p="urn:p" n="2">&lt;</p:b>');
  });
});
