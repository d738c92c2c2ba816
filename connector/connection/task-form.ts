import { randomBytes } from 'node:crypto';
import { Attachment, chunksOf } from '../attachments/attachment.js';
import { ValueProblem } from '../errors/value-problem.js';
import type { WireMessage } from '../transports/transport.js';

type TaskValue = string | number | bigint | boolean | Date | Attachment;

/** The parameters of a task called over plain HTTP. An array repeats its name, and `undefined` is left out. */
export type TaskParams = Readonly<Record<string, TaskValue | readonly TaskValue[] | undefined>>;

type Field = readonly [name: string, value: string | Attachment];

function fieldValue(value: unknown): string | Attachment {
  if (typeof value === 'string' && /\p{Cs}/u.test(value)) throw new ValueProblem('holds half a surrogate pair');
  if (typeof value === 'string' || value instanceof Attachment) return value;
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  throw new ValueProblem('must be text, a finite number, a boolean, a valid Date or an Attachment');
}

function fieldsOf(params: TaskParams): Field[] {
  return Object.entries(params).flatMap(([name, given]) => {
    const values: unknown[] = Array.isArray(given) ? [...(given as unknown[])] : given === undefined ? [] : [given];
    return values.map((value, index): Field => {
      try {
        return [name, fieldValue(value)];
      } catch (error) {
        const problem = error as ValueProblem;
        throw (Array.isArray(given) ? problem.within(index) : problem).within(name).located('INVALID_VALUE', '');
      }
    });
  });
}

/** As browsers write names: in UTF-8, with the characters that would end one percent-encoded (HTML, 4.10.21.8). */
function quoted(name: string): string {
  return `"${name.replace(/["\\\p{Cc}]/gu, encodeURIComponent)}"`;
}

function multipart(fields: readonly Field[]): WireMessage {
  const boundary = `ie-connector-${randomBytes(24).toString('hex')}`;
  const pieces = fields.flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
    if (typeof value === 'string') return [Buffer.from(`${head}\r\n\r\n${value}\r\n`)];
    const type = value.contentType.replace(/[^ -~]/g, ' ');
    const fileHead = `${head}; filename=${quoted(value.name ?? name)}\r\nContent-Type: ${type}\r\n\r\n`;
    return [Buffer.from(fileHead), value, Buffer.from('\r\n')];
  });
  pieces.push(Buffer.from(`--${boundary}--\r\n`));
  const length = pieces.reduce(
    (sum, piece) => sum + (piece instanceof Attachment ? (piece.size ?? NaN) : piece.length),
    0,
  );
  return {
    contentType: `multipart/form-data; boundary=${boundary}`,
    body: {
      length: Number.isNaN(length) ? undefined : length,
      repeatable: pieces.every((piece) => !(piece instanceof Attachment) || piece.repeatable),
      async *open() {
        for (const piece of pieces) yield* piece instanceof Attachment ? chunksOf(piece) : [piece];
      },
    },
  };
}

/** A form: URL-encoded, or multipart where it has attachments. */
export function taskForm(params: TaskParams): { message: WireMessage; attachments: Attachment[] } {
  const fields = fieldsOf(params);
  const attachments = fields.map(([, value]) => value).filter((value) => value instanceof Attachment);
  if (attachments.length > 0) return { message: multipart(fields), attachments };
  const body = new URLSearchParams(fields as [string, string][]).toString();
  return { message: { contentType: 'application/x-www-form-urlencoded; charset=utf-8', body }, attachments };
}
