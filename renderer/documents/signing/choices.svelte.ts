// How the user wants to sign, starting from how they signed last time.
import type { SignJob, SignOptions, SignProfile } from '../../../electron/api/commands/sign.ts';
import type { Habits } from '../../../electron/api/commands/workspace.ts';
import type { CallOptions, Result } from '../../../electron/api/contract.ts';
import type { Identity, KeyRef } from '../../../electron/api/key.ts';
import { call } from '../../bridge/engine.ts';
import { plain } from '../../bridge/host.ts';
import { identities } from '../../common/identities.svelte.ts';
import { withPin } from '../../common/pin.ts';
import { remember, workspace } from '../../common/workspace.svelte.ts';

const HABITS = ['encoding', 'level', 'stamp', 'template', 'location', 'contact', 'archive'] as const;

/** What is being signed. In a batch each file may take the format that suits it. */
export type Subject = 'pdf' | 'other' | 'batch';

export class Choices {
  identity = $state.raw<Identity>();
  /** The saved way of signing that the options started from. */
  profile = $state.raw<SignProfile>();
  /** The user has agreed to do without the profile's key. */
  takesAnyKey = $state(false);
  options = $state<SignOptions>({});
  hashOnToken = $state(false);
  /** The numbers of the powers of attorney to enclose. */
  powers = $state.raw<string[]>([]);
  #subject: Subject = 'batch';
  /** The options as they were set for the user. Only what they changed becomes a habit. */
  #given: SignOptions = {};

  readonly #profileIdentity = $derived.by(() => {
    const key = this.profile?.key;
    return key && identities.all?.find((one) => one.certificate.canSign && isKeyOf(key, one));
  });
  /** The fingerprint of the certificate to choose if it is there. */
  readonly preferred = $derived(this.#profileIdentity?.certificate.fingerprint ?? workspace.habits.signer);
  /** No other key stands in for a profile's unasked. */
  readonly lacksProfileKey = $derived(!!this.profile?.key && !this.#profileIdentity && !this.takesAnyKey);

  /** Takes up the user's habits, and leaves nothing of any profile. */
  reset(subject = this.#subject): void {
    const { signer, pdfFormat = 'pades', otherFormat = 'detached', ...habits } = plain(workspace.habits);
    const format = { pdf: pdfFormat, other: otherFormat, batch: undefined }[subject];
    this.#subject = subject;
    this.profile = undefined;
    this.options = { level: 'B', stamp: { kind: 'auto' }, ...habits, format, image: workspace.image };
    this.#given = plain(this.options);
  }

  adopt(profile: SignProfile): void {
    const { name, key, format = 'pades', ...options } = plain(profile);
    // A signature inside the file is for PDFs, and any other file gets one beside it.
    const suited = { pdf: 'pades', other: 'detached', batch: undefined } as const;
    this.options = {
      level: 'B',
      stamp: { kind: 'none' },
      ...options,
      format: format === 'pades' ? suited[this.#subject] : format,
    };
    this.profile = profile;
    this.takesAnyKey = false;
  }

  /** Settings may change the stamp's look while the form is open. */
  followLook(look: Pick<SignOptions, 'template' | 'image'>): void {
    if (this.profile || this.#isChanged('template') || this.#isChanged('image')) return;
    Object.assign(this.options, look);
    Object.assign(this.#given, look);
  }

  /** The options that the chosen format has a use for, without empty remarks. */
  forEngine(): SignOptions {
    const {
      format,
      encoding,
      level,
      tsa,
      tsaPolicy,
      trust,
      outDir,
      archive,
      reason,
      location,
      contact,
      ...forPdf
    } = plain(this.options);
    const common = { format, level, tsa, tsaPolicy, trust, outDir, archive };
    if (format === 'detached' || format === 'attached') return { ...common, encoding };
    if (format === 'smime') return common;
    const remarks = {
      reason: reason || undefined,
      location: location || undefined,
      contact: contact || undefined,
    };
    return { ...common, ...forPdf, ...remarks };
  }

  /** Asks for the PIN, and signs. */
  run(key: KeyRef, job: SignJob, options: CallOptions<'sign.run'>): Promise<Result<'sign.run'>> {
    const hashOnToken = key.kind === 'token' && this.hashOnToken;
    return withPin(key, (use) =>
      call('sign.run', { ...job, ...use, hashOnToken, powers: this.powers }, options),
    );
  }

  toProfile(name: string): SignProfile {
    const { identity } = this;
    const key = identity && { ...identity.key, fingerprint: identity.certificate.fingerprint };
    return { name, key, ...this.forEngine(), field: undefined };
  }

  /** A profile is a way of its own, and leaves the habits alone. */
  async remember(more: Habits = {}): Promise<void> {
    if (this.profile) return;
    const changed = HABITS.filter((name) => this.#isChanged(name)).map((name) => [name, this.options[name]]);
    const habits = {
      ...Object.fromEntries(changed),
      signer: this.identity?.certificate.fingerprint,
      ...more,
    };
    const image = this.#isChanged('image') ? (this.options.image ?? null) : undefined;
    this.#given = plain(this.options);
    await remember({ habits, image });
  }

  #isChanged(name: keyof SignOptions): boolean {
    return JSON.stringify(this.options[name]) !== JSON.stringify(this.#given[name]);
  }
}

/** The window saves a certificate's fingerprint. The command may have saved only where the key is. */
function isKeyOf(key: KeyRef, { key: own, id, label, certificate, token }: Identity): boolean {
  if (key.fingerprint) return key.fingerprint === certificate.fingerprint;
  if (key.kind === 'stored' || key.kind === 'system') return own.kind === key.kind && own.id === key.id;
  if (key.kind === 'container')
    return own.kind === 'container' && own.folder.handle === key.folder.handle && (key.id ?? id) === id;
  if (key.kind !== 'token' || own.kind !== 'token') return false;
  const named = [
    [key.id, id],
    [key.label, label],
    [key.token.serial, token?.serial],
    [key.token.label, token?.label],
  ];
  return named.every(([wanted, found]) => wanted === undefined || wanted === found);
}
