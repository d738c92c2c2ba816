import { SoapFault } from '../../connector/errors/soap-fault.js';

/** A fault in what the caller asked for. */
export function clientFault(message: string): SoapFault {
  return new SoapFault(message, { faultCode: 'Client' });
}
