import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { projectRoot, runProcess } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';

const jiti = join(projectRoot, 'node_modules', 'jiti', 'lib', 'jiti-cli.mjs');
const runSample = (...args: string[]) =>
  runProcess(process.execPath, [jiti, join(projectRoot, 'samples', 'directory', 'start.ts'), ...args]);
const success = { code: 0, stderr: '', stdout: expect.stringMatching(/Bound .*\n4 \+ 5 = 9\n.*\nUnbound /) };

it('samples/directory runs on a folder', async () => {
  expect(await runSample()).toEqual(success);
});

describeWith(openLdap, 'samples/directory', () => {
  it('runs on LDAP, and leaves nothing there', async () => {
    const ldap = await startOpenLdap();
    expect(await runSample(ldap.adminUrl)).toEqual(success);
    expect(await ldap.search()).not.toContain('cxFactory');
  });
});
