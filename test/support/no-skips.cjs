// A jest reporter for CI, where a skipped test means that the machine lacks something.
module.exports = class NoSkips {
  onRunComplete(_, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults)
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
