import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { beforeAll, expect, it } from 'vitest';
import { generateDao } from '../../../generator/index.js';
import { projectRoot, runProcess } from '../../support/processes.js';
import { compile, userProject } from '../compile.js';
import { echoWsdl, extension, sequence } from '../small-wsdl.js';
import { AWKWARD_WSDL, SHOP_WSDL } from './shop-wsdl.js';

const PRELUDE = `import type { Attachment } from 'ie-connector';
import type { Handlers } from 'ie-connector/testing';
import * as shop from './ShopDAO.js';
import * as awkward from './awkward/ShopDAO.js';
import type * as ring from './ring/ShopDAO.js';
import type * as exact from './exact/ShopDAO.js';
export type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export declare function holds<Claim extends true>(claim?: Claim): void;
export declare function take<T>(value: T): void;
export declare const dao: shop.ShopDAO, odd: awkward.ShopDAO, unused: [Attachment, exact.Order, ring.R0, Handlers<never>];
export const order = { id: 1, colour: 'red', at: new Date(), price: '1.50' } as const;`;

/** Each must compile, but for its lines that start with `!`, each of which must not. */
const CASES = {
  'a missing field, a wrong literal and an unknown key fail to compile': `
    dao.place({ order });
    !dao.place({ order: { id: 1, colour: 'red', at: new Date() } });
    !dao.place({ order: { ...order, colour: 'blue' } });
    !dao.place({ order: { ...order, prize: '1' } });
    !dao.place({ order: { ...order, price: 1.5 } });
    !dao.place({ order }, { timeout: 1 });`,
  'values are exact when read, and looser when sent': `
    holds<Same<shop.Order['id' | 'tags' | 'version' | 'unit'], bigint | string[] | number | string>>();
    holds<Same<shop.Order['idAttribute'], number | undefined>>();
    holds<Same<shop.Mass, { value: number; unit: string }>>();
    holds<Same<exact.Order['at'], string>>();
    take<shop.OrderInput>({ ...order, id: 1n, tags: ['a'] as readonly string[], parent: undefined });`,
  'absent and nil stay apart': `
    take<shop.Plain>({ name: '', note: null });
    !take<shop.Plain>({ name: null });`,
  'a type has an input form only where that differs, and is always valid as one': `
    !take<shop.PlainInput>({ name: '' });
    holds<shop.Order extends shop.OrderInput ? true : false>();
    holds<shop.Animal extends shop.AnimalInput ? true : false>();
    holds<shop.Log extends shop.LogInput ? true : false>();
    holds<shop.Big extends shop.BigInput ? true : false>();
    take<shop.ArrayOfNestInput>([[[]], []] as shop.ArrayOfNest);`,
  'a type is valid as its input form on a cycle of any length': `
    take((read: ring.R0): ring.R0Input => read);
    take((read: ring.Base): ring.BaseInput => read);
    take<ring.R0Input>({ id: 1, next: { id: 2, next: { id: 3 } } });
    !take<ring.R0Input>({ id: 1, next: { id: '2' } });
    !take<ring.R0Input>({ id: 1, next: { id: 2, nxt: 1 } });`,
  'an enumeration is a union of literals and a list': `
    holds<Same<shop.Size, 1 | 2>>();
    holds<Same<shop.BigInput, 1n | 9007199254740993n | 1>>();
    take<readonly ['red', 'green']>(shop.ColourValues);`,
  'a choice takes exactly one branch': `
    take<shop.Payment[]>([{ cash: 1 }, { card: 'x' }, { card: 'x', pin: 1 }, { card: 'x', next: { cash: 1 } }]);
    !take<shop.Payment>({});
    !take<shop.Payment>({ cash: 1, card: 'x' });
    !take<shop.Payment>({ pin: 1 });
    !take<shop.Payment>({ card: 'x', pin: 1, next: { cash: 1 } });
    take((payment: shop.Payment): number => (payment.cash === undefined ? payment.card.length : payment.cash));
    take((log: shop.Log): (string | number)[] => log.$items.map((item) => ('info' in item ? item.info : item.code)));
    take((tangle: shop.Tangle): number | undefined => tangle.a0 ?? tangle.b29);`,
  'subtypes are narrowed and sent by $type': `
    holds<Same<shop.Animal['$type'], 'Cat' | 'Dog' | 'Puppy'>>();
    take((animal: shop.Animal): number => (animal.$type === 'Cat' ? animal.lives : animal.tricks.length));
    dao.adopt({ animal: { $type: 'Puppy', name: 'a', weeks: 1 } });
    take<shop.DogInput>({ name: 'a' });
    !dao.adopt({ animal: { name: 'a' } });
    !dao.adopt({ animal: { $type: 'Cat', name: 'a', weeks: 1 } });`,
  'a method returns the one element of its response': `
    holds<Same<ReturnType<typeof dao.place>, Promise<bigint | undefined>>>();
    holds<Same<ReturnType<typeof dao.adopt>, Promise<shop.Animal[]>>>();
    take<Promise<void>>(dao.reset({ timeoutMs: 1 }));`,
  'headers and faults are typed': `
    dao.place({ order }, { headers: { Token: 't' }, onReply: ({ headers }) => take<bigint | undefined>(headers.Usage) });
    !dao.place({ order }, { headers: { Token: 1 } });
    !dao.reset({ headers: { Token: 't' } });
    take((error: unknown): string => (error instanceof shop.NoStock ? error.detail.sku : ''));`,
  'a handler takes values as they are read, and gives them as they are sent': `
    take<Handlers<shop.ShopDAO>>({ place: ({ order }) => (order.id + 1n > 0n ? order.tags.length : undefined) });
    take<Handlers<shop.ShopDAO>>({ place: (_, { reply }) => void (reply.headers = { Usage: 1 }) });
    take<Handlers<shop.ShopDAO>>({ adopt: () => [{ $type: 'Dog', name: 'a' }] as const, reset: () => {} });
    !take<Handlers<shop.ShopDAO>>({ place: ({ order }) => void take<number>(order.id) });
    !take<Handlers<shop.ShopDAO>>({ place: () => '1' });
    !take<Handlers<shop.ShopDAO>>({ place: (_, { reply }) => void (reply.headers = { Usage: '1' }) });`,
  'awkward names are harmless': `
    holds<Same<awkward.Date, { of: number }>>();
    take<Promise<awkward.Date>>(odd.then_({ of: 1 }));
    take<Promise<awkward.class_>>(odd.delete({ of: 1 }));
    odd.constructor_({ at: new Date(), class: 'a', 'a-b': 'b' });
    odd.constructor_({ constructor: 'a', file: {} as Attachment });
    !odd.constructor_({ constructor: 1 });`,
};

