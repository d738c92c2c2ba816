import { beforeAll, describe, expect, it } from 'vitest';
import { ConnectorError, SoapFault, XmlElement } from '../../connector/index.js';
import { anOrder, orderReply, shop } from '../support/shop.js';
import { cannedFactory, envelope } from '../support/wire.js';

let TestDAO, NoStock;
beforeAll(async () => ({ TestDAO, NoStock } = await shop()));

async function answered(reply, chunkBytes?) {
  const { factory, requests } = cannedFactory(() => reply, {}, chunkBytes);
  const connection = await factory.getConnection({ userName: 'ann', password: 's3cret-word' });
  return { dao: new TestDAO(connection), connection, requests };
}

const failure = async (reply, chunkBytes?) =>
  (await answered(reply, chunkBytes)).dao.order(anOrder).catch((error) => error);
const fault = (detail = '') =>
  envelope(`<e:Fault><faultcode>e:Client</faultcode><faultstring>No.</faultstring>${detail}</e:Fault>`);

describe('every status with every body', () => {
  const bodies = {
    fault: fault(),
    html: '<!DOCTYPE html><html><head><title>Sign in</title></head><body><form><input name=p></form></body></html>',
    empty: '',
    text: 'Try later',
    cut: envelope(orderReply).slice(0, -40),
    'other XML': '<status>fine</status>',
  };
  const whenSuccess = { fault: 'SOAP_FAULT', html: 'LOGIN_PAGE' };
  for (const status of [200, 202, 400, 403, 404, 500, 503]) {
    it.each(Object.keys(bodies))(`${status} with %s`, async (kind) => {
      const code =
        status < 300 ? (whenSuccess[kind] ?? 'INVALID_MESSAGE') : kind === 'fault' ? 'SOAP_FAULT' : 'HTTP_STATUS';
      for (const chunkBytes of [5, Infinity]) {
        const error = await failure({ status, body: bodies[kind] }, chunkBytes);
        expect(error).toBeInstanceOf(ConnectorError);
        expect(error).toMatchObject(status < 300 ? { code } : { code, status });
      }
    });
  }

  it('says what came', async () => {
    expect((await failure(bodies.html)).message).toContain('titled "Sign in"');
    expect((await failure(bodies.cut)).message).toContain('cut short');
    expect((await failure({ status: 503, body: 'Bad s3cret-word' })).message).toBe(
      'The server answered HTTP 503 Service Unavailable, with the text "Bad ****".',
    );
    expect((await failure({ status: 500, body: envelope(orderReply) })).code).toBe('HTTP_STATUS');
    expect((await failure(envelope('<t:other/>'))).message).toContain(
      'must be the element orderResponse; the message has "other"',
    );
    expect((await failure(`<!DOCTYPE e [<!ENTITY a "b">]>${envelope(orderReply)}`)).message).toContain('has a DTD');
    expect((await failure(envelope(`${orderReply}</e:Body><e:Body>`))).message).toContain('a Body after its Body');
  });

  it('ends a one-way call on an empty reply, and not on a fault', async () => {
    expect(await (await answered({ status: 202, body: '' })).dao.notify({ text: 'x' })).toBeUndefined();
    await expect((await answered({ status: 500, body: fault() })).dao.notify({ text: 'x' })).rejects.toThrow(SoapFault);
  });
});

describe('faults', () => {
  it('keep undeclared detail as XML', async () => {
    const error = await failure(fault('<faultactor>urn:a</faultactor><detail><o:why code="7">x</o:why></detail>'));
    expect(error).toMatchObject({ name: 'SoapFault', message: 'No.', faultCode: 'Client', actor: 'urn:a' });
    expect(error.detail.selectText('o:why/@code')).toBe('7');
  });

  it('are of their generated class where declared', async () => {
    const detail = '<detail><o:trace/><t:NoStock><t:sku>A</t:sku><t:available>0</t:available></t:NoStock></detail>';
    const error = await failure(fault(detail));
    expect(error).toBeInstanceOf(NoStock);
    expect(error.detail).toEqual({ sku: 'A', available: 0 });
    const misfit = await failure(fault(detail.replace('>0<', '>none<')));
    expect([misfit.message, misfit.detail instanceof XmlElement]).toEqual(['No.', true]);
  });

  it('of SOAP 1.2 give subcodes and every reason', async () => {
    const code =
      '<e:Code><e:Value>e:Sender</e:Value><e:Subcode><e:Value>o:A</e:Value><e:Subcode><e:Value>o:B</e:Value></e:Subcode></e:Subcode></e:Code>';
    const reason = '<e:Reason><e:Text xml:lang="en">No</e:Text><e:Text xml:lang="de">Nein</e:Text></e:Reason>';
    expect(await failure(envelope(`<e:Fault>${code}${reason}</e:Fault>`, { soap12: true }))).toMatchObject({
      message: 'No',
      faultCode: 'Sender',
      subcodes: ['{urn:other}A', '{urn:other}B'],
      reasons: [
        { text: 'No', language: 'en' },
        { text: 'Nein', language: 'de' },
      ],
    });
  });
});

describe('headers', () => {
  it('come from the handle, unless the call gives its own', async () => {
    const { dao, connection, requests } = await answered(envelope(orderReply));
    connection.setHeaders({ Session: { sessionId: 'standing' } });
    connection.setXmlHeaders(['<always xmlns="urn:x"/>']);
    await dao.order(anOrder, { headers: { Session: { sessionId: 'own' } }, xmlHeaders: [XmlElement.parse('<once/>')] });
    await dao.order(anOrder);
    await dao.notify({ text: '' });
    const headers = requests.map(({ text }) =>
      XmlElement.parse(text)
        .child('Header')
        .elements.map((each) => each.text || each.name),
    );
    expect(headers).toEqual([['own', 'always', 'once'], ['standing', 'always'], ['always']]);
  });

  it('are checked before sending', async () => {
    const { dao, requests } = await answered(envelope(orderReply));
    await expect(dao.order(anOrder, { headers: { Sesion: {} } })).rejects.toThrow('nearest known one is "Session"');
    await expect(dao.order(anOrder, { headers: { Session: {} } })).rejects.toMatchObject({
      path: 'headers.Session.sessionId',
    });
    await expect(dao.order(anOrder, { xmlHeaders: ['</soap:Header>'] })).rejects.toMatchObject({
      path: 'xmlHeaders[0]',
    });
    expect(requests).toEqual([]);
  });

  it('of a reply reach their own call', async () => {
    const { dao } = await answered(
      envelope(orderReply, { header: '<t:Quota e:mustUnderstand="1"><t:left>3</t:left></t:Quota><o:x>y</o:x>' }),
    );
    const seen = [];
    await dao.order(anOrder, { onReply: (reply) => seen.push(reply.status, reply.headers, reply.xmlHeaders[1].text) });
    expect(seen).toEqual([200, { Quota: { left: 3 } }, 'y']);
  });

  it('that must be understood fail the call, unless they are for another actor or named', async () => {
    const reply = (more) => envelope(orderReply, { header: `<o:x e:mustUnderstand="1" ${more}/>` });
    expect((await failure(reply(''))).code).toBe('MUST_UNDERSTAND');
    expect(await failure(reply('e:actor="urn:else"'))).toEqual({ id: 1n, total: '2.50' });
    const { dao } = await answered(reply(''));
    expect((await dao.order(anOrder, { understoodHeaders: ['{urn:other}x'] })).id).toBe(1n);
  });
});
