// Joins the modules that tsc wrote into a few files. Node takes over a millisecond to load each module, and a client
// has two hundred. Libraries stay outside, nothing is minified, and what is imported on demand stays a file of its own.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import manifest from '../package.json' with { type: 'json' };

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const modules = join(dist, '.modules');
const CHUNKS = 'chunks';
/** Copied as it is, since its `require` calls must stay what they are. */
const ON_DEMAND = 'on-demand.cjs';

const entryFiles = [
  ...Object.values(manifest.exports).flatMap((target) => (typeof target === 'string' ? [] : [target.import])),
  ...Object.values(manifest.bin),
].map((path) => path.replace(/^(\.\/)?dist\//, ''));

const bundle = await rolldown({
  input: Object.fromEntries(entryFiles.map((file) => [file.replace(/\.js$/, ''), join(modules, file)])),
  platform: 'node',
  external: (id) => id.endsWith(ON_DEMAND) || !(id.startsWith('.') || isAbsolute(id)),
  experimental: { attachDebugInfo: 'none' },
});
const { output } = await bundle.generate({
  chunkFileNames: `${CHUNKS}/[name].js`,
  paths: (id) => (id.endsWith(ON_DEMAND) ? `./${CHUNKS}/${ON_DEMAND}` : id),
  keepNames: true,
  minifyInternalExports: false,
  // A group takes in all that its modules import.
  codeSplitting: { groups: [{ name: 'client', test: (id) => id === join(modules, 'connector', 'index.js') }] },
});
await bundle.close();

const files = new Map([[join(dist, CHUNKS, ON_DEMAND), readFileSync(join(modules, 'connector', ON_DEMAND), 'utf8')]]);
for (const chunk of output) if (chunk.type === 'chunk') files.set(join(dist, chunk.fileName), chunk.code);

// Only the declarations that an entry point reaches. A set is iterated while it grows.
const declared = new Set(entryFiles.filter((file) => file.endsWith('index.js')).map((file) => normalize(file)));
for (const module of declared) {
  const name = module.replace(/\.js$/, '.d.ts');
  const text = readFileSync(join(modules, name), 'utf8');
  files.set(join(dist, name), text);
  for (const [, path = ''] of text.matchAll(/(?:from |import\()["'](\.[^"']+\.js)["']/g))
    declared.add(join(dirname(module), path));
}

for (const [file, code] of files) {
  // `npm pack` builds again, perhaps while other tests run these files.
  if (existsSync(file) && readFileSync(file, 'utf8') === code) continue;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, code);
}
for (const name of readdirSync(join(dist, CHUNKS))) {
  if (!files.has(join(dist, CHUNKS, name))) rmSync(join(dist, CHUNKS, name));
}
