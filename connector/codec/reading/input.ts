import type { Attachment } from '../../attachments/attachment.js';
import { InlineBase64 } from '../../attachments/inline-base64.js';
import { Spool } from '../../attachments/spill/spool.js';
import type { AttachmentSettings } from '../../configuration/keys/attachment-keys.js';
import type { Limits } from '../../configuration/keys/limit-keys.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { quote } from '../problems.js';

export type ReadSettings = Limits & AttachmentSettings;

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** What the frames of one message share. */
export class Input {
  readonly settings: ReadSettings;
  /** A request is held to its schema: facets, required values and nil. A reply is read tolerantly. */
  readonly strict: boolean;
  /** The message's MIME parts, less the envelope. */
  readonly parts: readonly Attachment[];
  #byId: Map<string, Attachment> | undefined;
  #claimed: Set<Attachment> | undefined;
  #copied: Set<Attachment> | undefined;
  #spool: Spool | undefined;
  #writers: InlineBase64[] | undefined;
  #made: Attachment[] | undefined;
  #pending: Promise<void>[] | undefined;
  /** Characters that went to disk, and do not count toward the message's size. */
  streamed = 0;
  /** Bytes of MIME parts that were read into memory. */
  loaded = 0;
  /** Items that sparse and partial arrays have added. */
  padding = 0;

  constructor(settings: ReadSettings, strict: boolean, parts: readonly Attachment[]) {
    this.settings = settings;
    this.strict = strict;
    this.parts = parts;
  }

  /** The part that a `cid:` URL points to. Senders differ on percent-encoding, so both spellings are tried. */
  find(url: string): Attachment | undefined {
    const id = url.trim().replace(/^cid:/i, '');
    this.#byId ??= new Map([
      ...this.parts.map((part) => [percentDecoded(part.contentId ?? ''), part] as const),
      ...this.parts.map((part) => [part.contentId ?? '', part] as const),
    ]);
    return id === '' ? undefined : (this.#byId.get(percentDecoded(id)) ?? this.#byId.get(id));
  }

  /** As `find`, for a part that must be there and is then the value's. */
  claim(url: string): Attachment {
    const part = this.find(url);
    if (!part) throw new ValueProblem(`refers to the attachment ${quote(url)}, which the message does not hold`);
    (this.#claimed ??= new Set()).add(part);
    return part;
  }

  /** The first part that nothing refers to and that fits. */
  claimWhere(fits: (part: Attachment) => boolean): Attachment | undefined {
    const part = this.unclaimed().find(fits);
    if (part) (this.#claimed ??= new Set()).add(part);
    return part;
  }

  unclaimed(): readonly Attachment[] {
    return this.#claimed ? this.parts.filter((part) => !this.#claimed?.has(part)) : this.parts;
  }

  inlineWriter(contentType: string | undefined): InlineBase64 {
    const writer = new InlineBase64(this.settings, contentType, (this.#spool ??= new Spool(this.settings)));
    (this.#writers ??= []).push(writer);
    return writer;
  }

  /** Takes charge of an attachment that was made from inline base64. */
  own(attachment: Attachment): Attachment {
    (this.#made ??= []).push(attachment);
    return attachment;
  }

  /** Reading must not go on, or end, before this work does. */
  waitFor(work: Promise<void> | undefined): void {
    if (!work) return;
    // Should reading fail first, nobody will ask for the outcome.
    work.catch(() => {});
    (this.#pending ??= []).push(work);
  }

  takePending(): Promise<unknown> | undefined {
    const pending = this.#pending;
    this.#pending = undefined;
    return pending && Promise.all(pending);
  }

  /** Notes a part that was read into a `Uint8Array`, so that nobody holds it. */
  copied(part: Attachment): void {
    (this.#copied ??= new Set()).add(part);
  }

  /** Frees the parts that were copied. */
  disposeCopied(): void {
    for (const part of this.#copied ?? []) part.dispose();
  }

  /** Frees every attachment of the message. */
  dispose(): void {
    for (const writer of this.#writers ?? []) writer.destroy();
    for (const attachment of this.#made ?? []) attachment.dispose();
    for (const part of this.parts) part.dispose();
  }
}
