<!-- The choices of a signing, for one document or a batch. What few people need is folded away. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { MAX_REMARK_LENGTH, SIGN_FORMATS, type PdfFacts } from '../../../electron/api/commands/sign.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import Checkbox from '../../common/Checkbox.svelte';
  import { identities } from '../../common/identities.svelte.ts';
  import KeyPicker from '../../common/KeyPicker.svelte';
  import Select from '../../common/Select.svelte';
  import TextField from '../../common/TextField.svelte';
  import { workspace } from '../../common/workspace.svelte.ts';
  import { t } from '../../text/index.ts';
  import type { Choices, Subject } from './choices.svelte.ts';
  import MoreOptions from './MoreOptions.svelte';
  import PowerChoice from './PowerChoice.svelte';
  import Profiles from './Profiles.svelte';

  interface Props {
    choices: Choices;
    kind: Subject;
    pdf?: PdfFacts;
    /** The choice of the stamp's place. */
    stamp: Snippet;
  }

  let { choices, kind, pdf, stamp }: Props = $props();
  const { options } = $derived(choices);
  const isPades = $derived(kind !== 'other' && (options.format ?? 'pades') === 'pades');
  const formats = $derived([
    ...(kind === 'batch' ? [{ value: undefined, label: t('sign-format-suitable') }] : []),
    ...SIGN_FORMATS.filter((value) => value !== 'pades' || kind !== 'other').map((value) => ({
      value,
      label: t(`sign-format-${value}`),
    })),
  ]);

  $effect(() => {
    const look = { template: workspace.habits.template, image: workspace.image };
    untrack(() => choices.followLook(look));
  });
</script>

<Profiles {choices}>
  {#snippet children(save)}
    {#if choices.lacksProfileKey && identities.all}
      <Callout tone="warn">
        <p>{t(choices.profile?.key?.kind === 'file' ? 'profile-key-file' : 'profile-key-absent')}</p>
        <div><Button onclick={() => (choices.takesAnyKey = true)}>{t('profile-other-key')}</Button></div>
      </Callout>
    {/if}
    <!-- It stays mounted, since it is what notices the token arrive. -->
    <div hidden={choices.lacksProfileKey}>
      <KeyPicker
        bind:value={choices.identity}
        preferred={choices.preferred}
        filter={({ certificate }) => certificate.canSign && !choices.lacksProfileKey}
      />
    </div>
    <Select
      label={t('sign-format')}
      options={formats}
      value={options.format ?? (kind === 'batch' ? undefined : formats[0]?.value)}
      onchange={(format) => (choices.options.format = format)}
    />
    {#if isPades}
      {@render stamp()}
      <TextField
        label={t('sign-reason')}
        placeholder={t('sign-optional')}
        maxlength={MAX_REMARK_LENGTH}
        bind:value={choices.options.reason}
      />
    {/if}
    {#if isPades && (options.certify || options.lock)}
      <!-- These bind everyone who signs later, so they are never only among the folded options. -->
      <Callout>
        {#if options.certify}<p>
            {t('signature-certifies')}: {t(`signature-certifies-${options.certify}`)}
          </p>{/if}
        {#if options.lock}<p>{t('sign-locks')}</p>{/if}
      </Callout>
    {/if}
    <PowerChoice {choices} />
    <Checkbox label={t('sign-archive')} bind:checked={choices.options.archive} />
    <details>
      <summary class="more">{t('sign-more')}</summary>
      <div class="stack">
        <MoreOptions bind:options={choices.options} {isPades} {pdf} />
        {#if choices.identity?.token}
          <Checkbox
            label={t('sign-hash-on-token')}
            hint={t('sign-hash-on-token-hint')}
            bind:checked={choices.hashOnToken}
          />
        {/if}
        <div><Button onclick={save}>{t('profile-save')}</Button></div>
      </div>
    </details>
  {/snippet}
</Profiles>

<style>
  details > div {
    padding-top: var(--s2);
  }
</style>
