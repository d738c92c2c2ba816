import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { httpServerKeys } from '../../server/http/http-server-keys.js';
import { endpointKeys } from '../../server/soap/endpoint.js';
import { pemStore } from '../security/support.js';
import { createAuthority } from '../support/certificates.js';
import { runProcess } from '../support/processes.js';
import { echoOf } from '../support/wire.js';
import { messageCases } from './message-cases.js';
import { serverCases } from './server-cases.js';

const script = fileURLToPath(new URL('at-the-limits.js', import.meta.url));
const env = { ...process.env, KEY_AND_CERTIFICATE: pemStore(createAuthority()).keyStoreFilename };
const cases = Object.keys({ ...messageCases, ...serverCases });

describe('in a 256 MB heap', () => {
  it.each(cases)('%s admits what is just under, and refuses by name what is far over', async (name) => {
    const { stdout, stderr } = await runProcess(process.execPath, ['--max-old-space-size=256', script, name], { env });
    expect(stderr).toBe('');
    const sides = name in messageCases ? ['client', 'server'] : ['server'];
    const refusal = expect.stringContaining(name.split(' ')[0]);
    expect(JSON.parse(stdout)).toEqual({ under: sides.map(() => 'ok'), over: sides.map(() => refusal) });
  });

  it('every limit of the endpoint and the listener is tried', () => {
    const limits = Object.keys({ ...endpointKeys, ...httpServerKeys }).filter((key) => key.startsWith('limits.'));
    expect(cases).toEqual(expect.arrayContaining(limits));
  });
});

it('follows a limit that is set', async () => {
  const { read } = await echoOf('xsd:anyType');
  expect((await read('<v><a/></v>', '', { 'limits.depth': 5 })).name).toBe('v');
  await expect(read('<v><a/></v>', '', { 'limits.depth': '4' })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});
