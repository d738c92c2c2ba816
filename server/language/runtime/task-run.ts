import { ConnectorError, messageOf } from '../../../connector/errors/connector-error.js';
import { SoapFault } from '../../../connector/errors/soap-fault.js';
import { withElements } from '../../../connector/groups/group.js';
import type { Group, GroupValue } from '../../../connector/groups/index.js';
import type { CallContext } from '../../context/call-context.js';
import type { MessageBundles } from '../../webjects/message-bundles.js';
import type { WebjectRegistry } from '../../webjects/registry.js';
import type { LanguageOptions, TaskInput, TaskResult } from '../contract.js';
import type { Condition } from '../syntax/condition.js';
import type { Template } from '../syntax/template.js';
import type { TaskLimits } from '../task-limits.js';
import { contextGroup } from './context-groups.js';
import { Page } from './page.js';
import type { GivenParams, ParamValue } from './param-value.js';
import { Substitution, type Expressions, type Names, type Param } from './substitution.js';
import { isStopped, runSubtask } from './subtask.js';
import { exceptionClassOf, handlerFor, TaskFailure, unwrapped } from './task-failure.js';
import { GroupStore } from './task-groups.js';
import { holds } from './test-condition.js';

/** What all the tasks of a root share. */
export interface Environment extends Pick<LanguageOptions, 'taskRoot' | 'resolveTask'> {
  readonly webjects: WebjectRegistry;
  readonly bundles: MessageBundles;
  readonly limits: TaskLimits;
}

/** What all the runs of a task share. */
export interface Program {
  readonly environment: Environment;
  readonly file: string;
  readonly path: string;
  readonly warnedLines: Set<number>;
  /** The line of the code that threw. */
  lineOf(error: unknown, lastLine: number): number;
}

export type TaskFunction = (run: TaskRun) => Promise<unknown>;

/** What a tag states, and its line. */
type Site<Stated> = Stated & { readonly line: number };
type PendingParam = readonly [Site<Param>, Substitution];
type Outcome = { readonly run: TaskRun } | { readonly error: unknown };

/** One run of a task, or of a branch of `ie:parallel`. The compiled task calls one method for each tag. */
export class TaskRun implements Names {
  readonly program: Program;
  readonly input: TaskInput;
  readonly context: CallContext;
  readonly groups: GroupStore;
  readonly page = new Page();
  variables: ReadonlyMap<string, GroupValue> | undefined;
  /** Of the tag that is running or ran last. */
  #line = 1;
  #isInTag = false;
  /** What a failure block caught last. */
  #failure: unknown;

  private constructor(program: Program, input: TaskInput, context: CallContext, groups: GroupStore) {
    this.program = program;
    this.input = input;
    this.context = context;
    this.groups = groups;
  }

  static start(program: Program, input: TaskInput, context: CallContext): TaskRun {
    const groups = new GroupStore((name) => contextGroup(name, input, context));
    for (const group of input.groups ?? []) groups.set(group);
    return new TaskRun(program, input, context, groups);
  }

  execute(body: TaskFunction): Promise<TaskResult> {
    return body(this).then(
      () => ({ groups: this.groups.result, display: this.page.html, group: (name) => this.group(name) }),
      (error) => {
        throw this.#located(error);
      },
    );
  }

  group(name: string): Group | undefined {
    return this.groups.get(name);
  }

