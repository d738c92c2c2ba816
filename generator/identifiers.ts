/** Words that cannot name a variable, a parameter, a class or a type in a module. */
const RESERVED = new Set(
  `any arguments as await bigint boolean break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function globalThis if implements import in infer instanceof interface intrinsic keyof
  let never new null number object package private protected public readonly return static string super switch symbol
  this throw true try typeof undefined unique unknown var void while with yield`.split(/\s+/),
);

/** Letters and digits of any script. `$` is left to the library's own names. */
export function isIdentifier(text: string): boolean {
  return /^[\p{L}_][\p{L}\p{Mn}\p{Mc}\p{Nd}_]*$/u.test(text) && /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(text);
}

export function isReservedWord(text: string): boolean {
  return RESERVED.has(text);
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** An identifier stays as it is; any other text is camel-cased, so `search-Export2` gives `searchExport2`. */
export function toIdentifier(text: string): string {
  if (isIdentifier(text)) return text;
  const spaced = [...text].map((character) => (isIdentifier(`_${character}`) ? character : ' ')).join('');
  const [first = '', ...others] = spaced.trim().split(/ +/);
  const joined = first + others.map(capitalise).join('');
  return isIdentifier(joined) ? joined : `_${joined}`;
}

/** The names that one scope has given out. */
export class Identifiers {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The first free name of `wanted`, `fallback`, `fallback2`, … A reserved word gets a trailing underscore. */
  claim(wanted: string, fallback = wanted): string {
    let name = this.#taken.has(wanted) ? fallback : wanted;
    if (RESERVED.has(name)) name += '_';
    for (let count = 2; this.#taken.has(name); count++) name = `${fallback}${count}`;
    this.#taken.add(name);
    return name;
  }
}
