// The roots of Russia's head certification authority. Their names repeat, so they are known by fingerprint alone.

export interface HeadRoot {
  year: number;
  /** SHA-256. */
  fingerprint: string;
  url?: string;
  /** Few sources confirm its fingerprint, so it counts only once the user has compared it with the Ministry's site. */
  needsComparing?: boolean;
}

export const HEAD_ROOTS: HeadRoot[] = [
  { year: 2012, fingerprint: '4e450e4971f2d77d22567b55ecc2162b3dfd0d2fa6a8da8a92cdcabc80489b59' },
  {
    year: 2018,
    fingerprint: 'bae62b5b7bede326b06856fb67a2a471268f9f404e5b18fdf40261c3e63010b1',
    url: 'http://reestr-pki.ru/cdp/guc_gost12.crt',
  },
  {
    year: 2021,
    fingerprint: 'd5a17174722fa9719fe3e82a2bc0b9fd834c158603194c45a395dc66e02cd891',
    url: 'http://reestr-pki.ru/cdp/guc2021.crt',
  },
  {
    year: 2022,
    fingerprint: '4bb37cc7c0ff4bf2aa893e95076ebb3565c69237ee1b61635beee4c1966495c7',
    url: 'http://reestr-pki.ru/cdp/guc2022.crt',
  },
  {
    year: 2025,
    fingerprint: 'bdb075c0f81614c4edf1146ba7a5bef3d2e02980f22d1e9b03cf2afb7b675c23',
    url: 'http://crl.gosuslugi.ru/cdp/guc2025.crt',
    needsComparing: true,
  },
  {
    year: 2026,
    fingerprint: 'a2375989f1e52984eb138416012e1d302b44c2026290d45890640c739dd32aa8',
    url: 'http://crl.gosuslugi.ru/cdp/guc2026.crt',
    needsComparing: true,
  },
];

/** The OGRN in every head root's name, and the address of the list of accredited authorities. */
export const MINISTRY = {
  ogrn: '1047702026701',
  listUrl: 'https://e-trust.gosuslugi.ru/app/scc/portal/api/v1/portal/ca/getxml',
};
