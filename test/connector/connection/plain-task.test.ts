import { Readable } from 'node:stream';
import { describe, expect, it, onTestFinished } from 'vitest';
import { handleOf } from '../../../connector/connection/connection.js';
import { runTask } from '../../../connector/connection/plain-task.js';
import { Attachment, createConnectionFactory, SoapFault } from '../../../connector/index.js';
import { freePort } from '../../support/processes.js';
import { failure, httpServer } from '../transports/http/harness.js';

const groupXml = `<wc:COLLECTION xmlns:wc="http://www.ptc.com/infoengine/1.0">
<Part NAME="parts" TYPE="Object" STATUS="0"><wc:INSTANCE><name>Größe</name></wc:INSTANCE></Part></wc:COLLECTION>`;

function answering(status = 200, headers = {}, body = groupXml) {
  return httpServer((_, response) => response.writeHead(status, { 'content-type': 'text/xml', ...headers }).end(body));
}

async function runner({ origin }, keys = {}) {
  const ConnectionURL = `${origin}/Windchill/protocolAuth/servlet/RPC?VERSION=1.1`;
  const factory = createConnectionFactory({ ConnectionURL, 'proxy.url': 'none', ...keys });
  onTestFinished(() => factory.close());
  const handle = handleOf(await factory.getConnection({ userName: 'ann', password: 'MARKER' }));
  return (path, params?, options?) => runTask(handle, path, params, options);
}

/** The request's form, as Node's own parser reads it. */
async function formOf({ body, headers }) {
  return [...(await new Response(body, { headers: { 'content-type': headers['content-type'] } }).formData())];
}

describe('a task over plain HTTP', () => {
  it('gets its parameters as a form, and gives its groups', async () => {
    const latin1 = { 'content-type': 'text/xml; charset=ISO-8859-1' };
    const server = await answering(200, latin1, Buffer.from(groupXml, 'latin1'));
    const params = {
      q: 'a&b=ü\r\n',
      n: [1, 2n ** 63n],
      on: true,
      at: new Date(0),
      absent: undefined,
      ['__proto__']: '',
    };
    const groups = await (await runner(server))('/my parts/se?rch$&', params);
    expect(JSON.stringify(groups)).toContain('Größe');
    const [request] = server.requests;
    expect(request.url).toBe('/Windchill/protocolAuth/servlet/IE/tasks/my%20parts/se%3Frch%24%26.xml');
    expect(request.headers).toMatchObject({ accept: 'text/xml', authorization: `Basic ${btoa('ann:MARKER')}` });
    expect((await formOf(request)).map((pair) => pair.join('|'))).toEqual([
      'q|a&b=ü\r\n',
      'n|1',
      'n|9223372036854775808',
      'on|true',
      'at|1970-01-01T00:00:00.000Z',
      '__proto__|',
    ]);
  });

  it('uploads attachments, whose names add no header', async () => {
    const server = await answering();
    const file = Attachment.from(Buffer.from('\r\n--\0'), { name: '図面"\r\nX: 1.txt', contentType: 'image/png' });
    await (
      await runner(server)
    )('a.xml', { note: 'é', file });
    const [note, [, upload]] = await formOf(server.requests[0]);
    expect([note, upload.name, upload.type, await upload.text()]).toEqual([
      ['note', 'é'],
      file.name,
      'image/png',
      '\r\n--\0',
    ]);
    expect(server.requests[0].headers).toHaveProperty('content-length');
  });

  it("shares the handle's failover, cookies and interceptors", async () => {
    const server = await answering(200, { 'set-cookie': 'id=1; Path=/' });
    const ConnectionURL = [`http://127.0.0.1:${await freePort()}/servlet/RPC`, `${server.origin}/plm/servlet/RPC`];
    const interceptors = [(call, next) => next({ ...call, args: [{ task: call.functionName }] })];
    const run = await runner(server, { ConnectionURL, interceptors });
    await run('a');
    await run('b');
    expect(server.requests[1]).toMatchObject({ url: '/plm/servlet/IE/tasks/b.xml', headers: { cookie: 'id=1' } });
    expect(String(server.requests[1].body)).toBe('task=b');
  });

  it("throws a task's error as a fault", async () => {
    const headers = { 'content-type': 'text/plain', 'ie-exception-class': 'a.NoStock' };
    const error = await failure((await runner(await answering(500, headers, 'None left, MARKER.\n')))('a'));
    expect(error).toBeInstanceOf(SoapFault);
    expect(error).toMatchObject({ message: 'None left, ****.', faultCode: 'Server', exceptionClass: 'a.NoStock' });
  });

  it.each([
    [404, 'text/plain', 'There is no task.', 'NOT_FOUND'],
    [403, 'text/plain', 'Not open.', 'HTTP_STATUS'],
    [500, 'text/html', '<html/>', 'HTTP_STATUS'],
    [200, 'text/html', '<html><form/></html>', 'LOGIN_PAGE'],
    [200, 'text/xml', '<other/>', 'INVALID_MESSAGE'],
    [200, 'text/xml', groupXml.slice(0, -9), 'INVALID_MESSAGE'],
  ])('reads %i %s (%#) as an error', async (status, type, body, code) => {
    expect((await failure((await runner(await answering(status, { 'content-type': type }, body)))('a'))).code).toBe(
      code,
    );
  });

  it('ends at its deadline, and closes the stream it was sending', async () => {
    const stream = new Readable({ read() {} });
    const error = await failure(
      (await runner(await answering()))('a', { f: Attachment.from(stream) }, { timeoutMs: 50 }),
    );
    expect([error.code, stream.destroyed]).toEqual(['TIMEOUT', true]);
  });

  it('sends nothing where the call is wrong', async () => {
    const server = await answering();
    const run = await runner(server);
    for (const path of ['../a', 'a/../../b', 'a\\b', '..;/a', '//a', '', 5]) {
      expect((await failure(run(path))).message).toContain('must lead down from the task root');
    }
    expect(await failure(run('a', { n: [1, {}] }))).toMatchObject({ code: 'INVALID_VALUE', path: 'n[1]' });
    expect((await failure(run('a', {}, { timeout: 1 }))).message).toContain('"timeoutMs"');
    expect((await failure((await runner(server, { ConnectionURL: server.url }))('a'))).message).toContain(
      '/servlet/RPC',
    );
    expect(server.counts.opened).toBe(0);
  });
});
