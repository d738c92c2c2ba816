import { SoapFault } from '../../connector/errors/soap-fault.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { DEFAULT_EXCEPTION_CLASS, mistake } from '../language/runtime/task-failure.js';
import type { Environment, TaskRun } from '../language/runtime/task-run.js';
import { formatMessage } from './message-bundles.js';
import type { StatedParams, WebjectValues } from './parameters.js';
import { runnable } from './webject.js';

const PARAMETERS = {
  BUNDLE: 'name?',
  CLASS: 'name?',
  GROUP_IN: 'name?',
  KEY: 'name?',
  MESSAGE: 'text?',
  PARAM: 'text[]',
} as const;

export const throwException = runnable(
  PARAMETERS,
  async (params, task) => {
    const caught = task.groups.get('@SERVER')?.at(0);
    const message = params.MESSAGE ?? (await localized(params, task));
    if (message === undefined && params.CLASS === undefined && caught?.has('exception-object')) {
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- it is whatever was thrown before
      throw caught.get('exception-object');
    }
    const exceptionClass = params.CLASS ?? caught?.text('exception-class') ?? DEFAULT_EXCEPTION_CLASS;
    throw new SoapFault(message ?? caught?.text('exception-message') ?? exceptionClass, { exceptionClass });
  },
  checkBundle,
);

async function checkBundle(stated: StatedParams, { bundles }: Environment): Promise<void> {
  const [bundle, key] = ['BUNDLE', 'KEY'].map((name) => stated.get(name)?.[0]?.trim() || undefined);
  if (bundle !== undefined && !stated.has('MESSAGE')) await bundles.check(bundle, key);
}

async function localized(params: WebjectValues<typeof PARAMETERS>, task: TaskRun): Promise<string | undefined> {
  const { BUNDLE: bundle, GROUP_IN: groupName, KEY: key, PARAM: values } = params;
  const source = bundle ?? groupName;
  if (source === undefined) {
    if (key !== undefined || values.length > 0) throw mistake('KEY and PARAM need a BUNDLE or a GROUP_IN.');
    return undefined;
  }
  if (key === undefined) throw mistake('The parameter KEY is missing.');
  const template =
    bundle === undefined
      ? templateInGroup(task, source, key)
      : await task.program.environment.bundles.template(bundle, key, task.context.locale);
  return values.length === 0 ? template : formatMessage(template, values);
}

/** A group of resources has an attribute for each key. */
function templateInGroup(task: TaskRun, name: string, key: string): string {
  const { elements } = task.groups.require(name);
  const template = elements.find((element) => element.has(key))?.text(key);
  if (template !== undefined) return template;
  const known = elements.flatMap((element) => element.attributes.map((attribute) => attribute.name));
  throw mistake(`The group "${name}" has no key "${key}".${suggestName(key, known)}`);
}
