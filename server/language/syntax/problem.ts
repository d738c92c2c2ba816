/** An error in a task file. */
export interface Problem {
  readonly message: string;
  readonly line: number;
  /** The rest of the file could not be read, so what is missing from it is no news. */
  readonly fatal?: boolean;
}
