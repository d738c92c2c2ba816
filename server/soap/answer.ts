import { releaseAttachment } from '../../connector/attachments/attachment.js';
import { tooLarge } from '../../connector/attachments/spill/spool.js';
import type { ReadSettings } from '../../connector/codec/reading/input.js';
import type { OutputOptions } from '../../connector/codec/writing/output.js';
import { locatedInMessage, type MessageSink } from '../../connector/envelope/envelope-reader.js';
import { misunderstoodHeader, readHeaders, readXmlHeaders } from '../../connector/envelope/headers.js';
import type { MessageCodec } from '../../connector/envelope/message-codec.js';
import { SECURITY_HEADER } from '../../connector/envelope/message-security.js';
import { createMessageSink } from '../../connector/envelope/message-sink.js';
import { OperationCodec } from '../../connector/envelope/operation-codec.js';
import type { ReceivedEnvelope } from '../../connector/envelope/received-envelope.js';
import {
  soapContentType,
  toWire,
  withInlineText,
  type WrittenEnvelope,
} from '../../connector/envelope/write-envelope.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';
import type { Tag } from '../../connector/xml/tag.js';
import { andThen } from '../and-then.js';
import type { Route, Router, ServerCall, SoapReply, SoapRequest } from './contract.js';
import { publicMessage } from './public-message.js';
import { soap12Codes } from './write-fault.js';
import { faultEnvelope, resultEnvelope, type HandledCall } from './write-reply.js';

export interface VerifiedRequest {
  /** An envelope of only what may be trusted. */
  readonly xml: string;
  /** The signed `authUser`. */
  readonly user: string | undefined;
  /** Throws where unsigned routing data has chosen an operation that the signer did not mean. */
  readonly checkRoute?: (operation: OperationCodec, element: Tag | undefined) => void;
}

/** A server's WS-Security. It works on an envelope's whole text. */
export interface EndpointSecurity {
  readonly verify: ((xml: string, request: SoapRequest) => Promise<VerifiedRequest>) | undefined;
  /** Signs a reply or fault. */
  readonly protect: ((xml: string, request: SoapRequest) => Promise<string>) | undefined;
}

interface EndpointContext {
  readonly route: Router;
  readonly settings: ReadSettings;
  readonly understoodHeaders: readonly string[];
  readonly security: EndpointSecurity | undefined;
}

const NO_PARAMETERS: ServerCall['undeclared'] = new Map();
const NO_SECURITY = ' This server has no trustStoreFilename to verify a signature with, and takes no UsernameToken.';
const CLIENT_ERRORS = [
  'INVALID_MESSAGE',
  'INVALID_VALUE',
  'LIMIT_EXCEEDED',
  'SIGNATURE_INVALID',
  'AUTHENTICATION_FAILED',
];

async function pour(body: AsyncIterable<Uint8Array>, sink: MessageSink): Promise<void> {
  for await (const chunk of body) await sink.write(chunk);
}

/** The making of one reply. */
export class Answer {
  readonly #context: EndpointContext;
  readonly #request: SoapRequest;
  #user: string | undefined;
  #checkRoute: VerifiedRequest['checkRoute'];
  #sink: MessageSink | undefined;
  #route: Route | undefined;
  #operation: OperationCodec | undefined;
  #handled: HandledCall | undefined;

  constructor(context: EndpointContext, request: SoapRequest) {
    this.#context = context;
    this.#request = request;
    this.#user = request.caller.user;
  }

  make(): SoapReply | Promise<SoapReply> {
    try {
      const reply = andThen(this.#read(), (envelope) => this.#respond(envelope));
      return reply instanceof Promise ? reply.catch((error) => this.#fault(error)) : reply;
    } catch (error) {
      return this.#fault(error);
    }
  }

  #read(): ReceivedEnvelope | Promise<ReceivedEnvelope> {
    const { body } = this.#request;
    this.#checkStatedLength();
    const sink = this.#openSink();
    return andThen(body instanceof Uint8Array ? sink.write(body) : pour(body, sink), () => sink.end());
  }

  /** Spares the disk the gigabytes that would come before the limit was passed. */
  #checkStatedLength(): void {
    const { body, caller, contentType = '' } = this.#request;
    if (body instanceof Uint8Array || !/^\s*multipart\//i.test(contentType)) return;
    const limit = this.#context.settings['limits.attachmentBytes'];
    if (Number(caller.headers['content-length']) > limit) throw tooLarge(limit);
  }

  #respond(envelope: ReceivedEnvelope): SoapReply | Promise<SoapReply> {
    const call = this.#callOf(envelope);
    const handled = (this.#handled = { operation: this.#operation as OperationCodec, call });
    return andThen(this.#route?.invoke(call), (result) => {
      const written = resultEnvelope(handled, result, this.#outputOptions);
      if (!written) return this.#reply(202, undefined, undefined);
      const final = this.#context.security?.protect ? this.#protect(written) : written;
      return andThen(final, (each) => this.#reply(200, each, undefined));
    });
  }

  #openSink(): MessageSink {
    const { settings, security } = this.#context;
    const verify = security?.verify;
    return (this.#sink = createMessageSink(this.#request.contentType, {
      settings,
      isRequest: true,
      choose: (element, version) => this.#choose(element, version),
      verify:
        verify &&
        (async (xml) => {
          const verified = await verify(xml, this.#request);
          this.#user = verified.user ?? this.#user;
          this.#checkRoute = verified.checkRoute;
          return verified.xml;
        }),
    }));
  }

