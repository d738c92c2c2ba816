import { once } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { call, envelope, post, startEcho } from './echo.js';

const whole = [...envelope('<v>1</v>')].join('');

/** A request that the server has begun to answer, and whose body is still to come. */
async function begun(url) {
  const started = post(url, { expect: '100-continue' });
  await once(started.sending, 'continue');
  return started;
}

/** Gives the outcome of the last of so many requests, all open at the same time. */
async function atOnce(count) {
  const url = await startEcho();
  const requests = [];
  while (requests.length < count) requests.push(await begun(url));
  for (const { sending } of requests) sending.end(whole);
  const outcomes = await Promise.all(requests.map(({ outcome }) => outcome));
  return [outcomes.at(-1)];
}

/** Sends `bytes` in each of so many seconds, on a clock that this function moves. */
async function slowly(seconds, bytes) {
  const ticks = [];
  globalThis.setInterval = (tick, ms) => {
    if (ms !== 1000) throw new Error(`This clock has no interval of ${ms} ms.`);
    ticks.push(tick);
    return { unref() {} };
  };
  const { sending, outcome } = await begun(await startEcho());
  for (let second = 0; second < seconds && !sending.res; second++) {
    if (bytes > 0) sending.write(' '.repeat(bytes));
    await turn().then(turn);
    for (const tick of ticks) tick();
  }
  sending.end(whole);
  return [await outcome];
}

/** An item is two nodes, with its type. No client would sign a message that is far over. */
async function signed(count) {
  const store = process.env.KEY_AND_CERTIFICATE;
  const url = await startEcho({ requireSignedRequests: true, trustStoreFilename: store });
  const keys = { signRequests: true, keyStoreType: 'PEM', keyStoreFilename: store };
  if (count < Infinity) return [await call(url, keys, Array(count).fill(1))];
  const { sending, outcome } = post(url);
  sending.end([...envelope(`<v>${'<a/>'.repeat(5_000_000)}</v>`)].join(''));
  return [await outcome];
}

/** Limits that a server holds its callers to. */
export const serverCases = {
  'limits.concurrentRequests': { attempt: atOnce, under: 2000, over: 4000 },
  'limits.stallTimeout': { attempt: (seconds) => slowly(seconds, 0), under: 59, over: 3600 },
  'limits.minBytesPerSecond': { attempt: (bytes) => slowly(600, bytes), under: 100, over: 10 },
  'limits.signedNodes': { attempt: signed, under: 124_000, over: Infinity },
};
