import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

/** Something that a test needs beyond Node. */
export interface Requirement {
  met: boolean;
  /** What to do where it is not met. */
  remedy: string;
}

export function findProgram(name: string) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export function program(name: string, debianPackage: string): Requirement {
  return { met: findProgram(name) !== undefined, remedy: `install ${debianPackage}` };
}

export function installedFile(path: string, debianPackage: string): Requirement {
  return { met: existsSync(path), remedy: `install ${debianPackage}` };
}

export const sharedDir = process.env.SHARED_DIR ?? '';

export const sharedFiles: Requirement = {
  met: sharedDir !== '' && existsSync(join(sharedDir, 'wsdl')),
  remedy: 'set SHARED_DIR to the folder of public WSDLs',
};

/** `describe`, skipped with the remedy where something is missing. With REQUIRE_PEERS set, that is a failure. */
export function describeWith(requirements: Requirement[], title: string, body: () => void) {
  const remedies = [...new Set(requirements.filter(({ met }) => !met).map(({ remedy }) => remedy))].join('; ');
  if (remedies === '') return describe(title, body);
  if (!process.env.REQUIRE_PEERS) {
    process.stderr.write(`Skipped "${title}": ${remedies}\n`);
    return it.skip(`${title} (${remedies})`, () => {});
  }
  it(title, () => {
    throw new Error(`A requirement is missing: ${remedies}`);
  });
}