  /** Logs a warning about the tag that is running, unless an earlier run has. */
  warnOnce(message: () => string): void {
    const { file, warnedLines } = this.program;
    if (warnedLines.has(this.#line)) return;
    warnedLines.add(this.#line);
    this.context.log(`warning: ${file}:${this.#line}: ${message()}`);
  }

  /** Expressions and loop variables are taken where the parameter stands; groups are read when its webject runs. */
  param(site: Site<Param>, expressions: Expressions): PendingParam {
    const names = this.variables ? { variables: this.variables, group: (name: string) => this.group(name) } : this;
    return [site, new Substitution(names, expressions)];
  }

  webject(site: Site<{ target: Template }>, expressions: Expressions, params: PendingParam[]): Promise<void> | void {
    const given = this.#resolve(params);
    const webject = this.program.environment.webjects.find(this.#enter(site, expressions).text(site.target));
    const finish = (result: Group | void): void => this.#leave(result ? this.groups.set(result) : undefined);
    const result = webject(given, this);
    return result instanceof Promise ? result.then(finish) : finish(result);
  }

  async subtask(site: Site<{ target: Template }>, expressions: Expressions, params: PendingParam[]): Promise<void> {
    const given = this.#resolve(params);
    this.#leave(await runSubtask(this, this.#enter(site, expressions).text(site.target).trim(), given, site.line));
  }

  getValue(site: Site<{ name: Template; groupIn?: Template }>, expressions: Expressions): void {
    const substitution = this.#enter(site, expressions);
    const group = site.groupIn ? this.groups.require(substitution.text(site.groupIn).trim()) : this.groups.last;
    this.#leave(this.page.print(group?.at(0)?.get(substitution.text(site.name).trim())));
  }

  test(site: Site<{ condition: Condition }>, expressions: Expressions): boolean {
    return this.#leave(holds(site.condition, this.#enter(site, expressions)));
  }

  *eachElement(
    site: Site<{ groupIn: Template; groupOut: Template; isInCall: boolean }>,
    expressions: Expressions,
  ): Iterable<unknown> {
    const substitution = this.#enter(site, expressions);
    const source = this.groups.require(substitution.text(site.groupIn).trim());
    const name = this.#leave(substitution.text(site.groupOut).trim());
    const groups = source.elements.map((element) => withElements(source, name, [element]));
    // A parameter is substituted after the loop has ended, so it must hold on to the element of its turn.
    if (site.isInCall) yield* this.#bindEach(name, groups);
    else for (const group of groups) yield this.groups.set(group);
  }

  eachItem(site: Site<{ variable: string; list: Template }>, expressions: Expressions): Iterable<GroupValue> {
    return this.#bindEach(site.variable, this.#leave(this.#enter(site, expressions).list(site.list)));
  }

  /** Gives the index of the failure block for an error, and registers it in `@SERVER`. With no block it throws. */
  caught(error: unknown, classes: readonly string[]): number {
    const failure = this.#located(error);
    const thrown = unwrapped(failure);
    const exceptionClass = exceptionClassOf(thrown);
    const index = isStopped(this.context) ? -1 : handlerFor(exceptionClass, classes);
    if (index < 0) throw failure;
    this.#failure = failure;
    const server = this.groups.require('@SERVER');
    (server.at(0) ?? server.add())
      .set('exception-class', exceptionClass)
      .set('exception-message', messageOf(thrown))
      .set('exception-object', [thrown as GroupValue]);
    return index;
  }

  /** Starts a child of `ie:parallel`. It never rejects, since nothing listens until all have started. */
  branch(body: TaskFunction): Promise<Outcome> {
    const run = new TaskRun(this.program, this.input, this.context, this.groups.branch());
    run.variables = this.variables;
    run.#line = this.#line;
    run.#failure = this.#failure;
    return body(run).then(
      () => ({ run }),
      (error) => ({ error: run.#located(error) }),
    );
  }

  /** Waits for every branch, merges those that succeeded in the order of their start, and throws the first error. */
  async join(branches: readonly Promise<Outcome>[]): Promise<void> {
    const outcomes = await Promise.all(branches);
    for (const { run } of outcomes.filter((outcome) => 'run' in outcome)) {
      this.groups.merge(run.groups);
      if (run.page.html !== undefined) this.page.markup(run.page.html);
    }
    for (const outcome of outcomes) if ('error' in outcome) throw outcome.error;
  }

  *#bindEach(name: string, items: readonly GroupValue[]): Iterable<GroupValue> {
    const outer = this.variables;
    try {
      for (const item of items) {
        this.variables = new Map(outer).set(name.toLowerCase(), item);
        yield item;
      }
    } finally {
      this.variables = outer;
    }
  }

  #enter({ line }: Site<object>, expressions: Expressions): Substitution {
    this.#line = line;
    this.#isInTag = true;
    return new Substitution(this, expressions);
  }

  #leave<T>(result: T): T {
    this.#isInTag = false;
    return result;
  }

  #resolve(params: readonly PendingParam[]): GivenParams {
    const given = new Map<string, { name: string; values: ParamValue[] }>();
    this.#isInTag = true;
    for (const [site, substitution] of params) {
      this.#line = site.line;
      const name = substitution.text(site.name).trim();
      const values = substitution.values(site);
      const key = name.toUpperCase();
      const earlier = given.get(key);
      if (earlier) for (const value of values) earlier.values.push(value);
      else given.set(key, { name, values });
    }
    return given;
  }

  /** A fault is meant for the caller as it is. Any other error gets its file and line, once. */
  #located(error: unknown): unknown {
    const wasInTag = this.#isInTag;
    this.#isInTag = false;
    if (error instanceof SoapFault || error instanceof TaskFailure) return error;
    if (this.#failure !== undefined && error === unwrapped(this.#failure)) return this.#failure;
    if (error instanceof ConnectorError && error.line !== undefined) return error;
    return new TaskFailure(error, this.program.file, wasInTag ? this.#line : this.program.lineOf(error, this.#line));
  }
}
