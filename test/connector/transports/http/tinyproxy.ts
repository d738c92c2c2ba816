import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, startProcess, temporaryFolder } from '../../../support/processes.js';
import { findProgram, program } from '../../../support/requirements.js';

export const tinyproxy = [program('tinyproxy', 'tinyproxy-bin')];

/** Starts tinyproxy on loopback with the login `gate` and `MARKER`. `lines` are added to its configuration. */
export async function startTinyproxy(lines = '') {
  const port = await freePort();
  const file = join(temporaryFolder(), 'tinyproxy.conf');
  writeFileSync(
    file,
    `Port ${port}\nListen 127.0.0.1\nTimeout 120\nLogLevel Connect\nBasicAuth gate MARKER\n${lines}\n`,
  );
  const proxy = startProcess(findProgram('tinyproxy'), ['-d', '-c', file]);
  await proxy.waitForPort(port);
  return { ...proxy, url: `http://127.0.0.1:${port}` };
}
