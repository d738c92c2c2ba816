// Gives each entry point a CommonJS door. Node loads the one ES module behind both, so there is one copy of each class;
// the doors are for TypeScript projects whose `module` setting predates require() of ES modules.
import { readFileSync, writeFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8')) as {
  exports: Record<string, { require?: string }>;
};

for (const { require: door } of Object.values(exports)) {
  if (!door) continue;
  writeFileSync(new URL(door, root), "module.exports = require('./index.js');\n");
  const types =
    "// @ts-ignore Before version 5.8, TypeScript objects to an ES module here.\nexport * from './index.js';\n";
  writeFileSync(new URL(door.replace(/cjs$/, 'd.cts'), root), types);
}
