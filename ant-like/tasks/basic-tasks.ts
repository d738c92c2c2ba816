import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { suggestName } from '../../connector/text/nearest-name.js';
import { checkChildren, readAttributes } from '../attributes.js';
import { buildError, type BuildElement } from '../build-file.js';
import type { BuildState, Task } from '../task.js';

const QUIET_LEVELS = ['verbose', 'debug'];

export const echoTask: Task = {
  prepare(element, build) {
    checkChildren(element);
    const { message = '', level = '' } = readAttributes(element, [], ['message', 'level']);
    const text = message + (element.text.trim() === '' ? '' : element.text);
    return QUIET_LEVELS.includes(level) ? undefined : () => build.log(text);
  },
};

export const mkdirTask: Task = {
  prepare(element, build) {
    checkChildren(element);
    const folder = resolve(build.baseDir, readAttributes(element, ['dir'], []).dir);
    return async () => {
      if ((await mkdir(folder, { recursive: true })) !== undefined) build.log(`Created ${folder}`);
    };
  },
};

export function checkPathId(id: string | undefined, element: BuildElement, { pathIds }: BuildState): void {
  if (id === undefined || pathIds.has(id)) return;
  throw buildError(`No <path> has the id "${id}".${suggestName(id, pathIds)}`, element);
}

/** A path only ever serves as a Java class path. Nothing is loaded from one, so only its references are checked. */
export function checkPath(element: BuildElement, build: BuildState): void {
  checkChildren(element, ['pathelement', 'path', 'fileset', 'dirset', 'filelist']);
  checkPathId(readAttributes(element, [], ['refid', 'location', 'path']).refid, element, build);
  for (const child of element.children.filter(({ name }) => name === 'path')) checkPath(child, build);
}

export const pathTask: Task = {
  unwrapsAttributes: true,
  prepare(element, build) {
    checkPath(element, build);
    build.pathIds.add(readAttributes(element, ['id'], ['refid', 'location', 'path']).id);
    return undefined;
  },
};
