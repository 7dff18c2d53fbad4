export const text = {
  'changes-as-signed': 'Page {page} as it was signed',
  'changes-findings': 'Changes after this signature',
  'changes-now': 'Page {page} now',
  'changes-outlined': 'Differences are outlined in red. The dashed frame is the place of the chosen change.',
  'changes-title': 'What changed',
  'changes-unseen': 'Pechat draws this page the same both times. Other programs may not.',
} as const;
