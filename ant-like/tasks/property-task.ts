import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { readPropertiesSource } from '../../connector/configuration/properties.js';
import { checkChildren, readAttributes } from '../attributes.js';
import { buildError } from '../build-file.js';
import type { Task } from '../task.js';

function dotted(prefix: string): string {
  return prefix === '' || prefix.endsWith('.') ? prefix : `${prefix}.`;
}

export const propertyTask: Task = {
  async prepare(element, { baseDir, properties, log }) {
    checkChildren(element);
    const values = readAttributes(element, [], ['name', 'value', 'location', 'file', 'prefix', 'environment']);
    const { name, location, file, prefix = '', environment } = values;
    const given = Object.keys(values).sort().join(' ');
    if (name !== undefined && /^(location name|name value|name)$/.test(given) && (given !== 'name' || element.text)) {
      properties.set(name, location === undefined ? (values.value ?? element.text) : resolve(baseDir, location));
    } else if (environment !== undefined && given === 'environment') {
      for (const [variable, value = ''] of Object.entries(process.env))
        properties.set(dotted(environment) + variable, value);
    } else if (file !== undefined && /^file( prefix)?$/.test(given)) {
      const path = resolve(baseDir, file);
      // As in Ant, where an optional file of local settings is the custom.
      if (!existsSync(path)) return () => log(`Skipped ${path}, which does not exist.`);
      properties.setAll(await readPropertiesSource(path), dotted(prefix));
    } else {
      throw buildError('<property> takes a name with a value or location, or a file, or an environment.', element);
    }
    return undefined;
  },
};
