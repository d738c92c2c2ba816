import { inspect } from 'node:util';

/** Every marker holds this. It needs no escaping, so it shows in a URL, in XML and in JSON alike. */
const STEM = 'zqmarker';

/** Names its setting, so that a failure tells which one leaked. */
export function marker(setting: string) {
  return `${STEM}_${setting.replace(/\W/g, '_')}`;
}

/** The stem as text, as an inspected Buffer, as a Buffer in JSON, and in base64 at each of its three offsets. */
const FORMS = new RegExp(
  [
    STEM,
    [...Buffer.from(STEM)].map((byte) => byte.toString(16)).join(' '),
    [...Buffer.from(STEM)].join(',\\s*'),
    ...[0, 1, 2].map((skip) => Buffer.from(STEM.slice(skip, skip + 6)).toString('base64')),
  ].join('|'),
  'i',
);

/** All that logging a value could show: with and without its own inspection, as JSON, and each stack and cause. */
function displays(value): string[] {
  if (typeof value === 'string') return [value];
  const options = { depth: 12, showHidden: true, maxArrayLength: null, maxStringLength: null };
  const shown = [inspect(value, options), inspect(value, { ...options, customInspect: false })];
  try {
    shown.push(JSON.stringify(value) ?? '');
  } catch {
    // A cycle has no JSON.
  }
  return shown;
}

/** Where a marker shows in a value, with the text around it. */
export function leakIn(value) {
  for (const text of displays(value)) {
    const found = FORMS.exec(text);
    if (found) return text.slice(Math.max(0, found.index - 150), found.index + 100);
  }
  return undefined;
}

const modules = import.meta.glob('../../{connector,server,testing,generator}/**/*-{keys,limits}.ts', { eager: true });

/** Every exported table of keys, by its name. */
export const keyTables = Object.values(modules)
  .flatMap((module) => Object.entries(module))
  .filter(([name, table]) => name.endsWith('Keys') && Object.values(table).every((key) => key.parse));

/** A marker for each secret key of a table. All members of a family, such as HTTP headers, count as secret. */
export function planted(table) {
  const secrets = Object.entries(table).filter(([, key]) => key.secret || key.family);
  return Object.fromEntries(secrets.map(([name, key]) => [key.family ? `${name}.X-Planted` : name, marker(name)]));
}
