import { chunksOf } from '../attachments/attachment.js';
import { ConnectorError } from '../errors/connector-error.js';
import { EnvelopeReader, type MessageSink, type ReadOptions } from './envelope-reader.js';
import type { ReceivedEnvelope } from './received-envelope.js';

/** Hands pushed chunks to a reader that pulls. The writer waits only while the reader is busy. */
class Handover implements AsyncIterable<Uint8Array> {
  readonly #chunks: Uint8Array[] = [];
  #ended: 'end' | Error | undefined;
  #wake: (() => void) | undefined;
  #room: { promise: Promise<void>; resolve: () => void } | undefined;

  write(chunk: Uint8Array): Promise<void> | undefined {
    this.#chunks.push(chunk);
    this.#wake?.();
    if (this.#chunks.length < 4) return undefined;
    let resolve = (): void => {};
    this.#room ??= { promise: new Promise((settle) => (resolve = settle)), resolve };
    return this.#room.promise;
  }

  end(failure?: Error): void {
    this.#ended = failure ?? this.#ended ?? 'end';
    this.#wake?.();
    this.#makeRoom();
  }

  #makeRoom(): void {
    this.#room?.resolve();
    this.#room = undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (;;) {
      if (this.#ended instanceof Error) throw this.#ended;
      const chunk = this.#chunks.shift();
      if (this.#chunks.length === 0) this.#makeRoom();
      if (chunk) yield chunk;
      else if (this.#ended) return;
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }
}

/** Reads a multipart message. The envelope is decoded once all parts are in, since it may point to any of them. */
class MultipartSink implements MessageSink {
  readonly #handover = new Handover();
  readonly #result: Promise<ReceivedEnvelope>;
  #reader: EnvelopeReader | undefined;
  #failed = false;
  #disposed = false;

  constructor(contentType: string, options: ReadOptions) {
    this.#result = this.#read(contentType, options);
    this.#result.catch((error: Error) => {
      this.#failed = true;
      this.#handover.end(error);
    });
  }

  get envelope(): ReceivedEnvelope | undefined {
    return this.#reader?.envelope;
  }

  write(chunk: Uint8Array): Promise<unknown> | undefined {
    if (this.#failed) return this.#result;
    return this.#handover.write(chunk)?.then(() => (this.#failed ? this.#result : undefined));
  }

  end(): Promise<ReceivedEnvelope> {
    this.#handover.end();
    return this.#result;
  }

  dispose(): void {
    this.#disposed = true;
    this.#handover.end(givenUp());
    this.#reader?.dispose();
  }

  async #read(contentType: string, options: ReadOptions): Promise<ReceivedEnvelope> {
    const { unpackMessage } = await import('../attachments/unpack.js');
    const { root, parts } = await unpackMessage(contentType, this.#handover, options.settings);
    const reader = (this.#reader = new EnvelopeReader(root.contentType, parts, options));
    try {
      for await (const chunk of chunksOf(root)) {
        if (this.#disposed) throw givenUp();
        await reader.write(chunk);
      }
      return await reader.end();
    } catch (error) {
      reader.dispose();
      throw error;
    } finally {
      root.dispose();
    }
  }
}

function givenUp(): ConnectorError {
  return new ConnectorError('ABORTED', 'The message was given up.');
}

export function createMessageSink(contentType: string | undefined, options: ReadOptions): MessageSink {
  return contentType !== undefined && /^\s*multipart\/related/i.test(contentType)
    ? new MultipartSink(contentType, options)
    : new EnvelopeReader(contentType, [], options);
}
