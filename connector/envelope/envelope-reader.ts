import type { Attachment } from '../attachments/attachment.js';
import type { Frame } from '../codec/reading/frame.js';
import { Input, type ReadSettings } from '../codec/reading/input.js';
import { ConnectorError } from '../errors/connector-error.js';
import { limitExceeded } from '../errors/limit-exceeded.js';
import { ValueProblem } from '../errors/value-problem.js';
import { MessageDecoder } from '../text/message-decoder.js';
import { XmlParser } from '../xml/xml-parser.js';
import { ReceivedEnvelope, type BodyChooser } from './received-envelope.js';

export interface ReadOptions {
  readonly settings: ReadSettings;
  readonly isRequest: boolean;
  readonly choose: BodyChooser;
  /** Sees the XML as it is decoded, for the wire log. */
  readonly onText?: ((text: string) => void) | undefined;
  /** Takes finished items out of the values being read. A promise says that it took some, and when to go on. */
  readonly drain?: ((frames: readonly Frame[]) => Promise<void> | undefined) | undefined;
  /** Gets the whole XML before any of it is decoded, and gives back what may be trusted. */
  readonly verify?: ((xml: string) => Promise<string>) | undefined;
}

/** Takes a message's bytes. A promise from `write` asks for no more until it settles. Both methods may throw. */
export interface MessageSink {
  /** The envelope, as far as it has been read. */
  readonly envelope: ReceivedEnvelope | undefined;
  write(chunk: Uint8Array): Promise<unknown> | undefined;
  end(): ReceivedEnvelope | Promise<ReceivedEnvelope>;
  /** Frees the message's attachments. */
  dispose(): void;
}

/** Reads an envelope's bytes. */
export class EnvelopeReader implements MessageSink {
  readonly envelope: ReceivedEnvelope;
  readonly #options: ReadOptions;
  readonly #decoder: MessageDecoder;
  /** Borrowed until the end of the message. */
  #parser: XmlParser | undefined;
  #bytes = 0;
  #unverified = '';

  constructor(contentType: string | undefined, parts: readonly Attachment[], options: ReadOptions) {
    this.#options = options;
    this.envelope = new ReceivedEnvelope(new Input(options.settings, options.isRequest, parts), options.choose);
    this.#decoder = new MessageDecoder(contentType);
    this.#parser = XmlParser.borrow(this.envelope, options.settings);
  }

  write(chunk: Uint8Array): Promise<unknown> | undefined {
    const { settings, drain } = this.#options;
    const { input } = this.envelope;
    this.#bytes += chunk.length;
    this.#take(this.#decoder.write(chunk));
    if (this.#bytes - input.streamed > settings['limits.messageBytes']) {
      throw limitExceeded(settings, 'limits.messageBytes', 'The message is too large');
    }
    const pending = input.takePending();
    if (drain === undefined) return pending;
    return pending ? pending.then(() => this.#drain(drain)) : this.#drain(drain);
  }

  end(): ReceivedEnvelope | Promise<ReceivedEnvelope> {
    this.#take(this.#decoder.end());
    const { verify } = this.#options;
    if (verify === undefined) return this.#complete();
    return verify(this.#unverified).then((xml) => {
      this.#parse(xml);
      return this.#complete();
    });
  }

  dispose(): void {
    this.envelope.input.dispose();
  }

  /** What was handed on is no longer held, so the limits on size count from there. */
  #drain(drain: NonNullable<ReadOptions['drain']>): Promise<void> | undefined {
    const taken = drain(this.envelope.values?.frames ?? []);
    if (taken) {
      this.#bytes = this.envelope.input.streamed;
      this.#parser?.forgetNodes();
    }
    return taken;
  }

  #take(text: string): void {
    if (text === '') return;
    this.#options.onText?.(text);
    if (this.#options.verify === undefined) this.#parse(text);
    else this.#unverified += text;
  }

  #parse(text: string): void {
    try {
      this.#parser?.write(text);
      if (this.envelope.values?.streamsText) this.#parser?.flushText();
    } catch (error) {
      throw this.#located(error);
    }
  }

  #complete(): ReceivedEnvelope | Promise<ReceivedEnvelope> {
    const { envelope } = this;
    const what = this.#options.isRequest ? 'request' : 'reply';
    if (envelope.isOpen)
      throw new ConnectorError('INVALID_MESSAGE', `The ${what} was cut short, before the end of its XML.`);
    try {
      this.#parser?.endAndRelease();
      this.#parser = undefined;
      envelope.complete();
    } catch (error) {
      throw this.#located(error);
    }
    return envelope.input.takePending()?.then(() => envelope) ?? envelope;
  }

  #located(error: unknown): unknown {
    return locatedInMessage(this.envelope.values?.locate(error) ?? error, this.#options.isRequest);
  }
}

/** Finishes the error of a value that was read. */
export function locatedInMessage(error: unknown, isRequest: boolean): unknown {
  return error instanceof ValueProblem
    ? error.located('INVALID_VALUE', `In the ${isRequest ? 'request' : 'reply'}, `)
    : error;
}
