<!-- Asks for the password of a PDF. -->
<script lang="ts">
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';
  import { rememberPdfPassword } from './pdf-passwords.ts';
  import TextField from './TextField.svelte';

  let { isRefused, onpassword }: { isRefused: boolean; onpassword: (password: string) => unknown } = $props();
  let typed = $state('');

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    rememberPdfPassword(typed);
    onpassword(typed);
  }
</script>

<form class="stack" onsubmit={submit}>
  <TextField
    label={t('pages-password')}
    type="password"
    error={isRefused ? t('pages-password-wrong') : undefined}
    bind:value={typed}
  />
  <Button type="submit" kind="primary">{t('pages-unlock')}</Button>
</form>

<style>
  form {
    width: 240px;
    text-align: start;
  }
</style>
