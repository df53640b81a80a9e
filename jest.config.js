const shared = {
  testEnvironment: 'node',
  // Types are checked by `npm run typecheck`, so ts-jest only translates.
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: { module: 'CommonJS', isolatedModules: true, rootDir: '.' } }],
  },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  // A global costs a call out of Jest's sandbox each time that it is read, which exhaustive tests cannot afford.
  sandboxInjectedGlobals: ['Uint8Array', 'Math', 'String', 'Object', 'Array', 'Number'],
};

/** Suites that take minutes, or need a tool besides Node. Each fails where its tool is missing. */
const SUITES = ['sweeps', 'jvm', 'browser', 'hosts', 'package'];

module.exports = {
  testTimeout: 300_000,
  // The default leaves a core idle, which on two is half.
  maxWorkers: '100%',
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: SUITES.map((name) => `<rootDir>/test/${name}/`),
    },
    ...SUITES.map((name) => ({
      ...shared,
      displayName: name,
      testMatch: [`<rootDir>/test/${name}/*.test.ts`],
    })),
  ],
};
