import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generateDao } from '../../generator/index.js';
import { describeWith, sharedDir, sharedFiles } from '../support/requirements.js';
import { compile, userProject } from './compile.js';

/** The index counts the operations of each port type that has a SOAP binding, so each is one method. */
function indexed() {
  const rows = readFileSync(join(sharedDir, 'wsdl', 'INDEX.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  return rows
    .map((row) => row.split('\t'))
    .map(([name, entry, , count]) => [name, join('wsdl', name, entry), Number(count)]);
}

describeWith([sharedFiles], 'public WSDLs', () => {
  it('generate offline with every operation, and compile under the strict flags', { timeout: 900_000 }, async () => {
    const project = userProject();
    const publicOnes = indexed();
    expect([publicOnes.length, publicOnes.reduce((sum, [, , count]) => sum + count, 0)]).toEqual([46, 2842]);
    const windchill = [
      ['stock', 'infoengine/stock-class.wsdl', 4],
      ['custom', 'infoengine/custom-class.wsdl', 67],
    ];
    for (const [name, wsdl, count] of [...publicOnes, ...windchill]) {
      const { file, warnings } = await generateDao({ baseDir: sharedDir, wsdl, fileSystem: join(project, name) });
      const methods = readFileSync(file, 'utf8').match(/^ {4}return this\.\$call\(/gm);
      expect([name, methods?.length, warnings.filter((each) => each.includes('left out'))]).toEqual([name, count, []]);
    }
    expect(await compile(project)).toBe('');
  });
});
