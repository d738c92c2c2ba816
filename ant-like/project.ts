import { suggestName } from '../connector/text/nearest-name.js';
import { readAttributes } from './attributes.js';
import { buildError, readBuildFile, type BuildElement, type Place } from './build-file.js';

export interface Target {
  readonly name: string;
  readonly description: string | undefined;
  readonly depends: readonly string[];
  readonly if: string | undefined;
  readonly unless: string | undefined;
  readonly element: BuildElement;
}

export interface Project {
  readonly name: string | undefined;
  readonly defaultTarget: string | undefined;
  readonly basedir: string | undefined;
  /** The tasks outside any target, which always run first. */
  readonly tasks: readonly BuildElement[];
  readonly targets: ReadonlyMap<string, Target>;
  readonly element: BuildElement;
}

function readTarget(element: BuildElement): Target {
  const values = readAttributes(element, ['name'], ['depends', 'if', 'unless', 'description']);
  const depends = (values.depends ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '');
  return { name: values.name, description: values.description, depends, if: values.if, unless: values.unless, element };
}

export async function readProject(file: string): Promise<Project> {
  const element = await readBuildFile(file);
  const { name, default: defaultTarget, basedir } = readAttributes(element, [], ['name', 'default', 'basedir']);
  const targets = new Map<string, Target>();
  for (const target of element.children.filter((child) => child.name === 'target').map(readTarget)) {
    if (targets.has(target.name)) throw buildError(`The target "${target.name}" is defined twice.`, target.element);
    targets.set(target.name, target);
  }
  const tasks = element.children.filter((child) => child.name !== 'target' && child.name !== 'description');
  return { name, defaultTarget: defaultTarget || undefined, basedir, tasks, targets, element };
}

/** A target after all that it depends on, each once. */
export function targetOrder({ targets, element }: Project, wanted: string): Target[] {
  const order = new Set<Target>();
  const visit = (name: string, trail: readonly string[], place: Place): void => {
    const target = targets.get(name);
    if (!target) throw buildError(`There is no target "${name}".${suggestName(name, targets.keys())}`, place);
    if (trail.includes(name)) {
      const cycle = [...trail.slice(trail.indexOf(name)), name];
      throw buildError(`The targets depend on one another in a cycle: ${cycle.join(' -> ')}.`, place);
    }
    if (order.has(target)) return;
    for (const dependency of target.depends) visit(dependency, [...trail, name], target.element);
    order.add(target);
  };
  visit(wanted, [], element);
  return [...order];
}
