// Batches that meet PDFs with passwords.
import type { Intake } from '../../electron/api/commands/archive.ts';
import { lacksPassword } from '../../electron/api/record-text.ts';
import { ask } from '../common/dialogs.svelte.ts';
import { givenPdfPasswords, rememberPdfPassword } from '../common/pdf-passwords.ts';
import PdfPasswordDialog from './PdfPasswordDialog.svelte';

interface Locked {
  id: string;
  name: string;
}

/**
 * Runs a batch, and again for the documents that needed a password: with each known one, and then with those that
 * the user types, until none is left or the user declines. The first run is given no `ids`.
 */
export async function withPdfPasswords(
  run: (pdfPassword: string | undefined, ids?: string[]) => Promise<Intake>,
): Promise<Intake> {
  const untried = givenPdfPasswords();
  let intake = await run(untried.shift());
  let askedAbout: string | undefined;
  for (;;) {
    const locked = lockedIn(intake);
    const [first] = locked;
    if (!first) return intake;
    let password = untried.shift();
    if (password === undefined) {
      password = await ask(PdfPasswordDialog, { name: first.name, isRefused: askedAbout === first.id });
      askedAbout = first.id;
    }
    if (password === undefined) return intake;
    const ids = locked.map(({ id }) => id);
    intake = merged(intake, await run(password, ids), new Set(ids));
    if (lockedIn(intake).length < locked.length) rememberPdfPassword(password);
  }
}

function lockedIn({ documents, failures }: Intake): Locked[] {
  return [
    ...documents
      .filter(({ warnings }) =>
        warnings.some(({ params: { reason } }) => typeof reason === 'object' && lacksPassword(reason)),
      )
      .map(({ id, reference }) => ({ id, name: reference.title ?? '' })),
    ...failures.flatMap(({ document, title, file, error }) =>
      document && lacksPassword(error) ? [{ id: document, name: title ?? file }] : [],
    ),
  ];
}

/** A document that the first run filed is still new, although the second found it there. */
function merged(first: Intake, second: Intake, retried: Set<string>): Intake {
  const isRetried = ({ document }: Intake['failures'][number]): boolean => retried.has(document ?? '');
  const outcomes = new Map(first.documents.map(({ id, outcome }) => [id, outcome]));
  return {
    documents: [
      ...first.documents.filter(({ id }) => !retried.has(id)),
      ...second.documents
        .filter(({ id }) => retried.has(id))
        .map((document) => ({ ...document, outcome: outcomes.get(document.id) ?? document.outcome })),
    ],
    failures: [...first.failures.filter((one) => !isRetried(one)), ...second.failures.filter(isRetried)],
  };
}
