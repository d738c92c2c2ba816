// Joins the modules that tsc wrote into a few files. Node takes over a millisecond to load each module, and a client
// has two hundred. Libraries stay outside, nothing is minified, and what is imported on demand stays a file of its own.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import manifest from '../package.json' with { type: 'json' };

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const modules = join(dist, '.modules');
const CHUNKS = 'chunks';

const entryFiles = [
  ...Object.values(manifest.exports).flatMap((target) => (typeof target === 'string' ? [] : [target.import])),
  ...Object.values(manifest.bin),
].map((path) => path.replace(/^(\.\/)?dist\//, ''));

const bundle = await rolldown({
  input: Object.fromEntries(entryFiles.map((file) => [file.replace(/\.js$/, ''), join(modules, file)])),
  platform: 'node',
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  experimental: { attachDebugInfo: 'none' },
});
const { output } = await bundle.generate({
  chunkFileNames: `${CHUNKS}/[name].js`,
  keepNames: true,
  minifyInternalExports: false,
  // A group takes in all that its modules import.
  codeSplitting: { groups: [{ name: 'client', test: (id) => id === join(modules, 'connector', 'index.js') }] },
});
await bundle.close();

mkdirSync(join(dist, CHUNKS), { recursive: true });
const stale = new Set(readdirSync(join(dist, CHUNKS)).map((name) => join(dist, CHUNKS, name)));
for (const chunk of output) {
  if (chunk.type !== 'chunk') continue;
  const file = join(dist, chunk.fileName);
  stale.delete(file);
  // `npm pack` builds again, perhaps while other tests run these files.
  if (existsSync(file) && readFileSync(file, 'utf8') === chunk.code) continue;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, chunk.code);
}
for (const file of stale) rmSync(file);