  #choose(element: Tag | undefined, version: string): MessageCodec {
    const { service, method } = (this.#route = this.#context.route(this.#request, element));
    if (version !== service.soapVersion) {
      const message = `This service speaks SOAP ${service.soapVersion}, not ${version}.`;
      throw new SoapFault(message, { faultCode: 'VersionMismatch' });
    }
    const operation = (this.#operation = OperationCodec.of(service, method));
    this.#checkRoute?.(operation, element);
    return operation.request;
  }

  #callOf(envelope: ReceivedEnvelope): ServerCall {
    const operation = this.#operation as OperationCodec;
    const { understoodHeaders, security } = this.#context;
    if (envelope.headerBlocks.length > 0) {
      const understood = security?.verify ? [...understoodHeaders, SECURITY_HEADER] : understoodHeaders;
      const name = misunderstoodHeader(envelope, operation.request.headers, understood);
      if (name !== undefined) {
        const advice = name === SECURITY_HEADER ? NO_SECURITY : '';
        throw new SoapFault(`The header ${name} is not understood.${advice}`, { faultCode: 'MustUnderstand' });
      }
    }
    return {
      request: this.#request,
      user: this.#user,
      args: operation.argumentsOf(envelope.parts?.values ?? []),
      undeclared: envelope.parts?.undeclared ?? NO_PARAMETERS,
      headers: readHeaders(envelope, operation.request.headers),
      xmlHeaders: readXmlHeaders(envelope),
      attachments: envelope.input.unclaimed(),
      reply: {},
    };
  }

  get #outputOptions(): OutputOptions {
    const { contentType = '', caller } = this.#request;
    const accepted = caller.transport === 'queue' ? undefined : caller.headers['accept'];
    const takesMtom = contentType.includes('xop+xml') || accepted?.includes('xop+xml') === true;
    // A signature covers base64 in the envelope, but no MIME part.
    const mtom = !this.#context.security?.protect && (takesMtom || this.#route?.service.mtom === true);
    return { checkFacets: true, mtom, maxDepth: this.#context.settings['limits.depth'] };
  }

  async #protect(written: WrittenEnvelope): Promise<WrittenEnvelope> {
    const protect = this.#context.security?.protect;
    if (!protect) return written;
    const { xml, output } = await withInlineText(written);
    return { xml: await protect(xml, this.#request), output };
  }

  get #isSoap12(): boolean {
    const version = this.#route?.service.soapVersion ?? this.#sink?.envelope?.version;
    return version === undefined ? /soap\+xml/i.test(this.#request.contentType ?? '') : version === '1.2';
  }

  #asFault(error: unknown): SoapFault<unknown> {
    if (error instanceof SoapFault) return error;
    const isClients = !this.#handled && error instanceof ConnectorError && CLIENT_ERRORS.includes(error.code);
    return new SoapFault(isClients ? error.message : publicMessage(error), {
      faultCode: isClients ? 'Client' : 'Server',
    });
  }

  async #fault(thrown: unknown): Promise<SoapReply> {
    const error = this.#handled ? thrown : locatedInMessage(thrown, true);
    const soap12 = this.#isSoap12;
    const fault = this.#asFault(error);
    const plain = faultEnvelope(fault, soap12, this.#handled, this.#outputOptions);
    const written = await this.#protect(plain).catch(() => plain);
    return this.#reply(soap12 && soap12Codes(fault)[0] === 'Sender' ? 400 : 500, written, error);
  }

  #reply(status: number, written: WrittenEnvelope | undefined, error: unknown): SoapReply {
    const target = this.#operation?.target;
    return {
      status,
      message: written && toWire(written, soapContentType(this.#isSoap12 ? '1.2' : '1.1')),
      operation: target && `${target.className}!${target.functionName}`,
      user: this.#user,
      error,
      release: () => {
        this.#sink?.dispose();
        written?.output.forEachAttachment(releaseAttachment);
      },
    };
  }
}
