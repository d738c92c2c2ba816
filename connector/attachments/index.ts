export { Attachment, type AttachmentOptions } from './attachment.js';
export { SOAPAttachmentOutputStream, type SOAPAttachmentOutputStreamOptions } from './soap-attachment-output-stream.js';
export type { AttachmentSource } from './sources.js';
