<!-- From a new or an existing key, through a request, to the imported certificate. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { FileRef } from '../../electron/api/command.ts';
  import { failure, isFailure } from '../../electron/api/errors.ts';
  import type { KeyUse, KeyView } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import { CERTIFICATE_FILES, pickFile, saveAs } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import CertificateCard from '../common/CertificateCard.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { withPin } from '../common/pin.ts';
  import { t } from '../text/index.ts';
  import { fileName, keptId, keyId } from './entries.ts';
  import LongText from './forms/LongText.svelte';
  import { NewKey } from './forms/new-key.svelte.ts';
  import NewKeyFields from './forms/NewKeyFields.svelte';
  import { toForm, toSubject } from './forms/subject.ts';
  import SubjectFields from './forms/SubjectFields.svelte';
  import { withTokenPin } from './forms/token-pin.ts';

  type Step = 'key' | 'owner' | 'send' | 'check';

  /** It closes with the id of the entry to show. */
  let { key: given, close }: { key?: KeyView } & Closes<string> = $props();

  const existing = untrack(() => given);
  const steps: Step[] = existing ? ['owner', 'send', 'check'] : ['key', 'owner', 'send', 'check'];
  let step = $state<Step>(existing ? 'owner' : 'key');
  let newKey = $state.raw(new NewKey());
  let key = $state.raw(existing);
  let form = $state(toForm(existing?.practice ? [] : (existing?.certificate?.subjectFields ?? [])));
  let request = $state('');
  let issued = $state.raw<{ file: FileRef; certificate: CertificateView }>();
  let heading = $state<HTMLElement>();

  const ACTIONS = {
    key: 'continue',
    owner: 'certs-enrol-save',
    send: 'certs-enrol-choose',
    check: 'certs-import-action',
  } as const;
  const WORK = {
    key: async () => goTo('owner'),
    owner: makeRequest,
    send: chooseCertificate,
    check: importCertificate,
  };

  function goTo(next: Step): undefined {
    step = next;
    heading?.focus();
  }

  async function makeRequest(): Promise<undefined> {
    const label = form.CN?.trim() ?? '';
    const made = await saveAs(fileName(label, 'csr'), async (destination) => {
      const sign = (use: KeyUse): Promise<{ pem: string }> =>
        call('certificates.request', { ...use, ...destination, subject: toSubject(form) });
      if (key) return withPin(key.key, sign);
      const { view, pin } = await newKey.order(async (order) => ({
        view: await call('keys.generate', { ...order, label }),
        pin: order.pin,
      }));
      key = view;
      newKey.password = '';
      // The PIN that made the key signs too, unless the key turns out to want one of its own.
      return sign({ key: view.key, pin }).catch((error: unknown) => {
        if (!isFailure(error, 'signature-pin-needed')) throw error;
        return withPin(view.key, sign);
      });
    });
    if (!made) return;
    request = made.pem;
    goTo('send');
  }

  async function chooseCertificate(): Promise<undefined> {
    const file = await pickFile(CERTIFICATE_FILES);
    if (!file) return;
    const found = await call('certificates.recognise', { file });
    if (found.kind !== 'certificate') throw failure('certificate-absent');
    if (found.key && found.key.id !== key?.id)
      throw failure('certificate-not-of-key', { name: found.certificate.name });
    issued = { file, certificate: found.certificate };
    goTo('check');
  }

  async function importCertificate(): Promise<string | undefined> {
    if (!issued) return;
    const { file, certificate } = issued;
    await withTokenPin(key?.token, (place) =>
      call('certificates.import', { ...place, file, category: 'user' }),
    );
    return keptId({ ...key, certificate });
  }

  const finish = (id?: string): void => close(id ?? (key && keyId(key)));
</script>

<FormDialog title={t('certs-enrol-title')} action={t(ACTIONS[step])} work={() => WORK[step]()} close={finish}>
  <div class="row">
    <h3 class="grow" tabindex="-1" bind:this={heading}>{t(`certs-enrol-${step}`)}</h3>
    <span class="small muted">
      {t('certs-enrol-step', { step: steps.indexOf(step) + 1, steps: steps.length })}
    </span>
  </div>
  {#if step === 'key'}
    <p class="muted">{t('certs-enrol-key-text')}</p>
    <NewKeyFields bind:key={newKey} />
  {:else if step === 'owner'}
    <SubjectFields bind:form />
  {:else if step === 'send'}
    <p>{t('certs-enrol-send-text')}</p>
    <LongText label={t('certs-enrol-request')} value={request} readonly rows={7} />
  {:else if issued}
    <CertificateCard certificate={issued.certificate} />
  {/if}
  {#snippet actions()}
    {#if step === 'check'}
      <Button onclick={() => goTo('send')}>{t('back')}</Button>
    {:else if step === 'owner' && !key}
      <Button onclick={() => goTo('key')}>{t('back')}</Button>
    {:else}
      <Button onclick={() => finish()}>{t(step === 'send' ? 'certs-enrol-later' : 'cancel')}</Button>
    {/if}
  {/snippet}
</FormDialog>

<style>
  h3 {
    outline: none;
  }
</style>
