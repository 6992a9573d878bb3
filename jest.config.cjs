// The tests, and the commands that they start, must not run the developer's own ~/.gbtidl.
process.env.GBT_IDL_HOME = "";

const swc = { jsc: { target: "es2022", parser: { syntax: "typescript" } } };
const shared = {
  transform: { "\\.ts$": ["@swc/jest", swc] },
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
