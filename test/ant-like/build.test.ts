import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { runBuild } from '../../ant-like/index.js';
import { readFactory } from '../../connector/directory/factory-entry.js';
import { runCommand, runProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';

function project(body: string, others = {}, attributes = 'default="all"') {
  const folder = temporaryFolder();
  const files = { 'build.xml': `<project name="p" ${attributes}>\n${body}\n</project>`, ...others };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const file = join(folder, 'build.xml');
  const run = async (options = {}) => {
    const lines = [];
    await runBuild({ file, log: (line) => lines.push(line), warn: (line) => lines.push(line), ...options });
    return lines;
  };
  return { folder, file, run };
}

const antSemantics = `
  <property name="a" value="first"/> <property name="a" value="second"/>
  <property name="given" value="file"/>
  <property file="more.properties"/> <property file="more.properties" prefix="p"/> <property file="absent.properties"/>
  <property environment="env"/>
  <property NAME="where" location="sub/../x"/>
  <property name="flag" value="false"/>
  <target name="base"><echo>&gt;base</echo><property name="late" value="1"/></target>
  <target name="left" depends="base" if="late"><echo message="&gt;left"/></target>
  <target name="right" depends="base" unless="late"><echo message="&gt;right"/></target>
  <target name="set" if="flag"><echo message="&gt;set"/></target>
  <target name="false" if="\${flag}"><javac/></target>
  <target name="unset" unless="\${nothing}"><echo message="&gt;unset"/></target>
  <target name="all" depends="left, right,set,false,unset" description="Everything">
    <echo message="&gt;\${a} \${given} \${b} \${p.c} \${env.BUILD_TEST} \${where} $\${a} $$$\${a} &#233;
 \${ant.project.name}"/>
    <echo><![CDATA[><&]]></echo>
  </target>`;
const more = { 'more.properties': 'a=third\nb=${a}-${c}\nc=\\u00e9' };

describe('a build file', () => {
  it("follows Ant's rules for properties and targets", async () => {
    vi.stubEnv('BUILD_TEST', '${a}');
    const { run, folder } = project(antSemantics, more);
    expect((await run({ properties: { given: '$(a)' } })).filter((line) => line.startsWith('>'))).toEqual([
      '>base',
      '>left',
      '>set',
      '>unset',
      `>first $(a) first-é é \${a} ${join(folder, 'x')} \${a} $\${a} é  p`,
      '><&',
    ]);
  });

  it('expands $(name) too', async () => {
    const { run } = project(
      '<property name="a" value="1"/><target name="all"><echo>$(a)${a} $$(a) $ {a}</echo></target>',
    );
    expect(await run()).toEqual(['all:', '11 $(a) $ {a}']);
  });

  it.each([
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    [
      'Latin-1 with CRLF',
      (text) => Buffer.from(`\n<?xml version="1.0" encoding="ISO-8859-1"?>${text}`.replaceAll('\n', '\r\n'), 'latin1'),
    ],
  ])('is read in %s', async (_, encode) => {
    const { run } = project('', { 'build.xml': encode('<project>\n<echo message="é\nè"/></project>') });
    expect(await run()).toEqual(['é è']);
  });

  it("runs a module's task, whose properties later tasks see", async () => {
    const module = `export default async ({ attributes, children, text }, build) =>
      build.setProperty('out', [attributes.a, children[0].attributes.b, text, build.property('basedir') === build.baseDir].join());`;
    const body =
      '<taskdef name="mine" module="task.mjs"/><target name="all"><mine a="${ant.project.name}">t<c b="2"/></mine><echo>${out}</echo></target>';
    expect(await project(body, { 'task.mjs': module }).run()).toEqual(['all:', 'p,2,t,true']);
  });

  it('binds and unbinds, relative to its base folder', async () => {
    const body = `<target name="all"><mkdir dir="a/b"/>
      <bindConnectionFactory provider="file:store" object="f" file="http.properties" replace="yes">
        <property name="host" value="$$(x)"/>
      </bindConnectionFactory></target>
      <target name="clean"><unbindConnectionFactory provider="file:store" object="f"/></target>`;
    const { run, folder } = project(body, { 'http.properties': 'host=a\nConnectionURL=http://h/$(host)' });
    await run({ targets: ['all', 'all'] });
    expect(existsSync(join(folder, 'a', 'b'))).toBe(true);
    const { properties } = await readFactory(`file:${join(folder, 'store')}`, 'f', expect.unreachable);
    expect(properties).toEqual({ ConnectionURL: 'http://h/$(x)' });
    await run({ targets: ['clean'] });
    expect(readdirSync(join(folder, 'store'))).toEqual([]);
  });

  it.each([
    ['<javac srcdir="src"/>', '<javac> is not a task that dao-build runs.'],
    [
      '<echo message="${basedri}"/>',
      'holds ${basedri}, which names an undefined property. The nearest known one is "basedir".',
    ],
    ['<echo mesage="x"/>', 'has no attribute "mesage". The nearest known one is "message".'],
    ['<mkdir/>', 'needs the attribute "dir"'],
    ['<property name="a"/>', 'takes a name with a value'],
    ['<property file="cycle.properties"/>', 'cycle.properties:2: b is part of a macro cycle: a -> b -> a.'],
    ['<taskdef name="x" classname="org.Other"/>', 'The Java class org.Other cannot run here.'],
    ['<taskdef name="x" module="./none.js"/>', 'neither a file nor a package'],
    ['<taskdef name="x" module="./none.js" classpathref="cp"/>', 'No <path> has the id "cp".'],
    ['<bindConnectionFactory provider="file:s" object="f" password="MARKER"/>', 'ConnectionURL is required'],
    ['<unbindConnectionFactory provider="file:s" object="f" password="a$(MARKER)"/>', 'undefined property'],
    ['<echo message="a" MARKER b="c"/>', 'not well-formed'],
    ['<echo message="a&MARKER;"/>', 'Write it as &amp;'],
    ['</target><target name="all">', 'defined twice'],
  ])('refuses %s with its line, and changes nothing', async (task, message) => {
    const { run, file, folder } = project(`<target name="all"><mkdir dir="made"/>\n${task}</target>`, {
      'cycle.properties': 'a=${b}\nb=$(a)',
    });
    const error = await run().catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'BUILD_FAILED', file, line: 3, message: expect.stringContaining(message) });
    expect(error.message).not.toContain('MARKER');
    expect(existsSync(join(folder, 'made'))).toBe(false);
  });

  it("finds a task that it cannot run before a module's task runs", async () => {
    const body =
      '<taskdef name="mine" module="./task.mjs"/><target name="all"><mine/></target>\n<target name="jar"><jar/></target>';
    const { run } = project(body, { 'task.mjs': 'export default () => { throw new Error("It ran."); }' });
    await expect(run({ targets: ['all', 'jar'] })).rejects.toThrow(':3: <jar> is not a task');
    await expect(run()).rejects.toThrow(':2: <mine> failed: It ran.');
  });

  it('refuses a cycle of targets and an unknown target', async () => {
    const { run } = project('<target name="all" depends="b"/>\n<target name="b" depends="all"/>');
    await expect(run()).rejects.toThrow(':3: The targets depend on one another in a cycle: all -> b -> all.');
    await expect(run({ targets: ['al'] })).rejects.toThrow('There is no target "al". The nearest known one is "all".');
  });

  it('loads no external entity', async () => {
    const text = '<!DOCTYPE project [<!ENTITY x SYSTEM "secret.txt">]><project><echo>&x;</echo></project>';
    await expect(project('', { 'build.xml': text, 'secret.txt': 'MARKER' }).run()).rejects.toThrow('External entities');
  });
});

