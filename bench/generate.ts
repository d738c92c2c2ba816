// Generating the DAO of a large WSDL, then importing it and calling it beside the time that `soap` takes to load the WSDL.
// Run: npm run bench:generate [-- WSDL]. The default is e-conomic's, under SHARED_DIR.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';

const ROUNDS = 3;
const MOST_SECONDS = 10;
const MOST_MEGABYTES = 1000;

const root = fileURLToPath(new URL('..', import.meta.url));
const wsdl = resolve(process.argv[2] ?? join(process.env.SHARED_DIR ?? '', 'wsdl', 'e-conomic', 'economic.wsdl'));

interface Cost {
  readonly seconds: number;
  readonly processorSeconds: number;
  readonly megabytes: number;
}

const REPORT = `const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(JSON.stringify({
  seconds: process.uptime(), processorSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1000,
}));`;

const GENERATE = `import { generateDao } from 'ie-connector/generator';
import { rmSync } from 'node:fs';
rmSync('LargeDAO.ts', { force: true });
await generateDao({ wsdl: ${JSON.stringify(wsdl)}, class: 'LargeDAO' });`;

// The first method that takes no parameter, over loopback HTTP. The server's fault passes through the whole codec.
const FIRST_CALL = `import { once } from 'node:events';
import { createServer } from 'node:http';
import { createConnectionFactory, SoapFault } from 'ie-connector';
import { LargeDAO } from './LargeDAO.js';
const fault = '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><e:Fault>' +
  '<faultcode>e:Server</faultcode><faultstring>No</faultstring></e:Fault></e:Body></e:Envelope>';
const server = createServer((_, reply) => reply.writeHead(500, { 'content-type': 'text/xml' }).end(fault));
await once(server.listen(0, '127.0.0.1'), 'listening');
const factory = createConnectionFactory({ ConnectionURL: 'http://127.0.0.1:' + server.address().port });
const dao = new LargeDAO(await factory.getConnection());
const method = Object.keys(LargeDAO.service.operations).find((name) => dao[name].length === 1);
const answer = await dao[method]().catch((error) => error);
if (!(answer instanceof SoapFault)) throw answer;
await factory.close();
server.close();`;

const SOAP_LOAD = `import soap from 'soap';
await soap.createClientAsync(${JSON.stringify(wsdl)});`;

/** The median run of a script, from the start of its process, with time and heap capped. */
function measure(folder: string, title: string, script: string): Cost {
  writeFileSync(join(folder, 'run.js'), `${script}\n${REPORT}`);
  const options = { cwd: folder, encoding: 'utf8', timeout: 120_000 } as const;
  const run = (): Cost =>
    JSON.parse(execFileSync(process.execPath, ['--max-old-space-size=2000', 'run.js'], options)) as Cost;
  const cost = Array.from({ length: ROUNDS }, run).sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1] as Cost;
  const { seconds, processorSeconds, megabytes } = cost;
  console.log(
    `${title}: ${seconds.toFixed(2)} s (${processorSeconds.toFixed(2)} s of processor), ${megabytes.toFixed(0)} MB`,
  );
  return cost;
}

const folder = mkdtempSync(join(tmpdir(), 'ie-bench-'));
try {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules', 'ie-connector'), 'junction');
  symlinkSync(join(root, 'node_modules', 'soap'), join(folder, 'node_modules', 'soap'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');

  const generating = measure(folder, 'generate', GENERATE);
  const source = readFileSync(join(folder, 'LargeDAO.ts'), 'utf8');
  writeFileSync(join(folder, 'LargeDAO.js'), transformSync(source, { loader: 'ts' }).code);
  const ratio =
    measure(folder, 'import and first call', FIRST_CALL).seconds /
    measure(folder, 'soap loads the WSDL', SOAP_LOAD).seconds;
  console.log(
    `Generating may take ${MOST_SECONDS} s and ${MOST_MEGABYTES} MB. The first call takes ${ratio.toFixed(2)} of soap's time (at most 1).`,
  );
  if (!(generating.seconds < MOST_SECONDS && generating.megabytes < MOST_MEGABYTES && ratio < 1)) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
