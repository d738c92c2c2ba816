import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { limitKeys } from '../../connector/configuration/keys/limit-keys.js';
import { runProcess } from '../support/processes.js';
import { echoOf } from '../support/wire.js';

it('takes a message just under each default limit and refuses one far over, in a 256 MB heap', async () => {
  const script = fileURLToPath(new URL('at-the-limits.js', import.meta.url));
  const { stdout, stderr } = await runProcess(process.execPath, ['--max-old-space-size=256', script]);
  expect(stderr).toBe('');
  const expected = Object.keys(limitKeys).map((name) => {
    const refusal = expect.stringContaining(`Raise ${name}`);
    return [name, ['ok', 'ok', refusal, refusal]];
  });
  expect(JSON.parse(stdout)).toEqual(Object.fromEntries(expected));
});

it('follows a limit that is set', async () => {
  const { read } = await echoOf('xsd:anyType');
  expect((await read('<v><a/></v>', '', { 'limits.depth': 5 })).name).toBe('v');
  await expect(read('<v><a/></v>', '', { 'limits.depth': '4' })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});
