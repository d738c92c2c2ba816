import type { Connection } from '../../connector/connection/connection.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { endpointKeys, type EndpointSettings } from '../soap/endpoint.js';
import type { TaskServiceSettings } from '../task-server-keys.js';

/** A service, and where `dao-gen` puts its DAO. */
export interface ConsoleService {
  readonly descriptor: ServiceDescriptor;
  readonly className: string;
  /** The generated file's folders and name, with no extension. */
  readonly module: readonly string[];
}

/** How a program reaches the endpoint. All of it goes to the page, so it holds no secret. */
export interface Access {
  /** For display. Absent where there is no endpoint. */
  readonly endpoint: string | undefined;
  /** Why calls cannot be made. */
  readonly notice?: string | undefined;
  /** `withheld` stands for a URL that may hold a secret. Absent where the properties file has the URL. */
  readonly url?: URL | 'withheld' | undefined;
  readonly propertiesFile?: string | undefined;
  readonly userName?: string | undefined;
}

/** What a console is started for. The page can name a service and a method in it, and never an address. */
export interface ConsoleBackend {
  /** The limits on uploads. */
  readonly settings: TaskServiceSettings;
  /** By name. An error says why a service cannot be described. */
  services(): ReadonlyMap<string, ConsoleService | Error>;
  access(exchange: HttpExchange): Access;
  /** A handle whose factory has `captureWire` as its `logWire`. Absent where there is no endpoint. */
  connect(exchange: HttpExchange): Promise<Connection | undefined>;
  /** Hides the stored credentials, should a reply echo one. */
  readonly mask: (text: string) => string;
}

/** The limits and attachment keys, which a client and a server share. */
export function limitsOf(settings: EndpointSettings): EndpointSettings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => Object.hasOwn(endpointKeys, name)));
}
