import * as v from 'valibot';
import { LANGUAGES } from '../catalogue.ts';
import { command, NoInput } from '../command.ts';

const WebAddress = v.pipe(v.string(), v.url(), v.regex(/^https?:\/\//i));
export const Oid = v.pipe(v.string(), v.regex(/^[0-2](\.\d{1,40})+$/));

/** What the user may set. Every field is optional, so a file from an earlier release stays valid. */
export const Settings = v.partial(
  v.object({
    language: v.picklist(['system', ...LANGUAGES]),
    theme: v.picklist(['system', 'light', 'dark']),
    /** Make no connection at all. */
    offline: v.boolean(),
    /** A proxy's address, `none`, or empty for what the environment says. */
    proxy: v.union([v.picklist(['', 'none']), WebAddress]),
    /** The time-stamp service, with `user:password@` if it needs them, and the policy to ask of it. */
    tsa: v.union([v.literal(''), WebAddress]),
    tsaPolicy: v.union([v.literal(''), Oid]),
    /** Trust the system's root certificates too. */
    systemRoots: v.boolean(),
    /** Trust these sets of authorities. Absent until the user has been asked. */
    trustRussia: v.boolean(),
    trustEu: v.boolean(),
    /** Fetch a missing issuer from the address that a certificate names. */
    fetchIssuers: v.boolean(),
    revocation: v.picklist(['try', 'require', 'off']),
  }),
);
export type Settings = v.InferOutput<typeof Settings>;

export const settingsCommands = {
  'settings.get': command(NoInput).returns<Settings>(),
  /** Changes the fields given, and leaves the rest. */
  'settings.set': command(Settings).returns<Settings>(),
};
