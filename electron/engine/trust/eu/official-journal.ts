// Where trust in the EU's lists starts: the notice in the Official Journal that names the signers of the list of lists.

export const OFFICIAL_JOURNAL = {
  /** As the list of lists cites it. */
  notice: 'https://eur-lex.europa.eu/eli/C/2026/1944/oj',
  listUrl: 'https://ec.europa.eu/tools/lotl/eu-lotl.xml',
  /** The SHA-256 of each certificate. */
  signers: [
    'e0a620fbb6747362bb933ac44169d676a553444716cf5f31605f12a22b8396b1',
    '236103f03a8031ae8f47f9059bf8de38564cdbfebedde4a597d50f8980aa653b',
    'c0641c4f7d56c431b1c924742db7fce9c1eef7d7fd212113a2768486b3abcdc5',
    'df7e29360c34b2b8d6d5f40325c1d4d12c9922cecd33b7407674a74b2b3ca1e5',
    'b63d416744e7098bf9ec2caa596a93bc2468e37f8284ba65ecc061711bcbaa18',
    'd2064fdd70f6982dcc516b86d9d5c56aea939417c624b2e478c0b29de54f8474',
  ],
};
