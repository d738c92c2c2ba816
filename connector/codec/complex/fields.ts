import { ownValue } from '../../description/names.js';

/** The object that stands for a value of a complex type. */
export type Fields = Readonly<Record<string, unknown>>;

/** Reads a property, getters included, but not what every object inherits, such as `constructor`. */
export function propertyGetter(name: string): (object: Fields) => unknown {
  return name in Object.prototype ? (object) => ownValue(object, name) : (object) => object[name];
}
