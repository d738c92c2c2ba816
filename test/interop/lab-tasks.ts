import { createGroup, moduleTask, soapComment, writeTaskRoot } from '../support/task-roots.js';

function task(name: string, params: string[], result: string, code: string) {
  const tags = [...params.map((param) => `@param ${param}`), `@return ${result}`];
  const names = params.map((param) => param.split(' ')[1]);
  return moduleTask(`lab/Lab/${name}`, tags, `export default ({ ${names} }, context) => ${code};`);
}

/** A task root with the class `lab.Lab`. */
export const labTaskRoot = () =>
  writeTaskRoot({
    ...task('spell', ['string text'], 'string', "text == null ? 'nil' : `[${[...text].map((c) => c.codePointAt(0))}]`"),
    ...task('compose', ['int[] points'], 'string', 'String.fromCodePoint(...points)'),
    ...task('subtract', ['long a', 'long b'], 'long', 'a - b'),
    ...task('negate', ['java.math.BigDecimal amount'], 'java.math.BigDecimal', '`-${amount}`'),
    ...task('half', ['double value'], 'double', 'value / 2'),
    ...task('invert', ['boolean flag'], 'boolean', '!flag'),
    ...task('nextDay', ['dateTime time'], 'dateTime', 'new Date(time.getTime() + 86_400_000)'),
    ...task(
      'bracket',
      ['string[] texts'],
      'string[]',
      'texts && texts.map((text) => (text === null ? null : `<${text}>`))',
    ),
    ...task(
      'revise',
      ['lab.Part part'],
      'lab.Part',
      '({ name: null, id: part.id + 1n, tags: [...part.tags, part.name], parent: part })',
    ),
    ...task('reserve', ['string sku'], 'int', '{ throw new Error(`Cannot reserve ${sku}`); }'),
    ...task('stock', ['string sku'], 'INFOENGINE_GROUP', "[{ sku, count: 2 }, { sku: `${sku}2`, bins: ['x', 'y'] }]"),
    ...task(
      'sign',
      ['int ticket'],
      'string',
      'new Promise((done) => setTimeout(done, ticket % 3, `${context.user} ${ticket * 2}`))',
    ),
    'lab/Lab/report.xml': soapComment('@param string sku') + createGroup('report', 'sku=$(@FORM[]sku[]):state=new'),
    'lab/Part.bean': '@field string name\n@field long id\n@field string[] tags\n@field lab.Part parent\n',
  });
