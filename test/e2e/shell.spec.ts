import { expect, test } from './app.ts';

const SCREENS = ['Documents', 'Verify', 'Certificates', 'Archive', 'Settings'];

test('each screen is a shortcut away, and passes axe when empty', { tag: '@both' }, async ({ app }) => {
  const page = await app.start();
  for (const [index, name] of SCREENS.entries()) {
    await page.keyboard.press(`ControlOrMeta+${index + 1}`);
    await expect(page.getByRole('heading', { level: 1, name })).toBeVisible();
    await app.expectAccessible();
    await app.screenshot(`empty-${name.toLowerCase()}`);
  }
});

test(
  'a drop is taken although what is under the pointer has only just changed',
  { tag: '@both' },
  async ({ app }) => {
    const page = await app.start();
    await page.getByText('Drop a document here').waitFor();
    await app.goTo('Verify');
    await app.button('Check a folder…').waitFor();
    const letGo = await app.dragIn(app.scratch.write('lease.txt', 'Pay 100'));
    await page.keyboard.press('ControlOrMeta+1');
    await page.getByText('Drop a document here').waitFor();
    await letGo();
    await expect(page.getByText('Pay 100')).toBeVisible();
    await expect(page.getByText('Drop files or folders here')).toBeHidden();
  },
);
