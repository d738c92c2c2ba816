import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { resolveSettings } from '../../connector/configuration/settings.js';
import { ConnectionFactory } from '../../connector/connection/factory.js';
import { localName, namespaceOf } from '../../connector/description/names.js';
import { parametersOf, resultOf } from '../../connector/description/signature.js';
import { Attachment, SoapFault, XmlElement } from '../../connector/index.js';
import { readServices } from '../../generator/index.js';
import { createSoapEndpoint } from '../../server/soap/endpoint.js';
import { MemoryTransport } from '../../server/soap/memory-transport.js';
import { temporaryFolder } from '../support/processes.js';
import { describeWith, program, sharedDir, sharedFiles } from '../support/requirements.js';
import { SeededValues } from './seeded-values.js';
import { validate } from './xmllint.js';

const SEEDS = [1, 2, 3];

/** The schemas that xmllint refuses to load, and why. */
const NOT_LOADED = { 'euroconsumers-partner-wcf': 'a complexType has the attributes of an element' };

function corpus() {
  const rows = sharedFiles.met
    ? readFileSync(join(sharedDir, 'wsdl', 'INDEX.tsv'), 'utf8')
        .trim()
        .split('\n')
        .slice(1)
    : [];
  return rows.map((row) => row.split('\t')).map(([name, file]) => [name, join(sharedDir, 'wsdl', name, file)]);
}

/** An XML value takes the name of the element that carries it, and an attachment is its bytes. */
async function comparable(value) {
  if (value instanceof Attachment) return [...(await value.bytes())];
  if (value instanceof XmlElement) return { children: value.children };
  if (Array.isArray(value)) return Promise.all(value.map(comparable));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([name, each]) => [name, await comparable(each)])),
  );
}

function seededCall(service, operation, seed) {
  const values = new SeededValues(service.schema, seed);
  const byName = (parts = []) => Object.fromEntries(parts.map(({ name, type }) => [name, values.of(type)]));
  const form = resultOf(service.schema, operation);
  const results = {
    none: () => undefined,
    part: () => values.of(form.part.type),
    child: () => values.of(form.part.type)[form.property.name],
    parts: () => byName(form.parts),
  };
  const fault = operation.faults?.[seed % operation.faults.length];
  return {
    args: parametersOf(service.schema, operation).map(({ type }) => values.of(type)),
    headers: byName(operation.input.headers),
    result: results[form.kind](),
    replyHeaders: byName(operation.output?.headers),
    fault: fault?.detail && { name: fault.name, detail: values.of(fault.detail.type) },
  };
}

async function recorded(body, envelopes) {
  const chunks = [];
  for await (const chunk of typeof body === 'string' ? [body] : (body.open?.() ?? body))
    chunks.push(Buffer.from(chunk));
  const bytes = Buffer.concat(chunks);
  envelopes.push(/<soap:Envelope.*<\/soap:Envelope>/s.exec(bytes.toString())[0]);
  return bytes;
}

/** Sends the call's values to a server and its result back, and gives what each side read, and the envelopes. */
async function exchange(service, method, sent, fails = false) {
  const seen = {};
  const envelopes = [];
  const invoke = async ({ args, headers, reply }) => {
    Object.assign(seen, await comparable({ args: [...args], headers }));
    reply.headers = sent.replyHeaders;
    if (fails) throw Object.assign(new SoapFault('Seeded', { detail: sent.fault.detail }), { name: sent.fault.name });
    return sent.result;
  };
  const endpoint = createSoapEndpoint({ route: () => ({ service, method, invoke }) });
  const recording = async (request) => {
    const reply = await endpoint({ ...request, body: await recorded(request.body, envelopes) });
    if (reply.message) await recorded(reply.message.body, envelopes);
    return reply;
  };
  const factory = new ConnectionFactory(
    resolveSettings({ ConnectionURL: 'http://127.0.0.1:9/', mtom: false }),
    new MemoryTransport(recording),
  );
  const options = { headers: sent.headers, onReply: ({ headers }) => (seen.replyHeaders = headers) };
  const call = (await factory.getConnection()).call(service, method, sent.args, options);
  if (fails) await call.catch(({ detail }) => (seen.detail = detail));
  else seen.result = await call;
  return { seen: await comparable(seen), envelopes };
}

