// The powers of attorney that a signer keeps.
import type { CertificateSummary } from '../../electron/api/certificate.ts';
import type { KeptPower } from '../../electron/api/commands/powers.ts';
import { call } from '../bridge/engine.ts';
import { pickFiles } from '../bridge/files.ts';
import { t } from '../text/index.ts';
import { toast, toastError } from './toasts.svelte.ts';

const changes = $state({ count: 0 });

export function hasIdentifiers({ inn, snils, innLe, ogrn }: CertificateSummary): boolean {
  return [inn, snils, innLe, ogrn].some(Boolean);
}

/** Those that name this signer. In an effect or a template, it is asked again after each change. */
export async function powersOf(certificate: CertificateSummary): Promise<KeptPower[]> {
  void changes.count;
  const { inn, snils, innLe, ogrn } = certificate;
  if (!hasIdentifiers(certificate)) return [];
  return (await call('powers.list', { signer: { inn, snils, innLe, ogrn } }).catch(toastError)) ?? [];
}

export async function addPowers(certificate: CertificateSummary): Promise<void> {
  const files = await pickFiles(['xml', 'sig', 'sgn', 'p7s']);
  if (files.length === 0) return;
  const added = await call('powers.add', { files });
  changes.count++;
  const own = await powersOf(certificate);
  const isKnown = (number: string): boolean =>
    [...own, ...added].some(({ passedOnFrom }) => passedOnFrom === number) ||
    own.some((one) => one.number === number);
  for (const { number } of added.filter((one) => !isKnown(one.number)))
    toast(t('power-kept-for-another', { number }), { tone: 'warn' });
}

export async function removePower(number: string): Promise<void> {
  await call('powers.remove', { number });
  changes.count++;
}
