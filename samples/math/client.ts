import { createConnectionFactory } from 'ie-connector';
import { MathDAO } from './org/myOrg/Math/MathDAO.js';

/** Calls both tasks of org.myOrg.Math at a SOAP endpoint. */
export async function calculate(endpoint: string): Promise<void> {
  const factory = createConnectionFactory({ ConnectionURL: endpoint });
  try {
    const dao = new MathDAO(await factory.getConnection());
    console.log(`4 + 5 = ${await dao.sum(4, 5)}`);
    console.log(`The average of 4, 5, 6 and 7 is ${await dao.average([4, 5, 6, 7])}`);
  } finally {
    await factory.close();
  }
}