/** The literal elements in an envelope. An rpc wrapper is in no schema, so it is renamed to one that `wrappers` gets. */
function literalElements(service, message, envelope, wrappers) {
  const root = XmlElement.parse(envelope);
  const declared = (message.headers ?? [])
    .filter(({ element, encoded }) => element?.includes(':') && !encoded)
    .map(({ element }) => localName(element));
  const headers = (root.child('Header')?.elements ?? []).filter(({ name }) => declared.includes(name)).map(String);
  if (message.encoded) return headers;
  const body = root.child('Body').elements;
  const parts = message.parts.filter(({ mime }) => !mime);
  if (!message.wrapper && parts.every(({ element }) => element)) return [...headers, ...body.map(String)];
  const name = (key) =>
    namespaceOf(service.schema, key)
      ? `"p:${localName(key)}" xmlns:p="${namespaceOf(service.schema, key)}"`
      : `"${key}"`;
  const declarations = parts.map(
    (part) =>
      `<element ${part.element ? `ref=${name(part.element)}` : `name="${part.name}" type=${name(part.type)}`}/>`,
  );
  const number =
    wrappers.push(
      `<element name="rpc${wrappers.length}"><complexType><sequence>${declarations.join('')}</sequence></complexType></element>`,
    ) - 1;
  return [
    ...headers,
    `<c:rpc${number} xmlns:c="urn:check">${(message.wrapper ? body[0].elements : body).join('')}</c:rpc${number}>`,
  ];
}

describeWith([sharedFiles, program('xmllint', 'libxml2-utils')], 'seeded values of every public operation', () => {
  const totals = {
    operations: 0,
    literalOperations: 0,
    validatedOperations: 0,
    validDocuments: 0,
    literalWsdls: 0,
    loadedWsdls: 0,
  };
  afterAll(() => console.log(JSON.stringify(totals)));

  it.each(corpus())('survive both ways, and are valid: %s', async (name, wsdl) => {
    const documents = [];
    const wrappers = [];
    let literal = 0;
    for (const { service } of (await readServices({ wsdl })).services) {
      for (const [method, operation] of Object.entries(service.operations)) {
        totals.operations++;
        if (!operation.input.encoded) literal++;
        for (const seed of SEEDS) {
          const { fault, ...sent } = seededCall(service, operation, seed * 7919 + totals.operations);
          const { seen, envelopes } = await exchange(service, method, sent);
          expect(seen, method).toEqual(await comparable(sent));
          if (fault) {
            // A subtype that the operation also declares is read as that fault, where it needs no $type.
            const { detail } = (await exchange(service, method, { ...sent, fault }, true)).seen;
            const isTagged = fault.detail?.$type !== undefined;
            expect(isTagged ? { $type: fault.detail.$type, ...detail } : detail, method).toEqual(
              await comparable(fault.detail),
            );
          }
          const messages = [operation.input, operation.output];
          documents.push(
            ...envelopes.flatMap((envelope, index) => literalElements(service, messages[index], envelope, wrappers)),
          );
        }
      }
    }
    if (literal === 0) return;
    totals.literalWsdls++;
    totals.literalOperations += literal;
    const { loaded, valid, complaints } = await validate(wsdl, temporaryFolder(), wrappers.join(''), documents);
    expect(loaded, complaints.slice(0, 3).join('\n')).toBe(!(name in NOT_LOADED));
    if (!loaded) return;
    expect([complaints.slice(0, 3), valid]).toEqual([[], documents.length]);
    totals.loadedWsdls++;
    totals.validatedOperations += literal;
    totals.validDocuments += valid;
  });
});
