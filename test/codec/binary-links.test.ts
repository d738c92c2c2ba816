import { expect, it } from 'vitest';
import { echoOf, envelope } from '../support/wire.js';

const BYTES = '\r\n--b-not\r\n';
const contentType = 'multipart/related; boundary=bound; type="application/xop+xml"; start="<root>"';

/** An MTOM reply whose root comes after the part that it links to. */
function reply(link: string, contentId: string) {
  const include = `<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="${link}"/>`;
  const body = [
    `--bound\r\nContent-ID: <${contentId}>\r\n\r\n${BYTES}`,
    '--bound\r\nContent-ID: <root>\r\nContent-Type: application/xop+xml; type="text/xml"\r\n',
    envelope(`<t:echoResponse><v>${include}</v></t:echoResponse>`),
    '--bound--',
  ].join('\r\n');
  return { body, contentType };
}

it.each([
  ['cid:http%3A%2F%2Ftempuri.org%2F1%2F6380', 'http://tempuri.org/1/6380'],
  ['cid:a%40b', 'a@b'],
  ['cid:a%40b', 'a%40b'],
  ['cid:100%', '100%'],
])('follows the link %s to the part %s, at any chunk size', async (link, contentId) => {
  const { readReply } = await echoOf('xsd:base64Binary');
  for (const chunk of [1, 7, Infinity]) {
    expect(Buffer.from(await readReply(reply(link, contentId), {}, chunk)).toString()).toBe(BYTES);
  }
});

it('refuses a link to no part', async () => {
  const { readReply } = await echoOf('xsd:base64Binary');
  await expect(readReply(reply('cid:gone', 'a'))).rejects.toThrow('gone');
});
