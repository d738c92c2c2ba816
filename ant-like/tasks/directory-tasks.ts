import { resolve } from 'node:path';
import type { Property } from '../../connector/configuration/properties-syntax.js';
import { readPropertiesSource, resolveLayers } from '../../connector/configuration/properties.js';
import { unbind } from '../../connector/directory/bindings.js';
import { bindFactory, checkedProperties, factoryKind } from '../../connector/directory/factory-entry.js';
import {
  isFolderUrl,
  withDirectory,
  withEnvironmentPassword,
  type ProviderOptions,
} from '../../connector/directory/provider.js';
import { checkChildren, readAttributes, readFlag, type AttributeValues } from '../attributes.js';
import type { BuildElement } from '../build-file.js';
import type { Task } from '../task.js';

const REQUIRED = ['provider', 'object'] as const;
const LOGIN = ['principal', 'password', 'ca', 'startTls'] as const;

type Values = AttributeValues<(typeof REQUIRED)[number], (typeof LOGIN)[number]>;

function providerOf(element: BuildElement, values: Values, baseDir: string): ProviderOptions {
  const stated = values.provider.trim();
  const path = isFolderUrl(stated) ? stated.slice('file:'.length) : '';
  return withEnvironmentPassword({
    url: path === '' || path.startsWith('//') ? stated : `file:${resolve(baseDir, path)}`,
    principal: values.principal,
    password: values.password,
    ca: values.ca && resolve(baseDir, values.ca),
    startTls: readFlag(element, 'startTls', values.startTls) || undefined,
  });
}

/** The nested `<property name value>` elements. The build has expanded their values already. */
function overridesOf(element: BuildElement): Map<string, Property> {
  checkChildren(element, ['property']);
  const pairs = element.children.map((child) => readAttributes(child, ['name', 'value'], []));
  return new Map(pairs.map(({ name, value }) => [name, { value, literal: true }]));
}

export const bindTask: Task = {
  unwrapsAttributes: true,
  async prepare(element, build) {
    const values = readAttributes(element, REQUIRED, [...LOGIN, 'implementation', 'file', 'replace']);
    const provider = providerOf(element, values, build.baseDir);
    const written =
      values.file === undefined
        ? new Map<string, Property>()
        : await readPropertiesSource(resolve(build.baseDir, values.file));
    const properties = checkedProperties(resolveLayers(written, overridesOf(element)), values.implementation);
    const binding = { name: values.object, properties, replace: readFlag(element, 'replace', values.replace) };
    return async () => {
      await bindFactory(provider, binding, build.warn);
      build.log(`Bound the connection factory ${values.object}.`);
    };
  },
};

export const unbindTask: Task = {
  unwrapsAttributes: true,
  prepare(element, build) {
    checkChildren(element);
    const values = readAttributes(element, REQUIRED, LOGIN);
    const provider = providerOf(element, values, build.baseDir);
    return async () => {
      await withDirectory(provider, (directory) => unbind(directory, factoryKind, values.object));
      build.log(`Unbound the connection factory ${values.object}.`);
    };
  },
};
