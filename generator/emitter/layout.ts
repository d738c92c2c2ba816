// ts-morph indents every further line of a type or initializer by one level, which suits no bracket. Such lines are
// marked with a character that cannot stand in the output, and moved back once the file is printed.
const MARK = '\b';

/** For a type or initializer in a structure, where its text has laid itself out. */
export function asLaidOut(text: string): string {
  return text.replaceAll('\n', `\n${MARK}`);
}

/** Also drops the space that ts-morph leaves where a type starts on the next line. */
export function finishLayout(printed: string): string {
  return printed.replaceAll(`  ${MARK}`, '').replaceAll(' \n', '\n');
}
