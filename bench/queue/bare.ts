// Request and reply with rhea or stompjs alone: fixed bytes, and no SOAP. Run as a program, it is the responder.
import { once } from 'node:events';
import { connect } from 'node:net';
import { Client, type IStompSocket } from '@stomp/stompjs';
import rhea, { type EventContext, type Message, type Sender } from 'rhea';

export interface BareMessage {
  readonly body: string;
  readonly properties: Record<string, string>;
  /** How long it lives. A request that is awaited for ever has no expiry, and a reply always has one. */
  readonly ttlMs?: number;
}

export interface BareJob {
  readonly url: string;
  readonly user: string;
  readonly password: string;
  readonly isRabbitMq: boolean;
  readonly queue: string;
  readonly prefetch: number;
  readonly request: BareMessage;
  readonly reply: BareMessage;
}

interface BareConnection {
  send(queue: string, message: BareMessage, correlationId: string, replyTo?: string): void;
  /** With `prefetch`, each message is acknowledged once `onMessage` has returned. */
  subscribe(
    queue: string,
    prefetch: number | undefined,
    onMessage: (correlationId: string, body: string) => void,
  ): void;
  close(): void;
}

async function openAmqp({ url, user, password }: BareJob): Promise<BareConnection> {
  const { hostname: host, port } = new URL(url);
  const options = { host, port: Number(port), username: user, password, reconnect: false, tcp_no_delay: true };
  const connection = rhea.create_container().connect(options);
  await once(connection, 'connection_open');
  const senders = new Map<string, Sender>();
  return {
    send(queue, { body, properties, ttlMs }, correlation_id, replyTo) {
      const sender = senders.get(queue) ?? connection.open_sender(queue);
      senders.set(queue, sender);
      const message: Message = { body, application_properties: properties, correlation_id };
      if (replyTo) message.reply_to = replyTo;
      if (ttlMs) Object.assign(message, { ttl: ttlMs, absolute_expiry_time: new Date(Date.now() + ttlMs) });
      sender.send(message);
    },
    subscribe(queue, _prefetch, onMessage) {
      connection
        .open_receiver(queue)
        .on('message', ({ message }: EventContext) =>
          onMessage(String(message?.correlation_id), String(message?.body)),
        );
    },
    close: () => connection.close(),
  };
}

async function openStomp({ url, user, password, isRabbitMq }: BareJob): Promise<BareConnection> {
  const { hostname: host, port } = new URL(url);
  const socket = connect({ host, port: Number(port), noDelay: true });
  await once(socket, 'connect');
  const adapter = { url, readyState: 1, send: (text: string) => socket.write(text), close: () => socket.destroy() };
  socket.on('data', (data) => (adapter as unknown as IStompSocket).onmessage?.({ data }));
  const client = new Client({
    webSocketFactory: () => adapter as unknown as IStompSocket,
    connectHeaders: { login: user, passcode: password },
    heartbeatIncoming: 0,
    heartbeatOutgoing: 0,
  });
  await new Promise((resolve) => Object.assign(client, { onConnect: resolve }).activate());
  return {
    send(destination, { body, properties, ttlMs }, correlationId, replyTo) {
      const headers: Record<string, string> = { 'correlation-id': correlationId, ...properties };
      if (replyTo) headers['reply-to'] = replyTo;
      if (ttlMs) headers['expires'] = String(Date.now() + ttlMs);
      if (ttlMs && isRabbitMq) headers['expiration'] = String(ttlMs);
      if (isRabbitMq) headers['content-type'] = 'text/xml; charset=utf-8';
      client.publish({ destination, headers, body, skipContentLengthHeader: true });
    },
    subscribe(queue, prefetch, onMessage) {
      const limits = { 'activemq.prefetchSize': String(prefetch), 'prefetch-count': String(prefetch) };
      client.subscribe(
        queue,
        (message) => {
          onMessage(message.headers['correlation-id'] ?? '', message.body);
          if (prefetch) message.ack();
        },
        prefetch ? { ack: 'client-individual', ...limits } : {},
      );
    },
    close: () => socket.destroy(),
  };
}

const open = (job: BareJob): Promise<BareConnection> => (job.url.startsWith('amqp') ? openAmqp(job) : openStomp(job));

export async function bareClient(job: BareJob): Promise<{ call(): Promise<boolean>; close(): void }> {
  const connection = await open(job);
  const waiting = new Map<string, (isRight: boolean) => void>();
  let count = 0;
  connection.subscribe(`${job.queue}.out`, undefined, (id, body) => {
    waiting.get(id)?.(body === job.reply.body);
    waiting.delete(id);
  });
  const call = (): Promise<boolean> =>
    new Promise((resolve) => {
      const id = String(++count).padStart(30, '0');
      waiting.set(id, resolve);
      connection.send(job.queue, job.request, id, `${job.queue}.out`);
    });
  return { call, close: connection.close };
}

if (process.argv[2] === 'respond') {
  const job = JSON.parse(process.argv[3] ?? '') as BareJob;
  const connection = await open(job);
  connection.subscribe(job.queue, job.prefetch, (id) => connection.send(`${job.queue}.out`, job.reply, id));
  console.log('listening on', job.queue);
}
