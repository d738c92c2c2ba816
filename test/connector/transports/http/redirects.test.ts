import { describe, expect, it } from 'vitest';
import { httpRequest } from '../../../../connector/transports/http/plain-request.js';
import { client, failure, httpServer, settingsOf, streamed } from './harness.js';

/** Sends /rpc to `location`, and answers any other path with that path. */
function redirecting(status, location) {
  return httpServer(({ url }, response) => {
    if (url === '/rpc') response.writeHead(status, { location, 'set-cookie': 'lb=1' }).end('moved');
    else response.end(url);
  });
}

const identity = { userName: 'ann', password: 'pw' };
const authorization = `Basic ${btoa('ann:pw')}`;

describe('a redirected call', () => {
  it.each([301, 302, 307, 308])('stays a POST with its login after %i within the origin', async (status) => {
    const server = await redirecting(status, '/cataloging?a=1');
    expect((await client(server.url).call('body', { identity })).text).toBe('/cataloging?a=1');
    expect(server.requests[1]).toMatchObject({ method: 'POST', headers: { authorization, cookie: 'lb=1' } });
    expect(String(server.requests[1].body)).toBe('body');
  });

  it('does not follow to another origin', async () => {
    const other = await httpServer();
    const server = await redirecting(307, `${other.url}?key=MARKER`);
    const error = await failure(client(server.url).call('x', { identity }));
    expect(error).toMatchObject({ code: 'HTTP_STATUS', status: 307, message: expect.stringContaining(other.url) });
    expect(error.message).not.toContain('MARKER');
    expect(other.counts.opened).toBe(0);
  });

  it.each([
    [303, '/result', 'never turns into', 1],
    [302, '/rpc', 'after 10 redirects', 11],
    [302, 'file:///x', 'without naming an HTTP address', 1],
  ])('is refused for %i to %s', async (status, location, words, requests) => {
    const server = await redirecting(status, location);
    const error = await failure(client(server.url).call());
    expect(error).toMatchObject({ code: 'HTTP_STATUS', status, message: expect.stringContaining(words) });
    expect(server.requests).toHaveLength(requests);
  });

  it('is refused where its stream is spent', async () => {
    const { call } = client((await redirecting(307, '/new')).url);
    expect((await call(streamed(() => [Buffer.from('a')], 1, true))).text).toBe('/new');
    expect((await failure(call(streamed(() => [Buffer.from('a')], 1)))).message).toContain('cannot be sent twice');
  });

  it.each(['/Windchill/login/login.jsp', '/app/LoginForm', '/idp/SSO.saml2', '/x?SAMLRequest=1', '/oauth2/authorize'])(
    'to %s is a login page',
    async (location) => {
      const server = await redirecting(302, location);
      const error = await failure(client(server.url).call());
      expect(error).toMatchObject({
        code: 'LOGIN_PAGE',
        status: 302,
        message: expect.stringContaining('protocolAuth'),
      });
      expect(server.requests).toHaveLength(1);
    },
  );
});

describe('httpRequest', () => {
  const keys = { 'http.headers': { 'X-Key': 'secret' } };

  it('follows to another origin, where no credential goes', async () => {
    const other = await httpServer((_, response) => response.end('wsdl'));
    const server = await redirecting(302, other.url);
    const reply = await httpRequest(server.url.replace('//', '//ann:pw@'), settingsOf(keys));
    expect(reply).toMatchObject({ status: 200, url: other.url, body: Buffer.from('wsdl') });
    expect(server.requests[0]).toMatchObject({ method: 'GET', headers: { authorization, 'x-key': 'secret' } });
    expect(Object.keys(other.requests[0].headers).filter((name) => /authorization|x-key/.test(name))).toEqual([]);
  });

  it('gives credentials to credentialOrigin alone, and uses the login of a ConnectionURL there', async () => {
    const [home, other] = [await httpServer(), await httpServer()];
    const settings = settingsOf({ ...keys, ConnectionURL: home.url.replace('//', '//ann:pw@') });
    await httpRequest(`${home.origin}/a.xsd`, settings, { credentialOrigin: home.origin });
    await httpRequest(other.url, settings, { credentialOrigin: home.origin, identity });
    expect(home.requests[0].headers).toMatchObject({ authorization, 'x-key': 'secret' });
    expect([other.requests[0].headers.authorization, other.requests[0].headers['x-key']]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('posts a message, and stops at limits.messageBytes', async () => {
    const { url } = await httpServer();
    const post = (body) =>
      httpRequest(url, settingsOf({ 'limits.messageBytes': 5 }), { message: { contentType: 'text/plain', body } });
    expect(String((await post('12345')).body)).toBe('12345');
    expect((await failure(post('123456'))).message).toContain('limits.messageBytes');
  });

  it('can be aborted', async () => {
    const controller = new AbortController();
    const { url } = await httpServer(() => controller.abort());
    const request = () => failure(httpRequest(url, settingsOf(), { signal: controller.signal }));
    expect(await request()).toMatchObject({ code: 'ABORTED', outcome: 'unknown' });
    expect(await request()).toMatchObject({ code: 'ABORTED', outcome: 'not-sent' });
  });
});
