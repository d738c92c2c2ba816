import type { AttachmentSettings } from '../configuration/keys/attachment-keys.js';
import type { Attachment } from './attachment.js';
import { Base64Decoder } from './base64.js';
import { flushed, sealSpill, SpillStream, writeTo } from './spill/spill-stream.js';
import { Spool, tooLarge } from './spill/spool.js';

/** Turns an element's base64 text into an attachment as the text arrives. */
export class InlineBase64 {
  readonly #limit: number;
  readonly #contentType: string | undefined;
  readonly #spool: Spool;
  readonly #stream: SpillStream;
  readonly #decoder = new Base64Decoder();

  /** The values of one message share a `spool`. */
  constructor(settings: AttachmentSettings, contentType?: string, spool = new Spool(settings)) {
    this.#limit = settings['limits.attachmentBytes'];
    this.#contentType = contentType;
    this.#spool = spool;
    this.#stream = new SpillStream(spool);
  }

  /** A promise asks for no more text until it settles. Bad base64 throws a `ValueProblem`. */
  write(text: string): Promise<void> | undefined {
    const bytes = this.#decoder.write(text);
    this.#spool.inlineBytes += bytes.length;
    if (this.#spool.inlineBytes > this.#limit) throw tooLarge(this.#limit);
    return handled(writeTo(this.#stream, bytes));
  }

  /** `written` is there while bytes are on their way to the file, and fails if they do not get there. */
  end(): { attachment: Attachment; written: Promise<void> | undefined } {
    this.#decoder.end();
    const attachment = sealSpill(this.#stream, { contentType: this.#contentType });
    const stored = this.#stream.writableLength === 0 && !this.#stream.errored;
    return { attachment, written: stored ? undefined : handled(flushed(this.#stream)) };
  }

  destroy(): void {
    this.#stream.dispose();
  }
}

/** A reader that fails for another reason never waits for these promises, which must not then end the process. */
function handled(promise: Promise<void> | undefined): Promise<void> | undefined {
  promise?.catch(() => {});
  return promise;
}
