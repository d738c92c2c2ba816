import { quote } from '../../connector/codec/problems.js';
import type { OperationDescriptor } from '../../connector/description/descriptor.js';
import { ownValue } from '../../connector/description/names.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import type { HttpExchange } from '../http/http-exchange.js';
import type { ConsoleBackend, ConsoleService } from './backend.js';
import { callCode } from './call-code.js';
import { checkCall } from './check-call.js';
import { Downloads } from './downloads.js';
import { prepareCall } from './entered-call.js';
import { operationForm } from './operation-form.js';
import type { Catalog, CodeReply, Form, OperationForm, Outcome, ServiceEntry } from './protocol.js';
import { withPostedCall } from './read-call.js';
import { failureOf, runCall } from './run-call.js';
import { linkedForm } from './type-form.js';

function notFound(what: string, name: string, known: Iterable<string>): ConnectorError {
  return new ConnectorError('NOT_FOUND', `There is no ${what} ${quote(name)}.${suggestName(name, known)}`);
}

function operationOf({ descriptor: { operations } }: ConsoleService, method: string): OperationDescriptor {
  const operation = ownValue(operations, method);
  if (!operation) throw notFound('operation', method, Object.keys(operations));
  return operation;
}

function entryOf([name, service]: [string, ConsoleService | Error]): ServiceEntry {
  if (service instanceof Error) return { name, problem: service.message, operations: [] };
  const { doc, operations } = service.descriptor;
  return { name, doc, operations: Object.entries(operations).map(([method, { doc }]) => ({ method, doc })) };
}

/** The answers to the page's requests. */
export class ConsoleApi {
  readonly downloads = new Downloads();
  readonly #backend: ConsoleBackend;

  constructor(backend: ConsoleBackend) {
    this.#backend = backend;
  }

  catalog(exchange: HttpExchange): Catalog {
    const { endpoint, notice } = this.#backend.access(exchange);
    return { endpoint, notice, services: [...this.#backend.services()].map(entryOf) };
  }

  operation({ query }: HttpExchange): OperationForm {
    const service = this.#service(query?.get('service') ?? '');
    return operationForm(service.descriptor, operationOf(service, query?.get('method') ?? ''));
  }

  type({ query }: HttpExchange): Form {
    const { schema } = this.#service(query?.get('service') ?? '').descriptor;
    return linkedForm(schema, { key: query?.get('key') ?? '', exact: query?.has('exact') });
  }

  code(exchange: HttpExchange): Promise<CodeReply> {
    return withPostedCall(exchange, this.#backend.settings, async (call) => {
      let code: string | undefined;
      try {
        const service = this.#service(call.service);
        operationOf(service, call.method);
        const prepared = await prepareCall(service.descriptor.schema, call);
        code = callCode(service, call.method, prepared, this.#backend.access(exchange));
        await checkCall(service.descriptor, call.method, prepared);
        return { code };
      } catch (error) {
        return { code, failure: failureOf(error, this.#backend.mask) };
      }
    });
  }

  call(exchange: HttpExchange): Promise<Outcome> {
    const { settings, mask } = this.#backend;
    return withPostedCall(exchange, settings, async (call, uploads) => {
      try {
        const service = this.#service(call.service).descriptor;
        const connection = await this.#backend.connect(exchange);
        if (!connection) throw new ConnectorError('INVALID_CONFIGURATION', this.#backend.access(exchange).notice ?? '');
        const prepared = await prepareCall(service.schema, call, uploads);
        const { signal } = exchange.caller;
        const { outcome, files } = await runCall({ connection, service, method: call.method, prepared, signal, mask });
        this.downloads.keep(files);
        return outcome;
      } catch (error) {
        return { failure: failureOf(error, mask), extras: [], milliseconds: 0 };
      }
    });
  }

  #service(name: string): ConsoleService {
    const services = this.#backend.services();
    const service = services.get(name) ?? notFound('service', name, services.keys());
    if (service instanceof Error) throw service;
    return service;
  }
}