describe('dao-build', () => {
  const body =
    '<target name="all" description="Says it"><echo>${a}</echo></target><target name="other"><echo>o</echo></target>';

  it('takes -D, -f, -p and targets', async () => {
    const { file, folder } = project(body);
    expect((await runCommand('dao-build', ['-Da=b=c'], { cwd: folder })).stdout).toBe('all:\nb=c\n');
    expect((await runCommand('dao-build', ['-f', file, 'other'])).stdout).toBe('other:\no\n');
    expect((await runCommand('dao-build', ['-p', '--file', file])).stdout).toBe('all    Says it (default)\nother\n');
  });

  it('exits with 1 on a failure and 2 on a wrong call', async () => {
    const failed = await runCommand('dao-build', [], { cwd: temporaryFolder() });
    expect(failed).toMatchObject({ code: 1, stderr: 'dao-build: build.xml: There is no such build file.\n' });
    expect((await runCommand('dao-build', ['-f'])).code).toBe(2);
  });
});

describeWith([program('ant', 'ant')], 'compared with Ant', () => {
  it('echoes the same', async () => {
    const { file } = project(antSemantics, more);
    const env = { ...process.env, BUILD_TEST: 'env', ANT_OPTS: '-Dfile.encoding=UTF-8' };
    const args = ['-f', file, '-Dgiven=argument', 'all', 'left'];
    const echoed = ({ stdout }) => stdout.split('\n').filter((line) => line.startsWith('>'));
    const expected = echoed(await runProcess('ant', ['-emacs', ...args], { env }));
    expect(expected).toHaveLength(8);
    expect(echoed(await runCommand('dao-build', args, { env }))).toEqual(expected);
  });
});
