<script lang="ts">
  import { untrack } from 'svelte';
  import type { DocumentSummary } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import type { Control } from '../common/task.svelte.ts';
  import { t } from '../text/index.ts';
  import AttributeFields from './AttributeFields.svelte';
  import { attributeLabel, editableValues, typeNamed } from './wording.ts';

  let { document, close }: { document: DocumentSummary } & Closes<DocumentSummary> = $props();
  const original = untrack(() => editableValues(document.type, document.reference));
  let type = $state(untrack(() => document.type));
  let values = $state.raw(original);

  const defined = $derived(typeNamed(type)?.attributes.map(({ name }) => name) ?? []);
  const lost = $derived(Object.keys(original).filter((name) => !defined.includes(name)));

  /** Only what was edited is sent, so a change made meanwhile by the command is not undone. */
  function save(control: Control): Promise<DocumentSummary> {
    const edited = Object.entries(values).filter(
      ([name, value]) => defined.includes(name) && value !== original[name],
    );
    const reference = Object.fromEntries([...edited, ...lost.map((name) => [name, ''])]);
    return call(
      'archive.set',
      { id: document.id, type: type === document.type ? undefined : type, reference },
      control,
    );
  }
</script>

<FormDialog title={t('archive-edit-title')} size="wide" action={t('save')} work={save} {close}>
  <AttributeFields bind:type bind:values />
  {#if lost.length > 0}
    <Callout tone="warn">
      <p>{t('archive-edit-loses', { names: lost.map(attributeLabel).join(', ') })}</p>
    </Callout>
  {/if}
</FormDialog>
