import { loadProperties, resolveProperties } from '../../connector/configuration/properties.js';
import { maskConfiguration } from '../../connector/configuration/settings.js';
import { bindFactory, checkedProperties, factoryKind, readFactory } from '../../connector/directory/factory-entry.js';
import { DEFAULT_TIMEOUT_MS } from '../../connector/directory/provider.js';
import { UsageError } from '../command.js';
import { print, warn, type Action, type Actions, type Invocation } from './action.js';
import { listAction, unbindAction } from './object-actions.js';
import { promptForPassword } from '../prompt.js';

function bindAction(replace: boolean): Action {
  return {
    operands: ['object', 'implementation', 'file'],
    takesOverrides: true,
    async run({ provider, operands: [name = '', implementation, file = ''], overrides }) {
      const properties = checkedProperties(await loadProperties(file, overrides), implementation);
      await bindFactory(provider, { name, properties, replace }, warn);
      print(`Bound the connection factory ${name.trim()}.`);
    },
  };
}

const showAction: Action = {
  operands: ['object'],
  async run({ provider, operands: [name = ''] }) {
    const { properties } = await readFactory(provider, name, warn);
    for (const [key, value] of Object.entries(maskConfiguration(properties))) print(`${key}=${String(value)}`);
  },
};

async function serviceLogin({
  user,
  userPassword,
}: Invocation['variables']): Promise<{ userName?: string; password?: string }> {
  if (user === undefined) {
    if (userPassword !== undefined) throw new UsageError('-userPassword needs -user.');
    return {};
  }
  const password = userPassword ?? process.env.IE_USER_PASSWORD ?? (await promptForPassword(user));
  return { userName: user, ...(password !== undefined && { password }) };
}

const testAction: Action = {
  operands: ['object'],
  takesOverrides: true,
  async run({ provider, operands: [name = ''], overrides, variables }) {
    const { testFactory } = await import('../../connector/directory/factory-test.js');
    const login = await serviceLogin(variables);
    const timeoutMs = provider.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    const steps = await testFactory(
      provider,
      { name, overrides: resolveProperties('', overrides), login, timeoutMs },
      warn,
    );
    for (const { step, result, detail } of steps) {
      print(`${step.padEnd(8)} ${result}${detail === undefined || result === 'failed' ? '' : ` (${detail})`}`);
    }
    const failure = steps.find(({ result }) => result === 'failed');
    if (!failure) return;
    throw new Error([`The step "${failure.step}" failed.`, failure.detail, failure.advice].filter(Boolean).join(' '));
  },
};

export const factoryActions: Actions = {
  bindConnectionFactory: bindAction(false),
  rebindConnectionFactory: bindAction(true),
  unbindConnectionFactory: unbindAction(factoryKind),
  listConnectionFactories: listAction(factoryKind),
  showConnectionFactory: showAction,
  testConnectionFactory: testAction,
};
