import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { writeWsdl } from '../../generator/publish/write-wsdl.js';
import type { HttpExchange } from '../http/http-exchange.js';

/** A service's WSDL for the client that asks. zeep would download the SOAP encoding's schema, so it gets a copy. */
export function wsdlFor({ request }: HttpExchange, service: ServiceDescriptor, address: string): string {
  const isZeep = /^zeep\//i.test(request.headers['user-agent'] ?? '');
  return writeWsdl(service, address, { ownLocation: isZeep ? request.url?.replace(/^[^?]*/, '') : undefined });
}
