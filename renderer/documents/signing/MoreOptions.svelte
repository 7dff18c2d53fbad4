<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import X from '@lucide/svelte/icons/x';
  import {
    MAX_REMARK_LENGTH,
    SIGN_ENCODINGS,
    SIGN_LEVELS,
    type PdfFacts,
    type SignOptions,
  } from '../../../electron/api/commands/sign.ts';
  import { isDesktop, pickOutputFolder } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import Checkbox from '../../common/Checkbox.svelte';
  import { preferences } from '../../common/preferences.svelte.ts';
  import Select from '../../common/Select.svelte';
  import TextField from '../../common/TextField.svelte';
  import { t } from '../../text/index.ts';
  import StampLook from './StampLook.svelte';

  const ENCODINGS = { der: 'DER', pem: 'PEM', base64: 'Base64' };

  let {
    options = $bindable(),
    isPades,
    pdf,
  }: { options: SignOptions; isPades: boolean; pdf?: PdfFacts } = $props();
  const fields = $derived(pdf?.formFields ?? []);
  const needsService = $derived((options.level ?? 'B') !== 'B' && !options.tsa && !preferences.settings.tsa);
  const certifications = $derived([
    { value: undefined, label: t('sign-certify-no') },
    ...([1, 2, 3] as const).map((value) => ({ value, label: t(`signature-certifies-${value}`) })),
  ]);

  function isLocked(name: string): boolean {
    const { lock } = options;
    return (
      lock?.action === 'all' ||
      (lock !== undefined && lock.fields.includes(name) === (lock.action === 'include'))
    );
  }

  function setLocked(name: string, locked: boolean): void {
    const chosen = fields.filter((other) => (other === name ? locked : isLocked(other)));
    options.lock = chosen.length > 0 ? { action: 'include', fields: chosen } : undefined;
  }
</script>

<Select
  label={t('sign-level')}
  options={SIGN_LEVELS.map((value) => ({ value, label: t(`sign-level-${value}`) }))}
  hint={t(`sign-level-${options.level ?? 'B'}-hint`)}
  error={needsService ? t('sign-level-needs-service') : undefined}
  bind:value={options.level}
/>
{#if isPades}
  <StampLook
    template={options.template}
    image={options.image}
    onchange={(look) => Object.assign(options, look)}
  />
  <TextField label={t('signature-location')} maxlength={MAX_REMARK_LENGTH} bind:value={options.location} />
  <TextField label={t('signature-contact')} maxlength={MAX_REMARK_LENGTH} bind:value={options.contact} />
  <!-- Only a document's first signature can certify it. -->
  {#if !pdf?.signatures || options.certify}
    <Select label={t('sign-certify')} options={certifications} bind:value={options.certify} />
  {/if}
  <Checkbox
    label={t('sign-lock-all')}
    checked={options.lock?.action === 'all'}
    onchange={(all) => (options.lock = all ? { action: 'all' } : undefined)}
  />
  {#if fields.length > 0 && options.lock?.action !== 'all'}
    <fieldset class="fields scroll">
      <legend>{t('sign-lock-some')}</legend>
      {#each fields as name, index (index)}
        <Checkbox label={name} checked={isLocked(name)} onchange={(locked) => setLocked(name, locked)} />
      {/each}
    </fieldset>
  {/if}
{:else if options.format !== 'smime'}
  <Select
    label={t('sign-encoding')}
    options={SIGN_ENCODINGS.map((value) => ({ value, label: ENCODINGS[value] }))}
    value={options.encoding ?? 'der'}
    onchange={(encoding) => (options.encoding = encoding)}
  />
{/if}
{#if options.outDir}
  <div class="row">
    <FolderOpen size={16} />
    <span class="truncate grow">{t('sign-into', { name: options.outDir.name })}</span>
    <Button kind="quiet" icon={X} label={t('sign-beside')} onclick={() => (options.outDir = undefined)} />
  </div>
{:else if isDesktop}
  <div>
    <Button icon={FolderOpen} onclick={async () => (options.outDir = await pickOutputFolder())}>
      {t('sign-folder')}
    </Button>
  </div>
{/if}

<style>
  .fields {
    max-height: 160px;
  }
</style>
