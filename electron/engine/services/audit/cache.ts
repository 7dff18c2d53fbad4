// The audits that the engine holds, and the one revision that is being viewed.
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failure } from '../../../api/errors.ts';
import { temporaryFolder } from '../../io/temporary.ts';
import type { Resource } from '../context.ts';
import type { Audit } from './audit.ts';

/** A window has one. A browser tab that was closed leaves its own behind. */
const MAX_AUDITS = 4;

class AuditCache {
  readonly #audits = new Map<string, Audit>();
  #view: Disposable | undefined;

  add(audit: Audit): void {
    this.#audits.set(audit.terms.id, audit);
    for (const id of [...this.#audits.keys()].slice(0, -MAX_AUDITS)) this.#audits.delete(id);
  }

  get(id: string): Audit {
    const audit = this.#audits.get(id);
    if (!audit) throw failure('audit-gone');
    return audit;
  }

  remove(id: string): void {
    this.#audits.delete(id);
    this.forgetView();
  }

  /** A path that only the user can read. It takes the place of the one before. */
  newViewPath(): string {
    this.forgetView();
    const folder = temporaryFolder(join(tmpdir(), 'pechat-revision-'));
    this.#view = folder;
    return join(folder.path, 'revision.pdf');
  }

  forgetView(): void {
    this.#view?.[Symbol.dispose]();
    this.#view = undefined;
  }
}

export const AUDITS: Resource<AuditCache> = {
  open: () => new AuditCache(),
  close: (cache) => cache.forgetView(),
};
