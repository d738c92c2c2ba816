import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { withHeader } from '../../../generator/output/file-header.js';
import { writeOutputFile } from '../../../generator/output/output-file.js';
import { folderWith } from '../small-wsdl.js';

const [OLD, NEW] = ['old', 'new'].map((word) => withHeader('a test', `export const ${word}Value = 1;\n`));

function fileWith(text: string) {
  const folder = folderWith({ 'A.ts': text });
  const contents = () =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  return { folder, file: join(folder, 'A.ts'), contents };
}

it.each([NEW, NEW.replaceAll('\n', '\r\n')])(
  'leaves an unchanged file untouched, whatever its line ends',
  async (text) => {
    const { file } = fileWith(text);
    utimesSync(file, 1000, 1000);
    expect(await writeOutputFile(file, NEW)).toEqual({ status: 'unchanged' });
    expect(statSync(file).mtimeMs).toBe(1_000_000);
  },
);

it('replaces its own file by renaming, with no backup and the same mode', async () => {
  const { file, contents } = fileWith(OLD);
  chmodSync(file, 0o640);
  const before = statSync(file);
  expect(await writeOutputFile(file, NEW)).toEqual({ status: 'written' });
  expect(contents()).toEqual({ 'A.ts': NEW });
  expect(statSync(file).ino).not.toBe(before.ino);
  expect(statSync(file).mode).toBe(before.mode);
});

it('backs up a file that it did not write or that was edited, and keeps earlier backups', async () => {
  const { folder, file, contents } = fileWith('mine');
  expect(await writeOutputFile(file, OLD)).toEqual({ status: 'written', backup: join(folder, 'A.t~') });
  writeFileSync(file, `${OLD}// edited`);
  await writeOutputFile(file, NEW);
  expect(contents()).toEqual({ 'A.ts': NEW, 'A.t~': 'mine', 'A.t~2': `${OLD}// edited` });
});

it('writes through a symbolic link', async () => {
  const { folder, file } = fileWith(OLD);
  const link = join(folder, 'Link.ts');
  symlinkSync(file, link);
  await writeOutputFile(link, NEW);
  expect([lstatSync(link).isSymbolicLink(), readFileSync(file, 'utf8')]).toEqual([true, NEW]);
});

it('names the file that it cannot write', async () => {
  const { file, contents } = fileWith(OLD);
  await expect(writeOutputFile(join(file, 'B.ts'), NEW)).rejects.toMatchObject({
    code: 'FILE_FAILED',
    file: join(file, 'B.ts'),
  });
  expect(contents()).toEqual({ 'A.ts': OLD });
});
