import { lookupConnectionFactory } from 'ie-connector';
import { MathDAO } from '../math/org/myOrg/Math/MathDAO.js';

/** The client knows a directory and a name, but not where the service is. */
export async function addThrough(provider: string): Promise<number> {
  const factory = await lookupConnectionFactory(provider, 'cxFactory.Sample');
  try {
    return await new MathDAO(await factory.getConnection()).sum(4, 5);
  } finally {
    await factory.close();
  }
}
