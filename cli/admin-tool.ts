#!/usr/bin/env node
import { runCommand } from './command.js';

const help = `
Usage: admin-tool [variables] -action provider [operands] [name=value...]

Keeps connection factories, queues and task delegates in a directory.
The provider is an LDAP URL, such as ldap://localhost/o=MyCompany, or file:DIR for a folder.

Variables:
  -principal=DN       who logs in to LDAP (default: the URL's principal, else anonymous)
  -password=PW        default: the URL's secret, else IE_DIRECTORY_PASSWORD, else a prompt
  -startTls           secure an ldap: connection before the login
  -ca=FILE            PEM certificates to trust for ldaps and StartTLS (default: LDAPTLS_CACERT)
  -timeout=MS         the longest wait for each answer (default: 10000)
  -user=NAME          the service's login, for -testConnectionFactory
  -userPassword=PW    default: IE_USER_PASSWORD, else a prompt

Connection factories (name=value overrides a key of the file or entry):
  -bindConnectionFactory provider object implementation file [name=value...]
  -rebindConnectionFactory provider object implementation file [name=value...]
  -unbindConnectionFactory provider object
  -listConnectionFactories provider
  -showConnectionFactory provider object
  -testConnectionFactory provider object [name=value...]
  The implementation is com.infoengine.connector.HTTPConnection or com.infoengine.connector.JMSConnection.

Administered objects for queues:
  -bindQueue, -rebindQueue provider object physicalName
  -bindQueueConnectionFactory, -rebindQueueConnectionFactory provider object brokerURL
  -unbindQueue, -unbindQueueConnectionFactory provider object
  -showQueue, -showQueueConnectionFactory provider object
  -listQueues, -listQueueConnectionFactories provider

Delegates:
  -registerDelegates provider taskRoot
  -listDelegates provider
  -removeDelegates provider taskRoot
  -removeDelegate provider class method
`;

await runCommand({
  name: 'admin-tool',
  help,
  async run(args) {
    const [{ invoke }, { factoryActions }, { objectActions }, { delegateActions }] = await Promise.all([
      import('./admin/invocation.js'),
      import('./admin/factory-actions.js'),
      import('./admin/object-actions.js'),
      import('./admin/delegate-actions.js'),
    ]);
    await invoke({ ...factoryActions, ...objectActions, ...delegateActions }, args);
  },
});
