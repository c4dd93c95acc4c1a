// A jest reporter for CI, where a skipped test means that the machine lacks something.

/** `npm run test:servers` runs these folders once more, and may skip nothing. */
const ALSO_ON_SERVERS = /test.(service|release|servers)./;

function runsLater(path, { fullName }) {
  const needsServers = fullName.includes('(on servers)') && !process.env.TEST_DATABASE_URL;
  return needsServers && ALSO_ON_SERVERS.test(path);
}

module.exports = class NoSkips {
  onRunComplete(_, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults.filter((test) => !runsLater(file.testFilePath, test)))
      .filter(({ status }) => status !== 'passed' && status !== 'failed');
    if (skipped.length === 0) return;
    const names = skipped.map(({ fullName }) => `  ${fullName}\n`).join('');
    const message = `In CI no test may be skipped. The lines "Skipped ..." above say what these lack:\n${names}`;
    process.stderr.write(message);
    this.error = new Error(message);
  }

  getLastError() {
    return this.error;
  }
};
