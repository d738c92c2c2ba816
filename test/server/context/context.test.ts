import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { runCall } from '../../../server/context/call-context.js';
import { currentContext } from '../../../server/context/index.js';
import { callerWith, JS, page, run, subtask } from '../language/support.js';

const call = async (work, init = {}) =>
  runCall({ caller: callerWith(), ...init }, (context) => context.enter(() => work(context)));

describe('the context', () => {
  it('follows each of many calls through timers, and is absent outside', async () => {
    const work = async ({ user }) => {
      currentContext().values.set('key', user);
      await sleep(Number(user) % 5);
      return [currentContext().user, currentContext().values.get('key'), currentContext().id];
    };
    const seen = await Promise.all(Array.from({ length: 200 }, (_, index) => call(work, { user: String(index) })));
    expect(seen.filter(([user, value], index) => user !== String(index) || value !== user)).toEqual([]);
    expect(new Set(seen.map(([, , id]) => id)).size).toBe(200);
    expect(currentContext).toThrow('No task is running');
  });

  it('is reached from any function that a scriptlet calls', async () => {
    const tasks = { 'child.xml': `${JS}<%= getParam('find')() === context %>` };
    const text = `${JS}<%= getParam('find')() === context %> ${subtask('child.xml', { find: '$(@FORM[]find[])' })}`;
    expect(await page(text, { tasks, params: { find: currentContext } })).toBe('true true');
  });

  it("reads the caller's signal only on demand", async () => {
    let reads = 0;
    const caller = callerWith({ locale: 'de', redelivered: true });
    const { signal } = caller;
    Object.defineProperty(caller, 'signal', { get: () => ++reads && signal });
    expect(await call(({ locale, redelivered }) => [locale, redelivered, reads], { caller })).toEqual(['de', true, 0]);
    expect(await call((context) => context.signal, { caller })).toBe(signal);
  });

  const failure = new Error('failed');
  it.each([
    ['returns', () => 1, undefined],
    ['resolves', async () => 1, undefined],
    ['throws', () => expect.unreachable(failure.message), expect.any(Error)],
    ['rejects', () => Promise.reject(failure), failure],
  ])('runs all clean-up, last first, when the task %s', async (_, finish, error) => {
    const steps = [];
    const work = (context) => {
      context.onCleanup((thrown) => steps.push([thrown, currentContext().id]));
      context.onCleanup(() => Promise.reject(new Error('stuck')));
      context.onCleanup(() => sleep(5).then(() => steps.push('slow')));
      return finish();
    };
    const outcome = await call(work, { id: 'c1', log: (line) => steps.push(line) }).catch((thrown) => thrown);
    expect([outcome, steps]).toEqual([error ?? 1, ['slow', '[c1] A clean-up failed: stuck', [error, 'c1']]]);
  });

  it('runs at once a clean-up that comes after the end', async () => {
    const context = await call((own) => own);
    await expect(new Promise((resolve) => context.onCleanup(() => resolve('ran')))).resolves.toBe('ran');
  });

  it('gives a subtask a parent, values of its own and its own end; log lines carry the id', async () => {
    const lines = [];
    const child = `${JS}<% context.onCleanup(() => context.log('end'));
      context.log([context.values.get('k'), context.parent.values.get('k'), context.user].join()) %>`;
    const text = `${JS}<% context.values.set('k', 1) %>${subtask('child.xml')}<% context.log('after') %>`;
    await run(text, { tasks: { 'child.xml': child }, user: 'ada', log: (line) => lines.push(line) });
    const [, id] = /^\[(.+)\]/.exec(lines[2]);
    expect(lines).toEqual([`[${id}.1] ,1,ada`, `[${id}.1] end`, `[${id}] after`]);
  });
});

describe('the download', () => {
  it.each([0, 5, 300_000])('is made on first use, and its %i bytes outlive the call', async (size) => {
    const attachment = await call((context) => {
      expect(context.hasDownload).toBe(false);
      context.runSubtask('child', ({ download }) =>
        Object.assign(download, { fileName: 'a.bin' }).write(Buffer.alloc(size, 7)),
      );
      return context.takeDownload();
    });
    expect([attachment.name, (await attachment.bytes()).equals(Buffer.alloc(size, 7))]).toEqual(['a.bin', true]);
    attachment.dispose();
  });

  it('is discarded when the task fails', async () => {
    let stream;
    const work = ({ download }) => {
      (stream = download).write(Buffer.alloc(300_000));
      throw new Error('late');
    };
    await expect(call(work)).rejects.toThrow('late');
    expect(stream.destroyed).toBe(true);
  });
});

describe('the HTTP response', () => {
  it('takes status and headers until the task ends', async () => {
    const response = await call(({ response }) => {
      response.setStatus(404, 'No Such Part');
      response.setHeader('Expires', new Date(0));
      response.setHeader('Set-Cookie', ['a=1', 'b=2']);
      response.setHeader('X-Count', 3);
      return response;
    });
    expect([response.status, response.reason, response.containsHeader('x-COUNT')]).toEqual([404, 'No Such Part', true]);
    expect(Object.fromEntries(response.headers)).toEqual({
      expires: 'Thu, 01 Jan 1970 00:00:00 GMT',
      'set-cookie': ['a=1', 'b=2'],
      'x-count': '3',
    });
    expect(() => response.setStatus(200)).toThrow('The response has started');
  });

  it.each([
    ['setHeader', ['X-A', 'a\r\nX-B: b']],
    ['setHeader', ['X A', 'a']],
    ['setHeader', ['X-A', undefined]],
    ['setHeader', ['Content-Length', 1]],
    ['setStatus', [99]],
    ['setStatus', [200, 'OK\r\nX-B: b']],
  ])('refuses %s%j', async (method, args) => {
    await expect(call(({ response }) => response[method](...args))).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });
});
