import { Attachment } from '../attachments/attachment.js';
import { newContentId, packMessage } from '../attachments/pack.js';
import { wrongType } from '../codec/problems.js';
import { FacetProblem } from '../codec/simple/facets.js';
import type { TypeCodecs } from '../codec/type-codecs.js';
import { DepthProblem, Output, type OutputOptions } from '../codec/writing/output.js';
import { findShared } from '../codec/writing/shared-values.js';
import { ConnectorError } from '../errors/connector-error.js';
import { ValueProblem } from '../errors/value-problem.js';
import type { WireMessage } from '../transports/transport.js';
import { SOAP11_ENCODING, SOAP11_ENVELOPE, SOAP12_ENVELOPE } from '../xml/namespaces.js';

/** An envelope's text, and the attachments that go with it. */
export interface WrittenEnvelope {
  readonly xml: string;
  readonly output: Output;
}

export interface EnvelopeContent {
  /** What the content is made from, should it have to be searched for cycles. */
  readonly values: unknown;
  header(output: Output): string;
  body(output: Output): string;
}

const START = {
  literal11: `<?xml version="1.0" encoding="UTF-8"?><soap:Envelope xmlns:soap="${SOAP11_ENVELOPE}"`,
  encoded11: `<?xml version="1.0" encoding="UTF-8"?><soap:Envelope xmlns:soap="${SOAP11_ENVELOPE}" soap:encodingStyle="${SOAP11_ENCODING}"`,
  soap12: `<?xml version="1.0" encoding="UTF-8"?><soap:Envelope xmlns:soap="${SOAP12_ENVELOPE}"`,
};

function write(codecs: TypeCodecs, content: EnvelopeContent, output: Output): WrittenEnvelope {
  const { soap12, encoded } = codecs.style;
  const header = content.header(output);
  const body = content.body(output);
  const start = soap12 ? START.soap12 : encoded ? START.encoded11 : START.literal11;
  const xml =
    `${start}${codecs.prefixes.declare(output.prefixes)}${output.declarations}>` +
    `${header === '' ? '' : `<soap:Header>${header}</soap:Header>`}<soap:Body>${body}</soap:Body></soap:Envelope>`;
  return { xml, output };
}

/** Throws a `ValueProblem` for a value that cannot be sent. */
export function writeEnvelope(codecs: TypeCodecs, content: EnvelopeContent, options: OutputOptions): WrittenEnvelope {
  try {
    return write(codecs, content, new Output(options));
  } catch (error) {
    if (!(error instanceof DepthProblem && codecs.style.encoded)) throw error;
    // Cycles are rare, so they are looked for only once a value has proved too deep.
    const output = new Output(options);
    output.shared = findShared(content.values);
    return write(codecs, content, output);
  }
}

/** Finishes the error of a value that could not be written. */
export function locatedInValue(error: unknown, lead: string): unknown {
  if (!(error instanceof ValueProblem)) return error;
  const located = error.located('INVALID_VALUE', lead);
  if (!(error instanceof FacetProblem)) return located;
  const message = `${located.message} If the service's schema is wrong, set checkFacets to false to send it anyway.`;
  return new ConnectorError('INVALID_VALUE', message, { path: located.path });
}

/** Adds MIME parts that the WSDL does not declare. */
export function addAttachments({ output }: WrittenEnvelope, attachments: readonly Attachment[]): void {
  for (const [index, attachment] of attachments.entries()) {
    if (!(attachment instanceof Attachment))
      throw wrongType('an Attachment', attachment).within(index).within('attachments');
    output.parts.push({ contentId: attachment.contentId ?? newContentId(), attachment });
  }
}

export function soapContentType(version: '1.1' | '1.2', action = ''): string {
  if (version === '1.1') return 'text/xml; charset=utf-8';
  const quoted = action.replace(/[^ -~]+/g, encodeURIComponent).replace(/["\\]/g, '\\$&');
  return `application/soap+xml; charset=utf-8${action === '' ? '' : `; action="${quoted}"`}`;
}

export function toWire({ xml, output }: WrittenEnvelope, contentType: string): WireMessage {
  const { inline, parts, usesMtom: mtom } = output;
  if (inline.length === 0 && parts.length === 0 && !mtom) return { contentType, body: xml };
  return packMessage({ xml, contentType, inline, parts, mtom });
}

/** The envelope with its inline attachments in its text, as a signature needs it. */
export async function withInlineText({ xml, output }: WrittenEnvelope): Promise<WrittenEnvelope> {
  const texts: string[] = [];
  for (const attachment of output.inline.splice(0)) texts.push((await attachment.bytes()).toString('base64'));
  return { xml: xml.split('\0').reduce((text, piece, index) => text + texts[index - 1] + piece), output };
}
