import { suggestName } from '../../connector/text/nearest-name.js';
import { taskError, type Place } from './tag-lines.js';

/** Who may call a task from outside. Another task always may. */
export interface Access {
  readonly soap: boolean;
  readonly http: boolean;
}

const WORDS = ['http', 'soap', 'internal'];

/** Reads a list such as `http|soap`. */
export function parseAccess(text: string, place: Place): Access {
  const words = text.toLowerCase().match(/[^\s|,]+/g) ?? [''];
  const unknown = words.find((word) => !WORDS.includes(word));
  if (unknown !== undefined)
    throw taskError(`The access "${unknown}" is not known.${suggestName(unknown, WORDS)}`, place);
  return { soap: words.includes('soap'), http: words.includes('http') };
}
