// Without the times of an earlier run, jest starts with the largest files. The longest tests are in
// small ones, and would be left to run alone at the end while the other core idles.
const LONGEST_FIRST = [
  /console\.test/,
  /service\/api\./,
  /service\/(lifecycle|limits)\./,
  /test\/(servers|release)\//,
  /test\/(service|cli)\//,
  /./,
];

const rankOf = ({ path }) => LONGEST_FIRST.findIndex((pattern) => pattern.test(path));

module.exports = class LongestFirst {
  sort(files) {
    return files.toSorted((a, b) => rankOf(a) - rankOf(b) || a.path.localeCompare(b.path));
  }

  cacheResults() {}
};
