import { isRecord } from '../connector/codec/problems.js';
import { file, flag, secret, type InputsOf, type Key, type ValuesOf } from '../connector/configuration/key.js';
import type { ConnectionConfiguration } from '../connector/configuration/settings.js';
import type { Provider } from '../connector/directory/provider.js';
import { httpServerKeys } from './http/http-server-keys.js';
import { taskLimitKeys } from './language/task-limits.js';
import { endpointSecurityKeys } from './security/endpoint-security-keys.js';
import { endpointKeys } from './soap/endpoint.js';
import type { Webject } from './webjects/index.js';

type Webjects = Readonly<Record<string, Webject>>;

/** Takes one line of the log, without its line end. */
export type LogWriter = (line: string) => void;

const log: Key<boolean | LogWriter, boolean | LogWriter> = {
  parse: (input) => (typeof input === 'function' ? input : flag(true).parse(input)),
  default: true,
};

const webjects: Key<Webjects, Webjects | string | undefined> = {
  parse(input) {
    if (typeof input === 'string') return input.trim();
    if (!isRecord(input) || !Object.values(input).every((each) => typeof each === 'function')) {
      throw new Error('an object of what defineWebject makes, or the path of a module whose default export is one');
    }
    return input;
  },
  default: undefined,
};

// Both may hold a password, and are checked where they are used.
const directory: Key<Provider, Provider | undefined> = { ...secret(), parse: (input) => input };

const queue: Key<ConnectionConfiguration, ConnectionConfiguration | string | undefined> = {
  ...secret(),
  parse: (input) => input,
};

const basePath: Key<string, string> = {
  parse(input) {
    const path = String(input).trim().replace(/^\/?/, '/').replace(/\/+$/, '');
    if (!/^(\/(?!\.\.?(\/|$))[\w.~%-]+)*$/.test(path)) throw new Error('a path such as /Windchill');
    return path;
  },
  default: '/Windchill',
};

const publicUrl: Key<string | URL, URL | undefined> = {
  parse(input) {
    const url = URL.canParse(String(input)) ? new URL(input) : undefined;
    if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash)) return url;
    throw new Error('an http or https URL with no login or query, such as https://plm.example.com/Windchill');
  },
  default: undefined,
};

/** What answers calls, whichever transport brings them. */
export const taskServiceKeys = {
  /** The folder of tasks. */
  taskRoot: file(),
  /** An LDAP URL or `file:DIR`. Only the delegates that are registered there are served. */
  directory,
  /** A changed task or module takes effect on the next call. Default: false. */
  watch: flag(false),
  /** A line for each call: to standard output, to a function, or with `false` nowhere, while problems go to standard error. Default: true. */
  log,
  /** Your own webjects by name, or the path of a module whose default export they are. */
  webjects,
  ...taskLimitKeys,
  ...endpointKeys,
  ...endpointSecurityKeys,
};

export const taskServerKeys = {
  ...taskServiceKeys,
  /** The path before `/servlet/`. Default: `/Windchill`. */
  basePath,
  /** Where callers reach `basePath`, behind a reverse proxy. A URL with no path gets `basePath`. */
  publicUrl,
  /** A client's properties file, or its keys, whose `in.queue` is served. HTTP then needs `port` or `host` too. */
  queue,
  ...httpServerKeys,
};

export type TaskServiceSettings = ValuesOf<typeof taskServiceKeys>;
export type TaskServerSettings = ValuesOf<typeof taskServerKeys>;

/** The settings of a task server. Each may also be given as text, as on the command line. */
export type TaskServerOptions = InputsOf<typeof taskServerKeys> & { readonly taskRoot: string };
