import { file, integer, type ValuesOf } from '../key.js';

export const thresholdKey = 'com.infoengine.soap.attachment.download.threshold';

/** Where attachments are held, and limits on those of a message that is read. Clients and servers share them. */
export const attachmentKeys = {
  /** Bytes of one attachment held in memory. Default: the environment's `IE_ATTACHMENT_THRESHOLD`, else 102,400. */
  [thresholdKey]: integer(undefined),
  /** The folder for attachments past the threshold. Default: the system's temporary folder. */
  'attachment.temporaryFolder': file(),
  /** MIME parts in one message, beside its envelope. Default: 10,000. */
  'limits.parts': integer(10_000),
  /** Bytes in the headers of one MIME part. Default: 16 KiB. */
  'limits.partHeaderBytes': integer(16 * 1024, 1),
  /** Bytes of one multipart message, or of one message's inline attachments. Default: 64 GiB. */
  'limits.attachmentBytes': integer(64 * 1024 ** 3, 1),
};

export type AttachmentSettings = ValuesOf<typeof attachmentKeys>;
