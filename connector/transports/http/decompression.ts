import type { Transform } from 'node:stream';
import { ConnectorError } from '../../errors/connector-error.js';
import type { ReplyReceiver } from '../transport.js';
import { createDecoder } from './content-coding.js';

/** Inflates a reply only as fast as the receiver takes it, so the receiver's limits hold for the inflated size. */
export class Decompression {
  readonly #decoder: Transform;
  readonly #receiver: Omit<ReplyReceiver, 'start'>;

  /** Throws for a coding that is not known. `onDrain` asks for more after `write` gave `false`. */
  constructor(coding: string, receiver: Omit<ReplyReceiver, 'start'>, onDrain: () => void) {
    const decoder = createDecoder(coding);
    const invalid = (problem: string, cause?: unknown): ConnectorError =>
      new ConnectorError('INVALID_MESSAGE', `The reply's ${JSON.stringify(coding)} coding ${problem}.`, { cause });
    if (!decoder) throw invalid('is not known');
    this.#decoder = decoder;
    this.#receiver = receiver;
    decoder.on('data', (chunk: Buffer) => decoder.destroyed || receiver.data(chunk) || decoder.pause());
    decoder.on('drain', onDrain);
    decoder.on('error', (cause) => receiver.fail(invalid('is damaged or cut short', cause)));
  }

  write(chunk: Uint8Array): boolean {
    return this.#decoder.write(chunk);
  }

  end(): void {
    // Bytes after the end of the compressed data end the decoder early.
    if (this.#decoder.readableEnded) this.#receiver.end();
    else this.#decoder.on('end', () => this.#receiver.end()).end();
  }

  resume(): void {
    this.#decoder.resume();
  }

  destroy(): void {
    this.#decoder.destroy();
  }
}
