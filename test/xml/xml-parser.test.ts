import { describe, expect, it } from 'vitest';
import { IGNORE } from '../../connector/xml/tag.js';
import { XmlParser } from '../../connector/xml/xml-parser.js';

const limits = { 'limits.nodes': 9, 'limits.depth': 9, 'limits.attributes': 9 };

it.each(['<a>one', '<a><![CDATA[one'])('hands over the unfinished text of %s, which saxes holds', (start) => {
  const texts = [];
  const parser = new XmlParser({ ...IGNORE, text: (text) => texts.push(text) }, limits);
  parser.write(start);
  parser.flushText();
  parser.write(start.includes('CDATA') ? 'two]]><b c="no' : 'two<b c="no');
  parser.flushText();
  expect(texts).toEqual(['one', 'two']);
});

describe('a parser that is used again', () => {
  function read(xml, own = {}) {
    const names = [];
    const handler = { ...IGNORE, open: ({ namespace, name }) => names.push(`{${namespace}}${name}`) };
    const parser = XmlParser.borrow(handler, { ...limits, ...own });
    parser.write(xml);
    parser.endAndRelease();
    return { parser, names };
  }
  const earlier = '<?xml version="1.1"?><a xmlns="urn:d" xmlns:p="urn:p"><b/><b/><b/><b/>&#1;</a>';

  it('starts afresh', () => {
    const { parser, names } = read(earlier);
    const next = read('\n<?xml version="1.0"?><c><d/><d/></c>');
    expect(next.parser).toBe(parser);
    expect([names.length, next.names]).toEqual([5, ['{}c', '{}d', '{}d']]);
  });

  it.each([
    ['<p:c/>', {}, 'undeclared prefix "p" at 1:6'],
    ['<c>&#1;</c>', {}, 'not well-formed'],
    ['<c><d/></c>', { 'limits.depth': 1 }, 'limits.depth'],
  ])('keeps no prefix, version or limit: %s', (xml, own, message) => {
    read(earlier);
    expect(() => read(xml, own)).toThrow(message);
    expect(read('<e/>').names).toEqual(['{}e']);
  });

  it('is lent to one reader at a time', () => {
    read(earlier);
    expect(XmlParser.borrow(IGNORE, limits)).not.toBe(XmlParser.borrow(IGNORE, limits));
  });
});
