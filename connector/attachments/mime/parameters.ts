/** One `; name=value`. A value without quotes runs to the next semicolon, since real senders leave `/` and `<` bare. */
const parameter = /;\s*([^\s=;"]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/gs;

/** The parameters of a Content-Type or Content-Disposition, by name in lower case. The first of a name counts. */
export function headerParameters(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, bare = ''] of header.matchAll(parameter)) {
    const key = name.toLowerCase();
    // Any other backslash stays: it is in a Windows path that its sender did not escape.
    if (!parameters.has(key)) parameters.set(key, quoted?.replace(/\\(["\\])/g, '$1') ?? trimBlanks(bare));
  }
  return parameters;
}

/** A quoted string, for a value that is printable ASCII. */
export function quote(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}

/** `trim` would also take the byte A0 from the end of a UTF-8 character. */
export function trimBlanks(value: string): string {
  let end = value.length;
  while (value[end - 1] === ' ' || value[end - 1] === '\t') end--;
  return value.slice(0, end).replace(/^[ \t]+/, '');
}
