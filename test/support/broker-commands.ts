// How to run the real brokers from a folder, on loopback. Nothing here needs the test runner, so benchmarks use it too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export const ACTIVEMQ_HOME = '/usr/share/activemq';
export const RABBITMQ_BIN = '/usr/lib/rabbitmq/bin';

/** May use every queue. On ActiveMQ that is but for those named `secret.…`. */
export const brokerLogin = { user: 'app', password: 'open-sesame' };

/** `ports` has `openWire` and `stomp`, and `stompSsl` where a `certificate` with the passphrase `changeit` is given. */
export function activeMqCommand(folder: string, ports: Record<string, number>, certificate?: Record<string, string>) {
  const connector = (uri: string) => `<transportConnector uri="${uri}"/>`;
  const allow = (target: string, group: string) =>
    `<authorizationEntry ${target} read="${group}" write="${group}" admin="${group}"/>`;
  const file = join(folder, 'activemq.xml');
  writeFileSync(
    file,
    `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
    http://activemq.apache.org/schema/core http://activemq.apache.org/schema/core/activemq-core.xsd">
  <broker xmlns="http://activemq.apache.org/schema/core" persistent="false" useJmx="false" advisorySupport="false">
    <plugins>
      <simpleAuthenticationPlugin><users>
        <authenticationUser username="${brokerLogin.user}" password="${brokerLogin.password}" groups="users"/>
      </users></simpleAuthenticationPlugin>
      <authorizationPlugin><map><authorizationMap><authorizationEntries>
        ${allow('queue="SOAP.>"', 'users')}${allow('queue="ActiveMQ.>"', 'users')}${allow('topic=">"', 'users')}
        ${allow('queue="secret.>"', 'others')}
      </authorizationEntries></authorizationMap></map></authorizationPlugin>
    </plugins>
    <transportConnectors>
      ${connector(`tcp://127.0.0.1:${ports.openWire}`)}
      ${certificate ? connector(`stomp+ssl://127.0.0.1:${ports.stompSsl}`) : ''}
      ${connector(`stomp://127.0.0.1:${ports.stomp}?wireFormat.maxDataLength=8000000`)}
    </transportConnectors>
  </broker>
</beans>`,
  );
  const properties = {
    'activemq.home': ACTIVEMQ_HOME,
    'activemq.base': folder,
    'activemq.conf': folder,
    'activemq.data': folder,
    ...(certificate && { 'javax.net.ssl.keyStore': certificate.pfxFile, 'javax.net.ssl.keyStorePassword': 'changeit' }),
  };
  const args = [
    ...['-XX:+UseSerialGC', '-XX:-UsePerfData', '-Xmx512m'],
    ...Object.entries(properties).map(([name, value]) => `-D${name}=${value}`),
    ...['-jar', join(ACTIVEMQ_HOME, 'bin', 'activemq.jar'), 'start', `xbean:${pathToFileURL(file)}`],
  ];
  return { command: 'java', args, options: { cwd: folder } };
}

/** `ports` has `epmd`, `distribution`, `amqp` and `stomp`, and `amqps` and `stompSsl` where a `certificate` is given. */
export function rabbitMqCommands(folder: string, ports: Record<string, number>, certificate?: Record<string, string>) {
  const tls = certificate && [
    `listeners.ssl.1 = 127.0.0.1:${ports.amqps}`,
    `stomp.listeners.ssl.1 = 127.0.0.1:${ports.stompSsl}`,
    `ssl_options.certfile = ${certificate.certFile}`,
    `ssl_options.keyfile = ${certificate.keyFile}`,
  ];
  const configuration = [
    `listeners.tcp.1 = 127.0.0.1:${ports.amqp}`,
    `stomp.listeners.tcp.1 = 127.0.0.1:${ports.stomp}`,
    `default_user = ${brokerLogin.user}`,
    `default_pass = ${brokerLogin.password}`,
    'max_message_size = 8000000',
    'log.console = true',
    ...(tls ?? []),
  ];
  writeFileSync(join(folder, 'rabbitmq.conf'), `${configuration.join('\n')}\n`);
  writeFileSync(join(folder, 'plugins'), '[rabbitmq_stomp,rabbitmq_amqp1_0].\n');
  const erlang =
    '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none';
  const env = {
    ...process.env,
    HOME: folder,
    ERL_EPMD_PORT: String(ports.epmd),
    ERL_EPMD_ADDRESS: '127.0.0.1',
    RABBITMQ_CONFIG_FILE: join(folder, 'rabbitmq.conf'),
    RABBITMQ_ENABLED_PLUGINS_FILE: join(folder, 'plugins'),
    RABBITMQ_MNESIA_BASE: join(folder, 'data'),
    RABBITMQ_LOG_BASE: join(folder, 'log'),
    RABBITMQ_PID_FILE: join(folder, 'pid'),
    RABBITMQ_NODENAME: 'rabbit@localhost',
    RABBITMQ_DIST_PORT: String(ports.distribution),
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: erlang,
    RABBITMQ_CTL_ERL_ARGS: erlang,
  };
  const options = { cwd: folder, env };
  return {
    epmd: { command: 'epmd', args: [], options },
    server: { command: join(RABBITMQ_BIN, 'rabbitmq-server'), args: [], options },
    control: { command: join(RABBITMQ_BIN, 'rabbitmqctl'), options },
    pidFile: env.RABBITMQ_PID_FILE,
  };
}
