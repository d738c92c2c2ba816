import {
  principalWithoutPassword,
  withEnvironmentPassword,
  type ProviderOptions,
} from '../../connector/directory/provider.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { parseArguments } from '../arguments.js';
import { UsageError } from '../command.js';
import { VARIABLES, type Action, type Actions, type Invocation } from './action.js';
import { promptForPassword } from '../prompt.js';

const FLAGS = ['startTls'] as const;

/** The position and name of the first argument that is neither a variable nor a variable's value. */
function findAction(args: readonly string[], names: readonly string[]): [number, string] {
  for (let index = 0; index < args.length; index++) {
    const [, word] = /^--?([\w-]+)$/.exec(args[index] ?? '') ?? [];
    if (word === undefined || FLAGS.some((flag) => flag === word)) continue;
    if (names.includes(word)) return [index, word];
    if (!VARIABLES.some((variable) => variable === word)) {
      // By its letters alone, -listConnectionFactory is nearest to -testConnectionFactory.
      const sameVerb = names.filter((name) => name.startsWith(word.slice(0, 4)));
      const known = sameVerb.length > 0 ? sameVerb : [...names, ...VARIABLES, ...FLAGS];
      throw new UsageError(`Unknown action "${word}".${suggestName(word, known)}`);
    }
    index++;
  }
  throw new UsageError('An action is needed, such as -bindConnectionFactory.');
}

function parseOverrides(args: readonly string[], usage: string, action: Action): Record<string, string> {
  const pairs = args.map((arg) => {
    const [, name, value] = /^([^-=][^=]*)=(.*)$/s.exec(arg) ?? [];
    if (action.takesOverrides && name !== undefined && value !== undefined) return [name, value] as const;
    throw new UsageError(`Too many arguments. Variables come first, and then one action: ${usage}.`);
  });
  return Object.fromEntries(pairs);
}

async function providerOf(
  url: string,
  variables: Invocation['variables'],
  startTls: boolean,
): Promise<ProviderOptions> {
  const { principal, password, ca, timeout } = variables;
  if (timeout !== undefined && !/^[1-9]\d{0,8}$/.test(timeout))
    throw new UsageError('timeout must be in milliseconds.');
  const timeoutMs = timeout === undefined ? undefined : Number(timeout);
  const provider = withEnvironmentPassword({
    url,
    principal,
    password,
    ca,
    timeoutMs,
    startTls: startTls || undefined,
  });
  const owner = principalWithoutPassword(provider);
  if (!owner) return provider;
  const typed = await promptForPassword(owner);
  if (typed !== undefined) return { ...provider, password: typed };
  const problem = `The password of ${JSON.stringify(owner)} is missing, and there is no terminal to ask at.`;
  throw new ConnectorError('INVALID_CONFIGURATION', `${problem} Set IE_DIRECTORY_PASSWORD, or give -password.`);
}

/** Reads `[variables] -action provider operands [name=value…]`, and runs the action. */
export async function invoke(actions: Actions, args: readonly string[]): Promise<void> {
  const [index, name] = findAction(args, Object.keys(actions));
  const action = actions[name] as Action;
  const { values: variables, flags } = parseArguments(args.slice(0, index), VARIABLES, FLAGS);
  const [url, ...rest] = args.slice(index + 1);
  const operands = rest.splice(0, action.operands.length);
  const usage = [`-${name} provider`, ...action.operands].join(' ');
  // A misplaced -password=… must not be taken for a name, which messages show.
  const isVariable = (arg: string): boolean =>
    VARIABLES.some((each) => arg.replace(/^--/, '-').startsWith(`-${each}=`));
  if (url === undefined || operands.length < action.operands.length || [url, ...operands].some(isVariable)) {
    throw new UsageError(`Too few arguments. Variables come first, and then one action: ${usage}.`);
  }
  const overrides = parseOverrides(rest, usage, action);
  const provider = await providerOf(url, variables, flags.has('startTls'));
  await action.run({ provider, operands, overrides, variables });
}
