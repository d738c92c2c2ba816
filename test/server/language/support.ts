import { runCall } from '../../../server/context/call-context.js';
import { createTaskLanguage } from '../../../server/language/index.js';

export const JS = '<%@page language="javascript"%>';

export function callerWith(overrides = {}) {
  const { signal } = new AbortController();
  const anonymous = { user: undefined, claimedUser: undefined, locale: undefined };
  return { transport: 'memory', ...anonymous, signal, redelivered: false, headers: {}, ...overrides };
}

export function languageWith({ tasks = {}, taskRoot = '.', ...options } = {}) {
  const compiled = new Map();
  const language = createTaskLanguage({
    taskRoot,
    resolveTask(uri) {
      const task = tasks[uri];
      if (task === undefined) throw new Error(`No task ${uri}`);
      if (!compiled.has(uri)) compiled.set(uri, typeof task === 'string' ? language.compile(task, uri).run : task);
      return compiled.get(uri);
    },
    ...options,
  });
  return language;
}

/** Runs a task's text. An array in `params` is several values, and `groups` are passed in. */
export async function run(text, { params = {}, groups, caller, user, log, ...options } = {}) {
  const task = languageWith(options).compile(text, 'demo/task.xml');
  const form = new Map(Object.entries(params).map(([name, value]) => [name, [value].flat()]));
  return runCall({ caller: callerWith(caller), user, log }, (context) => task.run({ params: form, groups }, context));
}

/** The elements of the last group that a task returns. */
export async function rows(text, options?) {
  return (await run(text, options)).groups.at(-1).toJSON().elements;
}

export async function page(text, options?) {
  return (await run(text, options)).display;
}

export function errorsOf(text) {
  return languageWith()
    .compile(text, 'demo/task.xml')
    .errors.map((error) => error.message);
}

function paramTags(params) {
  const tags = Object.entries(params).flatMap(([name, values]) =>
    [values].flat().map((data) => `<ie:param name="${name}" data="${data}"/>`),
  );
  return tags.join('');
}

/** A webject's tag, on one line. An array repeats the parameter. */
export function webject(name, params = {}) {
  return `<ie:webject name="${name}">${paramTags(params)}</ie:webject>`;
}

export function subtask(uri, params = {}) {
  return `<ie:task uri="${uri}">${paramTags(params)}</ie:task>`;
}

export function create(name, ...elements) {
  return webject('Create-Group', { GROUP_OUT: name, ELEMENT: elements });
}
