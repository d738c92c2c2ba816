import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { taskClassWsdl } from '../../../generator/tasks/class-wsdl.js';
import { taskClasses, taskRootDelegates } from '../../../generator/tasks/task-classes.js';
import { readTaskRoot } from '../../../generator/tasks/task-root.js';
import { soapComment, writeTaskRoot } from '../../support/task-roots.js';

function methodsOf(files) {
  const classes = taskClasses(readTaskRoot(writeTaskRoot(files)));
  return Object.fromEntries([...classes].map(([name, tasks]) => [name, [...tasks.keys()]]));
}

describe('a task root', () => {
  it('has a class for each folder, with the tasks that are open to SOAP', () => {
    expect(
      methodsOf({
        'a/b/open.xml': soapComment(),
        'a/b/bare.xml': '',
        'a/b/declared.xml': '<%@page access="soap"%>',
        'a/b/closed.xml': `<%@page access="internal"%>${soapComment()}`,
        'c/.delegateInfo': 'typeId = a.b \naccess=soap\nunheardOf=1',
        'c/by-folder.xml': '',
        'c/web.xml': '<%@page access="http"%>',
        'c/below/bare.xml': '',
        'node_modules/x/y.xml': soapComment(),
        '.git/z.xml': soapComment(),
      }),
    ).toEqual({ 'a.b': ['declared', 'open', 'by-folder'], 'com.infoengine.soap': ['ping'] });
  });

  it('lists delegates as .delegateInfo says', () => {
    const root = writeTaskRoot({
      'a/.delegateInfo': 'typeId=wt.part.WTPart\nrepositoryType=com.example.erp',
      'a/x.xml': soapComment(),
      'b/.delegateInfo': 'installDelegate=FALSE',
      'b/y.xml': soapComment(),
    });
    expect(taskRootDelegates(root)).toEqual([
      { className: 'wt.part.WTPart', method: 'x', path: 'a/x.xml', repositoryType: 'com.example.erp' },
    ]);
  });

  it.each([
    [
      { 'k/t.xml': soapComment('@param a.b.C x') },
      'k/t.xml:2: The type a.b.C is not known. To declare a bean, add a/b/C.bean',
    ],
    [{ 'k/t.xml': soapComment('@return strnig') }, 'The nearest known one is "string"'],
    [{ 'k/t.xml': soapComment('@param k.B x'), 'k/B.bean': '\n@field k.Gone[] y' }, 'k/B.bean:2: The type k.Gone'],
    [{ 'k/t.xml': soapComment('@param k.B x'), 'k/B.bean': '@param int y' }, 'k/B.bean:1: The tag @param'],
    [
      { 'k/t.xml': soapComment(), 'k/.delegateInfo': '\ninstallDelegate=no' },
      'k/.delegateInfo:2: installDelegate must',
    ],
    [{ 'k/t.xml': soapComment(), 'k/.delegateInfo': 'typId=x' }, 'k/.delegateInfo:1: The key "typId"'],
    [{ 'k/my task.xml': soapComment() }, '"my task" cannot name a SOAP method'],
    [
      { 'k/t.xml': soapComment(), 'm/t.xml': soapComment(), 'm/.delegateInfo': 'typeId=k' },
      'm/t.xml: k/t.xml is also k!t',
    ],
    [{ 'kk/t.xml': soapComment() }, 'There is no class "k". The nearest known one is "kk".'],
  ])('gives no WSDL for %j', async (files, message) => {
    await expect(taskClassWsdl(writeTaskRoot(files), 'k')).rejects.toThrow(message);
  });

  it('must be a folder', async () => {
    await expect(taskClassWsdl(join(writeTaskRoot({}), 'gone'), 'k')).rejects.toThrow(/gone is not a folder/);
  });

  it.skipIf(process.platform === 'win32')('follows only the links that stay within it', () => {
    const outer = writeTaskRoot({ 'root/a/own.xml': soapComment(), 'other/t.xml': soapComment() });
    symlinkSync(join(outer, 'other'), join(outer, 'root/out'));
    symlinkSync('own.xml', join(outer, 'root/a/alias.xml'));
    symlinkSync('..', join(outer, 'root/a/loop'));
    const { tasks, errors } = readTaskRoot(join(outer, 'root'));
    expect([...tasks.keys()]).toEqual(['a/alias.xml', 'a/own.xml']);
    expect(errors.map(({ message }) => message)).toEqual(['out: This link leaves the task root, so it is not served.']);
  });

  const clean = {
    'k/t.xml': soapComment('Größe in €.', '@param k.B größe', '  läuft weiter', '@return int $(a[]b[])'),
    'k/B.bean': 'Maße.\n@field int höhe in mm\n',
    'k/.delegateInfo': '# Für alle\ntypeId=renamed\n',
  };
  it.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16LE', (text) => iconv.encode(text, 'utf-16le', { addBOM: true })],
    ['UTF-16BE', (text) => iconv.encode(text, 'utf-16be', { addBOM: true })],
    ['Windows-1252', (text) => iconv.encode(text, 'cp1252')],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
  ])('reads files with %s like clean ones', async (_name, save) => {
    const saved = Object.fromEntries(Object.entries(clean).map(([path, text]) => [path, save(text)]));
    const wsdl = await taskClassWsdl(writeTaskRoot(saved), 'renamed');
    expect(wsdl).toBe(await taskClassWsdl(writeTaskRoot(clean), 'renamed'));
    expect(wsdl).toContain('Größe in €.');
  });
});
