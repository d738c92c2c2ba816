import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { formatDatePattern } from '../../connector/configuration/date-pattern.js';
import { parseProperties } from '../../connector/configuration/properties.js';
import { compileJava, javaLibrary } from '../support/java.js';
import { temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';

const jdk = javaLibrary({});

describeWith(jdk.requirements, 'compared with Java', () => {
  let java;
  beforeAll(async () => {
    java = await compileJava(jdk, ['java-text/JavaText.java']);
  });

  async function ask(question: string, lines: string[]) {
    const file = join(temporaryFolder(), 'input');
    writeFileSync(file, `${lines.join('\n')}\n`);
    return (await java.run('JavaText', [question, file])).split('\n');
  }

  it('properties are read alike', async () => {
    const pieces = [
      'a',
      'b',
      'é',
      'n',
      '=',
      ':',
      ' ',
      '\t',
      '\f',
      '#',
      '!',
      '\\',
      '\\\\',
      '\n',
      '\r',
      '\r\n',
      '\\\n',
      '\\u0041',
    ];
    const text = fc.array(fc.constantFrom(...pieces, 'u', '\u2028'), { maxLength: 14, size: 'max' });
    const texts = fc.sample(text, { seed: 5, numRuns: 5000 }).map((parts) => `${parts.join('')}\nend=1`);
    const encode = (value: string) => Buffer.from(value).toString('base64');
    const ours = (each: string) => {
      try {
        return Object.entries(parseProperties(each)).map((pair) => pair.map(encode).join(':'));
      } catch {
        return ['malformed'];
      }
    };
    const answers = await ask('properties', texts.map(encode));
    const differing = texts.filter((each, n) => `${ours(each).sort()}` !== `${answers[n].trim().split(' ').sort()}`);
    expect(differing.slice(0, 10)).toEqual([]);
  });

  it('dates are formatted alike', async () => {
    const pattern = "G y yy yyyy Y YY M MM MMM MMMM w W D d F E EEEE u a H k K hh m ss S SSS Z X XX XXX 'o''clock' ''";
    const times = fc.sample(fc.integer({ min: 1.2e9, max: 1.7e9 }), { seed: 5, numRuns: 200 }).map((s) => s * 1001);
    for (let day = 26; day < 38; day++) times.push(new Date(2021, 11, day).getTime());
    const answers = await ask(
      'dates',
      times.map((time) => `${process.env.TZ}\t${time}\t${pattern}`),
    );
    expect(times.map((time) => formatDatePattern(pattern, new Date(time)))).toEqual(answers.slice(0, -1));
  });
});
