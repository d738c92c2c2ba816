import { existsSync, readFileSync } from 'node:fs';

/**
 * `bare` pipes a file through HTTP into a file. `call` is a SOAP call, whose receiver ends up with an `Attachment`.
 * `saved` then calls `saveTo`.
 */
export type Method = 'bare' | 'call' | 'saved';

export interface Job {
  readonly method: Method;
  readonly direction: 'up' | 'down';
  readonly source: string;
  readonly target: string;
  readonly url?: string;
}

export interface Usage {
  readonly peakBytes: number;
  readonly cpuMs: number;
}

export const job = JSON.parse(process.argv[2] ?? '{}') as Job;

/** The process's peak resident memory, and its processor time since `start`. */
export function usage(start: NodeJS.CpuUsage): Usage {
  const { user, system } = process.cpuUsage(start);
  // On Linux, maxRSS starts from the parent's.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const kibibytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  return { peakBytes: kibibytes * 1024, cpuMs: (user + system) / 1000 };
}
