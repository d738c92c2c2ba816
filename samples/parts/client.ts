import { ConnectorError, createConnectionFactory, SoapFault } from 'ie-connector';
import { PartsDAO } from './com/example/Parts/PartsDAO.js';

function explain(error: unknown): void {
  if (error instanceof SoapFault) console.log(`  ${error.exceptionClass ?? error.faultCode}: ${error.message}`);
  else if (error instanceof ConnectorError) console.log(`  Not sent: ${error.message}`);
  else throw error;
}

/** Goes through the catalogue at a SOAP endpoint. */
export async function browse(endpoint: string): Promise<void> {
  const factory = createConnectionFactory({ ConnectionURL: endpoint });
  try {
    const dao = new PartsDAO(await factory.getConnection({ locale: 'de_DE' }));

    console.log('Parts with "axle" in their name:');
    for (const part of await dao.search('axle', null, 10)) console.log(`  ${part.number} ${part.name}, ${part.price}`);

    console.log('P-100 is made of:');
    for (const line of await dao.billOfMaterials('P-100')) {
      console.log(`  ${line.text('quantity')} x ${line.text('name')}`);
    }

    console.log('A fault, in the language of the connection:');
    await dao.billOfMaterials('P-999').catch(explain);

    console.log('A range, which the DAO checks itself, and an enumeration, which only the server knows:');
    await dao.search('axle', null, 500).catch(explain);
    await dao.search('axle', 'stel', 10).catch(explain);

    console.log('The report, over plain HTTP:');
    const report = await fetch(new URL('IE/tasks/com/example/Parts/report.xml?number=P-110', endpoint));
    console.log((await report.text()).trim());
  } finally {
    await factory.close();
  }
}
