/** Stands for a delimiter among the bytes of a multipart body. */
export const delimiter = Symbol('delimiter');

/** Takes a body's next chunk, and gives what is now certain. The start of a possible delimiter is held back. */
export type DelimiterSearch = (chunk: Buffer) => (Buffer | typeof delimiter)[];

/**
 * Finds delimiters with busboy's Dicer, and takes them before its part streams do. Those lose data without an error:
 * they cut long headers short, drop every header after a bad line or after padding on the boundary line, drop a part
 * that has headers only, and end a part at a line that merely starts with the boundary. `_oninfo` is not public, so
 * package.json pins the version.
 */
export async function delimiterSearch(boundary: string): Promise<DelimiterSearch> {
  const { Dicer } = (await import('@fastify/busboy')).default;
  const found: ReturnType<DelimiterSearch> = [];
  const dicer = Object.assign(new Dicer({ boundary }), {
    _oninfo(isMatch: boolean, data: Buffer | undefined, start: number, end: number): void {
      if (data !== undefined && start < end) found.push(data.subarray(start, end));
      if (isMatch) found.push(delimiter);
    },
  });
  return (chunk) => {
    dicer.write(chunk);
    return found.splice(0);
  };
}
