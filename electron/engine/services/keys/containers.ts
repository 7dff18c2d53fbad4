// Keeping track of CryptoPro containers. Only a folder's path is kept, never anything that is in it.
import { resolve } from 'node:path';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import { changeRememberedContainers, rememberedContainers } from '../../keys/cryptopro/discovery.ts';
import { containerAt } from '../../keys/cryptopro/folder.ts';
import { ContainerHolder } from '../../keys/cryptopro/provider.ts';
import { takeInventory } from '../../keys/provider.ts';
import { describeKeys } from '../../keys/view.ts';
import type { Context } from '../context.ts';

export async function addContainers(
  { files }: CheckedInput<'keys.addContainers'>,
  context: Context,
): Promise<Result<'keys.addContainers'>> {
  const found = files.map((file) => containerAt(resolve(context.files.pathOf(file))));
  const folders = [...new Set(found.filter((folder) => folder !== undefined))];
  const holders = folders.map((folder) => new ContainerHolder(folder, context));
  const inventories = await Promise.all(holders.map(takeInventory));
  const keys = inventories.flatMap((inventory) => describeKeys(inventory, context.now()));
  if (folders.length > 0) await changeRememberedContainers(context.home, (known) => [...known, ...folders]);
  return { keys, others: files.filter((_, index) => found[index] === undefined) };
}

export async function removeContainer(path: string, { home }: Context): Promise<void> {
  const folder = resolve(path);
  if (!rememberedContainers(home).includes(folder)) throw failure('cryptopro-not-added', { path });
  await changeRememberedContainers(home, (known) => known.filter((one) => one !== folder));
}
