import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls, type SecureContextOptions } from 'node:tls';
import { MASK } from '../../configuration/masking.js';
import { printable } from '../../text/printable.js';
import { ConnectorError } from '../../errors/connector-error.js';
import { connectError, tlsError } from '../http/network-errors.js';
import { OPEN_WIRE_ADVICE, type BrokerAddress } from './broker-url.js';

const DENIED = /access.refused|(not |un)authori[sz]ed|password|SecurityException|Bad CONNECT/i;
const TOO_LARGE = /larger than|too large|size.exceeded|maximum (data|frame) (length|size)/i;

/** A broker that hangs up on this much may have refused its size, and the reset then loses its words. */
const LARGE_WRITE_BYTES = 1024 * 1024;

/** The socket under either protocol. It ends once, with one error that says why. */
export class BrokerSocket {
  readonly address: BrokerAddress;
  readonly socket: Socket;
  /** "the broker stomp://host:61613" */
  readonly peer: string;
  /** Resolves once the socket is closed. */
  readonly closed: Promise<void>;
  readonly #endListeners = new Set<(error: ConnectorError) => void>();
  #error: ConnectorError | undefined;
  #isEstablished = false;
  #lastWriteBytes = 0;

  constructor(address: BrokerAddress, tls: SecureContextOptions) {
    const { host, port, secure } = address;
    this.address = address;
    this.peer = `the broker ${address.origin}`;
    // RFC 6066, 3: an address is no server name.
    const name = isIP(host) === 0 && { servername: host };
    this.socket = (secure ? connectTls({ host, port, ...name, ...tls }) : connectTcp({ host, port })).setNoDelay();
    this.socket.on('error', (cause) => this.end(this.#lostError(cause)));
    this.closed = new Promise((resolve) => {
      this.socket.on('close', () => resolve(this.end(this.#lostError(undefined))));
    });
  }

  /** Why it ended, once it has. */
  get error(): ConnectorError | undefined {
    return this.#error;
  }

  onEnd(listener: (error: ConnectorError) => void): void {
    if (this.#error) listener(this.#error);
    else this.#endListeners.add(listener);
  }

  /** One exchange with the broker, as a promise that the socket's end rejects. */
  step<T = void>(begin: (resolve: (value: T) => void, reject: (error: ConnectorError) => void) => void): Promise<T> {
    let onEnd: (error: ConnectorError) => void;
    return new Promise<T>((resolve, reject) => {
      this.onEnd((onEnd = reject));
      if (!this.#error) begin(resolve, reject);
    }).finally(() => this.#endListeners.delete(onEnd));
  }

  /** Waits for the socket, TLS included. What arrives is held back until the protocol resumes the socket. */
  async connected(): Promise<void> {
    await this.step((resolve) => this.socket.once(this.address.secure ? 'secureConnect' : 'connect', resolve));
    this.socket.pause().once('data', (chunk: Buffer) => this.#checkGreeting(chunk));
  }

  /** From here on, a failure is a lost connection and not one that could not be made. */
  established(): void {
    this.#isEstablished = true;
  }

  /** Gathers what is written in this turn of the event loop into one packet. */
  gatherWrites(): void {
    if (this.socket.writableCorked > 0) return;
    this.socket.cork();
    setImmediate(() => {
      this.#lastWriteBytes = this.socket.writableLength;
      this.socket.uncork();
    });
  }

  end(error: ConnectorError): void {
    if (this.#error) return;
    this.#error = error;
    this.socket.destroy();
    for (const listener of this.#endListeners) listener(error);
    this.#endListeners.clear();
  }

  /** Ends with a sentence such as "it does not answer". */
  fail(reason: string, cause?: unknown): void {
    this.end(this.#failure(reason, cause));
  }

  /** The error for something that the broker refused in its own words. `subject` is what it refused, if that is known. */
  refusal(words: string, subject?: string): ConnectorError {
    const { user = '', password = '' } = this.address.login ?? {};
    // A password that is short or in the user's name would match by chance, and the mask would then give it away.
    const masked = password.length < 4 || user.includes(password) ? words : words.replaceAll(password, MASK);
    const said = `"${printable(masked.replace(/\s+/g, ' ').trim().slice(0, 300))}"`;
    const lead = `The broker ${this.address.origin} refused ${subject ?? 'access'}: ${said}.`;
    if (DENIED.test(words) || subject === 'the login') {
      const advice = "Check queueConnectionFactory.user, queueConnectionFactory.password and that user's rights.";
      return new ConnectorError('AUTHENTICATION_FAILED', `${lead} ${advice}`);
    }
    const advice = TOO_LARGE.test(words)
      ? ". Set limits.queueMessageBytes to the broker's own limit, or raise that"
      : '';
    if (subject === undefined) return this.#failure(`it said ${said}${advice}`);
    return new ConnectorError(advice ? 'LIMIT_EXCEEDED' : 'CONNECTION_FAILED', lead.slice(0, -1) + `${advice}.`);
  }

  #failure(reason: string, cause?: unknown): ConnectorError {
    return this.#isEstablished
      ? new ConnectorError('CONNECTION_LOST', `The connection to ${this.peer} was lost: ${reason}.`, { cause })
      : new ConnectorError('CONNECTION_FAILED', `Cannot reach ${this.peer}: ${reason}.`, { cause });
  }

  #lostError(cause: Error | undefined): ConnectorError {
    if (this.#isEstablished) {
      const advice =
        this.#lastWriteBytes < LARGE_WRITE_BYTES ? '' : ". The last message may be past the broker's own limit";
      return this.#failure((cause?.message ?? 'the broker closed it') + advice, cause);
    }
    if (/WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/.test(String((cause as NodeJS.ErrnoException)?.code))) {
      const message = `No secure connection to ${this.peer}: it does not speak TLS on that port. Check scheme and port.`;
      return new ConnectorError('TLS_FAILED', message, { cause });
    }
    if (cause) return tlsError(cause, this.peer) ?? connectError(cause, this.peer, 'CONNECTION_FAILED');
    return this.#failure('it closed the connection. Check scheme, port and login');
  }

  /** The usual slip is the port of another protocol, which the first bytes give away. */
  #checkGreeting(chunk: Buffer): void {
    const { protocol, origin } = this.address;
    const start = chunk.toString('latin1', 0, 16);
    const isOwn = protocol === 'amqp' ? /^A(MQP|MQ?$|$)/.test(start) : /^[\r\n]*(C|E|$)/.test(start);
    if (isOwn) return;
    const problem = start.includes('ActiveMQ')
      ? `speaks OpenWire, which only ActiveMQ's own clients do. ${OPEN_WIRE_ADVICE}`
      : `does not speak ${protocol === 'amqp' ? 'AMQP 1.0' : 'STOMP'}. Check scheme and port.`;
    this.end(new ConnectorError('INVALID_CONFIGURATION', `The port of ${origin} ${problem}`));
  }
}
