/** The default comes first. */
export const METHOD_NAMES = [
  'craig-bampton',
  'guyan',
  'hurty',
  'hintz-attachment',
  'hintz-constraint',
  'herting',
  'craig-chang',
  'rubin',
] as const;
export type ReductionMethod = (typeof METHOD_NAMES)[number];

/** The methods whose normal modes may have a free, fixed or mixed interface. */
export const CHOOSABLE_INTERFACE: readonly ReductionMethod[] = ['herting', 'hintz-constraint'];

/** The default comes first. */
export const INTERFACE_REDUCTIONS = ['ml2', 'ml1', 'system-level', 'local-level', 'none'] as const;
export type InterfaceReductionName = (typeof INTERFACE_REDUCTIONS)[number];
