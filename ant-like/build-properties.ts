import { MacroResolver } from '../connector/configuration/macros.js';
import type { Property } from '../connector/configuration/properties-syntax.js';
import type { BuildElement, Place } from './build-file.js';

/** A build's properties. The first setting of a name wins. */
export class BuildProperties {
  readonly #values = new Map<string, Property>();

  get(name: string): string | undefined {
    return this.#values.get(name)?.value;
  }

  set(name: string, value: string): void {
    if (!this.#values.has(name)) this.#values.set(name, { value, literal: true });
  }

  /** Sets a file's properties, which may refer to one another in any order. */
  setAll(written: ReadonlyMap<string, Property>, prefix: string): void {
    const visible = new Map([...written, ...this.#values]);
    for (const [name, property] of written) {
      // Under a prefix a name is new, even where the build has the same one without it.
      if (prefix !== '') visible.set(name, this.#values.get(prefix + name) ?? property);
    }
    const macros = new MacroResolver(visible, 'ant');
    for (const name of written.keys()) this.set(prefix + name, macros.resolve(name));
  }

  /** `subject` names the text in errors. */
  expand(subject: string, value: string, { file, line }: Place): string {
    return new MacroResolver(this.#values, 'ant').expand(subject, { value, file, line });
  }

  /** A copy of an element, its children included, with the properties in its attributes and text expanded. */
  expandElement(element: BuildElement): BuildElement {
    const owner =
      element.name === 'property' ? `<property name="${element.attributes.get('name') ?? ''}">` : `<${element.name}>`;
    const expandAll = (attributes: ReadonlyMap<string, string>): Map<string, string> =>
      new Map([...attributes].map(([name, value]) => [name, this.expand(`The ${name} of ${owner}`, value, element)]));
    return {
      ...element,
      attributes: expandAll(element.attributes),
      text: this.expand(`The text of ${owner}`, element.text, element),
      children: element.children.map((child) => this.expandElement(child)),
    };
  }
}
