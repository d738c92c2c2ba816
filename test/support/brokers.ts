import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ACTIVEMQ_HOME, activeMqCommand, RABBITMQ_BIN, rabbitMqCommands } from './broker-commands.js';
import { createAuthority } from './certificates.js';
import { javaLibrary } from './java.js';
import { freePort, runProcess, startProcess, temporaryFolder } from './processes.js';
import { installedFile, program } from './requirements.js';

export { brokerLogin } from './broker-commands.js';

export const activeMq = [
  installedFile(join(ACTIVEMQ_HOME, 'bin', 'activemq.jar'), 'activemq'),
  program('java', 'default-jdk-headless'),
];

export const rabbitMq = [installedFile(join(RABBITMQ_BIN, 'rabbitmq-server'), 'rabbitmq-server')];

/** ActiveMQ's own JMS client. */
export const jms = javaLibrary({
  activemq: [
    'activemq-client',
    'geronimo-jms_1.1_spec',
    'geronimo-j2ee-management-1.1-spec',
    'hawtbuf',
    'slf4j-api',
    'slf4j-nop',
  ],
});

async function freePorts(names: string[]) {
  const ports = new Set<number>();
  while (ports.size < names.length) ports.add(await freePort());
  return Object.fromEntries([...ports].map((port, index) => [names[index], port]));
}

const launch = ({ command, args, options }) => startProcess(command, args, options);

/** Starts ActiveMQ, which keeps messages in memory only. It is stopped after the test file. */
export async function startActiveMq() {
  const ports = await freePorts(['openWire', 'stomp', 'stompSsl']);
  const authority = createAuthority();
  const command = activeMqCommand(temporaryFolder(), ports, authority.issue('broker', { passphrase: 'changeit' }));
  let server;
  const start = async () => {
    server = launch(command);
    await server.waitForPort(ports.stomp);
  };
  await start();
  return {
    urls: {
      openWire: `tcp://127.0.0.1:${ports.openWire}`,
      stomp: `stomp://127.0.0.1:${ports.stomp}`,
      stompSsl: `stomp+ssl://127.0.0.1:${ports.stompSsl}`,
    },
    caFile: authority.certFile,
    kill: () => server.stop('SIGKILL'),
    /** Starts it again on the same ports. */
    start,
  };
}

/** Starts RabbitMQ with its AMQP 1.0 and STOMP plug-ins. It is stopped after the test file. */
export async function startRabbitMq() {
  const ports = await freePorts(['epmd', 'distribution', 'amqp', 'amqps', 'stomp', 'stompSsl']);
  const authority = createAuthority();
  const commands = rabbitMqCommands(temporaryFolder(), ports, authority.issue('broker'));
  await launch(commands.epmd).waitForPort(ports.epmd);
  let server;
  const start = async () => {
    server = launch(commands.server);
    await server.waitForOutput(/Server startup complete/);
    await server.waitForPort(ports.amqp);
    await server.waitForPort(ports.amqps);
  };
  await start();
  return {
    urls: {
      amqp: `amqp://127.0.0.1:${ports.amqp}`,
      amqps: `amqps://127.0.0.1:${ports.amqps}`,
      stomp: `stomp://127.0.0.1:${ports.stomp}`,
      stompSsl: `stomp+ssl://127.0.0.1:${ports.stompSsl}`,
    },
    caFile: authority.certFile,
    /** The process that was started is a script, so the broker is found by the id that it wrote down. */
    kill() {
      process.kill(Number(readFileSync(commands.pidFile, 'utf8')), 'SIGKILL');
      return server.exited;
    },
    /** Starts it again on the same ports, with the same data. */
    start,
    /** What `rabbitmqctl` prints. */
    async control(...args: string[]) {
      const { code, stdout, stderr } = await runProcess(commands.control.command, args, commands.control.options);
      if (code !== 0) throw new Error(`rabbitmqctl ended with ${code}:\n${stdout}${stderr}`);
      return stdout;
    },
  };
}
