/** The solver's folders, lowest first. Each may import only from those before it. */
const solverLayers = [
  'base',
  'linalg',
  'model',
  'fe',
  'formats',
  'reduction',
  'control',
  'mechanism',
  'analysis',
  'post',
];

const upwardImports = solverLayers.slice(0, -1).map((layer, index) => ({
  name: `solver-${layer}-imports-downward`,
  severity: 'error',
  from: { path: `^solver/${layer}/` },
  to: { path: `^solver/(${solverLayers.slice(index + 1).join('|')})/` },
}));

module.exports = {
  forbidden: [
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    {
      name: 'solver-stands-alone',
      severity: 'error',
      from: { path: '^solver/' },
      to: { path: '^(main|renderer)/|node_modules/(electron|vue)/' },
    },
    {
      name: 'node-only-in-main',
      severity: 'error',
      from: { path: '^(solver|renderer|main/api)/' },
      to: { dependencyTypes: ['core'] },
    },
    { name: 'main-has-no-window', severity: 'error', from: { path: '^main/' }, to: { path: '^renderer/' } },
    {
      name: 'renderer-uses-the-api',
      severity: 'error',
      from: { path: '^renderer/' },
      to: { path: '^main/', pathNot: '^main/api/' },
    },
    {
      name: 'electron-only-in-its-front',
      severity: 'error',
      from: { pathNot: '^main/electron/' },
      to: { path: 'node_modules/electron/' },
    },
    {
      name: 'services-know-no-front',
      severity: 'error',
      from: { path: '^main/(services|workers|api)/' },
      to: { path: '^main/(cli|server|electron)/' },
    },
    ...upwardImports,
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: 'kernels/assembly' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
