import { expect, type Locator } from '@playwright/test';

const MOST_STOPS = 60;

/** Presses Tab until the element has the focus, as someone without a mouse would. */
export async function tabTo(target: Locator) {
  await target.waitFor();
  // Tab passes over what is disabled.
  await expect(target).toBeEnabled();
  for (let stops = 0; stops < MOST_STOPS; stops++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await target.page().keyboard.press('Tab');
  }
  throw new Error(`The keyboard cannot reach ${target}`);
}

export async function pressByKeyboard(target: Locator) {
  await tabTo(target);
  await target.page().keyboard.press('Enter');
}
