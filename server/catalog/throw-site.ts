import { sep } from 'node:path';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';

const MODULE_LINE = /^(.+\.[cm]?[jt]s:\d+):\d+\)?$/;

/** `file:line` of the innermost module under `root` that a JavaScript error passed through. A fault is meant, and has none. */
export function throwSite(error: unknown, root: string): string | undefined {
  const thrown = error instanceof ConnectorError && error.code === 'TASK_FAILED' ? error.cause : error;
  if (!(thrown instanceof Error) || thrown instanceof SoapFault) return undefined;
  for (const frame of thrown.stack?.split('\n') ?? []) {
    const start = /^\s+at /.test(frame) ? frame.indexOf(root + sep) : -1;
    const site = start < 0 ? undefined : MODULE_LINE.exec(frame.slice(start + root.length + 1))?.[1];
    if (site !== undefined && !site.includes('node_modules')) return site.replaceAll(sep, '/');
  }
  return undefined;
}
