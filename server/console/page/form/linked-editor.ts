import type { TypeLink } from '../../protocol.js';
import { fetchType } from '../api.js';
import { button, focusFirstControl, h, problem } from '../dom.js';
import { ABSENT, announceChange, type Editor, type Place } from './editor.js';

/** A type may require itself, so only this many levels open unasked. */
const OPEN_LEVELS = 5;

const loading = new Set<Promise<unknown>>();

/** Resolves once no form is waiting for a type. */
export async function whenLoaded(): Promise<void> {
  while (loading.size > 0) await Promise.all(loading);
}

/** The editor of a declared type, which is fetched when it is first shown. */
export function linkedEditor(link: TypeLink, place: Place): Editor {
  const element = h('div');
  let inner: Editor | undefined;
  const load = (depth: number): void => {
    const work = fetchType(place.service, link)
      .then((form) => {
        element.replaceChildren((inner = place.form(form, { ...place, depth })).element);
        announceChange(element);
      })
      .catch((error) => element.replaceChildren(problem(error), opener))
      .finally(() => loading.delete(work));
    loading.add(work);
  };
  const opener = button(
    'Fill in…',
    async () => {
      load(1);
      await whenLoaded();
      focusFirstControl(element);
    },
    { class: 'quiet' },
  );
  if (place.depth <= OPEN_LEVELS) load(place.depth);
  else element.append(opener);
  return { element, read: (path, reading) => inner?.read(path, reading) ?? ABSENT };
}
