import { describe, expect, it } from 'vitest';
import { parseKeys } from '../../../connector/configuration/parse-keys.js';
import { checkCatalog } from '../../../server/catalog/check-catalog.js';
import { taskServerKeys } from '../../../server/task-server-keys.js';
import { openTaskService } from '../../../server/task-service.js';
import { soapComment, writeTaskRoot } from '../../support/task-roots.js';
import { create, subtask, webject } from '../language/support.js';

const BUNDLES = {
  'a/Texts.properties': 'noPart=No part.',
  'a/Texts_de.properties': 'onlyGerman=Nur hier.',
  'a/Broken.properties': 'k=v',
  'a/Broken_fr.properties': '\nk=\\u12',
};

async function errorsIn(files) {
  const service = await openTaskService(parseKeys(taskServerKeys, { taskRoot: writeTaskRoot(files), log: () => {} }));
  return (await checkCatalog(service.catalog())).errors;
}

const errorsOf = (text) => errorsIn({ ...BUNDLES, 'a/task.xml': `\n${text}`, 'a/sort.xml': '', 'ret.xml': '' });
const raise = (params) => webject('Throw-Exception', params);
const sort = (params) => webject('Sort-Group', { GROUP_IN: 'g', ...params });

describe('the check of a task root', () => {
  it.each([
    [sort({}), 'a/task.xml:2: The parameter SORTBY is missing.'],
    [webject('Subset-Group', { FILTER: 'a=1' }), 'a/task.xml:2: The parameter GROUP_IN is missing.'],
    [sort({ SORTBY: 'a', SORTED: ['asc', 'up'] }), 'a/task.xml:2: SORTED must be one of ASC, DESC, not "up".'],
    [sort({ SORTBY: 'a', CASE_IGNORE: 'yes' }), 'a/task.xml:2: CASE_IGNORE must be TRUE or FALSE'],
    [raise({ BUNDLE: 'a.Text', KEY: 'noPart' }), 'a/task.xml:2: There is no bundle a.Text.'],
    [raise({ BUNDLE: 'a.Texts', KEY: 'noPrt', PARAM: '$(@FORM[]n[])' }), 'The nearest known one is "noPart".'],
    [raise({ BUNDLE: 'a.Broken', KEY: 'k' }), 'a/Broken_fr.properties:2: '],
    [
      create('g', 'n=$(@FROM[]n[])'),
      'a/task.xml:2: There is no context group "@FROM". The nearest known one is "@FORM".',
    ],
    [webject('Query-Objects'), '"Query-Objects" is not known. Add it with the key webjects'],
    [subtask('sortt.xml'), 'The nearest known one is "sort.xml".'],
    [soapComment('@return void'), 'a/task.xml:3: There is no type void. Leave @return out'],
  ])('finds the error in %s', async (text, error) => {
    expect(await errorsOf(text)).toEqual([expect.stringContaining(error)]);
  });

  it.each([
    sort({ SORTBY: '$(@FORM[]by[])', SORTED: '$(@FORM[]way[])', COMPARISON: '' }),
    sort({ '$(@FORM[]name[])': 'a' }),
    sort({ SORTBY: 'a' }).replace('</', '<ie:param name="SORTED" data="ASC,DESC" delim=","/></'),
    sort({}).replace('</', '<c:if test="1"><ie:param name="sortby" data="a"/></c:if></'),
    raise({ BUNDLE: 'a.Texts', KEY: 'onlyGerman' }),
    raise({ BUNDLE: 'a.Texts', KEY: '$(@FORM[]key[])' }),
    raise({ BUNDLE: 'absent', MESSAGE: 'own' }),
    create('g', 'n=$(@form[]n[])$(@CONTEXT[]n[])'),
  ])('passes %s, which may well run', async (text) => {
    expect(await errorsOf(text)).toEqual([]);
  });

  it('fails a folder with no task', async () => {
    expect(await errorsIn(BUNDLES)).toEqual([expect.stringContaining('It holds no task')]);
  });
});
