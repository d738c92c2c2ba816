#!/usr/bin/env node
import { parseKeys } from '../connector/configuration/parse-keys.js';
import { messageOf } from '../connector/errors/connector-error.js';
import type { TaskServerOptions, TaskServerSettings } from '../server/task-server-keys.js';
import { contextStorage } from '../server/context/task-context.js';
import { parseArguments } from './arguments.js';
import { runCommand, UsageError } from './command.js';

const help = `
Usage: task-server taskRoot=DIR [port=8080] [host=127.0.0.1] [queue=FILE] [key=value…] [--watch] [--quiet]
       task-server taskRoot=DIR --check
       task-server hashPassword=USER

Serves a folder of Info*Engine tasks over SOAP and plain HTTP, until it gets SIGTERM or SIGINT.

  taskRoot=DIR              the folder of tasks
  port=8080                 0 picks a free port
  host=127.0.0.1            another address needs a login, or allowAnonymous=true
  queue=FILE                also serve in.queue of this client's properties file; HTTP then needs port= or host=
  directory=URL             serve only the delegates registered in this LDAP or file: directory
  webjects=FILE             a module whose default export holds your own webjects by name
  basePath=/Windchill       the path before /servlet/
  publicUrl=URL             where callers reach basePath, behind a reverse proxy
  config=FILE               a properties file of these keys; arguments win over it
  --watch                   a changed task or module takes effect on the next call
  --quiet                   log no calls (the same as log=false)
  --check                   list the root's errors and the tasks that need a module, then exit

  login.passwordFile=FILE   Basic logins; hashPassword=USER prints a line for this file
  login.ldapUrl=URL         Basic logins by an LDAP bind, with {user} in the name
  tls.cert=FILE tls.key=FILE, or tls.pfx=FILE
                            serve HTTPS; tls.ca=FILE demands client certificates
  requireSignedRequests=true trustStoreFilename=FILE
                            take only requests signed by these certificates
  limits.NAME=N             see docs/limits.md; docs/task-server.md leads to every key
`;

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

async function check(settings: TaskServerSettings): Promise<number> {
  const { openTaskService } = await import('../server/task-service.js');
  const { checkCatalog } = await import('../server/catalog/check-catalog.js');
  const service = await openTaskService({ ...settings, log: () => {} });
  const { tasks, errors, needModules } = await checkCatalog(service.catalog());
  for (const line of errors) console.error(line);
  for (const line of needModules) console.log(line);
  console.log(`${count(tasks, 'task')}, ${count(errors.length, 'error')}, ${needModules.length} in need of a module.`);
  return errors.length > 0 ? 1 : 0;
}

/** A promise that one task forgot, or an error in its timer, must not end the calls of all others. */
function outliveTasks(): void {
  process.on('unhandledRejection', (reason) => {
    console.error(`task-server: A task left a promise unhandled: ${messageOf(reason)}`);
  });
  process.on('uncaughtException', (error) => {
    const task = contextStorage.getStore();
    console.error(`task-server: ${task ? `${task.operation} left an error uncaught: ` : ''}${messageOf(error)}`);
    if (!task) process.exit(1);
  });
}

async function serve(options: TaskServerOptions): Promise<number> {
  const { startTaskServer } = await import('../server/task-server.js');
  outliveTasks();
  const server = await startTaskServer(options);
  await new Promise<void>((resolve) => {
    // With the listeners gone, a second signal ends the process at once.
    const stop = (): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
    for (const url of new Set([server.url, server.queueUrl ?? server.url])) console.log(`listening on ${url}`);
    if (server.consoleUrl) console.log(`console on ${server.consoleUrl}`);
  });
  await server.close();
  return 0;
}

async function run(args: readonly string[]): Promise<number> {
  const { taskServerKeys } = await import('../server/task-server-keys.js');
  const keys = Object.entries(taskServerKeys).filter(([name]) => name !== 'login.check');
  const switches = keys.filter(([, key]) => key.default === false).map(([name]) => name);
  const names = keys.map(([name]) => name).filter((name) => !switches.includes(name));
  const { values, flags } = parseArguments(args, [...names, 'config', 'hashPassword'], [...switches, 'quiet', 'check']);
  const { config, hashPassword, ...given } = values;
  if (hashPassword !== undefined) {
    if (Object.keys(values).length + flags.size > 1) throw new UsageError('hashPassword takes no other argument.');
    const { passwordLine } = await import('./password-line.js');
    process.stdout.write(await passwordLine(hashPassword));
    return 0;
  }
  const { loadProperties } = await import('../connector/configuration/properties.js');
  // A switch that is stated as false must win over the file too.
  const stated = switches.filter(
    (name) => flags.has(name) || args.some((arg) => arg.replace(/^-*|=.*/gs, '') === name),
  );
  const options = {
    ...(config === undefined ? {} : await loadProperties(config)),
    ...given,
    ...Object.fromEntries(stated.map((name) => [name, flags.has(name)])),
    ...(flags.has('quiet') && { log: false }),
  } as TaskServerOptions;
  if (!options.taskRoot) throw new UsageError('taskRoot=DIR is required.');
  let settings: TaskServerSettings;
  try {
    settings = parseKeys(taskServerKeys, options);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return flags.has('check') ? check(settings) : serve(options);
}

await runCommand({ name: 'task-server', help, run });
// A module may have left a timer or a connection open. Output is flushed first, since a pipe may take it slowly.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
