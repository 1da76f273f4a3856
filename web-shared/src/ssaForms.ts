import type { SsaForm } from './protocol';

/** The default comes first. */
export const SSA_FORMS: { form: SsaForm; label: string; description: string }[] = [
  { form: 'pruned', label: 'Pruned', description: 'a φ only where its variable is live' },
  {
    form: 'semi-pruned',
    label: 'Semi-pruned',
    description: 'no φ for a variable that is never live between blocks',
  },
  {
    form: 'minimal',
    label: 'Minimal',
    description: 'a φ wherever two definitions meet, even if nothing uses it',
  },
];
