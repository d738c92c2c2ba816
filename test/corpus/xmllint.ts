import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { runProcess } from '../support/processes.js';

const XSD = 'http://www.w3.org/2001/XMLSchema';
const XMLNS = 'http://www.w3.org/2000/xmlns/';
const WSDL = 'http://schemas.xmlsoap.org/wsdl/';

/** Stand-ins for the well-known schemas that WSDLs import and do not ship. */
const WELL_KNOWN = {
  [XSD]: '<element name="schema"/>',
  'http://www.w3.org/XML/1998/namespace':
    '<attribute name="lang" type="language"/><attribute name="base" type="anyURI"/>',
  'http://www.w3.org/2005/05/xmlmime':
    '<attribute name="contentType" type="string"/><complexType name="base64Binary"><simpleContent>' +
    '<extension base="base64Binary"><anyAttribute processContents="skip"/></extension></simpleContent></complexType>',
  'http://ws-i.org/profiles/basic/1.1/xsd': '<simpleType name="swaRef"><restriction base="anyURI"/></simpleType>',
};

const within = (node, namespace, name) => Array.from(node.getElementsByTagNameNS(namespace, name));

/** Every schema that a WSDL holds or refers to on disk. It uses none of the generator, to be a check on it. */
function schemasOf(file, seen = new Set()) {
  if (seen.has(file) || !existsSync(file)) return [];
  seen.add(file);
  const document = new DOMParser().parseFromString(decodeTextFile(readFileSync(file), file).trimStart(), 'text/xml');
  const references = [
    ...within(document, WSDL, 'import'),
    ...within(document, XSD, 'import'),
    ...within(document, XSD, 'include'),
  ];
  const locations = references
    .map((each) => each.getAttribute('location') || each.getAttribute('schemaLocation'))
    .filter(Boolean);
  return [
    ...within(document, XSD, 'schema'),
    ...locations.flatMap((location) => schemasOf(resolve(dirname(file), location), seen)),
  ];
}

/** A schema's text, with the prefixes that its ancestors declare. */
function standingAlone(schema) {
  for (let outer = schema.parentNode; outer?.attributes; outer = outer.parentNode) {
    for (const { name, value } of Array.from(outer.attributes)) {
      if (name.startsWith('xmlns') && !schema.hasAttribute(name)) schema.setAttributeNS(XMLNS, name, value);
    }
  }
  return new XMLSerializer().serializeToString(schema);
}

/** Writes the schemas as one file for each namespace, since xmllint imports a namespace only once. */
function writeSchemas(wsdl, folder, ownElements) {
  const schemas = schemasOf(wsdl);
  const namespaces = [
    ...new Set([...schemas.map((each) => each.getAttribute('targetNamespace') ?? ''), ...Object.keys(WELL_KNOWN)]),
  ];
  const attribute = (name, namespace) => (namespace ? ` ${name}="${namespace}"` : '');
  const imports = (except) =>
    namespaces
      .map((each, index) =>
        each === except
          ? ''
          : `<import xmlns="${XSD}"${attribute('namespace', each)} schemaLocation="ns${index}.xsd"/>`,
      )
      .join('');
  for (const [index, namespace] of namespaces.entries()) {
    const includes = schemas.flatMap((schema, number) => {
      if ((schema.getAttribute('targetNamespace') ?? '') !== namespace) return [];
      for (const each of [...within(schema, XSD, 'import'), ...within(schema, XSD, 'include')])
        each.parentNode.removeChild(each);
      const text = standingAlone(schema).replace(/^<[^>]*[^/]>/, (start) => start + imports(namespace));
      writeFileSync(join(folder, `schema${number}.xsd`), text);
      return `<include schemaLocation="schema${number}.xsd"/>`;
    });
    const content = includes.join('') || WELL_KNOWN[namespace];
    writeFileSync(
      join(folder, `ns${index}.xsd`),
      `<schema xmlns="${XSD}"${attribute('targetNamespace', namespace)}>${content}</schema>`,
    );
  }
  writeFileSync(
    join(folder, 'all.xsd'),
    `<schema xmlns="${XSD}" targetNamespace="urn:check">${imports()}<element name="extra"/>${ownElements}</schema>`,
  );
}

/**
 * Validates documents against a WSDL's schemas and `ownElements`, declared in `urn:check`. Gives xmllint's complaints,
 * and whether it could load the schemas at all.
 */
export async function validate(wsdl, folder, ownElements, documents) {
  writeSchemas(wsdl, folder, ownElements);
  const files = documents.map((xml, index) => (writeFileSync(join(folder, `${index}.xml`), xml), `${index}.xml`));
  const { stderr } = await runProcess('xmllint', ['--noout', '--nonet', '--schema', 'all.xsd', ...files], {
    cwd: folder,
  });
  const lines = stderr.split('\n');
  return {
    loaded: !stderr.includes('failed to compile'),
    valid: lines.filter((line) => line.endsWith(' validates')).length,
    complaints: lines.filter((line) => /error/.test(line)),
  };
}
