// The tests, and the commands that they start, must not run the developer's own ~/.gbtidl.
process.env.GBT_IDL_HOME = "";

const swc = { jsc: { target: "es2022", parser: { syntax: "typescript" } } };
const shared = {
  // cborg is published only as an ES module, which Jest cannot load as it is.
  transform: { "\\.ts$|/cborg/.+\\.js$": ["@swc/jest", swc] },
  transformIgnorePatterns: ["/node_modules/(?!cborg/)"],
  moduleNameMapper: { "^cborg$": "<rootDir>/node_modules/cborg/cborg.js" },
  roots: ["<rootDir>/test"],
  sandboxInjectedGlobals: ["Math", "Number"],
};

module.exports = {
  testTimeout: 300_000,
  workerIdleMemoryLimit: "1500MB",
  projects: [
    { ...shared, displayName: "product", testMatch: ["**/*.test.ts"], testPathIgnorePatterns: ["/test/peers/"] },
    { ...shared, displayName: "peers", testMatch: ["**/test/peers/**/*.test.ts"] },
  ],
};
