import { distance } from 'fastest-levenshtein';
import { parseAccess, type Access } from './access.js';
import { readSoapComment, type TaskContract } from './soap-comment.js';
import { taskError, type Place } from './tag-lines.js';

/** What a task says about itself, apart from its body. */
export interface TaskHeader {
  readonly access: Access | undefined;
  /** Absent where the task has no SOAP comment. */
  readonly contract: TaskContract | undefined;
}

const SOAP_MARKER = 'com.infoengine.soap.rpc.def';

/** Comments, directives and scriptlets, so that none is looked for inside another. Each runs to its end or the file's. */
const SECTION = /<%--.*?(?:--%>|$)|<%(.*?)(?:%>|$)|<!--(.*?)(-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)/gs;

function accessOf(code: string, place: () => Place): Access | undefined {
  if (!/^\s*@\s*page\b/i.test(code)) return undefined;
  const attributes = [...code.matchAll(/\b(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))/g)];
  const [, name, double, single, bare] =
    attributes.find(([, key = '']) => distance(key.toLowerCase(), 'access') <= 1) ?? [];
  if (name === undefined) return undefined;
  // A slip here would leave open a task that was meant to be closed.
  if (name.toLowerCase() !== 'access')
    throw taskError(`The page attribute "${name}" is not known. Write access.`, place());
  return parseAccess(double ?? single ?? bare ?? '', place());
}

/** Reads the page directive's `access` and the SOAP comment. It throws for an error in either, with file and line. */
export function readTaskHeader(text: string, file: string): TaskHeader {
  let access: Access | undefined;
  let contract: TaskContract | undefined;
  for (const { 1: code, 2: comment, 3: end, index } of text.matchAll(SECTION)) {
    const place = (): Place & { line: number } => ({ file, line: text.slice(0, index).split(/\r\n?|\n/).length });
    if (code !== undefined) access = accessOf(code, place) ?? access;
    const [lead, marker] = /^\s*(com\.info[\w.]*)/i.exec(comment ?? '') ?? [];
    if (comment === undefined || lead === undefined || marker === undefined) continue;
    if (distance(marker.toLowerCase(), SOAP_MARKER) > 3) continue;
    if (marker !== SOAP_MARKER) throw taskError(`A SOAP comment starts with <!--${SOAP_MARKER}.`, place());
    if (end === '' || comment.includes('<!--')) throw taskError('The SOAP comment has no closing -->.', place());
    if (contract) throw taskError('A task has one SOAP comment, and this is a second.', place());
    contract = readSoapComment(comment.replace(marker, ''), file, place().line);
  }
  return { access, contract };
}
