import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { progressBar } from '../../samples/files/progress-bar.js';
import { noise, sha256 } from '../attachments/support.js';
import { projectRoot, runProcess, temporaryFolder } from '../support/processes.js';

const jiti = join(projectRoot, 'node_modules', 'jiti', 'lib', 'jiti-cli.mjs');

describe('samples/files', () => {
  it('uploads a file and gets it back', async () => {
    const [source, target] = ['Zeichnung 図面.dwg', 'copy'].map((name) => join(temporaryFolder(), name));
    writeFileSync(source, noise(3_000_000));
    const script = join(projectRoot, 'samples', 'files', 'start.ts');
    expect(await runProcess(process.execPath, [jiti, script, source, target])).toEqual({
      code: 0,
      stderr: '',
      stdout: expect.stringContaining('Downloaded Zeichnung 図面.dwg, 3000000 bytes'),
    });
    expect(sha256(readFileSync(target))).toBe(sha256(noise(3_000_000)));
  });

  it('draws a bar on a terminal, for its own direction', () => {
    let drawn = '';
    const draw = progressBar('upload', { isTTY: true, write: (text) => (drawn += text) });
    for (const bytes of [4e6, 4e6 + 1, 8e6]) draw({ direction: 'upload', bytes, total: 8e6 });
    draw({ direction: 'download', bytes: 1, total: 1 });
    expect(drawn).toBe(`\rupload   [${'#'.repeat(15).padEnd(30)}]  50% 4 MB\rupload   [${'#'.repeat(30)}] 100% 8 MB\n`);
  });
});
