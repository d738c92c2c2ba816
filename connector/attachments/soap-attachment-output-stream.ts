import type { Readable } from 'node:stream';
import { thresholdKey } from '../configuration/keys/attachment-keys.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { GroupCollection } from '../groups/group-collection.js';
import { writeGroupXml } from '../groups/group-xml.js';
import { Attachment, checkOptions, chunksOf, defaultContentType } from './attachment.js';
import type { AttachmentSource } from './sources.js';
import { sealSpill, SpillStream, writeTo } from './spill/spill-stream.js';
import { parseThreshold, Spool } from './spill/spool.js';

export interface SOAPAttachmentOutputStreamOptions {
  /** Bytes held in memory. Default: the property below, else the environment's `IE_ATTACHMENT_THRESHOLD`, else 102,400. */
  readonly threshold?: number | undefined;
  /** The threshold under its property's name, so that loaded properties serve as options. */
  readonly 'com.infoengine.soap.attachment.download.threshold'?: number | string | undefined;
  /** Default: the system's temporary folder. */
  readonly 'attachment.temporaryFolder'?: string | undefined;
  readonly name?: string | undefined;
  readonly fileName?: string | undefined;
  /** Default: `application/octet-stream`. */
  readonly contentType?: string | undefined;
}

/** Catches the bytes of one attachment: in memory up to a threshold, and in a temporary file past it. */
export class SOAPAttachmentOutputStream extends SpillStream {
  /** The part's name. It stands in for a missing file name. */
  name: string | undefined;
  fileName: string | undefined;
  contentType: string;
  #eofWritten = false;
  #dataSource: Attachment | undefined;

  constructor(options: SOAPAttachmentOutputStreamOptions = {}) {
    super(spoolFor(options));
    this.name = options.name;
    this.fileName = options.fileName;
    this.contentType = options.contentType ?? defaultContentType;
  }

  /** Writes text as UTF-8. Like `write`, it gives `false` where the caller should wait for `drain`. */
  print(text: string): boolean {
    return this.write(String(text));
  }

  /** Writes text as UTF-8, then CR and LF. */
  println(text = ''): boolean {
    return this.print(`${text}\r\n`);
  }

  /** Writes all of `content`, and takes the names and content type that are given or that an attachment has. */
  async writeBlob(
    content: AttachmentSource | Attachment,
    name?: string,
    fileName?: string,
    contentType?: string,
  ): Promise<void> {
    this.#checkOpen();
    const blob = content instanceof Attachment ? content : Attachment.from(content);
    this.name = name ?? this.name;
    this.fileName = fileName ?? this.fileName ?? blob.name;
    this.contentType = contentType ?? (this.contentType === defaultContentType ? blob.contentType : this.contentType);
    try {
      for await (const chunk of chunksOf(blob)) {
        this.#checkOpen();
        await writeTo(this, chunk);
      }
    } catch (error) {
      // What was written so far must not pass for the whole.
      this.destroy(error as Error);
      throw error;
    }
  }

  /** Writes groups as group XML, under the name `object`, or `exception` where they tell of a failure. */
  writeVdb(groups: GroupCollection, contentType?: string | null, exception = false): boolean {
    if (!/^(text|application)\/xml\s*(;\s*charset="?utf-8"?\s*)?$/i.test(contentType ?? 'text/xml')) {
      const message = `writeVdb writes text/xml in UTF-8 only, not ${JSON.stringify(contentType)}.`;
      throw new ConnectorError('INVALID_ARGUMENT', message);
    }
    const xml = writeGroupXml(groups);
    this.name = exception ? 'exception' : 'object';
    this.contentType = contentType ?? 'text/xml';
    return this.print(xml);
  }

  /** Only sets the flag that `eofWritten` gives: one attachment needs no closing boundary. */
  writeEOF(): void {
    this.#eofWritten = true;
  }

  eofWritten(): boolean {
    return this.#eofWritten;
  }

  /** Ends the stream and gives what was written, to be read any number of times; `null` where nothing was written. */
  getDataSource(): Attachment | null {
    if (this.size === 0 && !this.errored) return null;
    if (this.#dataSource === undefined) {
      const options = { name: this.fileName ?? this.name, contentType: this.contentType };
      checkOptions(options);
      this.#dataSource = sealSpill(this, options);
    }
    return this.#dataSource;
  }

  /** Like `getDataSource`, as a stream. Closing that stream deletes the content. */
  getInputStream(): Readable | null {
    const source = this.getDataSource();
    return source && source.stream().once('close', () => source.dispose());
  }

  #checkOpen(): void {
    if (this.writableEnded) throw new ConnectorError('ATTACHMENT_FAILED', 'The stream has ended, and takes no more.');
  }
}

function spoolFor(options: SOAPAttachmentOutputStreamOptions): Spool {
  const setting = options.threshold === undefined ? thresholdKey : 'threshold';
  const threshold = options[setting];
  return new Spool({
    [thresholdKey]: threshold === undefined ? undefined : parseThreshold(threshold, `The setting ${setting}`),
    'attachment.temporaryFolder': options['attachment.temporaryFolder'],
  });
}
