import { deepStrictEqual } from 'node:assert';
import { Agent } from 'node:http';
import { fileURLToPath } from 'node:url';
import type { Connection, Group } from 'ie-connector';
import { checkItems, itemAt, itemsXml, message, type Item, type Style } from './messages.js';

export interface Work {
  readonly style: Style;
  readonly operation: 'sum' | 'list' | 'store' | 'group';
  /** The sum, or the number of items. */
  readonly count: number;
  readonly concurrency: number;
}

/** Makes one call. Its `check` throws where the decoded result is wrong. */
export interface Client {
  call(): Promise<unknown>;
  check(result: unknown): void;
}

export interface BenchDao {
  sum(...args: unknown[]): Promise<number>;
  list(count: unknown): Promise<Item[]>;
  store(items: unknown): Promise<number>;
  group(count: number): Promise<Group>;
  $stream(method: 'list', path: '', request: { count: number }): AsyncIterable<Item>;
}

export async function loadDao(style: Style, connection: Connection): Promise<BenchDao> {
  const module = (await import(new URL(`${style}/BenchDAO.js`, import.meta.url).href)) as {
    BenchDAO: new (connection: Connection) => BenchDao;
  };
  return new module.BenchDAO(connection);
}

function itemsFor({ operation, count }: Work): Item[] {
  return Array.from({ length: operation === 'store' ? count : 0 }, (_, index) => itemAt(index));
}

async function ours(work: Work, url: string): Promise<Client> {
  const { style, operation, count } = work;
  const { createConnectionFactory } = await import('ie-connector');
  const dao = await loadDao(style, await createConnectionFactory({ ConnectionURL: url }).getConnection());
  const item = itemsFor(work);
  const isRpc = style === 'encoded';
  const calls = {
    sum: () => (isRpc ? dao.sum(4, 5) : dao.sum({ x: 4, y: 5 })),
    list: () => dao.list(isRpc ? count : { count }),
    store: () => dao.store(isRpc ? item : { item }),
    group: () => dao.group(count),
  };
  const rowsOf = (group: Group): object[] =>
    group.elements.map((element) => Object.fromEntries(element.attributes.map(({ name, value }) => [name, value])));
  return {
    call: calls[operation],
    check(result) {
      if (operation === 'sum' || operation === 'store') deepStrictEqual(result, count);
      else checkItems(operation === 'list' ? (result as Item[]) : rowsOf(result as Group), count);
    },
  };
}

type Callback<Value> = (error: Error | null, value: Value) => void;
type PeerClient = Record<string, (args: object, callback: Callback<unknown>, options: object) => void>;
type CreateClient = (wsdl: string, options: object, callback: Callback<PeerClient>) => void;

function promised<Value>(start: (callback: Callback<Value>) => void): Promise<Value> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value))));
}

/** The longest array in a peer's result. Each peer wraps and types an encoded array in its own way. */
function longestArray(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  const inner = typeof value === 'object' && value !== null ? Object.values(value).map(longestArray) : [];
  return inner.sort((one, other) => other.length - one.length)[0] ?? [];
}

async function peer(createClient: CreateClient, work: Work, url: string): Promise<Client> {
  const { style, operation, count } = work;
  const wsdl = fileURLToPath(new URL(`${style}.wsdl`, import.meta.url));
  const client = await promised<PeerClient>((done) => createClient(wsdl, { endpoint: url }, done));
  // Both peers close the connection after each call unless they are told otherwise.
  const agent = new Agent({ keepAlive: true });
  const options = { httpAgent: agent, agent, forever: true, maxBodyLength: Infinity };
  const args = operation === 'sum' ? { x: 4, y: 5 } : operation === 'store' ? { item: itemsFor(work) } : { count };
  return {
    call: () => promised((done) => client[operation]?.(args, done, { ...options })),
    check(result) {
      const value = (result as { result?: { $value?: unknown } }).result;
      if (operation === 'sum' || operation === 'store') deepStrictEqual(Number(value?.$value ?? value), count);
      else if (style === 'literal') checkItems(longestArray(result), count);
      else {
        deepStrictEqual(longestArray(result).length, count);
        deepStrictEqual(JSON.stringify(longestArray(result).at(-1)).includes(itemAt(count - 1).name), true);
      }
    },
  };
}

/** undici's dispatch, sending bytes like ours and draining the reply. With `parse`, saxes reads it and builds nothing. */
async function floor({ style, operation, count }: Work, url: string, parse: boolean): Promise<Client> {
  const [{ Pool }, { SaxesParser }] = await Promise.all([import('undici'), import('saxes')]);
  const { origin, pathname: path } = new URL(url);
  const pool = new Pool(origin, { connections: 16 });
  const body = message(operation, operation === 'store' ? itemsXml(count, style) : '<x>4</x><y>5</y>');
  const headers = ['content-type', 'text/xml; charset=utf-8', 'soapaction', `"${operation}"`];
  const call = (): Promise<number> =>
    new Promise((resolve, reject) => {
      const parser = parse ? new SaxesParser() : undefined;
      let bytes = 0;
      pool.dispatch(
        { path, method: 'POST', headers, body },
        {
          onConnect() {},
          onHeaders: () => true,
          onData: (chunk) => (parser?.write(chunk.toString()), (bytes += chunk.length) > 0),
          onComplete: () => resolve(bytes),
          onError: reject,
        },
      );
    });
  return { call, check: (bytes) => deepStrictEqual((bytes as number) > 300, true) };
}

export const CLIENTS = {
  'ie-connector': ours,
  soap: async (work: Work, url: string) =>
    peer((await import('soap')).default.createClient as unknown as CreateClient, work, url),
  'strong-soap': async (work: Work, url: string) => {
    const { soap } = ((await import('strong-soap' as string)) as { default: { soap: { createClient: CreateClient } } })
      .default;
    return peer(soap.createClient, work, url);
  },
  floor: (work: Work, url: string) => floor(work, url, false),
  'floor with saxes': (work: Work, url: string) => floor(work, url, true),
};

export type ClientName = keyof typeof CLIENTS;