/** Business objects that each refer to the next, as those of a CRM do. */
function ringWsdl(size: number) {
  const next = (index) => `<element name="next" type="t:R${(index + 1) % size}" minOccurs="0"/>`;
  const types = Array.from({ length: size }, (_, index) => extension(`R${index}`, 't:Base', next(index)));
  return echoWsdl(sequence('Base', '<element name="id" type="long"/>') + types.join(''), { echo: 't:Base' });
}

const fileOf = (title: string) => `case${Object.keys(CASES).indexOf(title)}.ts`;

async function generateInto(baseDir: string) {
  writeFileSync(join(baseDir, 'shop.wsdl'), SHOP_WSDL);
  writeFileSync(join(baseDir, 'awkward.wsdl'), AWKWARD_WSDL);
  writeFileSync(join(baseDir, 'ring.wsdl'), ringWsdl(120));
  await generateDao({ baseDir, wsdl: 'ring.wsdl', package: 'ring' });
  const results = [
    await generateDao({ baseDir, wsdl: 'shop.wsdl' }),
    await generateDao({ baseDir, wsdl: 'awkward.wsdl', package: 'awkward' }),
    await generateDao({ baseDir, wsdl: 'shop.wsdl', package: 'exact', dates: 'string', binary: 'attachment' }),
  ];
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  return results.map(({ file }) => file);
}

let files: string[];
let complaints: string[];

beforeAll(async () => {
  const project = userProject();
  files = await generateInto(project);
  for (const [title, lines] of Object.entries(CASES)) {
    writeFileSync(join(project, fileOf(title)), PRELUDE + lines.replace(/^ *!/gm, '// @ts-expect-error\n'));
  }
  complaints = (await compile(project)).split('\n').filter(Boolean);
});

it('compiles', () => expect(complaints.filter((line) => !/case\d+\.ts/.test(line))).toEqual([]));

it.each(Object.keys(CASES))('%s', (title) => {
  expect(complaints.filter((line) => line.includes(fileOf(title)))).toEqual([]);
});

it("passes this project's linter", async () => {
  const eslint = new ESLint({ cwd: projectRoot });
  for (const file of files) {
    const [{ messages }] = await eslint.lintText(readFileSync(file, 'utf8'), { filePath: 'samples/Generated.ts' });
    expect(messages).toEqual([]);
  }
});

it('runs from CommonJS, with its text still text and its faults of their classes', async () => {
  const project = userProject('commonjs');
  await generateInto(project);
  writeFileSync(
    join(project, 'main.ts'),
    `import { mockService } from 'ie-connector/testing';
    import { NoStock, ShopDAO } from './ShopDAO.js';
    import * as awkward from './awkward/ShopDAO.js';
    async function main() {
      const odd = await mockService(awkward.ShopDAO, { constructor_: (value) => value as awkward.Holder, aB: (value) => value });
      const shop = await mockService(ShopDAO, { reset: () => Promise.reject(new NoStock('None', { detail: { sku: 'A' } })) });
      console.log(JSON.stringify([
        await odd.dao.constructor_(JSON.parse('{ "constructor": "c", "__proto__": "p", "doc": "d" }')),
        await odd.dao.aB(awkward.HostileValues[0]),
        await shop.dao.reset().catch((error) => error instanceof NoStock && error.detail),
      ]));
    }
    void main();`,
  );
  expect(await compile(project, { verbatimModuleSyntax: false, noEmit: false })).toBe('');
  const { stdout, stderr } = await runProcess(process.execPath, [join(project, 'main.js')]);
  const hostile = "*/ throw new Error('ran'); /* \\' ${1} \u2028\n@ts-expect-error";
  expect(stdout.trim(), stderr).toBe(
    `[{"constructor":"c","__proto__":"p","doc":"d"},${JSON.stringify(hostile)},{"sku":"A"}]`,
  );
});
