import { file, flag, secret, type InputsOf, type Key, type ValuesOf } from '../connector/configuration/key.js';
import type { Provider } from '../connector/directory/provider.js';
import { httpServerKeys } from './http/http-server-keys.js';
import { taskLimitKeys } from './language/task-limits.js';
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
    const isTable =
      typeof input === 'object' && input !== null && Object.values(input).every((each) => typeof each === 'function');
    if (!isTable) throw new Error('an object of functions by name, or the path of a module that exports one');
    return input;
  },
  default: undefined,
};

const directory: Key<Provider, Provider | undefined> = { ...secret(), parse: (input) => input, default: undefined };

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
  /** A line for each call: to standard output, to a function, or with `false` nowhere. Default: true. */
  log,
  /** Your own webjects by name, or the path of a module whose default export they are. */
  webjects,
  ...taskLimitKeys,
  ...endpointKeys,
};

export const taskServerKeys = {
  ...taskServiceKeys,
  /** The path before `/servlet/`. Default: `/Windchill`. */
  basePath,
  /** Where callers reach `basePath`, behind a reverse proxy. A URL with no path gets `basePath`. */
  publicUrl,
  ...httpServerKeys,
};

export type TaskServiceSettings = ValuesOf<typeof taskServiceKeys>;
export type TaskServerSettings = ValuesOf<typeof taskServerKeys>;

/** The settings of a task server. Each may also be given as text, as on the command line. */
export type TaskServerOptions = InputsOf<typeof taskServerKeys> & { readonly taskRoot: string };
