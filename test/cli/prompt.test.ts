import { expect, it } from 'vitest';
import { commandPath, startProcess } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';

describeWith([program('script', 'bsdutils')], 'the prompt for a new password', () => {
  it.each([
    ['takes two that agree', 'MARKER\rMARKER\r', 0, 'ann:$scrypt$'],
    ['refuses two that differ', 'MARKER\rMARKER2\r', 1, 'The two passwords differ.'],
    ['ends on Ctrl-C', 'MARKER\x03', 1, 'No password was typed.'],
    ['ends on Ctrl-D', 'MARKER\r\x04', 1, 'No password was typed.'],
  ])('%s, and shows none', async (_, keys, code, words) => {
    const line = `'${process.execPath}' '${commandPath('task-server')}' hashPassword=ann`;
    const terminal = startProcess('script', ['-qec', line, '/dev/null']);
    await terminal.waitForOutput(/Password for ann: /);
    terminal.child.stdin.write(keys);
    const result = await terminal.exited;
    expect(result).toMatchObject({ code, stdout: expect.stringContaining(words) });
    expect(result.stdout).not.toContain('MARKER');
  });
});
