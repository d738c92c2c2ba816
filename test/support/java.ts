import { delimiter, resolve } from 'node:path';
import { projectRoot, runProcess, startProcess, temporaryFolder } from './processes.js';
import { installedFile, program, type Requirement } from './requirements.js';

/** Jars that belong together, and what a test that uses them requires. */
export interface JavaLibrary {
  jars: string[];
  requirements: Requirement[];
}

/** Takes jar names, without folder or extension, by the Debian package to install for them. */
export function javaLibrary(packages: Record<string, string[]>): JavaLibrary {
  const jars = Object.entries(packages).flatMap(([debianPackage, names]) =>
    names.map((name) => ({ path: `/usr/share/java/${name}.jar`, debianPackage })),
  );
  return {
    jars: jars.map(({ path }) => path),
    requirements: [
      program('javac', 'default-jdk-headless'),
      ...jars.map(({ path, debianPackage }) => installedFile(path, debianPackage)),
    ],
  };
}

export const axis = javaLibrary({
  'libaxis-java': ['axis', 'axis-jaxrpc', 'axis-saaj', 'commons-discovery', 'commons-logging', 'wsdl4j'],
  'libmail-java': ['javax.mail'],
  'libactivation-java': ['javax.activation'],
});

export const jaxWs = javaLibrary({ 'libjaxws-java': ['jaxws-rt'], jaxws: ['jaxws-tools'] });

/** Short runs start sooner with no optimising compiler and no parallel collector. */
const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];

/** Axis reads parameter names from a service's class file, and fails on `invokedynamic`: so no lambdas in one either. */
const forAxis = ['-g', '-XDstringConcat=inline'];

async function succeed(command: string, args: string[]) {
  const { code, stdout, stderr } = await runProcess(command, args);
  if (code !== 0) throw new Error(`${command} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/**
 * Compiles `sources`, which are paths under test/peers or absolute, into a temporary folder. `wsgen` names the JAX-WS
 * endpoint classes whose wrapper classes are to be generated.
 */
export async function compileJava(library: JavaLibrary, sources: string[], { wsgen = [] as string[] } = {}) {
  const classes = temporaryFolder();
  const classPath = [classes, ...library.jars].join(delimiter);
  const files = sources.map((source) => resolve(projectRoot, 'test', 'peers', source));
  const compilerOptions = [
    ...quickStart.map((option) => `-J${option}`),
    '-encoding',
    'UTF-8',
    '-proc:none',
    ...forAxis,
  ];
  await succeed('javac', [...compilerOptions, '-cp', classPath, '-d', classes, ...files]);
  for (const endpoint of wsgen) await succeed('wsgen', ['-cp', classPath, '-d', classes, endpoint]);
  const java = [...quickStart, '-Dfile.encoding=UTF-8', `-Djava.io.tmpdir=${temporaryFolder()}`, '-cp', classPath];
  return {
    classes,
    /** Runs a class to its end and gives what it printed. It throws unless that ends with 0. */
    run: (mainClass: string, args: string[] = []) => succeed('java', [...java, mainClass, ...args]),
    /** Starts a class, as `startProcess` does. */
    start: (mainClass: string, args: string[] = []) => startProcess('java', [...java, mainClass, ...args]),
    /** Starts a server that prints `listening on URL`, and adds that `url`. */
    async serve(mainClass: string, args: string[] = []) {
      const server = this.start(mainClass, args);
      const [, url] = await server.waitForOutput(/listening on (\S+)\s/);
      return { ...server, url };
    },
  };
}
