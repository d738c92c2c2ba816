#!/usr/bin/env node
import { suggestName } from '../connector/text/nearest-name.js';
import { runCommand, UsageError } from './command.js';

const help = `
Usage: dao-build [-f build.xml] [-Dname=value] [target...]

Runs an Ant-style build file that generates DAOs and binds connection factories.
With no target, it runs the project's default one.

  -f FILE         the build file (default: build.xml); also -file and -buildfile
  -Dname=value    sets a property, which the build file cannot change
  -p              lists the targets and runs none; also -projecthelp
`;

const FILE_OPTIONS = ['f', 'file', 'buildfile'];
const LIST_OPTIONS = ['p', 'projecthelp'];

interface Request {
  readonly file: string;
  readonly properties: Record<string, string>;
  readonly targets: string[];
  readonly listsTargets: boolean;
}

function parseRequest(args: readonly string[]): Request {
  const waiting = [...args];
  const properties = new Map<string, string>();
  const targets: string[] = [];
  let file = 'build.xml';
  let listsTargets = false;
  for (let arg = waiting.shift(); arg !== undefined; arg = waiting.shift()) {
    const [, option, inline] = /^--?([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    if (arg.startsWith('-D') || (option === undefined && arg.includes('='))) {
      const [, name, value = ''] =
        /^([^=]+)=(.*)$/s.exec(arg === '-D' ? (waiting.shift() ?? '') : arg.replace(/^-D/, '')) ?? [];
      if (name === undefined) throw new UsageError('A property is set with -Dname=value.');
      properties.set(name, value);
    } else if (option === undefined) {
      targets.push(arg);
    } else if (FILE_OPTIONS.includes(option)) {
      file = inline ?? waiting.shift() ?? '';
      if (file === '') throw new UsageError(`-${option} needs the build file's path.`);
    } else if (LIST_OPTIONS.includes(option)) {
      listsTargets = true;
    } else {
      throw new UsageError(`Unknown option "${option}".${suggestName(option, [...FILE_OPTIONS, ...LIST_OPTIONS])}`);
    }
  }
  return { file, properties: Object.fromEntries(properties), targets, listsTargets };
}

await runCommand({
  name: 'dao-build',
  help,
  async run(args) {
    const { listsTargets, ...request } = parseRequest(args);
    const { listTargets, runBuild } = await import('../ant-like/index.js');
    if (!listsTargets) {
      const warn = (message: string): void => console.error(`dao-build: warning: ${message}`);
      return runBuild({ ...request, log: console.log, warn });
    }
    const targets = await listTargets(request.file);
    const width = Math.max(...targets.map(({ name }) => name.length));
    for (const { name, description = '', isDefault } of targets) {
      console.log(
        `${name.padEnd(width)}  ${description}${isDefault ? `${description && ' '}(default)` : ''}`.trimEnd(),
      );
    }
  },
});
