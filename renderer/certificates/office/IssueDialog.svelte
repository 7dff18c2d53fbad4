<script lang="ts">
  import type { FileRef } from '../../../electron/api/command.ts';
  import {
    MAX_VALIDITY_DAYS,
    type OfficeAuthority,
    type RequestView,
  } from '../../../electron/api/commands/ca.ts';
  import type { Result } from '../../../electron/api/contract.ts';
  import { call } from '../../bridge/engine.ts';
  import { saveAs } from '../../bridge/files.ts';
  import Callout from '../../common/Callout.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import Facts from '../../common/Facts.svelte';
  import FormDialog from '../../common/FormDialog.svelte';
  import Pair from '../../common/Pair.svelte';
  import { withPin } from '../../common/pin.ts';
  import TextField from '../../common/TextField.svelte';
  import { formatAlgorithm, say, t } from '../../text/index.ts';
  import { fileName } from '../entries.ts';
  import { isFieldLabel } from '../forms/subject.ts';

  interface Props extends Closes<Result<'ca.issue'>> {
    authority: OfficeAuthority;
    request: FileRef;
    view: RequestView;
  }

  let { authority, request, view, close }: Props = $props();
  let days = $state('365');

  const facts = $derived([
    ...view.subjectFields
      .toReversed()
      .filter(({ label, value }) => label !== 'emailAddress' || !view.emails.includes(value))
      .map(({ label, value }) => ({ label: isFieldLabel(label) ? t(`certs-field-${label}`) : label, value })),
    { label: t('certs-field-emailAddress'), value: view.emails.join('\n') },
    { label: t('certs-algorithm'), value: formatAlgorithm(view.algorithm) },
  ]);

  function work(): Promise<Result<'ca.issue'> | undefined> {
    const input = { authority: authority.certificate.fingerprint, request, days: Number(days) };
    return saveAs(fileName(view.name, 'crt'), (destination) =>
      withPin(authority.key, ({ pin, signaturePin }) =>
        call('ca.issue', { ...input, ...destination, pin, signaturePin }),
      ),
    );
  }
</script>

<FormDialog title={t('certs-office-issue-title')} action={t('certs-office-issue-action')} {work} {close}>
  <Callout>{t('certs-office-issue-text', { name: authority.certificate.name })}</Callout>
  {#each view.warnings as warning (warning)}<Callout tone="bad">{say(warning)}</Callout>{/each}
  <Facts {facts} />
  <Pair>
    <TextField
      label={t('certs-office-days')}
      type="number"
      required
      min={1}
      max={MAX_VALIDITY_DAYS}
      bind:value={days}
    />
  </Pair>
</FormDialog>
