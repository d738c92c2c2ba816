/**
 * V8 makes a substring of 13 characters or more as a view, which would keep a whole chunk of the message alive. A long
 * text is most of its chunks anyway, and is not worth a copy.
 */
export function detached(text: string): string {
  return text.length < 13 || text.length > 16_384 ? text : [text.slice(0, 1), text.slice(1)].join('');
}
