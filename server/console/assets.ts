import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { WireMessage } from '../../connector/transports/transport.js';
import { STYLE_SHEET } from './style-sheet.js';

/** Every address in it is relative, and nothing in it varies. */
const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Console</title>
    <link rel="icon" href="icon.svg">
    <link rel="stylesheet" href="style.css">
    <script type="module" src="page/main.js"></script>
  </head>
  <body><noscript>The console needs JavaScript.</noscript></body>
</html>
`;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="#2460c8"/>
<path d="M6 5 3 8l3 3m4-6 3 3-3 3" fill="none" stroke="#fff" stroke-width="1.5"/></svg>`;

const FIXED = new Map<string, WireMessage>([
  ['', { contentType: 'text/html; charset=utf-8', body: PAGE }],
  ['style.css', { contentType: 'text/css; charset=utf-8', body: STYLE_SHEET }],
  ['icon.svg', { contentType: 'image/svg+xml', body: ICON }],
]);

/** The page, its style or one of its compiled modules, by its path under the console's root. */
export async function readAsset(path: string): Promise<WireMessage | undefined> {
  if (!/^page(\/[a-z-]+)+\.js$/.test(path)) return FIXED.get(path);
  // Found from the package's root, since this module may itself be running from its source.
  const root = dirname(createRequire(import.meta.url).resolve('ie-connector/package.json'));
  const body = await readFile(join(root, 'dist', 'server', 'console', path), 'utf8').catch(() => undefined);
  return body === undefined ? undefined : { contentType: 'text/javascript; charset=utf-8', body };
}
