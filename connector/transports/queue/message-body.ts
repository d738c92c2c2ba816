import type { Settings } from '../../configuration/settings.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { limitExceeded } from '../../errors/limit-exceeded.js';
import type { StreamedBody } from '../transport.js';

type Limit = Pick<Settings, 'limits.queueMessageBytes'>;

/** The error for a message of `size` bytes, if that is too many. */
export function sizeError(size: number, what: 'request' | 'reply', limit: Limit): ConnectorError | undefined {
  if (size <= limit['limits.queueMessageBytes']) return undefined;
  return limitExceeded(limit, 'limits.queueMessageBytes', `The ${what} has too many bytes for a queue message`);
}

/** A broker takes a message whole. Reading stops at the limit, or once `isWanted` says no. */
export async function readWhole(
  body: StreamedBody,
  what: 'request' | 'reply',
  limit: Limit,
  isWanted: () => boolean,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  let error = sizeError(body.length ?? 0, what, limit);
  try {
    for await (const chunk of error ? [] : body.open()) {
      error = sizeError((size += chunk.length), what, limit);
      if (error || !isWanted()) break;
      chunks.push(Buffer.from(chunk));
    }
  } catch (cause) {
    if (cause instanceof ConnectorError) throw cause;
    throw new ConnectorError('ATTACHMENT_FAILED', `The ${what}'s body could not be read: ${messageOf(cause)}.`, {
      cause,
    });
  }
  if (error) throw error;
  return Buffer.concat(chunks);
}
