// All that the Certificates screen shows, kept current as tokens come and go.
import type { OfficeAuthority } from '../../electron/api/commands/ca.ts';
import type { KeptCertificate } from '../../electron/api/commands/certificates.ts';
import type { Devices } from '../../electron/api/commands/tokens.ts';
import type { TrustContents } from '../../electron/api/commands/trust.ts';
import type { Failure } from '../../electron/api/errors.ts';
import type { CertificateCategory, KeyView } from '../../electron/api/key.ts';
import { call } from '../bridge/engine.ts';
import { watchContainers, watchDevices } from '../common/devices.ts';
import { identities } from '../common/identities.svelte.ts';
import { noteError } from '../common/recent-errors.ts';
import { toastError } from '../common/toasts.svelte.ts';

export type TabName = 'mine' | 'authorities' | 'others' | 'tokens' | 'office';

class Keyring {
  tab = $state<TabName>('mine');
  /** The id of the chosen entry in each tab. */
  chosen = $state<Partial<Record<TabName, string>>>({});
  loaded = $state(false);
  keys = $state.raw<KeyView[]>([]);
  kept = $state.raw<KeptCertificate[]>([]);
  trust = $state.raw<TrustContents>({ certificates: [], crls: [] });
  authorities = $state.raw<OfficeAuthority[]>([]);
  devices = $state.raw<Devices>();
  problems = $state.raw<Failure[]>([]);
  #lastAsked = 0;

  keptAs(category: CertificateCategory): KeptCertificate[] {
    return this.kept.filter((one) => one.category === category);
  }

  /** A part that cannot be read is reported, and the others are still shown. */
  async refresh(): Promise<void> {
    const asked = ++this.#lastAsked;
    const problems: Failure[] = [];
    const note = (error: unknown): undefined => void problems.push(...[noteError(error) ?? []].flat());
    const [keys, kept, trust, office] = await Promise.all([
      call('keys.list', {}).catch(note),
      call('certificates.list', {}).catch(note),
      call('trust.list', {}).catch(note),
      call('ca.list', {}).catch(note),
    ]);
    if (asked !== this.#lastAsked) return;
    this.keys = keys?.keys ?? [];
    this.kept = kept?.certificates ?? [];
    this.trust = trust ?? { certificates: [], crls: [] };
    this.authorities = office?.authorities ?? [];
    this.problems = [
      ...problems,
      ...(keys?.problems ?? []),
      ...this.authorities.flatMap((one) => one.problems),
    ];
    this.loaded = true;
  }

  /** Follows tokens and drives until the function that it gives is called. */
  watch(): () => void {
    void this.refresh();
    const stopContainers = watchContainers(() => void this.refresh());
    const stopDevices = watchDevices((devices) => {
      this.devices = devices;
      void this.refresh();
    });
    return () => {
      stopContainers();
      stopDevices();
    };
  }

  /** Runs something that may change what is kept, reports its error, and shows the new state. */
  async change(work: () => Promise<unknown>): Promise<void> {
    await work().catch(toastError);
    await Promise.all([this.refresh(), identities.refresh()]);
  }

  show(tab: TabName, id: string): void {
    this.tab = tab;
    this.chosen[tab] = id;
  }
}

export const keyring = new Keyring();
