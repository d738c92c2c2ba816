import { createReadStream, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { loadProperties, parseProperties, resolveProperties } from '../../connector/configuration/properties.js';
import { temporaryFolder } from '../support/processes.js';

function saved(content: string | Uint8Array) {
  const file = join(temporaryFolder(), 'http.properties');
  writeFileSync(file, content);
  return file;
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe('the properties format', () => {
  const text = '# a\n! b\nname = Zoë\nlong : one, \\\n    two\nspaced\\ key value\\t\\u20ac\nempty\n';
  const expected = { name: 'Zoë', long: 'one, two', 'spaced key': 'value\t€', empty: '' };

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['ISO-8859-1 with CR', Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
    ['UTF-16LE with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE with no mark', Buffer.from(text, 'utf16le').swap16()],
  ])('reads %s from a path or a stream', async (_, bytes) => {
    const file = saved(bytes);
    expect(await loadProperties(file)).toEqual(expected);
    expect(await loadProperties(createReadStream(file, { highWaterMark: 3 }))).toEqual(expected);
  });

  it('keeps __proto__ as data', () => {
    expect(Object.entries(resolveProperties('__proto__=x'))).toEqual([['__proto__', 'x']]);
  });

  it('names the line of a broken escape', () => {
    expect(() => parseProperties('a=1\n\npath=C:\\users', 'a.properties')).toThrow(/^a\.properties:3: \\u must be/);
  });

  it('names a missing file', async () => {
    const file = join(temporaryFolder(), 'none');
    await expect(loadProperties(file)).rejects.toMatchObject({ code: 'FILE_FAILED', file });
  });
});

describe('macros', () => {
  it('resolve in any order, and a property that only feeds them is dropped', () => {
    const text = 'ConnectionURL=http://$(host)/RPC\nhost=$(name):80\nname=plm\nin.queue=a\nout.queue=$(in.queue).out';
    expect(resolveProperties(text)).toEqual({
      ConnectionURL: 'http://plm:80/RPC',
      'in.queue': 'a',
      'out.queue': 'a.out',
    });
  });

  it('see overrides, which win over the file', () => {
    const text = 'host=a\nConnectionURL=http://$(host)/\npool.size=1';
    expect(resolveProperties(text, { host: 'b', 'pool.size': '2' })).toEqual({
      ConnectionURL: 'http://b/',
      'pool.size': '2',
    });
    expect(resolveProperties(text, { ConnectionURL: 'http://c/' })).toEqual({
      ConnectionURL: 'http://c/',
      'pool.size': '1',
    });
  });

  it('read the environment, and do not resolve what they find there', () => {
    vi.stubEnv('STORE_PASSWORD', '$(x)$&');
    expect(resolveProperties('keyStorePassword=$ENV(STORE_PASSWORD)')).toEqual({ keyStorePassword: '$(x)$&' });
  });

  it('format the date', () => {
    vi.useFakeTimers({ now: new Date(2031, 1, 3, 4, 5), toFake: ['Date'] });
    expect(resolveProperties("log=$DATE(MMddyy)-$DATE(HH'h'mm)")).toEqual({ log: '020331-04h05' });
  });

  it("list a folder, relative to the file's", async () => {
    const file = saved('lib=jars\nall=$LIB(lib)');
    const folder = join(file, '..', 'jars');
    mkdirSync(folder);
    for (const name of ['b.jar', 'a.jar']) writeFileSync(join(folder, name), '');
    expect(await loadProperties(file)).toEqual({ all: join(folder, 'a.jar') + delimiter + join(folder, 'b.jar') });
  });

  it('leave other dollar signs alone', () => {
    expect(resolveProperties('a=pa$$word$ ${x} $$(b) $$ENV(c) $(')).toEqual({ a: 'pa$$word$ ${x} $(b) $ENV(c) $(' });
  });

  it.each([
    ['a=$(b)\nb=$(c)\nc=$(b)', ':3: c is part of a macro cycle: b -> c -> b.'],
    ['host=x\na=$(hots)', ':2: a holds $(hots), which names an undefined property. The nearest known one is "host".'],
    ['host=x\na=http://${host}/', ':2: a holds ${host}. In a properties file, that macro is written $(host).'],
    ['a=$ENV(NO_SUCH_VARIABLE)', 'names an environment variable that is not set'],
    ['a=$ENV(constructor)', 'names an environment variable that is not set'],
    ['a=$DATE(qq)', 'is not a SimpleDateFormat pattern'],
    ['b=nowhere\na=$LIB(b)', 'cannot be listed (ENOENT)'],
    [`p0=xx\n${Array.from({ length: 40 }, (_, n) => `p${n + 1}=$(p${n})$(p${n})`).join('\n')}`, 'grows past'],
    [Array.from({ length: 9000 }, (_, n) => `p${n}=$(p${n + 1})`).join('\n'), 'macros deep'],
  ])('refuse bad input %#', async (text, message) => {
    await expect(loadProperties(saved(text))).rejects.toThrow(message);
  });

  it.each(['keyStorePassword=ab$(marker)c', 'ConnectionURL=http://me:a$(marker)@host/', 'http.headers.X=a$(marker)'])(
    'do not quote what may be part of a secret: %s',
    (text) => expect(() => resolveProperties(text)).toThrow(/^(?!.*marker).*undefined property/),
  );
});
