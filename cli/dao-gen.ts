#!/usr/bin/env node
import { ConnectorError } from '../connector/errors/connector-error.js';
import { ARGUMENT_NAMES, type GenerateOptions } from '../generator/options.js';
import { parseArguments } from './arguments.js';
import { runCommand, UsageError } from './command.js';

const help = `
Generates a typed DAO from an Info*Engine class or from any WSDL.

Usage: dao-gen [endPoint=URL] soapClass=NAME [argument...]
       dao-gen taskRoot=DIR soapClass=NAME [argument...]
       dao-gen wsdl=FILE-or-URL [argument...]

Source:
  endPoint=URL        the SOAP servlet, with user:password@ if it needs a login
                      (default: ConnectionURL in properties=, else http://localhost/Windchill/servlet/RPC)
  taskRoot=DIR        a folder of tasks, read with no server
  soapClass=NAME      the Info*Engine class, such as org.myOrg.Math
  style=STYLE         the class's style: encoded (default), literal or document
  wsdl=FILE-or-URL    any WSDL 1.1
  port=NAME           the WSDL's port (default: the first of SOAP 1.1, else of SOAP 1.2)
  properties=FILE     a connection's properties, for the proxy, TLS and login of downloads
  --allow-network     let a WSDL on disk import from the network

Output, written to fileSystem/package/as/folders/Class.ts:
  fileSystem=DIR      the root of the source tree (default: here)
  package=NAME        (default: soapClass; none with wsdl=)
  class=NAME          (default: the last name of soapClass, or the port type, and DAO)
  operations=A,B      only these operations, and the types that they reach
  dates=string        a dateTime is its exact text, not a Date
  binary=attachment   base64Binary is an Attachment, not a Uint8Array

In place of writing:
  --list              print the operations and their signatures
  --check             exit with 1, and say what changed, if the file no longer matches the service
  --explore           serve a page on which to try the service; beside wsdl= or taskRoot=,
                      endPoint= says where its calls go

Each key=value may also be written --key value. Exit codes: 0 success, 1 failure, 2 wrong call.
`;

/** A WSDL's text may not steer the terminal. */
function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, ' ');
}

function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`dao-gen: warning: ${printable(warning)}`);
}

async function list(options: GenerateOptions): Promise<number> {
  const { listOperations } = await import('../generator/index.js');
  const { lines, warnings } = await listOperations(options);
  warn(warnings);
  console.log(lines.join('\n'));
  return 0;
}

async function check(options: GenerateOptions): Promise<number> {
  const { checkDao } = await import('../generator/index.js');
  const { file, changes, warnings } = await checkDao(options);
  warn(warnings);
  if (changes.length === 0) console.log(`${file} is up to date.`);
  else console.error([`dao-gen: ${file} does not match the service:`, ...changes].join('\n  '));
  return changes.length === 0 ? 0 : 1;
}

async function generate(options: GenerateOptions): Promise<number> {
  const { generateDao } = await import('../generator/index.js');
  const { file, status, backup, warnings } = await generateDao(options);
  warn(warnings);
  if (backup !== undefined) console.log(`Saved the file that was there as ${backup}`);
  console.log(status === 'written' ? `Wrote ${file}` : `${file} is up to date.`);
  return 0;
}

async function explore(options: GenerateOptions): Promise<number> {
  return (await import('./explore.js')).explore(options, warn);
}

await runCommand({
  name: 'dao-gen',
  help,
  async run(args) {
    const { values, flags } = parseArguments(args, ARGUMENT_NAMES, ['list', 'check', 'explore', 'allow-network']);
    if (flags.has('list') && flags.has('check')) throw new UsageError('Give --list or --check, not both.');
    if (flags.has('explore') && (flags.has('list') || flags.has('check')))
      throw new UsageError('--explore goes with neither --list nor --check.');
    const action = flags.has('list') ? list : flags.has('check') ? check : flags.has('explore') ? explore : generate;
    try {
      return await action({ ...values, allowNetwork: flags.has('allow-network') });
    } catch (error) {
      throw error instanceof ConnectorError && error.code === 'INVALID_ARGUMENT'
        ? new UsageError(error.message)
        : error;
    }
  },
});
