import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ConnectorError } from '../../../../connector/errors/connector-error.js';
import { eventually } from '../../../support/processes.js';
import { client, httpServer, target } from './harness.js';

const behaviours = {
  echo: (body, response) => response.end(body),
  gzip: (body, response) => response.setHeader('content-encoding', 'gzip').end(gzipSync(body)),
  close: (body, response) => response.setHeader('connection', 'close').end(body),
  cookie: (body, response) => response.setHeader('set-cookie', 'a=1').end(body),
  cut: (body, response) => response.write(body, () => response.destroy()),
  drop: (_, response) => response.destroy(),
  refuse: (_, response) => response.writeHead(401).end('no'),
  redirect: (body, response) =>
    response.req.url === '/rpc' ? response.writeHead(307, { location: '/new' }).end('moved') : response.end(body),
};

const plans = fc.record({
  behaviour: fc.constantFrom(...Object.keys(behaviours)),
  size: fc.constantFrom(0, 0, 0, 300_000),
  idempotent: fc.boolean(),
  pauses: fc.boolean(),
  abortAt: fc.constantFrom('never', 'never', 'never', 'send', 'start', 'data', 'timer'),
});

describe('calls among failures, pauses and aborts', () => {
  it('each end once, with their own answer or an error, and leave the pool empty', async () => {
    const carriedOut = new Map();
    const answer = ({ body, url }, response) => {
      const [behaviour, id] = String(body).split(' ');
      if (url === '/rpc') carriedOut.set(id, (carriedOut.get(id) ?? 0) + 1);
      behaviours[behaviour](body, response);
    };
    const { transport } = client([(await httpServer(answer)).url, (await httpServer(answer)).url], { 'pool.size': 4 });
    const calls = fc.sample(plans, { seed: 7, numRuns: 400 }).map((plan, id) => {
      const call = { ...plan, id, body: `${plan.behaviour} ${id} ${'x'.repeat(plan.size)}`, text: '', endings: [] };
      const reach = (point) => {
        if (point === plan.abortAt && call.endings.length === 0) call.endings.push({ outcome: exchange.abort() });
      };
      const message = { contentType: 'text/xml', body: call.body };
      const exchange = transport.send(
        { target, identity: {}, message, idempotent: plan.idempotent },
        {
          start: () => reach('start'),
          data(chunk) {
            call.text += chunk;
            reach('data');
            if (plan.pauses) setImmediate(() => exchange.resume());
            return !plan.pauses;
          },
          end: () => call.endings.push('answered'),
          fail: (error) => call.endings.push(error),
        },
      );
      reach('send');
      setTimeout(() => reach('timer'), id);
      return call;
    });
    await eventually(() => calls.every(({ endings }) => endings.length > 0));
    expect(transport.statistics()).toMatchObject({ active: 0, waiting: 0 });
    await transport.close();

    for (const { id, behaviour, abortAt, idempotent, body, text, endings } of calls) {
      const [ending] = endings;
      const times = carriedOut.get(String(id)) ?? 0;
      expect(endings).toHaveLength(1);
      expect(ending === 'answered' ? body === text : body.startsWith(text)).toBe(true);
      if (ending.outcome === 'not-sent') expect(times).toBe(0);
      if (!idempotent) expect(times).toBeLessThanOrEqual(1);
      if (abortAt !== 'never') continue;
      if (['cut', 'drop', 'refuse'].includes(behaviour)) expect(ending).toBeInstanceOf(ConnectorError);
      else expect(ending).toBe('answered');
    }
  });
});
