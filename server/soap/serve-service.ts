import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import type { HttpServerOptions } from '../http/http-server-keys.js';
import { startHttpServer, type HttpServer } from '../http/http-server.js';
import { serveSoap } from '../http/serve-soap.js';
import { wsdlFor } from './wsdl-for.js';
import type { SoapEndpoint } from './contract.js';

/** Serves one service at every path: a POST is a call, and a GET with `?wsdl` gives its description. */
export function serveService(
  service: ServiceDescriptor,
  endpoint: SoapEndpoint,
  options: HttpServerOptions,
): Promise<HttpServer> {
  return startHttpServer(options, (exchange, fail) => {
    if (exchange.method === 'POST') return serveSoap(endpoint, exchange, fail);
    const asksForWsdl = [...(exchange.query?.keys() ?? [])].some((key) => /^(wsdl|class)$/i.test(key));
    if (!asksForWsdl || !['GET', 'HEAD'].includes(exchange.method)) {
      return exchange.sendText(405, `This is the SOAP service ${service.name}. POST a request, or GET ?wsdl.`, {
        allow: 'POST',
      });
    }
    const body = wsdlFor(exchange, service, exchange.origin + exchange.path);
    return exchange.send(200, { contentType: 'text/xml; charset=utf-8', body });
  });
}
