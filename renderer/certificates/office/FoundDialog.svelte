<script lang="ts">
  import type { OfficeAuthority } from '../../../electron/api/commands/ca.ts';
  import { MAX_FIELD_LENGTH } from '../../../electron/api/subject.ts';
  import { call } from '../../bridge/engine.ts';
  import Checkbox from '../../common/Checkbox.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import FormDialog from '../../common/FormDialog.svelte';
  import Pair from '../../common/Pair.svelte';
  import TextField from '../../common/TextField.svelte';
  import { t } from '../../text/index.ts';
  import { NewKey } from '../forms/new-key.svelte.ts';
  import NewKeyFields from '../forms/NewKeyFields.svelte';
  import { toSubject } from '../forms/subject.ts';

  let { close }: Closes<OfficeAuthority> = $props();
  let key = $state.raw(new NewKey('rsa3072'));
  let form = $state({ CN: '', O: '' });
  let crlUrl = $state('');
  let trust = $state(true);

  const work = (): Promise<OfficeAuthority> =>
    key.order((order) =>
      call('ca.init', {
        ...order,
        subject: toSubject(form),
        crlUrl: crlUrl ? new URL(crlUrl).href : undefined,
        trust,
      }),
    );
</script>

<FormDialog title={t('certs-office-create-title')} action={t('certs-office-create-action')} {work} {close}>
  <Pair>
    <TextField label={t('certs-office-name')} required maxlength={MAX_FIELD_LENGTH} bind:value={form.CN} />
    <TextField label={t('certs-field-O')} maxlength={MAX_FIELD_LENGTH} bind:value={form.O} />
  </Pair>
  <NewKeyFields bind:key />
  <TextField
    label={t('certs-office-crl-url')}
    hint={t('certs-office-crl-url-hint')}
    type="url"
    pattern="https?://.+"
    bind:value={crlUrl}
  />
  <Checkbox label={t('certs-office-trust')} bind:checked={trust} />
</FormDialog>
