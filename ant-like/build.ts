import { ConnectorError, messageOf } from '../connector/errors/connector-error.js';
import { suggestName } from '../connector/text/nearest-name.js';
import { parseBoolean } from './attributes.js';
import { buildError, type BuildElement } from './build-file.js';
import type { Target } from './project.js';
import type { BuildState, Effect, Task } from './task.js';

/** Every failure names the element that caused it, once. */
async function attributedTo<T>(element: BuildElement, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof ConnectorError && cause.file === element.file) {
      if (cause.code === 'BUILD_FAILED') throw cause;
      throw buildError(
        cause.message.slice(`${cause.file}:${cause.line}: `.length),
        { ...element, line: cause.line ?? 1 },
        cause,
      );
    }
    throw buildError(`<${element.name}> failed: ${messageOf(cause)}`, element, cause);
  }
}

function unwrap(element: BuildElement): BuildElement {
  return { ...element, attributes: element.unwrapped, children: element.children.map(unwrap) };
}

export function unknownTask(element: BuildElement, known: Iterable<string>): ConnectorError {
  const problem = `<${element.name}> is not a task that dao-build runs. A <taskdef> can define it with a module.`;
  return buildError(problem + suggestName(element.name, known), element);
}

/** Prepares tasks as far ahead as it can and holds their effects back, so that a mistake in the file changes nothing. */
export class Build {
  readonly #state: BuildState;
  readonly #pending: Effect[] = [];

  constructor(state: BuildState) {
    this.#state = state;
  }

  async addTasks(elements: readonly BuildElement[]): Promise<void> {
    for (const element of elements) {
      const task = this.#state.tasks.get(element.name);
      if (!task) throw unknownTask(element, this.#state.tasks.keys());
      const effect = await attributedTo(element, () => this.#prepare(task, element));
      if (effect) this.#pending.push(() => attributedTo(element, effect));
      if (task.isBarrier) await this.runEffects();
    }
  }

  async addTarget(target: Target): Promise<void> {
    const isWanted = await attributedTo(
      target.element,
      () => (this.#holds(target, 'if') ?? true) && !this.#holds(target, 'unless'),
    );
    this.#pending.push(() => this.#state.log(`${target.name}:${isWanted ? '' : ' skipped'}`));
    if (isWanted) await this.addTasks(target.element.children);
  }

  async runEffects(): Promise<void> {
    for (const effect of this.#pending.splice(0)) await effect();
  }

  #prepare(task: Task, element: BuildElement): ReturnType<Task['prepare']> {
    const expanded = this.#state.properties.expandElement(task.unwrapsAttributes ? unwrap(element) : element);
    return task.prepare(expanded, this.#state);
  }

  /** As in Ant, a condition is a word for true or false, or else the name of a property that must be set. */
  #holds(target: Target, attribute: 'if' | 'unless'): boolean | undefined {
    const { properties } = this.#state;
    const written = target[attribute];
    if (!written) return undefined;
    // `if="${flag}"` is Ant's way to test a flag that may not be set.
    const flag = /^\$[({]([^(){}]*)[)}]$/.exec(written)?.[1];
    if (flag !== undefined && properties.get(flag) === undefined) return false;
    const condition = properties.expand(`The ${attribute} of <target>`, written, target.element);
    return parseBoolean(condition) ?? properties.get(condition) !== undefined;
  }
}
