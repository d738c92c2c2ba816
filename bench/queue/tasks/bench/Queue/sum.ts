import { setTimeout as sleep } from 'node:timers/promises';

export default function sum({ x, y, waitMs }: { x: number; y: number; waitMs: number }): number | Promise<number> {
  return waitMs > 0 ? sleep(waitMs, x + y) : x + y;
}
