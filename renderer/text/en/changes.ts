export const text = {
  'changes-as-signed': 'Page {page} as it was signed',
  'changes-enlarge': 'Enlarge',
  'changes-findings': 'Changes after this signature',
  'changes-now': 'Page {page} now',
  'changes-outlined': 'Differences are outlined in red. The chosen change is shaded in blue.',
  'changes-title': 'What changed',
  'changes-unseen': 'Pechat draws this page the same both times. Other programs may not.',
} as const;
