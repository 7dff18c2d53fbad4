import type { Certificate } from '../../pki/certificate.ts';
import type { Context } from '../context.ts';
import { storePlace, takeInventory } from '../keys/places.ts';

/** The certificates of the software store, where senders and their issuers may be. None is trusted for that. */
export async function keptCertificates(context: Context): Promise<Certificate[]> {
  const { certificates } = await takeInventory(storePlace(context));
  return certificates.map(({ certificate }) => certificate);
}
