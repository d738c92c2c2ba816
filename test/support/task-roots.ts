import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from './processes.js';

/** Writes files, by their paths with forward slashes, into a folder. The default is a new one outside the project. */
export function writeTaskRoot(files: Record<string, string | Uint8Array>, root = temporaryFolder()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

/** A SOAP comment whose first given line is line 2 of its file. */
export function soapComment(...lines: string[]) {
  return `<!--com.infoengine.soap.rpc.def\n${lines.join('\n')}\n-->\n`;
}

/** A task's file and the module beside it. `stem` is its path with no extension. */
export function moduleTask(stem: string, tags: string[], code: string, access = 'soap|http') {
  return { [`${stem}.xml`]: `<%@page access="${access}"%>${soapComment(...tags)}`, [`${stem}.ts`]: code };
}

export function createGroup(name: string, ...elements: string[]) {
  const params = elements.map((element) => `<ie:param name="ELEMENT" data="${element}"/>`).join('');
  return `<ie:webject name="Create-Group" type="GRP">${params}<ie:param name="GROUP_OUT" data="${name}"/></ie:webject>\n`;
}
