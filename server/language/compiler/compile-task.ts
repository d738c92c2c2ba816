import { basename, resolve } from 'node:path';
import { compileFunction, constants } from 'node:vm';
import { ConnectorError, messageOf } from '../../../connector/errors/connector-error.js';
import type { CompiledTask } from '../contract.js';
import { SCRIPT_FUNCTIONS } from '../runtime/script-functions.js';
import { TaskRun, type Environment, type Program, type TaskFunction } from '../runtime/task-run.js';
import type { Problem } from '../syntax/problem.js';
import { scanTask } from '../syntax/scanner.js';
import { buildTree } from '../syntax/tag-tree.js';
import { Emitter } from './emitter.js';
import type { SourceBuilder } from './source-builder.js';
import { checkCalls } from './stated-calls.js';

export function compileTask(text: string, file: string, environment: Environment): CompiledTask {
  const problems: Problem[] = [];
  const path = resolve(environment.taskRoot, file);
  const { tokens, language, codeLine } = scanTask(text, problems);
  const emitter = new Emitter(text, environment.webjects, problems);
  emitter.task(buildTree(tokens, problems), tokens.findLast((token) => token.kind !== 'text')?.line ?? 1);
  const { code, subtasks, calls } = emitter;

  const javaLine = language === 'java' ? codeLine : undefined;
  const body = javaLine === undefined && problems.length === 0 ? load(code, path, problems) : undefined;
  const errors = problems
    .toSorted((one, other) => one.line - other.line)
    .map(({ message, line }) => new ConnectorError('INVALID_TASK', message, { file, line }));
  if (body === undefined) {
    const run = (): never => {
      throw (javaLine === undefined ? errors[0] : undefined) ?? needsModule(file, javaLine);
    };
    return { errors, javaLine, subtasks, run, checkWebjects: () => Promise.resolve([]) };
  }

  const codeLines = tokens.filter(({ kind }) => kind !== 'text' && kind !== 'tag').map(({ line }) => line);
  const program: Program = {
    environment,
    file,
    path,
    warnedLines: new Set(),
    // A thrown value with no stack is put down to the first code after the last tag that ran.
    lineOf: (error, lastLine) =>
      code.trace(error, path, file) ?? codeLines.find((line) => line >= lastLine) ?? lastLine,
  };
  // Once used, AsyncLocalStorage slows every promise of the process on Node 20, and only users' code can ask it.
  const needsStorage = emitter.callsUserCode || codeLine !== undefined;
  return {
    errors,
    javaLine,
    subtasks,
    checkWebjects: () => checkCalls(calls, file, environment),
    run(input, context) {
      const run = TaskRun.start(program, input, context);
      return needsStorage ? context.enter(() => run.execute(body)) : run.execute(body);
    },
  };
}

function load(code: SourceBuilder, filename: string, problems: Problem[]): TaskFunction | undefined {
  try {
    const options = { filename, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
    const make = compileFunction(code.source, ['$$k', '$$f'], options) as (...values: unknown[]) => TaskFunction;
    return make(code.constants, SCRIPT_FUNCTIONS);
  } catch (error) {
    // A complaint about the code around the scriptlets means that one of them left something open.
    const reason = messageOf(error).includes('$$') ? 'a scriptlet is incomplete' : messageOf(error);
    const message = `The JavaScript here or above is not valid: ${reason}.`;
    problems.push({ message, line: code.trace(error, filename, filename) ?? 1 });
    return undefined;
  }
}

function needsModule(file: string, line: number | undefined): ConnectorError {
  const stem = basename(file).replace(/\.xml$/i, '');
  const message =
    `This task holds Java, which cannot run here. Add the module ${stem}.ts or ${stem}.js beside it to answer it, ` +
    'or write its scriptlets in JavaScript and give its page directive language="javascript".';
  return new ConnectorError('TASK_FAILED', message, { file, line });
}
