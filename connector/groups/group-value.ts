/** A value of an attribute. An object is a `Date`, a `Uint8Array`, an `Attachment` or a bean. */
export type GroupValue = string | number | bigint | boolean | object | null;

/** One value or several. `undefined` stands for none. */
export type GroupValues = GroupValue | readonly GroupValue[] | undefined;

export function listOf(values: GroupValues): GroupValue[] {
  if (values === undefined) return [];
  if (!Array.isArray(values)) return [values];
  const items = values as (GroupValue | undefined)[];
  return items.includes(undefined) ? Array.from(items, (item) => item ?? null) : (items.slice() as GroupValue[]);
}

/** A value as text, in the form that XML Schema gives its type. A bean is written as JSON, and null as nothing. */
export function textOf(value: GroupValue | undefined): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return numberText(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? String(value) : value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length).toString('base64');
  if (value instanceof Error) return value.message;
  if (value instanceof URL) return value.href;
  return JSON.stringify(value, (_key, member: GroupValue) => (typeof member === 'bigint' ? String(member) : member));
}

function numberText(value: number): string {
  if (value === Infinity) return 'INF';
  if (value === -Infinity) return '-INF';
  return Object.is(value, -0) ? '-0' : String(value);
}

/** A value that `JSON.stringify` keeps exact: what JSON has no form for becomes text. */
export function jsonOf(value: GroupValue): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : numberText(value);
  if (typeof value === 'bigint' || value instanceof Date || value instanceof Uint8Array) return textOf(value);
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(jsonOf);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, jsonOf(member as GroupValue)]));
}

/** Names of groups, attributes and metadata are matched without regard to case. */
export function sameName(one: string, other: string): boolean {
  return one === other || (one.length === other.length && one.toLowerCase() === other.toLowerCase());
}
