import { SoftwareStore } from '../../keys/store/software-store.ts';
import type { Certificate } from '../../pki/certificate.ts';
import type { Context } from '../context.ts';

/** The certificates of the software store, where senders and their issuers may be. None is trusted for that. */
export async function keptCertificates(context: Context): Promise<Certificate[]> {
  const { certificates } = await new SoftwareStore(context.home).list();
  return certificates.map(({ certificate }) => certificate);
}
