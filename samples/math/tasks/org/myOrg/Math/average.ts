import { SoapFault } from 'ie-connector';

export default function average({ nums }: { nums: number[] | null }): number {
  if (!nums?.length) throw new SoapFault('An average needs at least one number.', { faultCode: 'Client' });
  return nums.reduce((total, each) => total + each) / nums.length;
}
