import { Attachment } from 'ie-connector';

export default ({ source }) => Attachment.fromFile(source);
